// SPDX-License-Identifier: GPL-3.0-or-later
// Two readings of a program's annotations, which keep labels and the mark of untrusted data apart.
//
// For secrets, nothing is said of integrity. For integrity, nothing is said of secrets, and the rest is put
// as labels: an untrusted place has the one principal, a guarded place is public, and endorsing declassifies.
#ifndef IFC_FLOW_INTEGRITY_VIEW_H
#define IFC_FLOW_INTEGRITY_VIEW_H

#include "ir/ir.h"

#define IFC_UNTRUSTED_PRINCIPAL "untrusted"

bool ifc_speaks_of_integrity(const ifc_program *program);

// A view shares the program's bodies. Its names, types, members and symbols have the program's numbers.
ifc_program ifc_view_of_secrets(const ifc_program *program);
ifc_program ifc_view_of_integrity(const ifc_program *program);
void ifc_view_free(ifc_program *view);

#endif
