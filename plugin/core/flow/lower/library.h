// SPDX-License-Identifier: GPL-3.0-or-later
// The rules for callees whose bodies are not followed, but whose behaviour is known or trusted.
#ifndef IFC_FLOW_LOWER_LIBRARY_H
#define IFC_FLOW_LOWER_LIBRARY_H

#include "flow/lower/call.h"

void ifc_lower_by_model(const ifc_site *site, ifc_call *call, uint32_t callee);
// `signature` is the callee's type. With `writes`, it may write through its arguments.
void ifc_lower_black_box(const ifc_site *site, ifc_call *call, uint32_t callee, uint32_t signature,
                         bool writes);
bool ifc_model_opens(const ifc_model *model);

#endif
