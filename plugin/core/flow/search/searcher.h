// SPDX-License-Identifier: GPL-3.0-or-later
// The state of a search, and the transfer rules that it is divided into. Private to this folder.
#ifndef IFC_FLOW_SEARCH_SEARCHER_H
#define IFC_FLOW_SEARCH_SEARCHER_H

#include "flow/search/agenda.h"

struct shifted {
  uint32_t first, second; // selectors; 0 for none
  bool is_unlikely;
};

typedef struct searcher {
  ifc_search *search;
  const ifc_graph *graph;
  ifc_paths *paths;
  ifc_agenda agenda;
  ifc_map contexts;
  ifc_map broken; // the statements of checks and guards
  ifc_map shifts; // by selector, shift and direction: from 1 into `shifted`
  IFC_ARRAY(struct shifted) shifted;
  uint32_t *accesses[2]; // the selector for each access, as a load and as a store
  bool has_containers, keeps_pc_apart;
  bool turns_early;           // no declaration or declassifier can stop a write on the way to its object
  bool is_covered_everywhere; // every label in the program has the principal
  // The fact that is being followed.
  uint32_t number;
  ifc_fact fact;
  ifc_path_row row;
  ifc_selector head;
} searcher;

static inline const ifc_edge *edge_at(const searcher *state, uint32_t edge) {
  return &state->graph->edges.items[edge];
}

static inline uint8_t farther(unsigned distance, unsigned more) {
  return distance + more < UINT8_MAX ? (uint8_t)(distance + more) : UINT8_MAX;
}

static inline unsigned distance_of_call(const ifc_edge *edge) {
  return edge->flags & IFC_EDGE_GUESSED ? IFC_COPY_DISTANCE : 0;
}

static inline bool is_of_hub(const searcher *state) {
  return state->row.is_summary && state->paths->summaries.items[state->row.tail].hub;
}

// The fact at hand, carried along an edge.
static inline ifc_fact carried(const searcher *state, uint32_t edge, ifc_node node, ifc_path path) {
  ifc_fact next = state->fact;
  next.node = node;
  next.path = path;
  next.from = (ifc_derivation){state->number, edge, 0};
  return next;
}

// Code that nothing calls is checked, but what it writes to shared memory is seldom there.
static inline bool is_uncalled_write(const searcher *state, uint32_t edge, ifc_node node, ifc_path path) {
  return edge >= state->graph->first_uncalled_edge && state->search->judge.subject->budget.is_large &&
         edge_at(state, edge)->body && ifc_goes_backwards(ifc_path_at(state->paths, path)) &&
         (state->graph->nodes.items[ifc_hub_or_self(state->graph, node)].flags & IFC_NODE_GLOBAL);
}

static inline void carry_far(searcher *state, uint32_t edge, ifc_node node, ifc_path path, bool is_unlikely) {
  ifc_fact next = carried(state, edge, node, path);
  is_unlikely |= is_uncalled_write(state, edge, node, path);
  next.distance = farther(next.distance, is_unlikely ? IFC_UNLIKELY_DISTANCE : 0);
  if (node)
    ifc_offer(&state->agenda, next);
}

static inline void carry(searcher *state, uint32_t edge, ifc_node node, ifc_path path) {
  carry_far(state, edge, node, path, false);
}

static inline void hit(const searcher *state, uint32_t edge) {
  IFC_PUSH(state->search->hits, (ifc_hit){state->number, edge});
}

static inline void break_check(searcher *state, uint32_t edge) {
  const ifc_budget *budget = &state->search->judge.subject->budget;
  hit(state, edge);
  if (state->broken.count < budget->broken_checks)
    ifc_map_at(&state->broken, ifc_pair(edge_at(state, edge)->body + 1, edge_at(state, edge)->statement));
  else
    state->agenda.budget = budget->facts_in_flood * IFC_FACT_STEPS;
}

static inline bool is_at(const searcher *state, ifc_node node) {
  return node == state->fact.node || ifc_hub_or_self(state->graph, node) == state->fact.node;
}

static inline void take_up(searcher *state, uint32_t number) {
  state->number = state->paths->fact = number;
  state->fact = state->search->facts.items[number];
  state->row = ifc_path_at(state->paths, state->fact.path);
  state->head = state->row.selector ? *ifc_selector_at(state->paths, state->row.selector) : (ifc_selector){0};
}

searcher ifc_begin_search(ifc_search *search, const ifc_subject *subject, const ifc_graph *graph,
                          ifc_label principal);
void ifc_follow_fact(searcher *state);
void ifc_end_search(searcher *state);

// Each of these takes the fact at hand along the edge `number`, or on from its node.
void ifc_follow_use(searcher *state, uint32_t number);
void ifc_follow_definition(searcher *state, uint32_t number);
void ifc_follow_demand(searcher *state, uint32_t number, bool backwards);
void ifc_follow_shift(searcher *state, uint32_t number, bool backwards);
void ifc_follow_load(searcher *state, uint32_t number);
void ifc_follow_load_back(searcher *state, uint32_t number);
void ifc_write_through(searcher *state, uint32_t number);
void ifc_write_from(searcher *state, uint32_t number);
void ifc_pass_version(searcher *state, uint32_t number, ifc_node node);
void ifc_turn(searcher *state, ifc_node_row object);
void ifc_turn_early(searcher *state);
void ifc_follow_guard(searcher *state, uint32_t number, bool backwards);
void ifc_enter(searcher *state, uint32_t number, ifc_node port);
void ifc_leave_to(searcher *state, uint32_t number, ifc_node node);
void ifc_leave_context(searcher *state);
// Once the budget is spent, this takes the place of those for memory, declarations and calls.
void ifc_follow_coarsely(searcher *state);

bool ifc_can_break(const searcher *state, const ifc_edge *edge, const ifc_contract *contract);
// Returns true if the fact at hand has a summary, whose members have been taken up in its place.
bool ifc_open_summary(searcher *state, const ifc_digraph *edges, bool backwards);
void ifc_tell_readers(searcher *state);
// Whether an edge takes a path along whatever its first selector is.
bool ifc_only_moves(const searcher *state, const ifc_edge *edge, bool backwards);
bool ifc_fits_hub(searcher *state, uint32_t type);
void ifc_gather_at_hub(searcher *state);

#endif
