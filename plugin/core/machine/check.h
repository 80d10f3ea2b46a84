// SPDX-License-Identifier: GPL-3.0-or-later
// The check for [ifc-timing-compiled]: the jumps, addresses, divisions and calls that the compiler has made
// to depend on a secret.
//
//     what the source knows -> hints for each instruction -> taint -> hazards -> findings
#ifndef IFC_MACHINE_CHECK_H
#define IFC_MACHINE_CHECK_H

#include "flow/analyze.h"

// For the option `secrecy` of the analysis, which fills it in.
struct ifc_secrecy *ifc_secrecy_new(void);
void ifc_secrecy_delete(struct ifc_secrecy *secrecy);
// Whether there is anything to check: at all, which is false for null, and in the code of one body.
bool ifc_has_secrets(const struct ifc_secrecy *secrecy);
bool ifc_handles_secrets(const struct ifc_secrecy *secrecy, uint32_t body);

// Why machine code in this ifc_machine_state cannot be checked, and what to do; null if it can.
const char *ifc_why_unchecked(uint32_t state);

// Adds the findings in the program's machine code to `report`. `options` and `of_source` are those of the
// analysis, and the two reports may be one. A line that has a finding for [ifc-timing] gets no second.
void ifc_check_machine_code(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                            const ifc_report *of_source, ifc_report *report);

#endif
