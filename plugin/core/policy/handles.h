// SPDX-License-Identifier: GPL-3.0-or-later
// Which handle a call means, for the term `per` of models. Private to this folder.
#ifndef IFC_POLICY_HANDLES_H
#define IFC_POLICY_HANDLES_H

#include "policy/directive.h"

// The variable that `value` is loaded from or leads to, if nothing else can hold the same handle; else 0.
uint32_t ifc_private_handle(ifc_policy *policy, const ifc_program *program, const ifc_body *body,
                            uint32_t value);

#endif
