// SPDX-License-Identifier: GPL-3.0-or-later
// Joins the units recorded in a group of modules into one program, as the linker and the loader join their
// code.
#ifndef IFC_CHECK_JOIN_H
#define IFC_CHECK_JOIN_H

#include "module.h"
#include "policy/label.h"

// What to make of code that has no record.
typedef enum ifc_unrecorded {
  IFC_UNRECORDED_WARN,  // it may use any external symbol of its module, so they all stay interfaces
  IFC_UNRECORDED_ERROR, // likewise, and it is a failure
  IFC_UNRECORDED_TRUST, // it uses nothing that the records define
} ifc_unrecorded;

static inline ifc_severity ifc_unrecorded_severity(ifc_unrecorded unrecorded) {
  static const ifc_severity severities[] = {[IFC_UNRECORDED_WARN] = IFC_WARNING,
                                            [IFC_UNRECORDED_ERROR] = IFC_FAILURE,
                                            [IFC_UNRECORDED_TRUST] = IFC_NOTE};
  return severities[unrecorded];
}

// Initialises `program`, which the caller frees either way. Returns whether it may be analysed: it is valid,
// and its labels parse. If not, the console has been told why.
bool ifc_join_units(const ifc_modules *modules, ifc_unrecorded unrecorded, ifc_lattice *lattice,
                    ifc_console *console, ifc_program *program);

#endif
