// SPDX-License-Identifier: GPL-3.0-or-later
// All that a run has to show.
#ifndef IFC_CHECK_OUTCOME_H
#define IFC_CHECK_OUTCOME_H

#include "arguments.h"
#include "report/arrange.h"
#include "results.h"

typedef struct ifc_outcome {
  const ifc_arguments *arguments;
  const ifc_console *console; // for its failures
  const ifc_results *results;
  const ifc_report *shown; // the results' report, with the findings of only the chosen rule
  ifc_arrangement arrangement;
  uint32_t hidden; // by the baseline
} ifc_outcome;

#endif
