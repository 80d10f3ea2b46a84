// SPDX-License-Identifier: GPL-3.0-or-later
// The analysis: from a program and its policy to a report.
#ifndef IFC_FLOW_ANALYZE_H
#define IFC_FLOW_ANALYZE_H

#include "policy/policy.h"
#include "report/report.h"

typedef struct ifc_options {
  bool infer_effects, infer_globals, no_implicit, constant_time, integrity, audit, dump;
  // Called now and then with the number of functions done. May be null.
  void (*progress)(uint32_t done, uint32_t total);
  // If not null, this learns which statements handle secrets, for the check of the machine code.
  struct ifc_secrecy *secrecy;
} ifc_options;

// The policy has been applied to the program, and every label in the program parses.
void ifc_analyze(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                 ifc_report *report);

#endif
