// SPDX-License-Identifier: GPL-3.0-or-later
// The transfer rules for calls, which match each return with its call.
#include "flow/search/searcher.h"

enum rewrite { NEW_PLACE, SAME_PLACE, SAME_CONTENTS };

// How a write that comes back through an argument compares with the secret that went in through it.
static enum rewrite rewrite_of(const searcher *state, ifc_path entered, ifc_path left) {
  ifc_path_row before = ifc_path_at(state->paths, entered);
  ifc_path_row after = ifc_path_at(state->paths, left);
  if (before.stores || !after.selector)
    return NEW_PLACE;
  if (!before.selector)
    return before.is_summary ? SAME_PLACE : NEW_PLACE;
  const ifc_selector *read = ifc_selector_at(state->paths, before.selector);
  const ifc_selector *written = ifc_selector_at(state->paths, after.selector);
  if (before.tail <= IFC_PATH_ANY_DATA || read->span.start != written->span.start ||
      read->span.end != written->span.end ||
      read->span.end - read->span.start != state->search->judge.subject->program->pointer_size)
    return NEW_PLACE;
  return written->is_store && before.tail == after.tail && !before.has_summary &&
                 read->field == written->field && !read->range
             ? SAME_CONTENTS
             : SAME_PLACE;
}

// Takes a fact that leaves a context back to one of its callers.
static void give_back(searcher *state, uint32_t exit, ifc_link caller) {
  const ifc_search *search = state->search;
  ifc_fact left = search->facts.items[exit];
  ifc_fact entered = search->facts.items[caller.fact];
  ifc_context context = search->contexts.items[left.context];
  ifc_call_row call = state->graph->calls.items[edge_at(state, caller.edge)->detail];
  // However many copies a callee makes on the way, its caller sees one.
  unsigned within = left.distance - context.distance;
  within = within > IFC_COPY_DISTANCE && within < IFC_UNLIKELY_DISTANCE ? IFC_COPY_DISTANCE : within;
  for (uint32_t number = call.first_edge; number < call.first_edge + call.edge_count; number++) {
    const ifc_edge *edge = edge_at(state, number);
    if ((edge->kind == IFC_EDGE_LEAVE ? edge->from : edge->to) != left.node)
      continue;
    // The object has that fact already. Its other possible names, such as the entries of a table of options,
    // gain nothing.
    enum rewrite rewrite = number == caller.edge ? rewrite_of(state, entered.path, left.path) : NEW_PLACE;
    if (rewrite == SAME_CONTENTS && left.kind == entered.kind && !(left.flags & ~context.flags))
      continue;
    bool is_unlikely = rewrite && (state->graph->nodes.items[left.node].flags & IFC_NODE_UNTYPED);
    ifc_offer(&state->agenda,
              (ifc_fact){edge->kind == IFC_EDGE_LEAVE ? edge->to : edge->from,
                         left.path,
                         entered.context,
                         left.kind == IFC_FACT_EFFECT ? entered.kind : left.kind,
                         entered.flags | (left.flags & ~context.flags),
                         farther(entered.distance,
                                 within + (is_unlikely ? IFC_UNLIKELY_DISTANCE : distance_of_call(edge))),
                         {caller.fact, number, exit}});
  }
}

void ifc_enter(searcher *state, uint32_t number, ifc_node port) {
  ifc_search *search = state->search;
  uint32_t flags = state->graph->nodes.items[port].flags;
  ifc_fact next = carried(state, number, port, state->fact.path);
  next.distance = farther(next.distance, distance_of_call(edge_at(state, number)));
  if (state->graph->nodes.items[port].hub && next.path != IFC_PATH_VALUE) {
    next.context = 0;
    ifc_offer(&state->agenda, next);
    return;
  }
  if ((flags & IFC_NODE_ARRAY) && state->row.selector && !state->row.stores &&
      state->row.tail < IFC_PATH_ANY_DATA && !state->head.range && !ifc_is_field(state->head.field) &&
      state->head.span.end > 0) {
    ifc_selector whole = {.span =
                              ifc_span_between(state->head.span.start < 0 ? -IFC_ENDLESS : 0, IFC_ENDLESS)};
    next.path = ifc_path_of(state->paths, ifc_add_selector(state->paths, whole), state->row.tail);
  }
  next.kind = flags & IFC_NODE_PC ? IFC_FACT_EFFECT : next.kind;
  uint32_t *known = ifc_map_at(&state->contexts, ifc_mix(next.kind, ifc_pair(port, next.path)));
  if (!*known) {
    next.context = *known =
        IFC_PUSH(search->contexts, (ifc_context){0, 0, number, next.flags, next.distance, state->row.stores});
    ifc_offer(&state->agenda, next);
  }
  uint32_t context = *known;
  ifc_link caller = {state->number, number, search->contexts.items[context].callers};
  search->contexts.items[context].callers = IFC_PUSH(search->links, caller);
  for (uint32_t exit = search->contexts.items[context].exits; exit; exit = search->links.items[exit].next)
    give_back(state, search->links.items[exit].fact, caller);
}

void ifc_leave_context(searcher *state) {
  ifc_search *search = state->search;
  uint32_t context = state->fact.context;
  search->contexts.items[context].exits =
      IFC_PUSH(search->links, (ifc_link){state->number, 0, search->contexts.items[context].exits});
  for (uint32_t caller = search->contexts.items[context].callers; caller;
       caller = search->links.items[caller].next)
    give_back(state, state->number, search->links.items[caller]);
}

// What holds whatever the callers goes back to all of them.
void ifc_leave_to(searcher *state, uint32_t number, ifc_node node) {
  ifc_fact next = carried(state, number, node, state->fact.path);
  next.kind = next.kind == IFC_FACT_EFFECT && state->search->judge.principal ? IFC_FACT_SECRET : next.kind;
  next.distance = farther(next.distance, distance_of_call(edge_at(state, number)));
  ifc_offer(&state->agenda, next);
}
