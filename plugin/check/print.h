// SPDX-License-Identifier: GPL-3.0-or-later
// Prints results for people.
#ifndef IFC_CHECK_PRINT_H
#define IFC_CHECK_PRINT_H

#include "console.h"
#include "report/arrange.h"
#include "results.h"

// Each error with its path and notes, then the functions that need a line in the policy, then the caveats.
void ifc_print_errors(const ifc_results *results, const ifc_arrangement *arrangement, ifc_console *console);
// The last line of a run: the errors, the folded findings and the budgets. A clean, complete run has none.
void ifc_print_totals(const ifc_results *results, const ifc_arrangement *arrangement, ifc_console *console);
// The lists of `--audit` and `--dump`.
void ifc_print_hatches(const ifc_results *results, ifc_console *console);
void ifc_print_inferred(const ifc_results *results, ifc_console *console);

#endif
