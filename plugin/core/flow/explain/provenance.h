// SPDX-License-Identifier: GPL-3.0-or-later
// Where a fact came from: its source, what its path has in common with others, and the events along it.
#ifndef IFC_FLOW_EXPLAIN_PROVENANCE_H
#define IFC_FLOW_EXPLAIN_PROVENANCE_H

#include "flow/explain/leaks.h"

// Each is a fact on the way, or 0.
typedef struct ifc_provenance {
  uint32_t start;
  uint32_t breach;   // the last before a declaration that it breaks
  uint32_t guess;    // the first after a call whose target is guessed
  uint32_t unlikely; // the first after a step that programs seldom take
  uint32_t branch;   // the first after a branch
  uint32_t copy;     // the first write that outlives its call, or the latest one until `is_shared`
  uint32_t logged;   // the first that a variadic function was given, and has not merely handed back
  bool is_shared;    // that write has reached a global object or a hub
} ifc_provenance;

// One for each fact. The caller releases them.
ifc_provenance *ifc_find_provenances(const ifc_search *search);

// Appends the events that lead to a fact, from the last. With `within_call`, only those since its context was
// entered. It looks at no more than `*effort` facts, and counts them off.
void ifc_tell_events(const ifc_search *search, uint32_t number, bool within_call, int depth, int64_t *effort,
                     ifc_leaks *leaks);

#endif
