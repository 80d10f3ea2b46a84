// SPDX-License-Identifier: GPL-3.0-or-later
// What the graph says of the places where a label changes. They leave no instruction behind: one register
// holds a value before and after it is declassified, or is given to a labelled variable.
#include "machine/harvest.h"

enum { LONGEST_DERIVATION = 64, MOST_STEPS_FOLDED = 3 };

typedef struct harvest {
  ifc_secrecy *secrecy;
  const ifc_subject *subject;
  const ifc_program *program;
  const ifc_graph *graph;
} harvest;

static const ifc_statement *statement_at(const harvest *state, uint32_t body, uint32_t statement) {
  return &state->program->bodies.items[body].statements.items[statement];
}

static uint32_t operand_at(const harvest *state, uint32_t body, uint32_t statement, uint32_t index) {
  const ifc_statement *row = statement_at(state, body, statement);
  return index < row->operand_count ? ifc_operands(&state->program->bodies.items[body], row)[index] : 0;
}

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
      const ifc_statement *statement = statement_at(state, mention->body, mention->statement);
      bool decides = statement->operation == IFC_OP_BRANCH &&
                     operand_at(state, mention->body, mention->statement, 0) == mention->value;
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

static void find_releasing(const harvest *state) {
  ifc_secrecy *secrecy = state->secrecy;
  uint32_t count = state->program->bodies.count;
  ifc_arcs arcs = {0};
  IFC_EACH (call, secrecy->calls)
    IFC_PUSH(arcs, (ifc_arc){state->program->symbols.items[call->callee].body, call->body});
  ifc_digraph callers = ifc_digraph_of(&arcs, count);
  uint8_t *seen = ifc_allocate(count, 1);
  ifc_indices found = {0};
  IFC_EACH (edge, state->graph->edges)
    if (edge->kind == IFC_EDGE_RELEASE || edge->kind == IFC_EDGE_ABSORB) {
      secrecy->traits[edge->body] |= IFC_BODY_RELEASES;
      if (!seen[edge->body])
        ifc_digraph_postorder(&callers, edge->body, seen, &found);
    }
  IFC_EACH (body, found)
    secrecy->traits[*body] |= IFC_BODY_CALLS_RELEASING;
  IFC_FREE(found);
  ifc_release(seen);
  ifc_digraph_free(&callers);
  IFC_FREE(arcs);
}

static bool is_stored_in_declassifier(const harvest *state, const ifc_mention *mention) {
  const ifc_value *values = state->program->bodies.items[mention->body].values.items;
  const ifc_value *address = &values[operand_at(state, mention->body, mention->statement, 0)];
  return statement_at(state, mention->body, mention->statement)->operation == IFC_OP_STORE &&
         operand_at(state, mention->body, mention->statement, 1) == mention->value &&
         address->kind == IFC_VALUE_ADDRESS && ifc_annotation_of(state->subject, address->symbol)->declassify;
}

// Goes back through copies to the statements that made the values.
static void release(const harvest *state, ifc_indices *pending, uint8_t *is_released) {
  const ifc_graph *graph = state->graph;
  while (pending->count) {
    ifc_node node = pending->items[--pending->count];
    if (!node || is_released[node])
      continue;
    is_released[node] = true;
    IFC_EACH_ARC (at, graph->definitions, node) {
      const ifc_edge *edge = &graph->edges.items[graph->definitions.targets[at]];
      if (edge->kind == IFC_EDGE_COPY || edge->kind == IFC_EDGE_GUARD || edge->kind == IFC_EDGE_ENTER ||
          edge->kind == IFC_EDGE_LEAVE)
        IFC_PUSH(*pending, edge->from);
    }
  }
  IFC_EACH (mention, graph->mentions) {
    const ifc_value *value = &state->program->bodies.items[mention->body].values.items[mention->value];
    if (is_released[mention->node] && !mention->statement && value->kind == IFC_VALUE_PARAMETER)
      *ifc_map_at(&state->secrecy->released_parameters, ifc_pair(mention->body, (uint32_t)value->number)) = 1;
    else if (is_released[mention->node] &&
             statement_at(state, mention->body, mention->statement)->result == mention->value)
      *ifc_map_at(&state->secrecy->released, ifc_pair(mention->body, mention->statement)) = 1;
  }
}

// The compiler folds `x & 1023` into what is done with it, which then starts from `x`.
static bool may_be_folded_into_release(const harvest *state, const ifc_mention *mention) {
  const ifc_statement *statement = statement_at(state, mention->body, mention->statement);
  const ifc_value *values = state->program->bodies.items[mention->body].values.items;
  return (statement->operation == IFC_OP_COMPUTE || statement->operation == IFC_OP_COMPARE) &&
         statement->operand_count == 2 &&
         operand_at(state, mention->body, mention->statement, 0) == mention->value &&
         values[operand_at(state, mention->body, mention->statement, 1)].kind == IFC_VALUE_INTEGER &&
         ifc_map_get(&state->secrecy->released, ifc_pair(mention->body, mention->statement));
}

static void find_released(const harvest *state) {
  const ifc_graph *graph = state->graph;
  ifc_indices pending = {0};
  uint8_t *is_released = ifc_allocate(graph->nodes.count, 1);
  IFC_EACH (edge, graph->edges)
    if (edge->kind == IFC_EDGE_RELEASE) {
      IFC_PUSH(pending, edge->from);
      // A statement may compute straight into the variable that declassifies. A call releases its arguments.
      if (edge->statement && statement_at(state, edge->body, edge->statement)->operation != IFC_OP_CALL)
        *ifc_map_at(&state->secrecy->released, ifc_pair(edge->body, edge->statement)) = 1;
    }
  IFC_EACH (mention, graph->mentions)
    if (is_stored_in_declassifier(state, mention))
      IFC_PUSH(pending, mention->node);
  for (unsigned round = 0; pending.count && round <= MOST_STEPS_FOLDED; round++) {
    release(state, &pending, is_released);
    IFC_EACH (mention, graph->mentions)
      if (!is_released[mention->node] && may_be_folded_into_release(state, mention))
        IFC_PUSH(pending, mention->node);
  }
  ifc_release(is_released);
  IFC_FREE(pending);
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
    const ifc_statement *statement = statement_at(state, edge->body, edge->statement);
    if (statement->operation <= IFC_OP_DIVIDE || statement->operation == IFC_OP_RETURN)
      label_later(state, edge->body,
                  statement->result ? statement->result : operand_at(state, edge->body, edge->statement, 0),
                  IFC_PUSH(secrecy->origins, (ifc_origin){seed->source, seed->label}));
  }
  IFC_EACH (call, secrecy->calls) {
    uint32_t signature = ifc_symbol_at(state->subject, call->callee)->type;
    const ifc_statement *statement = statement_at(state, call->body, call->statement);
    for (uint32_t i = 1; statement->operation == IFC_OP_CALL && i < statement->operand_count; i++) {
      ifc_declared taken = ifc_declared_parameter(&state->subject->declarations, call->callee, signature, i);
      if (ifc_or_public(taken.value))
        label_later(state, call->body, operand_at(state, call->body, call->statement, i),
                    IFC_PUSH(secrecy->origins, (ifc_origin){taken.source, taken.value}));
    }
  }
}

// The compiler may widen a load to take in its neighbours.
static void note_neighbours(const harvest *state, uint32_t body, uint32_t load) {
  const ifc_outline *outline = &state->subject->outlines[body];
  uint32_t address = operand_at(state, body, load, 0);
  for (unsigned depth = 0; depth < LONGEST_DERIVATION; depth++) {
    uint32_t step = outline->definers[address];
    if (!ifc_derives_address(ifc_definer(outline, address)))
      break;
    uint32_t marks = ifc_first_mark(state->secrecy, IFC_SECRET_BEHIND, body, step);
    if (marks)
      *ifc_map_at(&state->secrecy->lists[IFC_SECRET_NEARBY], ifc_pair(body, load)) = marks;
    address = operand_at(state, body, step, 0);
  }
}

// A load from secret memory may be replaced with the value that has just been stored there.
static void note_store(const harvest *state, uint32_t body, uint32_t store) {
  uint32_t marks = ifc_first_mark(state->secrecy, IFC_SECRET_BEHIND, body, store);
  const ifc_outline *outline = &state->subject->outlines[body];
  uint32_t value = ifc_original_value(outline, operand_at(state, body, store, 1));
  if (marks && ifc_definer(outline, value)->operation == IFC_OP_CALL)
    label_later(state, body, value, state->secrecy->marks.items[marks].origin);
}

static void note_accesses(const harvest *state, uint32_t body) {
  for (uint32_t number = 1; number < state->program->bodies.items[body].statements.count; number++)
    if (statement_at(state, body, number)->operation == IFC_OP_LOAD)
      note_neighbours(state, body, number);
    else if (statement_at(state, body, number)->operation == IFC_OP_STORE)
      note_store(state, body, number);
}

void ifc_harvest_graph(ifc_secrecy *secrecy, const ifc_subject *subject, const ifc_graph *graph) {
  if (!secrecy || !secrecy->marks.count)
    return;
  harvest state = {secrecy, subject, subject->program, graph};
  secrecy->traits = ifc_allocate(subject->program->bodies.count, 1);
  add_calls(&state);
  find_uneven(&state);
  find_releasing(&state);
  find_released(&state);
  find_labelled_copies(&state);
  for (uint32_t body = 1; body < subject->program->bodies.count; body++)
    if (ifc_first_mark(secrecy, IFC_SECRET_READ, body, 0))
      note_accesses(&state, body);
}
