// SPDX-License-Identifier: GPL-3.0-or-later
// The functions that the compiler calls for operations which the target has no instruction for.
#ifndef IFC_MACHINE_HELPERS_H
#define IFC_MACHINE_HELPERS_H

#include <stdbool.h>

// Whether this is the name of one of libgcc's arithmetic routines that branch on their operands, divide them,
// or look them up in a table.
bool ifc_is_variable_time_helper(const char *name);

#endif
