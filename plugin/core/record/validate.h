// SPDX-License-Identifier: GPL-3.0-or-later
// Checks that a program from a file keeps every promise of ir/ir.h, on which the analysis relies.
#ifndef IFC_RECORD_VALIDATE_H
#define IFC_RECORD_VALIDATE_H

#include "ir/ir.h"

// The fields that record/rows.h describes as indices are known to be in range, and so are the ranges of
// operands, statements and successors. Returns null, or the first fault.
const char *ifc_program_validate(const ifc_program *program);
// That includes this, in validate-machine.c.
const char *ifc_machine_validate(const ifc_program *program, const ifc_machine *machine);

#endif
