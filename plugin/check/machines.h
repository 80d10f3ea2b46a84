// SPDX-License-Identifier: GPL-3.0-or-later
// The machine code of the units in a joined program.
#ifndef IFC_CHECK_MACHINES_H
#define IFC_CHECK_MACHINES_H

#include "flow/analyze.h"
#include "linking.h"

// Before the bodies that have given way to another unit's are dropped: points the machine code that was made
// from them at the ones that stay.
void ifc_rebase_machines(const ifc_linking *linking);

// After an analysis with the option `secrecy`: fails for each unit that handles secrets and has no machine
// code.
void ifc_require_machine_code(const ifc_program *program, const ifc_options *options, ifc_console *console);

#endif
