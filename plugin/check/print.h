// SPDX-License-Identifier: GPL-3.0-or-later
// Prints results for people.
#ifndef IFC_CHECK_PRINT_H
#define IFC_CHECK_PRINT_H

#include "accept.h"
#include "outcome.h"

// Those of `--dump` and `--audit`, on the standard output.
void ifc_print_lists(const ifc_outcome *outcome);
// Each error with its path and notes, then the functions that need a line in the policy, then the caveats.
void ifc_print_errors(const ifc_outcome *outcome, ifc_console *console);
// What became of the findings, when a baseline was written and when one was read.
void ifc_print_accepted(uint32_t found, const char *path, ifc_console *console);
void ifc_print_acceptance(const ifc_baseline *baseline, ifc_acceptance acceptance, uint32_t found,
                          ifc_console *console);
// The last line of a run: the errors, the folded findings and the budgets. A clean, complete run has none.
void ifc_print_totals(const ifc_outcome *outcome, ifc_console *console);

// A policy line for each function without body or model that a secret reached. The caller frees them.
ifc_names ifc_unknown_callee_lines(const ifc_results *results);

#endif
