// SPDX-License-Identifier: GPL-3.0-or-later
// The compiler emits functions that come to the same code only once, with the positions of one of them. The
// secrets may be another's. GCC tells which functions it has merged, but not with which, so this pairs up all
// that could be the same.
#ifndef IFC_MACHINE_TWINS_H
#define IFC_MACHINE_TWINS_H

#include "ir/ir.h"

// By function: the next of its kind, in a ring. A function without a twin is absent.
ifc_map ifc_find_twins(const ifc_program *program, const ifc_machine *machine);
// Whether each statement of one does what that of the same number does in the other.
bool ifc_run_in_step(const ifc_program *program, uint32_t a, uint32_t b);

#endif
