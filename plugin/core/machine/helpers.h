// SPDX-License-Identifier: GPL-3.0-or-later
// The functions that the compiler calls for operations which the target has no instruction for.
#ifndef IFC_MACHINE_HELPERS_H
#define IFC_MACHINE_HELPERS_H

#include "ir/ir.h"

// Whether a call is of one of libgcc's arithmetic routines that branch on their operands, divide them, or
// look them up in a table.
bool ifc_calls_helper(const ifc_program *program, const ifc_instruction *call);

#endif
