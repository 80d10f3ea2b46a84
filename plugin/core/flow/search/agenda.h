// SPDX-License-Identifier: GPL-3.0-or-later
// The facts that have been found, and the order in which they are followed. Private to this folder.
#ifndef IFC_FLOW_SEARCH_AGENDA_H
#define IFC_FLOW_SEARCH_AGENDA_H

#include "flow/search/search.h"

enum { IFC_DISTANCES = 24, IFC_ROUNDS = 4 * IFC_DISTANCES };

// What each kind of work costs, in steps. Looking at an edge is one.
enum { IFC_FACT_STEPS = 128, IFC_ALTERNATIVE_STEPS = 32, IFC_WAITING_STEPS = 16 };

typedef struct ifc_agenda {
  ifc_search *search;
  int64_t spent, budget; // in steps
  uint32_t *slots;       // a hash table of facts
  uint32_t slot_count;
  uint32_t round, next, first_of_round, hits_before_round, links_before_round;
  IFC_ARRAY(ifc_fact) later[IFC_ROUNDS];
} ifc_agenda;

// Adds a fact unless it is known. One that is less telling than those at hand waits for its round, so that it
// cannot take the place of a better way to the same fact.
void ifc_offer(ifc_agenda *agenda, ifc_fact fact);
bool ifc_is_coarse(const ifc_search *search, ifc_fact fact);
// The next fact to follow, or 0 at the end.
uint32_t ifc_next_fact(ifc_agenda *agenda);
void ifc_agenda_free(ifc_agenda *agenda);

#endif
