// SPDX-License-Identifier: GPL-3.0-or-later
// Prints the machine IR, for those who work on the checker.
#ifndef IFC_MACHINE_DUMP_H
#define IFC_MACHINE_DUMP_H

#include "ir/ir.h"

#include <stdio.h>

void ifc_machine_dump(const ifc_program *program, FILE *stream);

#endif
