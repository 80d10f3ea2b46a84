// SPDX-License-Identifier: GPL-3.0-or-later
// Each of these sets the belief in some holders, and its reason. They run in this order.
#ifndef IFC_CHECK_SUGGEST_EVIDENCE_H
#define IFC_CHECK_SUGGEST_EVIDENCE_H

#include "copies.h"

// by-name.c: the name and the type.
void ifc_judge_by_name(ifc_holders *holders);
// by-origin.c: the library functions and structs that are known to give or take secrets, or file names.
void ifc_judge_by_origin(const ifc_copies *copies);
// upstream.c: what is copied into a secret.
void ifc_judge_upstream(const ifc_copies *copies);

#endif
