// SPDX-License-Identifier: GPL-3.0-or-later
// The limits past which the analysis gives up precision for time. None of them can hide a flow. They count
// work and not seconds, so a verdict does not depend on the machine.
#ifndef IFC_FLOW_BUDGET_H
#define IFC_FLOW_BUDGET_H

#include "ir/ir.h"

typedef struct ifc_budget {
  uint32_t exact_depth; // accesses in a path; the rest of a longer one is merged with its like
  uint32_t instances;  // of one function for constant arguments, beyond two for each case that it tells apart
  int64_t specialised; // statements in all such instances; further calls reach the general instance
  uint32_t hub_uses;   // of the members of a large struct; beyond that, its objects are not told apart
  // The elements of arrays of numbers are not told apart, nor addresses that are copied in pieces, and more
  // steps count as unlikely.
  bool is_large;
  int64_t versions; // blocks times local objects in a function; further objects lose the order of writes
  int64_t facts;    // in one search; further ones lose their callers and their fields
  bool stops_short; // or else the search ends there, for a caller that then assumes the worst
  // Once so many checks are broken, there is enough to read, and only the smaller number of facts is spent.
  uint32_t broken_checks;
  int64_t facts_in_flood;
  uint32_t raised_leaks; // implicit ones, or past the budget for facts, that are moved from a logger to each
                         // of its calls
} ifc_budget;

// For tests, IFC_BUDGET=N in the environment derives every limit from one small number.
ifc_budget ifc_budget_for(const ifc_program *program);

#endif
