// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/causes.h"

enum {
  FARTHEST_DIRECT = 3 * IFC_COPY_DISTANCE + IFC_ALIAS_DISTANCE,
  MOST_PLACES_OF_ONE_STEP = 16, // more near leaks than this are a flood
};

static void set_cause(ifc_leak *leak, enum ifc_cause_kind kind, uint32_t cause) {
  leak->cause_kind = kind;
  leak->cause = cause;
}

bool ifc_is_unknown_callee(const ifc_subject *subject, const ifc_edge *sink) {
  return sink->role == IFC_ROLE_ARGUMENT && sink->symbol && !ifc_has_body(subject, sink->symbol) &&
         !subject->untrusted;
}

// A variadic one is likely to be a logger, each way into which is a leak to mend.
static bool reaches_unknown_callee_indirectly(const ifc_search *search, const ifc_leak *leak) {
  const ifc_edge *sink = &search->graph->edges.items[leak->sink];
  return leak->place != leak->sink && ifc_is_unknown_callee(search->judge.subject, sink) &&
         !(ifc_signature_of(search->judge.subject, sink->symbol)->flags & IFC_TYPE_VARIADIC);
}

static bool writes_memory_handed_over_elsewhere(const ifc_search *search, const ifc_leak *leak) {
  const ifc_edge *edges = search->graph->edges.items;
  const ifc_edge *guard = &edges[leak->guard];
  return guard->role == IFC_ROLE_OBJECT && !guard->symbol && guard->body != edges[leak->place].body &&
         !(edges[leak->sink].flags & IFC_EDGE_TO_STREAM);
}

void ifc_choose_cause(const ifc_search *search, const ifc_way *way, ifc_leak *leak) {
  const ifc_fact *facts = search->facts.items;
  ifc_provenance from = way->to_sink;
  bool is_unlikely = from.unlikely && leak->distance >= IFC_UNLIKELY_DISTANCE;
  bool is_far = is_unlikely || way->distance > FARTHEST_DIRECT || way->is_kept_by_logger;
  leak->logged = facts[way->to_place.logged].from.edge;
  leak->distance_at_place = (uint8_t)way->distance;
  leak->shared_step = facts[way->to_place.branch ? way->to_place.branch : way->to_place.copy].from.edge;
  if (way->breach)
    set_cause(leak, IFC_CAUSE_BREACH, way->breach - 1);
  else if (leak->flags & IFC_FACT_WIDENED)
    set_cause(leak, IFC_CAUSE_BUDGET, 0);
  else if ((leak->flags & IFC_FACT_IMPLICIT) && from.branch && (is_far || leak->rule == IFC_RULE_TIMING))
    set_cause(leak, IFC_CAUSE_BRANCH, facts[from.branch].from.edge);
  else if (is_far && from.copy)
    set_cause(leak, IFC_CAUSE_COPY, facts[from.copy].from.edge);
  else if (is_far && from.guess)
    set_cause(leak, IFC_CAUSE_GUESS, facts[from.guess].from.edge);
  else if (is_unlikely)
    set_cause(leak, IFC_CAUSE_UNLIKELY, facts[from.unlikely].from.edge);
  else if (writes_memory_handed_over_elsewhere(search, leak))
    set_cause(leak, IFC_CAUSE_OUTSIDE, leak->guard);
  else if (way->detour >= IFC_UNLIKELY_DISTANCE)
    set_cause(leak, IFC_CAUSE_UNLIKELY, leak->guard);
  else if (reaches_unknown_callee_indirectly(search, leak))
    set_cause(leak, IFC_CAUSE_CALLEE, leak->sink);
  // A long chain of copies is more telling, and so ranks first.
  if (is_unlikely && leak->distance <= UINT8_MAX - IFC_UNLIKELY_DISTANCE)
    leak->distance += IFC_UNLIKELY_DISTANCE;
}

static uint64_t statement_at(const ifc_graph *graph, uint32_t edge) {
  return ifc_pair(graph->edges.items[edge].body, graph->edges.items[edge].statement);
}

static bool reads_likely_copy(const ifc_graph *graph, const ifc_leak *leak) {
  return leak->cause_kind == IFC_CAUSE_COPY && !leak->flags && leak->distance <= 2 * FARTHEST_DIRECT &&
         graph->edges.items[leak->sink].kind != IFC_EDGE_GUARD &&
         statement_at(graph, leak->place) != statement_at(graph, leak->cause);
}

// What follows the copy in its own function comes first, as in the source.
static uint64_t order_of_read(const ifc_graph *graph, const ifc_leak *leak) {
  const ifc_edge *copy = &graph->edges.items[leak->cause];
  const ifc_edge *read = &graph->edges.items[leak->place];
  return read->body == copy->body && read->statement > copy->statement ? read->statement
                                                                       : ifc_pair(1, leak->fact);
}

// Of all that a copy reaches, the statement that reads it first is the likeliest to be a leak.
static void find_first_reads(const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_map firsts = {0}; // by the statement of a cause: from 1 into the leaks
  const ifc_leak *all = leaks->list.items;
  IFC_EACH (leak, leaks->list)
    if (reads_likely_copy(graph, leak)) {
      uint32_t *first = ifc_map_at(&firsts, statement_at(graph, leak->cause));
      if (!*first || order_of_read(graph, leak) < order_of_read(graph, &all[*first - 1]))
        *first = (uint32_t)(leak - all) + 1;
    }
  IFC_EACH (leak, leaks->list)
    if (reads_likely_copy(graph, leak) &&
        statement_at(graph, leak->place) ==
            statement_at(graph, all[ifc_map_get(&firsts, statement_at(graph, leak->cause)) - 1].place)) {
      leak->cause_kind = IFC_CAUSE_FIRST_READ;
      leak->distance = leak->distance_at_place;
    }
  ifc_map_free(&firsts);
}

// What a leak leaves in its logger is mended with that leak.
static void find_followers(const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_map direct = {0}; // by statement: from 1 into the leaks
  IFC_EACH (leak, leaks->list)
    if (!leak->cause_kind)
      *ifc_map_at(&direct, statement_at(graph, leak->place)) = (uint32_t)(leak - leaks->list.items) + 1;
  IFC_EACH (leak, leaks->list) {
    uint32_t host = leak->logged ? ifc_map_get(&direct, statement_at(graph, leak->logged)) : 0;
    if (host && leak->cause_kind >= IFC_CAUSE_GUESS && leak->cause_kind != IFC_CAUSE_FIRST_READ)
      set_cause(leak, IFC_CAUSE_BREACH, host - 1);
  }
  ifc_map_free(&direct);
}

// An object that much of a program hands to other units is one matter, and not one for each call.
static void find_shared_holders(const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_map seen = {0};
  ifc_map places = {0}; // by source
  IFC_EACH (leak, leaks->list)
    if (!leak->cause_kind && leak->hands_over_holder &&
        !(*ifc_map_at(&seen, statement_at(graph, leak->place)))++)
      ++*ifc_map_at(&places, ifc_source_key(leak->origin.source));
  IFC_EACH (leak, leaks->list)
    if (!leak->cause_kind && leak->hands_over_holder &&
        ifc_map_get(&places, ifc_source_key(leak->origin.source)) > MOST_PLACES_OF_ONE_STEP)
      set_cause(leak, IFC_CAUSE_HOLDER, 0);
  ifc_map_free(&seen);
  ifc_map_free(&places);
}

void ifc_find_floods(const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_map seen = {0};
  ifc_map places = {0};
  IFC_EACH (leak, leaks->list)
    if (!leak->cause_kind && leak->shared_step &&
        !(*ifc_map_at(&seen,
                      ifc_mix(statement_at(graph, leak->shared_step), statement_at(graph, leak->place))))++)
      ++*ifc_map_at(&places, statement_at(graph, leak->shared_step));
  IFC_EACH (leak, leaks->list)
    if (!leak->cause_kind && leak->shared_step &&
        ifc_map_get(&places, statement_at(graph, leak->shared_step)) > MOST_PLACES_OF_ONE_STEP)
      set_cause(leak, leak->flags & IFC_FACT_IMPLICIT ? IFC_CAUSE_BRANCH : IFC_CAUSE_COPY, leak->shared_step);
  ifc_map_free(&seen);
  ifc_map_free(&places);
  find_first_reads(graph, leaks);
  find_followers(graph, leaks);
  find_shared_holders(graph, leaks);
}
