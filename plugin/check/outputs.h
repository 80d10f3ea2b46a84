// SPDX-License-Identifier: GPL-3.0-or-later
// Writes the files that the options ask for. One that cannot be written is a failure.
#ifndef IFC_CHECK_OUTPUTS_H
#define IFC_CHECK_OUTPUTS_H

#include "outcome.h"

// Needs only the results. Returns whether it wrote a baseline, which it does not for an incomplete check.
bool ifc_write_baseline(const ifc_outcome *outcome, ifc_console *console);
// The graph, the page and the SARIF log. The last two also tell of a check that failed.
void ifc_write_outputs(const ifc_outcome *outcome, ifc_console *console);

#endif
