// SPDX-License-Identifier: GPL-3.0-or-later
// What the graph says of calls, of loads that may be widened, and of values that get their label only when
// they are copied. Such a copy leaves no instruction behind.
#include "machine/harvest.h"

enum { LONGEST_DERIVATION = 64 };

typedef struct harvest {
  ifc_secrecy *secrecy;
  const ifc_subject *subject;
  const ifc_program *program;
  const ifc_graph *graph;
} harvest;

static void add_calls(const harvest *state) {
  ifc_secrecy *secrecy = state->secrecy;
  ifc_arcs arcs = {0};
  IFC_EACH (call, state->graph->calls)
    if (call->callee &&
        !(*ifc_map_at(&secrecy->callees, ifc_call_key(call->body, call->statement, call->callee)))++) {
      uint32_t row = IFC_PUSH(secrecy->calls, *call);
      IFC_PUSH(arcs, (ifc_arc){call->body, row});
    }
  secrecy->calls_in = ifc_digraph_of(&arcs, state->program->bodies.count);
  IFC_FREE(arcs);
  for (uint32_t body = 1; body < state->program->bodies.count; body++)
    if (ifc_calls_reach_body(state->subject, state->program->bodies.items[body].function))
      secrecy->traits[body] |= IFC_BODY_FOLLOWED;
}

// Each instance of a body mentions the result of each statement that it runs.
static void find_uneven(const harvest *state) {
  ifc_map runs = {0};
  uint32_t *usual = ifc_allocate(state->program->bodies.count, sizeof *usual);
  for (int compares = 0; compares < 2; compares++)
    IFC_EACH (mention, state->graph->mentions) {
      const ifc_statement *statement = ifc_statement_at(state->program, mention->body, mention->statement);
      bool decides = statement->operation == IFC_OP_BRANCH &&
                     ifc_operand_at(state->program, mention->body, mention->statement, 0) == mention->value;
      if (statement->result != mention->value && !decides)
        continue;
      uint32_t *count = ifc_map_at(&runs, ifc_pair(mention->body, mention->statement));
      *count += !compares;
      if (compares && usual[mention->body] && usual[mention->body] != *count)
        state->secrecy->traits[mention->body] |= IFC_BODY_UNEVEN;
      usual[mention->body] = compares ? *count : 0;
    }
  ifc_release(usual);
  ifc_map_free(&runs);
}

static void label_later(const harvest *state, uint32_t body, uint32_t value, uint32_t origin) {
  const ifc_outline *outline = &state->subject->outlines[body];
  value = ifc_original_value(outline, value);
  const ifc_value *row = &outline->body->values.items[value];
  ifc_mark mark = {.origin = origin};
  if (row->kind == IFC_VALUE_PARAMETER)
    ifc_add_mark(state->secrecy, IFC_SECRET_PARAMETER_LATER, body, (uint32_t)row->number, mark);
  else if (outline->definers[value])
    ifc_add_mark(state->secrecy, IFC_SECRET_LATER, body, outline->definers[value], mark);
}

static void find_labelled_copies(const harvest *state) {
  ifc_secrecy *secrecy = state->secrecy;
  IFC_EACH (edge, state->graph->edges) {
    const ifc_seed *seed = edge->kind == IFC_EDGE_SOURCE ? ifc_seed_at(state->graph, edge->detail) : NULL;
    if (!seed || seed->kind != IFC_SEED_VALUE || !edge->statement)
      continue;
    const ifc_statement *statement = ifc_statement_at(state->program, edge->body, edge->statement);
    if (statement->operation <= IFC_OP_DIVIDE || statement->operation == IFC_OP_RETURN)
      label_later(state, edge->body,
                  statement->result ? statement->result
                                    : ifc_operand_at(state->program, edge->body, edge->statement, 0),
                  IFC_PUSH(secrecy->origins, (ifc_secret){seed->source, seed->label, false}));
  }
  IFC_EACH (call, secrecy->calls) {
    uint32_t signature = ifc_symbol_at(state->subject, call->callee)->type;
    const ifc_statement *statement = ifc_statement_at(state->program, call->body, call->statement);
    for (uint32_t i = 1; statement->operation == IFC_OP_CALL && i < statement->operand_count; i++) {
      ifc_declared taken = ifc_declared_parameter(&state->subject->declarations, call->callee, signature, i);
      if (ifc_or_public(taken.value))
        label_later(state, call->body, ifc_operand_at(state->program, call->body, call->statement, i),
                    IFC_PUSH(secrecy->origins, (ifc_secret){taken.source, taken.value, false}));
    }
  }
}

// The compiler may widen a load to take in its neighbours.
static void note_neighbours(const harvest *state, uint32_t body, uint32_t load) {
  const ifc_outline *outline = &state->subject->outlines[body];
  uint32_t step = load;
  for (unsigned depth = 0; step && depth < LONGEST_DERIVATION; depth++) {
    uint32_t marks = ifc_first_mark(state->secrecy, IFC_SECRET_BEHIND, body, step);
    if (marks)
      *ifc_map_at(&state->secrecy->lists[IFC_SECRET_NEARBY], ifc_pair(body, load)) = marks;
    uint32_t address = ifc_operand_at(state->program, body, step, 0);
    step = ifc_derives_address(ifc_definer(outline, address)) ? outline->definers[address] : 0;
  }
}

// A load from secret memory may be replaced with the value that has just been stored there.
static void note_store(const harvest *state, uint32_t body, uint32_t store) {
  uint32_t marks = ifc_first_mark(state->secrecy, IFC_SECRET_BEHIND, body, store);
  const ifc_outline *outline = &state->subject->outlines[body];
  uint32_t value = ifc_original_value(outline, ifc_operand_at(state->program, body, store, 1));
  if (marks && ifc_definer(outline, value)->operation == IFC_OP_CALL)
    label_later(state, body, value, state->secrecy->marks.items[marks].origin);
}

static void note_accesses(const harvest *state, uint32_t body) {
  for (uint32_t number = 1; number < state->program->bodies.items[body].statements.count; number++)
    if (ifc_statement_at(state->program, body, number)->operation == IFC_OP_LOAD)
      note_neighbours(state, body, number);
    else if (ifc_statement_at(state->program, body, number)->operation == IFC_OP_STORE)
      note_store(state, body, number);
}

void ifc_harvest_graph(ifc_secrecy *secrecy, const ifc_subject *subject, const ifc_graph *graph) {
  if (!secrecy || !secrecy->marks.count)
    return;
  harvest state = {secrecy, subject, subject->program, graph};
  secrecy->traits = ifc_allocate(subject->program->bodies.count, 1);
  add_calls(&state);
  find_uneven(&state);
  ifc_harvest_releases(secrecy, subject, graph);
  find_labelled_copies(&state);
  for (uint32_t body = 1; body < subject->program->bodies.count; body++)
    if (ifc_first_mark(secrecy, IFC_SECRET_READ, body, 0))
      note_accesses(&state, body);
}
