// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/provenance.h"

enum { DEEPEST_TOLD = 4 };

static uint8_t stores_of(const ifc_search *search, uint32_t fact) {
  return ifc_path_at(&search->paths, search->facts.items[fact].path).stores;
}

ifc_provenance *ifc_find_provenances(const ifc_search *search) {
  ifc_provenance *all = ifc_allocate(search->facts.count, sizeof *all);
  for (uint32_t number = 1; number < search->facts.count; number++) {
    const ifc_fact *fact = &search->facts.items[number];
    const ifc_fact *parent = &search->facts.items[fact->from.parent];
    if (!fact->from.edge && fact->from.via &&
        (fact->flags & ~search->facts.items[fact->from.via].flags) == 0 &&
        fact->distance == search->facts.items[fact->from.via].distance) {
      all[number] = all[fact->from.via];
      all[number].is_shared |= all[number].copy && all[fact->from.parent].is_shared;
      continue;
    }
    ifc_provenance own = fact->from.parent ? all[fact->from.parent] : (ifc_provenance){.start = number};
    ifc_provenance inner = fact->from.parent ? all[fact->from.via] : all[0];
    uint8_t gained = fact->flags & ~parent->flags;
    if (gained & IFC_FACT_AFTER_BREACH)
      own.breach = inner.breach ? inner.breach : fact->from.parent;
    if (gained & IFC_FACT_IMPLICIT)
      own.branch = inner.branch ? inner.branch : number;
    if (!own.guess && (search->graph->edges.items[fact->from.edge].flags & IFC_EDGE_GUESSED))
      own.guess = number;
    if (!own.logged && (search->graph->nodes.items[fact->node].flags & IFC_NODE_OF_LOGGER))
      own.logged = number;
    bool returns = fact->from.edge && fact->from.via;
    if (!own.unlikely && fact->distance >= parent->distance + IFC_UNLIKELY_DISTANCE)
      own.unlikely = returns && inner.unlikely ? inner.unlikely : number;
    if (!own.is_shared && !own.unlikely && fact->distance >= parent->distance + IFC_COPY_DISTANCE &&
        stores_of(search, number) && !stores_of(search, fact->from.parent) && (!own.copy || !fact->context))
      own.copy = number;
    own.is_shared |= own.copy && (search->graph->nodes.items[fact->node].flags & IFC_NODE_GLOBAL);
    all[number] = own;
  }
  return all;
}

static enum ifc_approximation approximation_at(const ifc_search *search, const ifc_fact *fact) {
  const ifc_fact *parent = &search->facts.items[fact->from.parent];
  const ifc_edge *edge = &search->graph->edges.items[fact->from.edge];
  ifc_path_row before = ifc_path_at(&search->paths, parent->path);
  if (fact->flags & ~parent->flags & IFC_FACT_WIDENED)
    return IFC_PAST_BUDGET;
  bool reads =
      (edge->kind == IFC_EDGE_LOAD || edge->kind == IFC_EDGE_TRANSFER) && before.selector && !before.stores;
  if (reads && ifc_selector_at(&search->paths, before.selector)->range &&
      ifc_access_at(search->graph, edge->detail)->range)
    return IFC_PAST_MEMBER;
  const ifc_node_row *nodes = search->graph->nodes.items;
  if (edge->kind == IFC_EDGE_SHIFT && before.stores == 1 &&
      (nodes[fact->node].flags & ~nodes[parent->node].flags & IFC_NODE_HUB))
    return IFC_AT_HUB;
  bool is_unlikely = !fact->from.via && fact->distance >= parent->distance + IFC_UNLIKELY_DISTANCE;
  return is_unlikely && !(edge->flags & IFC_EDGE_GUESSED) ? IFC_UNLIKELY : IFC_EXACT;
}

// What the edge to a fact is worth telling as; a gap if it is not.
static enum ifc_event_kind kind_of(const ifc_search *search, const ifc_fact *fact) {
  const ifc_edge *edge = &search->graph->edges.items[fact->from.edge];
  bool is_write = stores_of(search, fact->from.parent);
  if (edge->kind == IFC_EDGE_STORE || edge->kind == IFC_EDGE_TRANSFER)
    return !edge->role ? IFC_EVENT_GAP : is_write ? IFC_EVENT_ALIAS : IFC_EVENT_STEP;
  if (edge->kind == IFC_EDGE_ENTER || edge->kind == IFC_EDGE_LEAVE) {
    bool enters =
        (edge->kind == IFC_EDGE_ENTER) != ifc_goes_backwards(ifc_path_at(&search->paths, fact->path));
    return enters                                     ? (is_write ? IFC_EVENT_GAP : IFC_EVENT_ENTERS)
           : stores_of(search, fact->from.parent) > 1 ? IFC_EVENT_GAP
                                                      : IFC_EVENT_RETURNS;
  }
  return edge->role && edge->role != IFC_ROLE_OBJECT && edge->statement && !is_write ? IFC_EVENT_STEP
                                                                                     : IFC_EVENT_GAP;
}

static bool is_entry(const ifc_search *search, const ifc_fact *fact) {
  return fact->context && search->facts.items[fact->from.parent].context != fact->context;
}

void ifc_tell_events(const ifc_search *search, uint32_t number, bool within_call, int depth, int64_t *effort,
                     ifc_leaks *leaks) {
  ifc_derivation returns[DEEPEST_TOLD];
  unsigned open = 0;
  for (const ifc_fact *fact = &search->facts.items[number]; fact->from.parent;
       fact = &search->facts.items[number]) {
    if (--*effort < 0) {
      IFC_PUSH(leaks->events, (ifc_event){IFC_EVENT_GAP, IFC_EXACT, (int16_t)depth, 0});
      return;
    }
    ifc_event event = {kind_of(search, fact), approximation_at(search, fact), (int16_t)depth,
                       fact->from.edge};
    number = fact->from.parent;
    if (!fact->from.edge) {
      // The member of a summary may have come another way than the summary, and it is the secret.
      number = fact->from.via && !open && !within_call ? fact->from.via : number;
      continue;
    }
    if (is_entry(search, fact) && open) {
      event = (ifc_event){IFC_EVENT_ENTERS, IFC_EXACT, (int16_t)--depth, returns[--open].edge};
      number = returns[open].parent;
    } else if (is_entry(search, fact) && within_call) {
      return;
    } else if (fact->from.via && stores_of(search, number)) {
      continue; // The callee only made or handed on the address.
    } else if (fact->from.via && open < DEEPEST_TOLD) {
      returns[open++] = fact->from;
      number = fact->from.via;
      event.kind = IFC_EVENT_RETURNS;
      depth++;
    } else if (fact->from.via) {
      event.kind = IFC_EVENT_THROUGH;
    } else if (event.kind == IFC_EVENT_ENTERS) {
      event.depth = (int16_t)--depth;
    } else if (event.kind == IFC_EVENT_RETURNS) {
      depth++;
    }
    if (event.kind == IFC_EVENT_GAP && event.approximation &&
        search->graph->edges.items[event.edge].statement)
      event.kind = IFC_EVENT_STEP;
    if (event.kind != IFC_EVENT_GAP)
      IFC_PUSH(leaks->events, event);
  }
}
