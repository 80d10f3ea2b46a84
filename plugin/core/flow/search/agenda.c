// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/agenda.h"

enum { FIRST_SLOTS = 256 };

static uint32_t *slot_of(const ifc_agenda *agenda, const ifc_fact *fact) {
  const ifc_fact *facts = agenda->search->facts.items;
  uint64_t hash =
      (ifc_pair(fact->node, fact->path) + ifc_pair(fact->kind, fact->context) * 0xd6e8feb86659fd93U) *
      0x9e3779b97f4a7c15U;
  uint32_t mask = agenda->slot_count - 1;
  for (uint32_t at = (uint32_t)((hash ^ hash >> 29) * 0xa0761d6478bd642fU >> 32) & mask;;
       at = (at + 1) & mask) {
    const ifc_fact *known = &facts[agenda->slots[at]];
    if (!agenda->slots[at] || (known->node == fact->node && known->path == fact->path &&
                               known->context == fact->context && known->kind == fact->kind))
      return &agenda->slots[at];
  }
}

static void grow(ifc_agenda *agenda) {
  ifc_release(agenda->slots);
  agenda->slot_count = agenda->slot_count ? agenda->slot_count * 2 : FIRST_SLOTS;
  agenda->slots = ifc_allocate(agenda->slot_count, sizeof *agenda->slots);
  for (uint32_t number = 1; number < agenda->search->facts.count; number++)
    *slot_of(agenda, &agenda->search->facts.items[number]) = number;
}

// What may only matter to a step out of a member, or to unseen code, waits its turn. So does the search for
// an object behind many pointers, which may spend the budget before a plain copy has been followed.
static unsigned delay_of(const ifc_search *search, const ifc_fact *fact) {
  ifc_path_row row = ifc_path_at(&search->paths, fact->path);
  if (fact->kind == IFC_FACT_OPEN || row.is_hidden)
    return IFC_UNLIKELY_DISTANCE;
  return row.has_summary && row.stores ? 2 * IFC_COPY_DISTANCE : 0;
}

static uint32_t round_of(const ifc_search *search, const ifc_fact *fact) {
  unsigned distance = fact->distance + (search->judge.subject->budget.is_large ? delay_of(search, fact) : 0);
  unsigned tier = fact->flags & IFC_FACT_AFTER_BREACH ? 3
                  : fact->flags & IFC_FACT_PC_WRITTEN ? 2
                                                      : fact->flags & IFC_FACT_IMPLICIT;
  return tier * IFC_DISTANCES + (distance < IFC_DISTANCES ? distance : IFC_DISTANCES - 1);
}

static void leave_context(const ifc_search *search, ifc_fact *fact) {
  fact->context = 0;
  if (fact->kind == IFC_FACT_EFFECT && search->judge.principal)
    fact->kind = IFC_FACT_SECRET;
}

// What a declaration gives whatever the callers need not be followed for each of them.
static bool is_declared(const ifc_agenda *agenda, ifc_fact fact) {
  fact.context = 0;
  uint32_t known = *slot_of(agenda, &fact);
  return known && !agenda->search->facts.items[known].from.parent;
}

// The round starts again, so that the findings do not depend on where in it the budget ran out. The first
// round is kept as far as it has come, since it has the direct leaks.
static void widen(ifc_agenda *agenda) {
  ifc_search *search = agenda->search;
  search->is_widened = true;
  ifc_summarise_everything(&search->paths);
  if (!agenda->round)
    return;
  for (uint32_t number = agenda->first_of_round; number < search->facts.count; number++)
    search->facts.items[number].flags |= IFC_FACT_WIDENED;
  agenda->next = agenda->first_of_round - 1;
  search->hits.count = agenda->hits_before_round;
  for (uint32_t number = 1; number < search->contexts.count; number++) {
    uint32_t *first = &search->contexts.items[number].callers;
    while (*first >= agenda->links_before_round)
      *first = search->links.items[*first].next;
  }
}

static ifc_fact coarsened(const ifc_search *search, ifc_fact fact) {
  leave_context(search, &fact);
  if (fact.kind != IFC_FACT_EFFECT && fact.kind != IFC_FACT_OUTPUT && fact.kind != IFC_FACT_BY_PC)
    fact.kind = IFC_FACT_SECRET;
  if (fact.path != IFC_PATH_VALUE)
    fact.path = search->paths.everything[ifc_path_at(&search->paths, fact.path).stores];
  fact.flags |= IFC_FACT_WIDENED;
  return fact;
}

bool ifc_is_coarse(const ifc_search *search, ifc_fact fact) {
  ifc_fact coarse = coarsened(search, fact);
  return coarse.path == fact.path && coarse.kind == fact.kind && !fact.context;
}

void ifc_offer(ifc_agenda *agenda, ifc_fact fact) {
  ifc_search *search = agenda->search;
  if (fact.path != IFC_PATH_VALUE)
    fact.node = ifc_hub_or_self(search->graph, fact.node);
  uint32_t flags = search->graph->nodes.items[fact.node].flags;
  if (search->facts.count >= agenda->slot_count / 2)
    grow(agenda);
  if (flags & IFC_NODE_GLOBAL)
    leave_context(search, &fact);
  if (search->is_widened) {
    fact = coarsened(search, fact);
  } else if (fact.context && (flags & IFC_NODE_LABELLED) && is_declared(agenda, fact)) {
    return;
  }
  uint32_t *slot = slot_of(agenda, &fact);
  if (*slot) {
    bool begins_write = !ifc_path_at(&search->paths, search->facts.items[fact.from.parent].path).stores;
    if (ifc_path_at(&search->paths, fact.path).stores && fact.kind != IFC_FACT_IMPLIED &&
        (begins_write || !search->is_widened)) {
      IFC_PUSH(search->alternatives, (ifc_alternative){*slot, fact.from, fact.distance});
      agenda->spent += IFC_ALTERNATIVE_STEPS;
    }
    return;
  }
  uint32_t round = round_of(search, &fact);
  bool waits =
      round > agenda->round && (!search->is_widened || round / IFC_DISTANCES > agenda->round / IFC_DISTANCES);
  agenda->spent += waits ? IFC_WAITING_STEPS : IFC_FACT_STEPS;
  if (waits)
    IFC_PUSH(agenda->later[round], fact);
  else
    *slot = IFC_PUSH(search->facts, fact);
}

uint32_t ifc_next_fact(ifc_agenda *agenda) {
  agenda->search->has_stopped_short =
      agenda->spent > agenda->budget && agenda->search->judge.subject->budget.stops_short;
  if (agenda->search->has_stopped_short)
    return 0;
  if (agenda->spent > agenda->budget && !agenda->search->is_widened)
    widen(agenda);
  while (agenda->next + 1 == agenda->search->facts.count) {
    if (agenda->round + 1 == IFC_ROUNDS)
      return 0;
    agenda->round++;
    agenda->first_of_round = agenda->search->facts.count;
    agenda->hits_before_round = agenda->search->hits.count;
    agenda->links_before_round = agenda->search->links.count;
    IFC_EACH (fact, agenda->later[agenda->round])
      ifc_offer(agenda, *fact);
    IFC_FREE(agenda->later[agenda->round]);
  }
  return ++agenda->next;
}

void ifc_agenda_free(ifc_agenda *agenda) {
  ifc_release(agenda->slots);
  for (uint32_t round = agenda->round; round < IFC_ROUNDS; round++)
    IFC_FREE(agenda->later[round]);
}
