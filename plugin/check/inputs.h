// SPDX-License-Identifier: GPL-3.0-or-later
// Reads the files named on the command line into modules.
#ifndef IFC_CHECK_INPUTS_H
#define IFC_CHECK_INPUTS_H

#include "arguments.h"

// A linked file becomes a module of its own, with its debug file if it was stripped. All objects and archives
// share one. A file that cannot be read, or that has no record, is a failure; within a package, such a file
// counts as code without a record.
ifc_modules ifc_inputs_read(const ifc_arguments *arguments, ifc_console *console);
void ifc_inputs_free(ifc_modules *modules);

#endif
