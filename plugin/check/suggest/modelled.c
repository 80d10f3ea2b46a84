// SPDX-License-Identifier: GPL-3.0-or-later
#include "modelled.h"

#include <string.h>

typedef struct site {
  ifc_copies *copies;
  const ifc_model *model;
  const ifc_call *call;
  ifc_map *states;
  uint32_t result, fresh, input, locals[IFC_MODEL_MAX_LOCALS];
} site;

static uint32_t temporary(const site *at, uint32_t *slot) {
  if (!*slot)
    *slot = ifc_new_temporary(at->copies->holders);
  return *slot;
}

static uint32_t input(site *at) {
  uint32_t holder = temporary(at, &at->input);
  at->copies->holders->all.items[holder].is_input = true;
  return holder;
}

static bool is_stream(const site *at, int64_t parameter) {
  for (const ifc_clause *clause = at->model->clauses; clause; clause = clause->next)
    if (clause->kind == IFC_CLAUSE_STREAM && clause->target->kind == IFC_TERM_PARAMETER &&
        clause->target->number == parameter)
      return true;
  return false;
}

static void add_arguments(const site *at, int64_t first, int64_t end, bool writing, ifc_indices *holders) {
  for (int64_t i = first; i < end && i < at->call->count; i++) {
    const ifc_argument *argument = &at->copies->arguments.items[at->call->first + i];
    IFC_PUSH(*holders, writing ? argument->memory : argument->holder);
  }
}

// Appends the holders that a term reads or writes.
static void add_holders(site *at, const ifc_term *term, bool writing, ifc_indices *holders) {
  while (term->operand || term->first)
    term = term->kind >= IFC_TERM_PRINTED && term->first ? term->first : term->operand;
  if (term->kind == IFC_TERM_PARAMETER && is_stream(at, term->number) && !writing)
    IFC_PUSH(*holders, input(at));
  else if (term->kind == IFC_TERM_PARAMETER)
    add_arguments(at, term->number, term->number + 1, writing, holders);
  else if (term->kind == IFC_TERM_REST)
    add_arguments(at, at->model->parameter_count, at->call->count, writing, holders);
  else if (term->kind == IFC_TERM_RESULT)
    IFC_PUSH(*holders, at->result);
  else if (term->kind == IFC_TERM_NEW)
    IFC_PUSH(*holders, temporary(at, &at->fresh));
  else if (term->kind == IFC_TERM_LOCAL)
    IFC_PUSH(*holders, temporary(at, &at->locals[term->number]));
  else if (term->kind == IFC_TERM_STATE)
    IFC_PUSH(*holders, temporary(at, ifc_map_at(at->states, ifc_hash_bytes(term->name, strlen(term->name)))));
}

static void follow_clause(site *at, const ifc_clause *clause) {
  ifc_indices sources = {0};
  ifc_indices targets = {0};
  // Memory that is filled from nothing that the call was given, as in `read`, gets input.
  if (!clause->terms && at->model->fails && clause->target->kind == IFC_TERM_ELEMENTS)
    IFC_PUSH(sources, input(at));
  for (const ifc_term *term = clause->terms; term; term = term->next)
    if (term->kind != IFC_TERM_PARAMETER || clause->kind != IFC_CLAUSE_DERIVE) // that would be a size
      add_holders(at, term, false, &sources);
  if (sources.count)
    add_holders(at, clause->target, true, &targets);
  for (uint32_t i = 0; i < targets.count; i++)
    for (uint32_t j = 0; j < sources.count; j++)
      ifc_add_copy(at->copies, sources.items[j], targets.items[i], IFC_COPY_WITHIN);
  IFC_FREE(sources);
  IFC_FREE(targets);
}

void ifc_add_modelled_copies(ifc_copies *copies, const ifc_model *model, const ifc_call *call,
                             uint32_t result, ifc_map *states) {
  site at = {.copies = copies, .model = model, .call = call, .states = states, .result = result};
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next)
    if (clause->kind <= IFC_CLAUSE_COPY && !clause->by_branching)
      follow_clause(&at, clause);
}
