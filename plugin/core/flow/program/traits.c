// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/traits.h"

#include "flow/program/format.h"

#include <string.h>

static const ifc_traits anything = {.keeps = UINT32_MAX,
                                    .keeps_varargs = true,
                                    .uses_errno = true,
                                    .writes_errno = true,
                                    .has_effects = true};

static uint32_t bit_of(int64_t index) {
  return index >= 0 && index < IFC_TRACKED_PARAMETERS ? 1U << index : 0;
}

bool ifc_returns_twice(const ifc_subject *subject, uint32_t function) {
  const char *name = ifc_symbol_name(subject, function); // GCC knows these by their names too.
  return strstr(name, "setjmp") || strstr(name, "vfork") || strstr(name, "getcontext") ||
         strstr(name, "savectx");
}

bool ifc_gives_errno_address(const ifc_model *model) {
  const ifc_clause *clause = model ? model->clauses : NULL;
  return clause && !clause->next && clause->kind == IFC_CLAUSE_ASSIGN &&
         clause->target->kind == IFC_TERM_RESULT && clause->terms &&
         clause->terms->kind == IFC_TERM_ADDRESS && clause->terms->operand->kind == IFC_TERM_ERRNO;
}

bool ifc_model_allocates(const ifc_model *model) {
  bool allocates = false;
  for (const ifc_clause *clause = model ? model->clauses : NULL; clause; clause = clause->next) {
    if (clause->kind != IFC_CLAUSE_ASSIGN && clause->kind != IFC_CLAUSE_KEEP &&
        clause->kind != IFC_CLAUSE_CALL)
      continue;
    if (clause->kind != IFC_CLAUSE_ASSIGN || clause->target->kind != IFC_TERM_RESULT || !clause->terms ||
        clause->terms->kind != IFC_TERM_NEW || clause->terms->next)
      return false;
    allocates = true;
  }
  return allocates;
}

// `kept` is where the term's own address goes, or null if only its label counts.
// NOLINTNEXTLINE(misc-no-recursion): terms nest no deeper than IFC_MODEL_MAX_DEPTH
static void note_terms(ifc_traits *traits, const ifc_term *term, uint32_t *kept) {
  for (; term; term = term->next) {
    bool chooses = term->kind == IFC_TERM_IF_WITHIN || term->kind == IFC_TERM_IF_NULL;
    bool same_address = term->kind == IFC_TERM_INSIDE || term->kind == IFC_TERM_REACH;
    if (kept && term->kind == IFC_TERM_PARAMETER)
      *kept |= bit_of(term->number);
    traits->keeps_varargs |= kept && (term->kind == IFC_TERM_REST || term->kind == IFC_TERM_LISTED);
    traits->uses_errno |= term->kind == IFC_TERM_ERRNO || term->kind == IFC_TERM_PRINTED;
    const ifc_term *constants[] = {chooses ? term->operand : term->first, chooses ? NULL : term->second};
    for (unsigned i = 0; i < 2 && (chooses || term->kind == IFC_TERM_ELEMENTS); i++)
      if (constants[i] && constants[i]->kind == IFC_TERM_PARAMETER)
        traits->selects |= bit_of(constants[i]->number);
    note_terms(traits, term->operand, same_address ? kept : NULL);
    note_terms(traits, term->first, chooses ? kept : NULL);
  }
}

static ifc_traits traits_of_model(const ifc_model *model) {
  ifc_traits traits = {.writes_errno = model->fails};
  bool has_state = false;
  bool writes_memory = false;
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next) {
    enum ifc_term_kind target = clause->target ? clause->target->kind : IFC_TERM_NUMBER;
    bool assigns = clause->kind == IFC_CLAUSE_ASSIGN;
    bool keeps = assigns || clause->kind == IFC_CLAUSE_KEEP || clause->kind == IFC_CLAUSE_CALL;
    uint32_t *kept = assigns && target == IFC_TERM_RESULT ? &traits.returns : &traits.keeps;
    note_terms(&traits, clause->terms, keeps ? kept : NULL);
    note_terms(&traits, clause->target, NULL);
    note_terms(&traits, clause->conditions, NULL);
    if (clause->callee && clause->callee->kind == IFC_TERM_PARAMETER)
      traits.selects |= bit_of(clause->callee->number);
    traits.writes_errno |= target == IFC_TERM_ERRNO || clause->kind == IFC_CLAUSE_CALL;
    has_state |= clause->kind == IFC_CLAUSE_STREAM || target == IFC_TERM_STATE;
    writes_memory |= target == IFC_TERM_CONTENTS || target == IFC_TERM_ELEMENTS;
    traits.has_effects |= clause->kind == IFC_CLAUSE_OUTPUT || clause->kind == IFC_CLAUSE_CALL;
  }
  traits.has_effects |= has_state || writes_memory;
  traits.uses_errno |= traits.writes_errno || ifc_gives_errno_address(model);
  traits.writes_errno |= ifc_gives_errno_address(model);
  // A function with state may go on using the memory that it is given, as setvbuf does. So may any of a
  // user's.
  if (!model->built_in || (has_state && writes_memory)) {
    traits.keeps = UINT32_MAX;
    traits.keeps_varargs = true;
  }
  return traits;
}

static const ifc_traits *callee_traits(const ifc_subject *subject, const ifc_traits *traits,
                                       const ifc_body *body, const ifc_statement *call) {
  uint32_t callee = ifc_direct_callee(subject, body, call);
  return callee ? &traits[callee] : &anything;
}

static bool call_keeps(const ifc_subject *subject, const ifc_traits *traits, const ifc_body *body,
                       const ifc_statement *call, uint32_t index) {
  uint32_t callee = ifc_direct_callee(subject, body, call);
  if (!callee || ((call->flags & IFC_STATEMENT_CHAIN) && index + 2 == call->operand_count))
    return true;
  const ifc_model *model = subject->models[callee];
  if (index >= (model ? model->parameter_count : ifc_signature_of(subject, callee)->member_count))
    return traits[callee].keeps_varargs;
  return !bit_of(index) ||
         ((traits[callee].keeps | (call->result ? traits[callee].returns : 0)) & bit_of(index));
}

static bool use_keeps(const ifc_subject *subject, const ifc_traits *traits, const ifc_body *body,
                      const ifc_statement *statement, uint32_t position) {
  switch (statement->operation) {
  case IFC_OP_LOAD:
  case IFC_OP_VA_ARG:
  case IFC_OP_COMPARE:
  case IFC_OP_BRANCH:
    return false;
  case IFC_OP_STORE:
    return position;
  case IFC_OP_CALL:
    return position && call_keeps(subject, traits, body, statement, position - 1);
  default:
    return true;
  }
}

// Marks the values from which a marked one is computed. `derives` says which operands count.
static void mark_backwards(const ifc_outline *outline, uint8_t *marks, bool through_phis,
                           bool (*derives)(const ifc_statement *, uint32_t position)) {
  ifc_indices pending = {0};
  for (uint32_t value = 1; value < outline->body->values.count; value++)
    if (marks[value] && outline->definers[value])
      IFC_PUSH(pending, value);
  while (pending.count) {
    const ifc_statement *definer = ifc_definer(outline, pending.items[--pending.count]);
    for (uint32_t i = 0; i < definer->operand_count; i++) {
      uint32_t operand = ifc_operands(outline->body, definer)[i];
      bool counts = definer->operation == IFC_OP_PHI ? through_phis && i % 2 == 0 : derives(definer, i);
      if (counts && !marks[operand]) {
        marks[operand] = true;
        IFC_PUSH(pending, operand);
      }
    }
  }
  IFC_FREE(pending);
}

static bool passes_address(const ifc_statement *statement, uint32_t position) {
  return !position && ifc_derives_address(statement);
}

uint8_t *ifc_find_kept_values(const ifc_subject *subject, const ifc_traits *traits, uint32_t number,
                              bool through_phis) {
  const ifc_body *body = &subject->program->bodies.items[number];
  uint8_t *kept = ifc_allocate(body->values.count, 1);
  IFC_EACH (statement, body->statements) {
    bool is_phi = statement->operation == IFC_OP_PHI;
    for (uint32_t i = 0; i < statement->operand_count && !(is_phi && through_phis); i += is_phi ? 2 : 1)
      if (!passes_address(statement, i) && use_keeps(subject, traits, body, statement, i))
        kept[ifc_operands(body, statement)[i]] = true;
  }
  mark_backwards(&subject->outlines[number], kept, through_phis, passes_address);
  return kept;
}

static bool passes_constant(const ifc_statement *statement, uint32_t position) {
  (void)position;
  return statement->operation == IFC_OP_COPY || (statement->operation <= IFC_OP_COMPARE && statement->number);
}

static bool use_selects(const ifc_subject *subject, const ifc_traits *traits, const ifc_body *body,
                        const ifc_statement *statement, uint32_t position) {
  const uint32_t *operands = ifc_operands(body, statement);
  switch (statement->operation) {
  case IFC_OP_BRANCH:
    return statement->number && statement->operand_count > 1 &&
           body->values.items[operands[!position]].kind == IFC_VALUE_INTEGER;
  case IFC_OP_OFFSET:
    return position && statement->number > 1;
  case IFC_OP_ELEMENT:
    return position;
  case IFC_OP_CALL:
    return !position || (callee_traits(subject, traits, body, statement)->selects & bit_of(position - 1));
  default:
    return false;
  }
}

static bool is_own_local(const ifc_subject *subject, const ifc_outline *outline, uint32_t address) {
  while (ifc_derives_address(ifc_definer(outline, address)) &&
         ifc_definer(outline, address)->operation >= IFC_OP_MEMBER)
    address = ifc_operands(outline->body, ifc_definer(outline, address))[0];
  const ifc_value *value = &outline->body->values.items[address];
  return value->kind == IFC_VALUE_ADDRESS &&
         ifc_symbol_at(subject, value->symbol)->kind == IFC_SYMBOL_AUTOMATIC;
}

static void note_call(const ifc_subject *subject, const ifc_traits *traits, const ifc_body *body,
                      const ifc_statement *call, ifc_traits *own) {
  const ifc_traits *callee = callee_traits(subject, traits, body, call);
  own->uses_errno |= callee->uses_errno;
  own->writes_errno |= callee->writes_errno;
  own->has_effects |= callee->has_effects;
  own->keeps_varargs |= (call->flags & IFC_STATEMENT_VA_PACK) != 0;
  for (uint32_t i = 1; i < call->operand_count; i++) {
    const ifc_value *argument = &body->values.items[ifc_operands(body, call)[i]];
    // A va_list that is a plain pointer has that name only as a parameter.
    own->keeps_varargs |= callee->keeps_varargs && !own->keeps_varargs &&
                          (ifc_is_va_list(subject, argument->type) ||
                           ifc_is_va_list(subject, ifc_parameter_type(subject, call->type, i - 1)));
    if (argument->kind != IFC_VALUE_INTEGER && (callee->selects & bit_of(i - 1)) &&
        callee->cases > own->cases)
      own->cases = callee->cases;
  }
}

static ifc_traits traits_of_body(const ifc_subject *subject, const ifc_traits *traits, uint32_t number) {
  const ifc_outline *outline = &subject->outlines[number];
  const ifc_body *body = outline->body;
  ifc_traits own = {0};
  uint8_t *selecting = ifc_allocate(body->values.count, 1);
  IFC_EACH (statement, body->statements) {
    for (uint32_t i = 0; i < statement->operand_count; i++)
      if (use_selects(subject, traits, body, statement, i))
        selecting[ifc_operands(body, statement)[i]] = true;
    if (statement->operation == IFC_OP_CALL)
      note_call(subject, traits, body, statement, &own);
    else if (statement->operation == IFC_OP_STORE)
      own.has_effects = own.has_effects || !is_own_local(subject, outline, ifc_operands(body, statement)[0]);
    else if (statement->operation == IFC_OP_VA_ARG)
      own.keeps_varargs |= ifc_may_be_address(subject, statement->type);
    else if (statement->operation == IFC_OP_BRANCH && statement->operand_count / 3 > own.cases)
      own.cases = statement->operand_count / 3;
  }
  mark_backwards(outline, selecting, true, passes_constant);
  uint8_t *kept = ifc_find_kept_values(subject, traits, number, true);
  for (uint32_t i = 1; i < body->values.count; i++) {
    const ifc_value *value = &body->values.items[i];
    uint32_t bit = value->kind == IFC_VALUE_PARAMETER ? bit_of(value->number - 1) : 0;
    own.keeps |= kept[i] ? bit : 0;
    own.selects |= selecting[i] ? bit : 0;
    own.uses_errno |=
        value->kind == IFC_VALUE_STRING && ifc_format_has(ifc_format_text(subject->program, value), 'm');
  }
  ifc_release(kept);
  ifc_release(selecting);
  return own;
}

static ifc_indices callees_first(const ifc_subject *subject) {
  const ifc_program *program = subject->program;
  ifc_arcs arcs = {0};
  IFC_EACH (body, program->bodies)
    IFC_EACH (statement, body->statements)
      if (statement->operation == IFC_OP_CALL)
        IFC_PUSH(arcs, (ifc_arc){body->function, ifc_direct_callee(subject, body, statement)});
  ifc_digraph calls = ifc_digraph_of(&arcs, program->symbols.count);
  uint8_t *seen = ifc_allocate(program->symbols.count, 1);
  ifc_indices order = {0};
  for (uint32_t symbol = 1; symbol < program->symbols.count; symbol++)
    if (program->symbols.items[symbol].body)
      ifc_digraph_postorder(&calls, symbol, seen, &order);
  ifc_release(seen);
  ifc_digraph_free(&calls);
  IFC_FREE(arcs);
  return order;
}

ifc_traits *ifc_find_traits(const ifc_subject *subject) {
  ifc_traits *traits = ifc_allocate(subject->program->symbols.count, sizeof *traits);
  for (uint32_t symbol = 0; symbol < subject->program->symbols.count; symbol++) {
    traits[symbol] = subject->models[symbol] ? traits_of_model(subject->models[symbol]) : anything;
    if (!subject->models[symbol] && !ifc_calls_reach_body(subject, symbol)) // What it leaves there is public.
      traits[symbol].uses_errno = traits[symbol].writes_errno =
          ifc_is_black_box(subject, symbol, false) &&
          !(ifc_symbol_at(subject, symbol)->flags & IFC_SYMBOL_PURE);
  }
  ifc_indices order = callees_first(subject);
  IFC_EACH (function, order)
    if (ifc_calls_reach_body(subject, *function))
      traits[*function] = traits_of_body(subject, traits, ifc_symbol_at(subject, *function)->body);
  IFC_FREE(order);
  return traits;
}
