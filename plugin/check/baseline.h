// SPDX-License-Identifier: GPL-3.0-or-later
// Baseline files: findings that have been accepted, one to a line. ifc-check.1 has the format.
#ifndef IFC_CHECK_BASELINE_H
#define IFC_CHECK_BASELINE_H

#include "console.h"
#include "results.h"

// A line, with its fields as names in the baseline's table.
typedef struct ifc_entry {
  bool is_version_1;
  ifc_name key;           // what a finding must have in common with it
  ifc_name before, after; // version 2: the hashes of what surrounds the statement
  ifc_name source;        // version 1
  bool is_past_budget;    // version 2: the finding was merely not ruled out
} ifc_entry;

// All zeroes is an empty baseline.
typedef struct ifc_baseline {
  IFC_ARRAY(ifc_entry) entries;
  ifc_names names;
  bool has_version_1;
} ifc_baseline;

// Adds a file's lines. A file that cannot be read, or is no baseline, is a failure.
void ifc_baseline_read(ifc_baseline *baseline, const char *path, ifc_console *console);
// The entry that a finding would have, once written and read again.
ifc_entry ifc_baseline_entry(ifc_baseline *baseline, const ifc_program *program, const ifc_finding *finding,
                             bool is_version_1);
void ifc_baseline_write(const ifc_results *results, FILE *stream);
void ifc_baseline_free(ifc_baseline *baseline);

#endif
