// SPDX-License-Identifier: GPL-3.0-or-later
// Lines with `when`. An annotation holds for every call of a symbol, so the function gets a twin of the same
// name, and each call goes to one of the two by its constant argument. Private to this folder.
#ifndef IFC_POLICY_CONDITIONS_H
#define IFC_POLICY_CONDITIONS_H

#include "policy/directive.h"

typedef struct ifc_twin {
  uint32_t original, symbol;
} ifc_twin;

typedef IFC_ARRAY(ifc_twin) ifc_twins;

// Replaces the contents of `chosen` with the symbols that the directive is to annotate.
void ifc_separate_calls(ifc_twins *twins, ifc_program *program, const ifc_policy *policy,
                        const ifc_directive *directive, uint32_t function, ifc_indices *chosen);

#endif
