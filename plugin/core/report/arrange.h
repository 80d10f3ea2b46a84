// SPDX-License-Identifier: GPL-3.0-or-later
// Turns a report's findings into the errors to show: one for each statement and rule, with floods folded
// under their causes. Every finding belongs to exactly one error, so there are errors if there are findings.
#ifndef IFC_REPORT_ARRANGE_H
#define IFC_REPORT_ARRANGE_H

#include "report/report.h"

// The findings of an error, each part the nearest first.
typedef struct ifc_members {
  const ifc_finding *const *findings; // those that stand at the error, then those that are folded into it
  uint32_t own_count, count;
} ifc_members;

// It refers to the report's findings and texts, so the report must outlive it.
typedef struct ifc_arrangement {
  // In the order to show them: those with a direct path first, then by distance, then by position. Each is
  // complete, so print its message, rule, steps and notes as they are.
  IFC_ARRAY(ifc_finding) errors;
  IFC_ARRAY(ifc_members) members; // by error
  uint32_t folded;                // how many findings are only counted in an error that stands elsewhere
  ifc_arena storage;
} ifc_arrangement;

// The findings may be in any order. With `all`, nothing is folded and every sink has a note.
ifc_arrangement ifc_arrange(const ifc_program *program, const ifc_report *report, bool all);
void ifc_arrangement_free(ifc_arrangement *arrangement);

#endif
