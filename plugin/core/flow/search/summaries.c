// SPDX-License-Identifier: GPL-3.0-or-later
// Summaries travel as one path until something looks into them. Hubs gather paths into one.
#include "flow/search/searcher.h"
#include "flow/search/selectors.h"

// A member is as far from the source as the fact that made it one.
static void take_member(searcher *state, uint32_t summary, uint32_t index) {
  ifc_arc member = state->paths->summaries.items[summary].members.items[index];
  ifc_fact adder = state->search->facts.items[member.to];
  ifc_fact next = carried(state, 0, state->fact.node, member.from);
  next.from.via = member.to;
  next.flags |= adder.flags;
  next.distance = adder.distance > next.distance ? adder.distance : next.distance;
  ifc_offer(&state->agenda, next);
}

void ifc_tell_readers(searcher *state) {
  while (state->paths->news.count) {
    ifc_arc news = state->paths->news.items[--state->paths->news.count];
    for (uint32_t i = 0; i < state->paths->summaries.items[news.from].readers.count; i++) {
      take_up(state, state->paths->summaries.items[news.from].readers.items[i]);
      take_member(state, news.from, news.to);
    }
  }
}

bool ifc_only_moves(const searcher *state, const ifc_edge *edge, bool backwards) {
  if (edge->kind == IFC_EDGE_LOAD || edge->kind == IFC_EDGE_STORE)
    return backwards || (edge->kind == IFC_EDGE_STORE && !is_at(state, edge->to));
  return edge->kind == IFC_EDGE_COPY || edge->kind == IFC_EDGE_FLOW || edge->kind == IFC_EDGE_ENTER ||
         edge->kind == IFC_EDGE_LEAVE || edge->kind == IFC_EDGE_CHECK || edge->kind == IFC_EDGE_UNLIKELY ||
         (edge->kind == IFC_EDGE_GUARD && !(edge->flags & (backwards ? IFC_EDGE_WRITES : IFC_EDGE_READS)));
}

// Whether anything at the node depends on what a summary's members are. Elsewhere it travels as one.
static bool looks_into(const searcher *state, const ifc_digraph *edges, bool backwards) {
  ifc_node node = state->fact.node;
  uint32_t flags = state->graph->nodes.items[node].flags;
  if (flags & IFC_NODE_HUB)
    return state->paths->summaries.items[state->row.tail].hub != node;
  bool looks = node == state->graph->containers || (backwards && (flags & IFC_NODE_OBJECT));
  for (uint32_t at = edges->first[node]; !looks && at < edges->first[node + 1]; at++)
    looks = !ifc_only_moves(state, edge_at(state, edges->targets[at]), backwards);
  return looks;
}

// All the paths at a hub leave it together, as one summary.
static ifc_path summary_of_hub(searcher *state, ifc_node hub, unsigned kind, uint8_t stores, bool is_hidden) {
  ifc_path all = ifc_summary_for(state->paths, ifc_pair(3 + kind, hub), stores, is_hidden, NULL);
  state->paths->summaries.items[ifc_path_at(state->paths, all).tail].hub = hub;
  return all;
}

void ifc_gather_at_hub(searcher *state) {
  ifc_path all =
      summary_of_hub(state, state->fact.node, state->fact.kind, state->row.stores, state->row.is_hidden);
  ifc_add_member(state->paths, all, state->fact.path);
  carry(state, 0, state->fact.node, all);
}

// A hub takes only what lies in its struct. What lies around that is found from the steps back to it.
bool ifc_fits_hub(searcher *state, uint32_t type) {
  ifc_selector within = ifc_selector_in_struct(&state->search->judge.subject->fields, state->head, type);
  ifc_path path = ifc_span_is_empty(within.span)
                      ? 0
                      : ifc_path_of(state->paths, ifc_add_selector(state->paths, within), state->row.tail);
  if (path == state->fact.path)
    return true;
  if (path)
    carry(state, 0, state->fact.node, path);
  if (state->has_containers && (state->head.range || state->head.span.start < 0 || !path) &&
      !ifc_span_is_within(state->head.span, 0, ifc_type_at(state->search->judge.subject, type)->size)) {
    ifc_selector around = state->head;
    around.range = IFC_RANGE_MEMBER;
    carry(state, 0, state->graph->containers,
          ifc_path_of(state->paths, ifc_add_selector(state->paths, around), state->row.tail));
  }
  return false;
}

// An object that a hub stands for has all that the hub has.
static void join_hub(searcher *state) {
  ifc_node hub = state->paths->summaries.items[state->row.tail].hub;
  for (uint8_t stores = 0; stores <= 2; stores += 2) {
    ifc_fact next = carried(state, 0, state->fact.node, 0);
    next.kind = stores ? next.kind : IFC_FACT_SECRET;
    next.path = summary_of_hub(state, hub, next.kind, stores, state->row.is_hidden);
    ifc_offer(&state->agenda, next);
  }
}

bool ifc_open_summary(searcher *state, const ifc_digraph *edges, bool backwards) {
  ifc_node node = state->fact.node;
  ifc_node_row row = state->graph->nodes.items[node];
  if (backwards && is_of_hub(state) &&
      (row.flags & (IFC_NODE_OBJECT | IFC_NODE_HUB | IFC_NODE_OUTSIDE)) == IFC_NODE_OBJECT &&
      edges->first[node] == edges->first[node + 1]) {
    join_hub(state);
    return true;
  }
  if (state->row.is_summary && looks_into(state, edges, backwards)) {
    IFC_PUSH(state->paths->summaries.items[state->row.tail].readers, state->number);
    for (uint32_t i = 0; i < state->paths->summaries.items[state->row.tail].members.count; i++)
      take_member(state, state->row.tail, i);
    return true;
  }
  return false;
}
