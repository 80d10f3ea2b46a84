// SPDX-License-Identifier: GPL-3.0-or-later
// An array is one cell, so one whose element has a label of its own becomes a struct of the same layout: that
// element is a member named "[3]", and the runs around it are members without a name. Private to this folder.
#ifndef IFC_POLICY_ELEMENTS_H
#define IFC_POLICY_ELEMENTS_H

#include "ir/ir.h"

// Whether a type is an array, or such a struct.
bool ifc_has_elements(const ifc_program *program, uint32_t type);
// A copy of the type in which the element is the member `*row`; 0 if there is no such element.
uint32_t ifc_split_array(ifc_program *program, uint32_t type, int64_t index, uint32_t *row);

#endif
