// SPDX-License-Identifier: GPL-3.0-or-later
// Applies a policy to a program: finds the variables, structs and functions that each directive starts from.
#include "policy/conditions.h"
#include "policy/directory.h"
#include "policy/search.h"
#include "policy/spelling.h"

#include <stdio.h>
#include <string.h>

typedef struct application {
  ifc_program *program;
  ifc_annotator annotator;
  ifc_directory directory;
  ifc_search search;
  ifc_map own_parameters; // the functions whose parameters have rows of their own
  ifc_twins twins;
  ifc_indices heads, rows;
} application;

static const char *text_of(const application *applier, ifc_name name) {
  return ifc_name_text(&applier->program->names, name);
}

// Applies the path from `part` on, which may be none of it, to a variable or a parameter.
static void apply_to_object(application *applier, uint32_t part, ifc_name name, uint32_t *type,
                            uint32_t *annotation, bool automatic) {
  ifc_search *search = &applier->search;
  const ifc_directive *directive = search->directive;
  if (applier->annotator.policy->claims.items[directive->claims].labels[IFC_SLOT_DECLASSIFY].word_count &&
      (!automatic || part < directive->length))
    ifc_search_missed(search, directive->length, IFC_MISS_NOT_AUTOMATIC);
  else if (part < directive->length)
    *type = ifc_search_members(search, *type, part, true);
  else
    *annotation = ifc_search_found(search, *annotation, name, *type);
}

static const ifc_type *type_of_function(const application *applier, uint32_t function) {
  return ifc_type_resolved(applier->program, applier->program->symbols.items[function].type);
}

static void apply_to_parameter(application *applier, uint32_t function, uint32_t position) {
  ifc_program *program = applier->program;
  uint32_t *own = ifc_map_at(&applier->own_parameters, function);
  uint32_t *type = &program->symbols.items[function].type;
  if (!*own) {
    if (program->types.items[*type].kind == IFC_TYPE_ALIAS)
      *type = IFC_PUSH(program->types, *type_of_function(applier, function));
    ifc_unshare_members(program, *type);
    *own = 1;
  }
  uint32_t row = program->types.items[*type].first_member + position - 1;
  ifc_member member = program->members.items[row];
  apply_to_object(applier, 2, member.name, &member.type, &member.annotation, false);
  program->members.items[row] = member;
}

// System headers write `__buf` where the manual has `buf`.
static bool names_parameter(application *applier, uint32_t function, ifc_name name) {
  const char *text = text_of(applier, name);
  return ifc_search_matches(&applier->search, 1, text) ||
         (applier->program->symbols.items[function].flags & IFC_SYMBOL_SYSTEM &&
          ifc_search_matches(&applier->search, 1, ifc_without_prefix(text, "__")));
}

// A parameter has a name in its function's type, and one as a variable of the body.
static void apply_to_names_in(application *applier, uint32_t function, bool locals_too) {
  ifc_program *program = applier->program;
  uint32_t count = type_of_function(applier, function)->member_count;
  for (uint32_t i = 0; i < count; i++)
    if (names_parameter(applier, function,
                        program->members.items[type_of_function(applier, function)->first_member + i].name))
      apply_to_parameter(applier, function, i + 1);
  ifc_directory_get(&applier->directory, IFC_SECTION_LOCALS, function, &applier->rows);
  for (uint32_t i = 0; i < applier->rows.count; i++) {
    ifc_symbol *local = &program->symbols.items[applier->rows.items[i]];
    if (!(locals_too || local->parameter) ||
        !ifc_search_matches(&applier->search, 1, text_of(applier, local->name)))
      continue;
    if (local->parameter && local->parameter <= count)
      apply_to_parameter(applier, function, local->parameter);
    if (!local->parameter || applier->search.directive->length > 2)
      apply_to_object(applier, 2, local->name, &local->type, &local->annotation,
                      local->kind != IFC_SYMBOL_STATIC);
  }
}

// GCC moves the locals that a nested function uses into a struct, which it names after their function.
static void apply_to_frame(application *applier, uint32_t function) {
  ifc_search *search = &applier->search;
  char tag[sizeof "FRAME." + IFC_LONGEST_WORD];
  (void)snprintf(tag, sizeof tag, "FRAME.%s",
                 text_of(applier, applier->program->symbols.items[function].name));
  ifc_directory_match(&applier->directory, IFC_SECTION_TYPES, tag, &applier->rows);
  enum ifc_miss miss = search->miss;
  for (uint32_t i = 0; i < applier->rows.count; i++)
    ifc_search_members(search, applier->rows.items[i], 1, false);
  if (search->missed_part == 1)
    search->miss = miss;
}

static enum ifc_miss why_no_parameter(const application *applier, uint32_t function, uint32_t position) {
  const ifc_type *type = type_of_function(applier, function);
  // Every configure probe has a `main`, and few of them have its parameters.
  if (!strcmp(text_of(applier, applier->program->symbols.items[function].name), "main"))
    return IFC_MISS_LOCAL;
  if (type->flags & IFC_TYPE_UNPROTOTYPED && !applier->program->symbols.items[function].body)
    return IFC_MISS_UNPROTOTYPED;
  if (position)
    return type->flags & IFC_TYPE_VARIADIC ? IFC_MISS_VARIADIC : IFC_MISS_PARAMETER;
  for (uint32_t i = 0; i < type->member_count; i++)
    if (!applier->program->members.items[type->first_member + i].name)
      return IFC_MISS_UNNAMED_PARAMETER;
  return IFC_MISS_PARAMETER;
}

static void apply_to_function(application *applier, uint32_t function) {
  ifc_search *search = &applier->search;
  ifc_directive *directive = search->directive;
  ifc_symbol *symbol = &applier->program->symbols.items[function];
  const ifc_type type = *type_of_function(applier, function);
  switch (directive->kind) {
  case IFC_DIRECTIVE_VARIABLE:
    ifc_search_missed(search, 1, IFC_MISS_LOCAL);
    apply_to_names_in(applier, function, true);
    apply_to_frame(applier, function);
    break;
  case IFC_DIRECTIVE_PARAMETER:
    ifc_search_missed(search, 1, why_no_parameter(applier, function, directive->position));
    if (!directive->position)
      apply_to_names_in(applier, function, false);
    else if (directive->position <= type.member_count)
      apply_to_parameter(applier, function, directive->position);
    break;
  case IFC_DIRECTIVE_RESULT:
    if (ifc_type_resolved(applier->program, type.target)->kind == IFC_TYPE_VOID)
      ifc_search_missed(search, 1, IFC_MISS_NO_RESULT);
    else
      symbol->annotation = ifc_search_found(search, symbol->annotation, symbol->name, type.target);
    break;
  default:
    symbol->annotation = ifc_annotate(&applier->annotator, directive, symbol->annotation, symbol->name);
  }
}

// A line with `when` holds for only some calls of a function, which get a symbol of their own.
static void apply_to_calls(application *applier, uint32_t function) {
  const ifc_directive *directive = applier->search.directive;
  const ifc_policy *policy = applier->annotator.policy;
  const ifc_claims *claims = &policy->claims.items[directive->claims];
  if (!claims->condition || applier->search.suggesting) {
    apply_to_function(applier, function);
  } else if (claims->condition > type_of_function(applier, function)->member_count) {
    IFC_COMPLAIN(&applier->annotator.policy->problems, directive->place,
                 "'%s' has no parameter %u for 'when' to test",
                 text_of(applier, applier->program->symbols.items[function].name), claims->condition);
  } else {
    ifc_separate_calls(&applier->twins, applier->program, policy, directive, function, &applier->rows);
    applier->search.directive->matched |= !applier->rows.count;
    for (uint32_t i = 0; i < applier->rows.count; i++)
      apply_to_function(applier, applier->rows.items[i]);
  }
}

// Passes the typedefs, pointers and arrays before a struct, and gives the last row with a name.
static uint32_t innermost_named(const ifc_program *program, uint32_t *type) {
  uint32_t named = *type;
  for (;; *type = program->types.items[*type].target) {
    const ifc_type *row = &program->types.items[*type];
    if (row->name)
      named = *type;
    if (row->kind != IFC_TYPE_ALIAS && row->kind != IFC_TYPE_POINTER && row->kind != IFC_TYPE_ARRAY)
      return named;
  }
}

// A joined program holds a copy of a struct for each unit, and only some of them may have the typedef that
// the directive uses. All have the tag, or the typedef that stands in for one.
static void apply_to_structs(application *applier) {
  const ifc_program *program = applier->program;
  ifc_map done = {0};
  for (uint32_t i = 0; i < applier->heads.count; i++) {
    uint32_t type = applier->heads.items[i];
    const ifc_type named = program->types.items[innermost_named(program, &type)];
    uint32_t *seen = ifc_map_at(&done, ifc_pair(named.name, named.kind));
    if (*seen)
      continue;
    *seen = 1;
    ifc_directory_get(&applier->directory, IFC_SECTION_TYPES, named.name, &applier->rows);
    for (uint32_t j = 0; j < applier->rows.count; j++) {
      type = applier->rows.items[j];
      if (program->types.items[type].kind == named.kind &&
          program->types.items[innermost_named(program, &type)].name == named.name)
        ifc_search_members(&applier->search, type, 1, false);
    }
  }
  ifc_map_free(&done);
}

static uint32_t find_heads(application *applier, enum ifc_section section) {
  ifc_directory_match(&applier->directory, section, applier->search.directive->path[0], &applier->heads);
  return applier->heads.count;
}

static void run_search(application *applier) {
  const ifc_directive *directive = applier->search.directive;
  if (ifc_starts_at_type(directive)) {
    find_heads(applier, IFC_SECTION_TYPES);
    apply_to_structs(applier);
    return;
  }
  bool variable = directive->kind == IFC_DIRECTIVE_VARIABLE;
  for (uint32_t i = variable ? find_heads(applier, IFC_SECTION_VARIABLES) : 0; i--;) {
    ifc_symbol *symbol = &applier->program->symbols.items[applier->heads.items[i]];
    apply_to_object(applier, 1, symbol->name, &symbol->type, &symbol->annotation, false);
  }
  for (uint32_t i = !variable || directive->length > 1 ? find_heads(applier, IFC_SECTION_FUNCTIONS) : 0; i--;)
    apply_to_calls(applier, applier->heads.items[i]);
}

static void apply_directive(application *applier, ifc_directive *directive) {
  ifc_search *search = &applier->search;
  *search = (ifc_search){.annotator = &applier->annotator, .directive = directive};
  run_search(applier);
  if (directive->matched || !search->miss)
    return;
  if (search->missed_part < directive->length) {
    search->suggesting = true;
    search->nearest.word = directive->path[search->missed_part];
    run_search(applier);
  }
  ifc_search_explain(search);
}

// Later stages copy types and symbols, and the copies must have what earlier ones said.
enum stage { TYPES, ELEMENTS_OF_TYPES, SYMBOLS, PARTS_OF_SYMBOLS, STAGES };

static enum stage stage_of(const ifc_policy *policy, const ifc_directive *directive) {
  if (ifc_starts_at_type(directive))
    return directive->indexed ? ELEMENTS_OF_TYPES : TYPES;
  return directive->indexed || policy->claims.items[directive->claims].condition ? PARTS_OF_SYMBOLS : SYMBOLS;
}

bool ifc_policy_apply(ifc_policy *policy, ifc_program *program) {
  size_t problems = policy->problems.total;
  application applier = {.program = program};
  ifc_annotator_start(&applier.annotator, policy, program);
  if (policy->directives.count)
    ifc_directory_build(&applier.directory, program);
  for (enum stage stage = TYPES; stage < STAGES; stage++)
    for (uint32_t i = 0; i < policy->directives.count; i++)
      if (stage_of(policy, &policy->directives.items[i]) == stage)
        apply_directive(&applier, &policy->directives.items[i]);
  IFC_FREE(applier.twins);
  ifc_annotator_free(&applier.annotator);
  ifc_directory_free(&applier.directory);
  ifc_map_free(&applier.own_parameters);
  IFC_FREE(applier.heads);
  IFC_FREE(applier.rows);
  return policy->problems.total == problems;
}

bool ifc_policy_apply_whole(ifc_policy *policy, ifc_program *program) {
  ifc_apply_entries(policy, program);
  ifc_match_allowances(policy, program);
  return ifc_policy_apply(policy, program);
}
