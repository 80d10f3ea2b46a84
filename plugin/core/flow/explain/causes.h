// SPDX-License-Identifier: GPL-3.0-or-later
// Decides which leaks are direct, and what each of the others may be folded under.
#ifndef IFC_FLOW_EXPLAIN_CAUSES_H
#define IFC_FLOW_EXPLAIN_CAUSES_H

#include "flow/explain/provenance.h"

// How the secret gets to a leak's place, and on to its sink.
typedef struct ifc_way {
  ifc_provenance to_place, to_sink;
  unsigned distance;      // at the place: the copies that a logger then makes do not count
  unsigned detour;        // of a write: what its way to the object adds to that
  uint32_t breach;        // from 1, the leak that this one follows from
  bool is_kept_by_logger; // it has been left in a logger's own memory
} ifc_way;

void ifc_choose_cause(const ifc_search *search, const ifc_way *way, ifc_leak *leak);
// Gives a cause to the near leaks too, where very many have passed one branch or copy.
void ifc_find_floods(const ifc_graph *graph, ifc_leaks *leaks);
static inline uint64_t ifc_source_key(ifc_source source) {
  return ifc_pair(source.symbol, source.member);
}

// Whether the sink is an argument of a function that has neither a body nor a model.
bool ifc_is_unknown_callee(const ifc_subject *subject, const ifc_edge *sink);

#endif
