// SPDX-License-Identifier: GPL-3.0-or-later
// What identifies a finding from one build to the next, for baselines and SARIF. A fingerprint is one
// printable line with tabs between its fields. It has no line numbers, so two findings may have the same one.
#ifndef IFC_REPORT_FINGERPRINT_H
#define IFC_REPORT_FINGERPRINT_H

#include "report/report.h"

enum { IFC_FINGERPRINT_FIELDS = 9, IFC_FINGERPRINT_V1_FIELDS = 7 };

// The rule, the file's name without its folder, the function, the statement, the sink, the sink's function
// and statement, and the two labels. The source is left out, since a finding names only the nearest.
const char *ifc_fingerprint(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding);

// The rule, the file, the function, the source, the sink and the two labels.
const char *ifc_fingerprint_v1(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding);

#endif
