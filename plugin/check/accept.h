// SPDX-License-Identifier: GPL-3.0-or-later
// Matches findings with the entries of a baseline.
#ifndef IFC_CHECK_ACCEPT_H
#define IFC_CHECK_ACCEPT_H

#include "baseline.h"

typedef struct ifc_acceptance {
  uint32_t hidden; // findings
  uint32_t stale;  // entries that match none
} ifc_acceptance;

// Removes from the results the findings that the baseline accepts.
ifc_acceptance ifc_hide_accepted(ifc_baseline *baseline, ifc_results *results, ifc_console *console);

#endif
