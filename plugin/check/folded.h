// SPDX-License-Identifier: GPL-3.0-or-later
// Labels that come too late: GCC has replaced the uses of a constant with its value before anything is
// recorded.
#ifndef IFC_CHECK_FOLDED_H
#define IFC_CHECK_FOLDED_H

#include "console.h"
#include "policy/label.h"

// The symbols of such constants that are secret, in whole or in part. The policy has been applied.
ifc_indices ifc_folded_secrets(const ifc_program *program, ifc_lattice *lattice);
// Each of them is a failure.
void ifc_report_folded_secrets(const ifc_program *program, ifc_lattice *lattice, ifc_console *console);

#endif
