// SPDX-License-Identifier: GPL-3.0-or-later
// A declassification leaves no instruction behind: one register holds the value before it and after it. This
// finds the statements on either side, at which a secret in a register may be public in the source.
#include "machine/harvest.h"

enum { MOST_STEPS_FOLDED = 3 };

typedef struct harvest {
  ifc_secrecy *secrecy;
  const ifc_subject *subject;
  const ifc_program *program;
  const ifc_graph *graph;
} harvest;

static bool is_stored_in_declassifier(const harvest *state, const ifc_mention *mention) {
  const ifc_value *values = state->program->bodies.items[mention->body].values.items;
  const ifc_value *address = &values[ifc_operand_at(state->program, mention->body, mention->statement, 0)];
  return ifc_statement_at(state->program, mention->body, mention->statement)->operation == IFC_OP_STORE &&
         ifc_operand_at(state->program, mention->body, mention->statement, 1) == mention->value &&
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
             ifc_statement_at(state->program, mention->body, mention->statement)->result == mention->value)
      *ifc_map_at(&state->secrecy->released, ifc_pair(mention->body, mention->statement)) = 1;
  }
}

// The compiler folds `x & 1023` into what is done with it, which then starts from `x`.
static bool may_be_folded_into_release(const harvest *state, const ifc_mention *mention) {
  const ifc_statement *statement = ifc_statement_at(state->program, mention->body, mention->statement);
  const ifc_value *values = state->program->bodies.items[mention->body].values.items;
  return (statement->operation == IFC_OP_COMPUTE || statement->operation == IFC_OP_COMPARE) &&
         statement->operand_count == 2 &&
         ifc_operand_at(state->program, mention->body, mention->statement, 0) == mention->value &&
         values[ifc_operand_at(state->program, mention->body, mention->statement, 1)].kind ==
             IFC_VALUE_INTEGER &&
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
      if (edge->statement &&
          ifc_statement_at(state->program, edge->body, edge->statement)->operation != IFC_OP_CALL)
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

// What a node is to a released value.
enum {
  MADE_FROM = 1 << 0,
  LEADS_TO = 1 << 1,
  WRITTEN_THROUGH = 1 << 2, // so the address that it was made from leads to the value too
};

static void reach(uint8_t *ways, ifc_arcs *pending, ifc_node node, uint32_t way) {
  if (node && !(ways[node] & way))
    IFC_PUSH(*pending, (ifc_arc){node, way});
  ways[node] |= node ? way : 0;
}

static void follow_use(uint8_t *ways, ifc_arcs *pending, const ifc_edge *edge, uint32_t way) {
  if (edge->kind == IFC_EDGE_STORE || edge->kind == IFC_EDGE_TRANSFER) {
    reach(ways, pending, edge->flags & IFC_EDGE_OF_PC ? 0 : edge->to, WRITTEN_THROUGH);
    return;
  }
  reach(ways, pending, way == MADE_FROM || edge->kind != IFC_EDGE_FLOW ? edge->to : 0, way);
  reach(ways, pending, edge->kind == IFC_EDGE_LOAD ? edge->to : 0, MADE_FROM);
}

// This tells apart neither fields nor callers, so it may find too much.
static void find_after_release(const harvest *state) {
  const ifc_graph *graph = state->graph;
  uint8_t *ways = ifc_allocate(graph->nodes.count, 1);
  ifc_arcs pending = {0};
  IFC_EACH (edge, graph->edges)
    if (edge->kind == IFC_EDGE_RELEASE || edge->kind == IFC_EDGE_ABSORB) {
      state->secrecy->traits[edge->body] |= IFC_BODY_RELEASES;
      reach(ways, &pending, edge->to, edge->kind == IFC_EDGE_RELEASE ? MADE_FROM : WRITTEN_THROUGH);
    }
  while (pending.count) {
    ifc_node node = pending.items[--pending.count].from;
    uint32_t way = pending.items[pending.count].to;
    const ifc_digraph *edges = way == WRITTEN_THROUGH ? &graph->definitions : &graph->uses;
    reach(ways, &pending, way == WRITTEN_THROUGH ? node : 0, LEADS_TO);
    IFC_EACH_ARC (at, *edges, node) {
      const ifc_edge *edge = &graph->edges.items[edges->targets[at]];
      if (way == WRITTEN_THROUGH)
        reach(ways, &pending, edge->from, way);
      else if (edge->from == node)
        follow_use(ways, &pending, edge, way);
    }
  }
  IFC_EACH (mention, graph->mentions)
    if (ways[mention->node] & MADE_FROM)
      *ifc_map_at(&state->secrecy->after_release, ifc_pair(mention->body, mention->statement)) = 1;
  IFC_FREE(pending);
  ifc_release(ways);
}

void ifc_harvest_releases(ifc_secrecy *secrecy, const ifc_subject *subject, const ifc_graph *graph) {
  harvest state = {secrecy, subject, subject->program, graph};
  find_released(&state);
  find_after_release(&state);
}
