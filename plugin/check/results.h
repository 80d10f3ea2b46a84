// SPDX-License-Identifier: GPL-3.0-or-later
// The reports of all the programs, as one. What several have in common is there once, and so is what several
// units find in their copies of a header's function.
#ifndef IFC_CHECK_RESULTS_H
#define IFC_CHECK_RESULTS_H

#include "report/report.h"

typedef struct ifc_results {
  ifc_program program; // only the file names and the functions that the report refers to
  ifc_report report;
  bool is_analysed; // the check got as far as the analysis
  ifc_names seen;
  ifc_map rows;      // of findings and causes, from 1, by their key in `seen`
  ifc_map functions; // by name
} ifc_results;

void ifc_results_init(ifc_results *results);
void ifc_results_add(ifc_results *results, const ifc_program *program, const ifc_report *report);
const char *ifc_results_function(const ifc_results *results, uint32_t function);
void ifc_results_free(ifc_results *results);

#endif
