// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/slice.h"

#include "flow/integrity/mirror.h"
#include "flow/search/demand.h"

#include <string.h>

// The part of the budget for facts that a statement gets; and once so many have spent theirs, the smaller
// one.
enum { SHARES = 16, MOST_FULL_SHARES = 24, SMALL_SHARES = 512 };

// The questions of one statement, in all its instances, for the sake of one guard or watch.
typedef struct inquiry {
  uint32_t sink;
  ifc_questions questions;
} inquiry;

typedef struct slicer {
  const ifc_subject *subject;
  const ifc_graph *graph;
  IFC_ARRAY(inquiry) inquiries;
  uint32_t asked;           // of those
  ifc_map numbers, known;   // from 1, the inquiry of each statement and sink; the questions so far
  uint8_t *visited;         // by node: it is part of a whole answer
  uint8_t *in_wrapper;      // it lies between a guard and the callers that it has asked
  IFC_ARRAY(ifc_leak) open; // one for each inquiry without a whole answer
} slicer;

static bool guards_writes(const ifc_edge *edge) {
  return edge->kind == IFC_EDGE_GUARD && (edge->flags & IFC_EDGE_WRITES);
}

// A guarded field has a guard at each pointer to its struct. They count as one statement.
static uint64_t statement_of(const slicer *state, uint32_t number) {
  const ifc_edge *edge = &state->graph->edges.items[number];
  if (guards_writes(edge)) {
    const ifc_contract *contract = ifc_contract_at(state->graph, edge->detail);
    const ifc_type *type = ifc_type_at(state->subject, contract->type);
    return ifc_mix(ifc_hash_bytes(&contract->source, sizeof contract->source),
                   type->member_count ? ifc_field_of(&state->subject->fields, type->first_member) : 0);
  }
  return ifc_mix(edge->symbol, ifc_pair(edge->body, edge->statement));
}

static void add_question(slicer *state, uint32_t sink, ifc_question question) {
  uint64_t key = ifc_mix(ifc_mix(statement_of(state, sink), question.at),
                         ifc_hash_bytes(&question.text, sizeof question.text));
  if ((*ifc_map_at(&state->known, key))++)
    return;
  uint32_t *successor =
      ifc_map_at(&state->numbers, ifc_mix(statement_of(state, sink), statement_of(state, question.at)));
  if (*successor <= state->asked)
    *successor = IFC_PUSH(state->inquiries, (inquiry){.sink = sink}) + 1;
  IFC_PUSH(state->inquiries.items[*successor - 1].questions, question);
}

static void ask_callers(slicer *state, uint32_t sink, ifc_question question) {
  ifc_node port = question.at;
  IFC_EACH_ARC (at, state->graph->definitions, port) {
    question.at = state->graph->definitions.targets[at];

    add_question(state, sink, question);
  }
}

static ifc_subject with_share(const ifc_subject *subject, int64_t shares) {
  ifc_subject limited = *subject;
  limited.budget.facts /= shares;
  limited.budget.stops_short = true;
  return limited;
}

static void mark(uint8_t *marks, const ifc_indices *nodes) {
  IFC_EACH (node, *nodes)
    marks[*node] = true;
}

static void follow_within(const ifc_subject *subject, const ifc_graph *graph, const uint8_t *nodes,
                          ifc_leaks *leaks) {
  ifc_graph slice = ifc_slice_of(graph, nodes);
  ifc_search search;
  ifc_search_from_labels(&search, subject, &slice, subject->untrusted);
  ifc_collect_leaks(&search, leaks);
  ifc_search_free(&search);
  ifc_graph_copy_free(&slice);
}

// Gives the leak the nearest path that the mark takes along the ways to the sources, if it takes any.
static void find_path(const slicer *state, const ifc_subject *limited, const ifc_indices *ways,
                      ifc_leak *leak, ifc_leaks *leaks) {
  uint32_t size = state->graph->nodes.count;
  uint8_t *nodes = memcpy(ifc_allocate(size, 1), state->in_wrapper, size);
  mark(nodes, ways);
  ifc_leaks found = {0};
  follow_within(limited, state->graph, nodes, &found);
  const ifc_leak *best = NULL;
  IFC_EACH (other, found.list)
    if (statement_of(state, other->sink) == statement_of(state, leak->sink) && !other->guard &&
        (!best || other->distance < best->distance))
      best = other;
  if (best) {
    uint32_t place = leak->place;
    *leak = *best;
    leak->place = place;
    leak->cause_kind = IFC_DIRECT;
    leak->cause = leak->shared_step = 0;
    leak->first_event = leaks->events.count;
    for (uint32_t i = 0; i < best->event_count; i++)
      IFC_PUSH(leaks->events, found.events.items[best->first_event + i]);
  }
  ifc_leaks_free(&found);
  ifc_release(nodes);
}

// Each write that is found on the ways is a leak of its own. There may be more.
static void find_writes(const slicer *state, const ifc_subject *limited, const ifc_indices *ways,
                        ifc_leaks *leaks) {
  uint8_t *nodes = ifc_allocate(state->graph->nodes.count, 1);
  mark(nodes, ways);
  follow_within(limited, state->graph, nodes, leaks);
  ifc_release(nodes);
}

static void answer_next(slicer *state, const ifc_graph *mirror, ifc_leaks *leaks) {
  inquiry next = state->inquiries.items[state->asked++];
  bool has_full_share = state->open.count < MOST_FULL_SHARES;
  ifc_subject limited = with_share(state->subject, has_full_share ? SHARES : SMALL_SHARES);
  ifc_answer answer = ifc_search_demand(&limited, state->graph, mirror, &next.questions);
  mark(state->visited, &answer.visited);
  mark(state->visited, &answer.to_callers);
  mark(state->in_wrapper, &answer.to_callers);
  IFC_EACH (question, answer.left)
    ask_callers(state, next.sink, *question);
  if (!answer.is_whole) {
    uint32_t place = next.questions.items->at;
    ifc_leak leak = {.rule = IFC_RULE_INTEGRITY,
                     .place = place,
                     .sink = next.sink,
                     .origin.label = limited.untrusted,
                     .principals = limited.untrusted,
                     .flags = IFC_FACT_WIDENED,
                     .distance = UINT8_MAX,
                     .cause_kind = IFC_CAUSE_BUDGET,
                     .cause = has_full_share ? place : 0};
    const ifc_edge *sink = &state->graph->edges.items[next.sink];
    if (has_full_share && guards_writes(sink))
      find_writes(state, &limited, &answer.to_sources, leaks);
    else if (has_full_share && answer.to_sources.count && sink->kind != IFC_EDGE_WATCH)
      find_path(state, &limited, &answer.to_sources, &leak, leaks);
    IFC_PUSH(state->open, leak);
  }
  ifc_answer_free(&answer);
  IFC_FREE(next.questions);
}

// Where a question is open, the worst is assumed.
static void add_open(const slicer *state, ifc_leaks *leaks) {
  ifc_map places = {0};
  IFC_EACH (leak, leaks->list)
    *ifc_map_at(&places, ifc_mix(statement_of(state, leak->sink), statement_of(state, leak->place))) = 1;
  IFC_EACH (leak, state->open) {
    const ifc_edge *place = &state->graph->edges.items[leak->place];
    const ifc_edge *sink = &state->graph->edges.items[leak->sink];
    uint8_t unchecked = guards_writes(sink) ? 0 : IFC_EDGE_UNCHECKED; // The writes are elsewhere.
    if (sink->kind == IFC_EDGE_WATCH || (sink->flags & unchecked)) {
      *ifc_map_at(&leaks->watched, leak->sink) = leak->principals;
    } else if (place->flags & unchecked) {
      *ifc_map_at(&leaks->watched, leak->place) = leak->principals;
    } else if (!(*ifc_map_at(&places,
                             ifc_mix(statement_of(state, leak->sink), statement_of(state, leak->place))))++) {
      leaks->is_widened |= !leak->start;
      IFC_PUSH(leaks->list, *leak);
    }
  }
  ifc_map_free(&places);
}

static bool is_guard(const ifc_subject *subject, const ifc_graph *graph, const ifc_edge *edge) {
  if (edge->kind != IFC_EDGE_GUARD)
    return edge->kind == IFC_EDGE_CHECK;
  const ifc_contract *contract = ifc_contract_at(graph, edge->detail);
  return contract->data == IFC_PUBLIC || contract->value == IFC_PUBLIC ||
         ifc_type_has_guards(&subject->declarations, contract->type);
}

static void follow_to(const ifc_subject *subject, const ifc_graph *graph, bool watches, ifc_leaks *leaks) {
  slicer state = {subject, graph, .visited = ifc_allocate(graph->nodes.count, 1),
                  .in_wrapper = ifc_allocate(graph->nodes.count, 1)};
  for (uint32_t number = 1; number < graph->edges.count; number++) {
    const ifc_edge *edge = &graph->edges.items[number];
    if (edge->from && (watches ? edge->kind == IFC_EDGE_WATCH : is_guard(subject, graph, edge)))
      add_question(&state, number, (ifc_question){.at = number});
  }
  if (state.inquiries.count) {
    ifc_graph mirror = ifc_mirror_of(subject, graph);
    while (state.asked < state.inquiries.count)
      answer_next(&state, &mirror, leaks);
    ifc_graph_copy_free(&mirror);
    follow_within(subject, graph, state.visited, leaks);
    add_open(&state, leaks);
  }
  IFC_FREE(state.inquiries);
  IFC_FREE(state.open);
  ifc_map_free(&state.numbers);
  ifc_map_free(&state.known);
  ifc_release(state.visited);
  ifc_release(state.in_wrapper);
}

// The audit asks apart from the guards, so that it cannot change their verdict.
static void measure_hatches(const ifc_subject *subject, const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_leaks measured = {0};
  follow_to(subject, graph, true, &measured);
  for (uint32_t number = 1; number < graph->edges.count; number++)
    if (graph->edges.items[number].kind == IFC_EDGE_WATCH && ifc_map_get(&measured.watched, number))
      *ifc_map_at(&leaks->watched, number) = subject->untrusted;
  ifc_leaks_free(&measured);
}

// Returns false, with nothing collected, if that takes too long.
static bool follow_everywhere(const ifc_subject *subject, const ifc_graph *graph, ifc_leaks *leaks) {
  ifc_subject limited = with_share(subject, subject->budget.is_large ? SHARES : 1);
  ifc_search search;
  ifc_search_from_labels(&search, &limited, graph, subject->untrusted);
  bool is_whole = !search.has_stopped_short;
  if (is_whole)
    ifc_collect_leaks(&search, leaks);
  ifc_search_free(&search);
  return is_whole;
}

void ifc_follow_untrusted(const ifc_subject *subject, const ifc_graph *graph, ifc_leaks *leaks) {
  bool has_guard = subject->options.audit;
  IFC_EACH (edge, graph->edges)
    has_guard |= is_guard(subject, graph, edge);
  if (!has_guard || follow_everywhere(subject, graph, leaks))
    return;
  follow_to(subject, graph, false, leaks);
  if (subject->options.audit)
    measure_hatches(subject, graph, leaks);
}
