// SPDX-License-Identifier: GPL-3.0-or-later
// Takes each fact along the edges of its node, by the rule for their kind.
#include "flow/search/searcher.h"
#include "flow/search/seeds.h"

static void flow(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, edge->to, IFC_PATH_VALUE);
  if (edge->flags & IFC_EDGE_IMPLICIT) {
    next.flags |= IFC_FACT_IMPLICIT;
    next.distance = farther(next.distance, IFC_COPY_DISTANCE);
  }
  ifc_offer(&state->agenda, next);
}

void ifc_follow_use(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_judge *judge = &state->search->judge;
  bool is_value = state->fact.path == IFC_PATH_VALUE;
  switch (edge->kind) {
  case IFC_EDGE_SHIFT:
    ifc_follow_shift(state, number, false);
    break;
  case IFC_EDGE_FLOW:
    if (is_value)
      flow(state, number);
    break;
  case IFC_EDGE_LOAD:
    ifc_follow_load(state, number);
    break;
  case IFC_EDGE_STORE:
  case IFC_EDGE_TRANSFER:
    if (is_at(state, edge->to))
      ifc_write_through(state, number);
    if (is_at(state, edge->from))
      ifc_write_from(state, number);
    break;
  case IFC_EDGE_VERSION:
    ifc_pass_version(state, number, edge->to);
    break;
  case IFC_EDGE_ENTER:
    ifc_enter(state, number, edge->to);
    break;
  case IFC_EDGE_LEAVE:
    ifc_leave_to(state, number, edge->to);
    break;
  case IFC_EDGE_RELEASE:
    if ((state->row.stores && !(edge->flags & IFC_EDGE_WRITES)) ||
        (edge->detail != IFC_UNSAID && !ifc_covers(judge, edge->detail)))
      carry(state, number, edge->to, state->fact.path);
    break;
  case IFC_EDGE_GUARD:
    ifc_follow_guard(state, number, false);
    break;
  case IFC_EDGE_UNLIKELY:
    carry_far(state, number, edge->to, state->fact.path, true);
    break;
  case IFC_EDGE_CHECK:
    if (is_value && !ifc_covers(judge, edge->detail))
      break_check(state, number);
    break;
  case IFC_EDGE_WATCH:
    if (!state->row.stores && !state->row.is_hidden && !(is_value && (edge->flags & IFC_EDGE_READS)))
      hit(state, number);
    break;
  case IFC_EDGE_DEMAND:
    ifc_follow_demand(state, number, false);
    break;
  default:
    carry(state, number, edge->to, state->fact.path);
  }
}

static bool is_absorbed(const searcher *state, const ifc_edge *edge) {
  unsigned kind = state->fact.kind;
  return state->row.stores == 1 && state->search->judge.principal && kind != IFC_FACT_OUTPUT &&
         ((edge->flags & IFC_EDGE_IMPLICIT) || (kind != IFC_FACT_BY_PC && kind != IFC_FACT_EFFECT));
}

void ifc_follow_definition(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  switch (edge->kind) {
  case IFC_EDGE_SHIFT:
    ifc_follow_shift(state, number, true);
    break;
  case IFC_EDGE_LOAD:
    ifc_follow_load_back(state, number);
    break;
  case IFC_EDGE_VERSION:
    ifc_pass_version(state, number, edge->from);
    break;
  case IFC_EDGE_ENTER:
    ifc_leave_to(state, number, edge->from);
    break;
  case IFC_EDGE_LEAVE:
    ifc_enter(state, number, edge->from);
    break;
  case IFC_EDGE_GUARD:
    ifc_follow_guard(state, number, true);
    break;
  case IFC_EDGE_DEMAND:
    ifc_follow_demand(state, number, true);
    break;
  case IFC_EDGE_ABSORB:
    if (!is_absorbed(state, edge))
      carry(state, number, edge->from, state->fact.path);
    break;
  default:
    if (edge->kind != IFC_EDGE_BORROW || state->fact.kind != IFC_FACT_BY_BOX)
      carry_far(state, number, edge->from, state->fact.path, edge->kind == IFC_EDGE_UNLIKELY);
  }
}

void ifc_follow_fact(searcher *state) {
  const ifc_graph *graph = state->graph;
  ifc_node node = state->fact.node;
  ifc_node_row row = graph->nodes.items[node];
  bool backwards = ifc_goes_backwards(state->row);
  const ifc_digraph *edges = backwards ? &graph->definitions : &graph->uses;
  if (ifc_open_summary(state, edges, backwards))
    return;
  // Another unit may have set the pointer that a member's address is stored through, and so get that address.
  if (node == graph->containers && state->row.stores && ifc_path_at(state->paths, state->row.tail).is_hidden)
    carry(state, 0, node, state->row.tail);
  if (state->fact.context && (row.flags & IFC_NODE_PORT) && backwards != !!(row.flags & IFC_NODE_RESULT)) {
    ifc_leave_context(state);
    return;
  }
  if (backwards && (row.flags & IFC_NODE_GLOBAL) && !state->search->judge.principal) {
    hit(state, 0);
    return;
  }
  if (backwards && (row.flags & IFC_NODE_OBJECT) && state->row.selector)
    ifc_turn(state, row);
  else if (backwards && state->fact.from.edge && state->fact.from.via && state->fact.from.parent)
    ifc_turn_early(state); // A callee has written through an argument.
  bool is_at_hub = row.flags & IFC_NODE_HUB;
  if (is_at_hub && state->row.selector && !backwards && !ifc_fits_hub(state, row.size))
    return;
  if (is_at_hub && state->row.selector)
    ifc_gather_at_hub(state);
  // A hub has what is written to it already. Further back there are only its untyped names.
  if (is_at_hub && backwards)
    state->fact.distance = farther(state->fact.distance, IFC_UNLIKELY_DISTANCE);
  state->agenda.spent += edges->first[node + 1] - edges->first[node];
  IFC_EACH_ARC (at, *edges, node)
    if (!is_at_hub ||
        ifc_only_moves(state, edge_at(state, edges->targets[at]), backwards) == state->row.is_summary)
      (backwards ? ifc_follow_definition : ifc_follow_use)(state, edges->targets[at]);
}

static void start(searcher *state) {
  ifc_search *search = state->search;
  ifc_starts starts = ifc_find_starts(state->graph, &search->judge);
  IFC_EACH (first, starts) {
    const ifc_edge *edge = edge_at(state, first->edge);
    unsigned kind = ifc_seed_at(state->graph, edge->detail)->kind;
    uint8_t flags = kind == IFC_SEED_PC_WRITTEN ? IFC_FACT_IMPLICIT | IFC_FACT_PC_WRITTEN
                    : kind == IFC_SEED_PC       ? IFC_FACT_IMPLICIT
                                                : 0;
    // A write that a declaration only allows comes after what the program does itself. So does what lies
    // behind a pointer's fields, since the pointers that are loaded from there have their own types.
    ifc_path_row row = ifc_path_at(state->paths, first->path);
    bool is_unlikely = search->judge.subject->budget.is_large &&
                       ((edge->flags & IFC_EDGE_GUESSED) || (kind == IFC_SEED_REACHABLE && row.has_summary));
    ifc_offer(&state->agenda, (ifc_fact){edge->to,
                                         first->path,
                                         0,
                                         (uint8_t)first->kind,
                                         flags,
                                         row.stores + (is_unlikely ? IFC_UNLIKELY_DISTANCE : 0),
                                         {0, first->edge, IFC_PUSH(search->origins, first->origin)}});
  }
  IFC_FREE(starts);
}

searcher ifc_begin_search(ifc_search *search, const ifc_subject *subject, const ifc_graph *graph,
                          ifc_label principal) {
  *search = (ifc_search){.graph = graph,
                         .judge = {.subject = subject, .paths = &search->paths, .principal = principal}};
  ifc_paths_init(&search->paths, subject);
  IFC_PUSH(search->facts, (ifc_fact){0});
  IFC_PUSH(search->contexts, (ifc_context){0});
  IFC_PUSH(search->links, (ifc_link){0});
  IFC_PUSH(search->origins, (ifc_origin){0});
  return (searcher){search,
                    graph,
                    &search->paths,
                    .agenda = {.search = search, .budget = subject->budget.facts * IFC_FACT_STEPS},
                    .accesses = {ifc_allocate(graph->accesses.count, sizeof(uint32_t)),
                                 ifc_allocate(graph->accesses.count, sizeof(uint32_t))},
                    .has_containers =
                        graph->uses.first[graph->containers + 1] - graph->uses.first[graph->containers] > 1};
}

void ifc_end_search(searcher *state) {
  ifc_agenda_free(&state->agenda);
  ifc_map_free(&state->contexts);
  ifc_map_free(&state->shifts);
  ifc_map_free(&state->broken);
  IFC_FREE(state->shifted);
  ifc_release(state->accesses[false]);
  ifc_release(state->accesses[true]);
}

void ifc_search_from_labels(ifc_search *search, const ifc_subject *subject, const ifc_graph *graph,
                            ifc_label principal) {
  searcher state = ifc_begin_search(search, subject, graph, principal);
  state.turns_early = subject->budget.is_large && subject->options.infer_globals;
  IFC_EACH (edge, graph->edges) {
    state.keeps_pc_apart |= edge->kind == IFC_EDGE_ABSORB && !(edge->flags & IFC_EDGE_IMPLICIT);
    state.turns_early &= edge->kind != IFC_EDGE_ABSORB;
  }
  state.is_covered_everywhere = true;
  for (uint32_t annotation = 1; annotation < subject->program->annotations.count; annotation++)
    state.is_covered_everywhere &= ifc_annotation_admits(&subject->declarations, annotation, principal);
  start(&state);
  for (uint32_t number = 0; (number = ifc_next_fact(&state.agenda));) {
    take_up(&state, number);
    if (search->is_widened)
      ifc_follow_coarsely(&state);
    else
      ifc_follow_fact(&state);
    ifc_tell_readers(&state);
  }
  ifc_judge_again(&search->judge);
  ifc_end_search(&state);
}

void ifc_search_free(ifc_search *search) {
  ifc_judge_free(&search->judge);
  ifc_paths_free(&search->paths);
  IFC_FREE(search->facts);
  IFC_FREE(search->contexts);
  IFC_FREE(search->links);
  IFC_FREE(search->origins);
  IFC_FREE(search->hits);
  IFC_FREE(search->alternatives);
}
