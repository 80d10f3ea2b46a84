// SPDX-License-Identifier: GPL-3.0-or-later
// The check itself: from modules and a policy to results.
#ifndef IFC_CHECK_CHECK_H
#define IFC_CHECK_CHECK_H

#include "arguments.h"
#include "results.h"

// Reads the policies that the arguments name, joins the modules into programs, and analyses each. Returns
// whether it got as far as the analysis. The console may have had failures even so.
bool ifc_check_modules(const ifc_modules *modules, const ifc_arguments *arguments, ifc_console *console,
                       ifc_results *results);

// Likewise, but prints a policy for what has no label yet instead of analysing.
void ifc_suggest_for_modules(const ifc_modules *modules, const ifc_arguments *arguments, FILE *stream,
                             ifc_console *console);

#endif
