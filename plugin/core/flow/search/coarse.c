// SPDX-License-Identifier: GPL-3.0-or-later
// The transfer rules once the budget is spent. A path now says no more than how many stores it has, and calls
// are not matched with their returns, so each node is left with a handful of facts.
#include "flow/search/searcher.h"

// As in ifc_path_row.
enum { READS, WRITES, LEADS_TO_WRITES, WRITES_POINTER };

static void carry_as(searcher *state, uint32_t edge, ifc_node node, unsigned stores) {
  carry(state, edge, node, state->paths->everything[stores]);
}

static void write(searcher *state, uint32_t number, unsigned stores) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, edge->to, state->paths->everything[stores]);
  if ((edge->flags & IFC_EDGE_TO_STREAM) && next.kind != IFC_FACT_EFFECT)
    next.kind = IFC_FACT_OUTPUT;
  else if (next.kind == IFC_FACT_SECRET && (edge->flags & IFC_EDGE_OF_PC) && state->keeps_pc_apart)
    next.kind = IFC_FACT_BY_PC;
  ifc_offer(&state->agenda, next);
}

static void store(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  bool is_value = state->fact.path == IFC_PATH_VALUE;
  bool may_be_pointer = !(edge->flags & (IFC_EDGE_OF_PC | IFC_EDGE_TO_STREAM));
  if (is_at(state, edge->from) && (is_value || may_be_pointer))
    write(state, number, state->row.stores ? WRITES_POINTER : WRITES);
  if (!is_at(state, edge->to) || (edge->flags & IFC_EDGE_OF_PC))
    return;
  // What is written through a labelled pointer takes its label.
  bool may_be_labelled = !state->row.stores && may_be_pointer &&
                         ifc_access_at(state->graph, edge->detail)->content != IFC_HOLDS_POINTER;
  if (is_value || may_be_labelled)
    write(state, number, WRITES);
  if (state->row.stores && may_be_pointer) {
    carry_as(state, number, edge->from, WRITES);
    carry_as(state, number, edge->from, WRITES_POINTER);
  }
}

static void guard(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, backwards ? edge->from : edge->to, state->fact.path);
  if ((edge->flags & (backwards ? IFC_EDGE_WRITES : IFC_EDGE_READS)) &&
      ifc_can_break(state, edge, ifc_contract_at(state->graph, edge->detail)) &&
      ifc_breach_at(state->search, (ifc_hit){state->number, number})) {
    hit(state, number);
    if (!state->search->judge.principal)
      return;
  }
  if (next.node)
    ifc_offer(&state->agenda, next);
}

// The calls that give a function text or variable arguments are still listed, so that a new call of a logger
// is a new finding.
static void enter(searcher *state, uint32_t number) {
  ifc_search *search = state->search;
  ifc_node port = edge_at(state, number)->to;
  carry(state, number, port, state->fact.path);
  if (!(state->graph->nodes.items[port].flags & (IFC_NODE_OF_LOGGER | IFC_NODE_ARRAY)) || state->row.stores)
    return;
  uint32_t *known = ifc_map_at(&state->contexts, ifc_pair(UINT32_MAX, port));
  if (!*known)
    *known = IFC_PUSH(search->contexts, (ifc_context){.edge = number, .flags = IFC_FACT_WIDENED});
  ifc_context *context = &search->contexts.items[*known];
  context->callers = IFC_PUSH(search->links, (ifc_link){state->number, number, context->callers});
}

static void follow_edge(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  if (edge->from == state->graph->containers)
    return;
  switch (edge->kind) {
  case IFC_EDGE_LOAD:
    if (!state->row.stores)
      carry(state, number, edge->to, IFC_PATH_VALUE);
    // fall through
  case IFC_EDGE_SHIFT:
  case IFC_EDGE_VERSION:
  case IFC_EDGE_LEAVE:
    carry(state, number, backwards ? edge->from : edge->to, state->fact.path);
    break;
  case IFC_EDGE_ENTER:
    if (backwards)
      carry(state, number, edge->from, state->fact.path);
    else
      enter(state, number);
    break;
  case IFC_EDGE_STORE:
  case IFC_EDGE_TRANSFER:
    store(state, number);
    break;
  case IFC_EDGE_GUARD:
    guard(state, number, backwards);
    break;
  default:
    (backwards ? ifc_follow_definition : ifc_follow_use)(state, number);
  }
}

static void turn(searcher *state, uint32_t flags) {
  ifc_fact next = carried(state, 0, state->fact.node, state->paths->everything[LEADS_TO_WRITES]);
  ifc_offer(&state->agenda, next);
  if (state->row.stores != WRITES ||
      next.kind == (flags & IFC_NODE_OUTSIDE ? IFC_FACT_OUTPUT : IFC_FACT_EFFECT))
    return;
  next.kind = IFC_FACT_SECRET;
  next.path = state->paths->everything[READS];
  ifc_offer(&state->agenda, next);
}

void ifc_follow_coarsely(searcher *state) {
  const ifc_graph *graph = state->graph;
  ifc_node node = state->fact.node;
  uint32_t flags = graph->nodes.items[node].flags;
  bool backwards = ifc_goes_backwards(state->row);
  if (!ifc_is_coarse(state->search, state->fact)) {
    carry(state, 0, node, state->fact.path);
    return;
  }
  if (backwards && (flags & IFC_NODE_GLOBAL) && !state->search->judge.principal) {
    hit(state, 0);
    return;
  }
  if (backwards && (flags & IFC_NODE_OBJECT))
    turn(state, flags);
  const ifc_digraph *edges = backwards ? &graph->definitions : &graph->uses;
  IFC_EACH_ARC (at, *edges, node)
    follow_edge(state, edges->targets[at], backwards);
}
