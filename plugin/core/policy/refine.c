// SPDX-License-Identifier: GPL-3.0-or-later
// Narrows a model's terms for one call. A term that the call's text does not settle stays as it is.
#include "policy/call-text.h"
#include "policy/handles.h"

#include <string.h>

enum { BYTE = 8, MOST_ANONYMOUS_NESTING = 8 };

typedef struct refiner {
  ifc_policy *policy;
  const ifc_program *program;
  const ifc_body *body;
  const ifc_statement *call;
  uint32_t callee;
} refiner;

static const char *symbol_name(const refiner *site, uint32_t symbol) {
  return ifc_name_text(&site->program->names, site->program->symbols.items[symbol].name);
}

static uint32_t argument(const refiner *site, const ifc_statement *call, int64_t position) {
  return ifc_written_argument(site->program, site->body, call, position);
}

static void refine_bytes(const refiner *site, ifc_term *term) {
  int64_t count = term->key->number;
  bool known = term->key->kind == IFC_TERM_NUMBER ||
               ifc_constant_argument(site->program, site->body, site->call, term->key->number, &count);
  if (known && count > 0 && count <= INT32_MAX)
    term->size = count * BYTE;
  else
    term->in_member = !known || !count;
}

// NOLINTBEGIN(misc-no-recursion): the depth of terms and the nesting of anonymous members are both limited.

static bool find_field(const ifc_program *program, uint32_t type, ifc_term *term, int64_t start,
                       int nesting) {
  const ifc_type *row = ifc_type_resolved(program, type);
  if ((row->kind != IFC_TYPE_STRUCT && row->kind != IFC_TYPE_UNION) || nesting > MOST_ANONYMOUS_NESTING)
    return false;
  for (uint32_t i = 0; i < row->member_count; i++) {
    const ifc_member *member = &program->members.items[row->first_member + i];
    if (member->offset < 0 || member->offset > INT32_MAX)
      return false;
    if (!member->name && find_field(program, member->type, term, start + member->offset, nesting + 1))
      return true;
    if (member->size && !strcmp(ifc_name_text(&program->names, member->name), term->subject)) {
      term->offset = start + member->offset;
      term->size = member->size;
      term->type = member->type;
      return true;
    }
  }
  return false;
}

static void refine_field(const refiner *site, ifc_term *term) {
  const ifc_program *program = site->program;
  const ifc_type *signature = ifc_type_resolved(program, program->symbols.items[site->callee].type);
  uint32_t type = term->operand->type;
  if (term->operand->kind == IFC_TERM_PARAMETER && term->operand->number < signature->member_count)
    type = program->members.items[signature->first_member + term->operand->number].type;
  const ifc_type *pointer = ifc_type_resolved(program, type);
  if (pointer->kind == IFC_TYPE_POINTER)
    find_field(program, pointer->target, term, 0, 0);
}

// `%ms` stores the address of fresh memory, and `%p` any address at all.
static void refine_scanned(const refiner *site, ifc_term *term) {
  const ifc_value *format = &site->body->values.items[argument(site, site->call, term->key->number)];
  const char *at =
      format->kind == IFC_VALUE_STRING ? ifc_name_text(&site->program->names, (ifc_name)format->number) : "";
  bool allocates = false;
  while ((at = strchr(at, '%'))) {
    at += 1 + strspn(at + 1, "0123456789$*'");
    if (*at == 'p')
      return;
    allocates |= *at == 'm';
    at += *at == '%';
  }
  if (allocates)
    term->kind = IFC_TERM_NEW;
}

static void refine_per_handle(const refiner *site, ifc_term *term) {
  if (term->key->number + 1 >= site->call->operand_count)
    return;
  uint32_t value = ifc_operands(site->body, site->call)[term->key->number + 1];
  uint32_t variable = ifc_private_handle(site->policy, site->program, site->body, value);
  if (variable)
    term->name = ifc_arena_format(&site->policy->catalog.models, "%s.%u", term->name, variable);
}

static bool is_also_called(const refiner *site, const ifc_term *term) {
  for (uint32_t i = 1; i < site->body->statements.count; i++) {
    const ifc_statement *other = &site->body->statements.items[i];
    int64_t constant = 0;
    if (ifc_named_callee(site->program, site->body, other) == site->callee &&
        ifc_constant_argument(site->program, site->body, other, term->operand->number, &constant) &&
        constant == term->key->number &&
        ifc_written_alike(site->body, argument(site, other, 0), argument(site, site->call, 0)))
      return true;
  }
  return false;
}

static bool comes_from(const refiner *site, const ifc_term *term) {
  const ifc_statement *source =
      ifc_defining_statement(site->body, argument(site, site->call, term->operand->number));
  if (source && source->operation == IFC_OP_LOAD) // as `errno` is `*__errno_location()`
    source = ifc_defining_statement(site->body, ifc_operands(site->body, source)[0]);
  return !strcmp(symbol_name(site, ifc_named_callee(site->program, site->body, source)), term->subject);
}

static void refine_term(const refiner *site, ifc_term *term) {
  if (term->refinement == IFC_REFINE_BYTES)
    refine_bytes(site, term);
  else if (term->refinement == IFC_REFINE_FIELD)
    refine_field(site, term);
  else if (term->refinement == IFC_REFINE_SCANNED)
    refine_scanned(site, term);
  else if (term->refinement == IFC_REFINE_PER_HANDLE)
    refine_per_handle(site, term);
  else if ((term->refinement == IFC_REFINE_UNLESS_ALSO && is_also_called(site, term)) ||
           (term->refinement == IFC_REFINE_UNLESS_FROM && comes_from(site, term)))
    *term = (ifc_term){.kind = IFC_TERM_NUMBER, .number = 1};
}

static void *copy_of(const refiner *site, const void *original, size_t size) {
  return memcpy(ifc_arena_allocate(&site->policy->catalog.models, size), original, size);
}

static const ifc_term *refined_terms(const refiner *site, const ifc_term *terms) {
  const ifc_term *first = NULL;
  for (const ifc_term **link = &first; terms; terms = terms->next) {
    ifc_term *term = copy_of(site, terms, sizeof *term);
    term->operand = refined_terms(site, term->operand);
    term->first = refined_terms(site, term->first);
    refine_term(site, term);
    *link = term;
    link = &term->next;
  }
  return first;
}

// NOLINTEND(misc-no-recursion)

static const ifc_model *refined_model(const refiner *site, const ifc_model *original) {
  ifc_model *model = copy_of(site, original, sizeof *model);
  model->refinable = false;
  for (const ifc_clause **link = &model->clauses; *link;) {
    ifc_clause *clause = copy_of(site, *link, sizeof *clause);
    clause->target = refined_terms(site, clause->target);
    clause->terms = refined_terms(site, clause->terms);
    clause->callee = refined_terms(site, clause->callee);
    clause->conditions = refined_terms(site, clause->conditions);
    *link = clause;
    link = &clause->next;
  }
  return model;
}

const ifc_model *ifc_policy_model_at(ifc_policy *policy, const ifc_model *model, const ifc_program *program,
                                     const ifc_body *body, const ifc_statement *call) {
  refiner site = {policy, program, body, call, model->refinable ? ifc_named_callee(program, body, call) : 0};
  if (!site.callee)
    return model;
  uint32_t *row = ifc_map_at(&policy->refined_calls, (uintptr_t)call);
  if (!*row) {
    model = refined_model(&site, model);
    *row = IFC_PUSH(policy->refined_models, model) + 1;
  }
  return policy->refined_models.items[*row - 1];
}
