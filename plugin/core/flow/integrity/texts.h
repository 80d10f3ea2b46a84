// SPDX-License-Identifier: GPL-3.0-or-later
// A buffer that is used again. A guard reads a text only up to its end. So if sprintf or strcpy has just
// written that text, nothing else counts that the buffer holds before or after.
#ifndef IFC_FLOW_INTEGRITY_TEXTS_H
#define IFC_FLOW_INTEGRITY_TEXTS_H

#include "flow/lower/site.h"

// The model of `callee` writes `contents` at the address. It becomes the lowering's latest text if it is one.
void ifc_note_text(const ifc_site *site, uint32_t callee, ifc_operand address, ifc_node contents);
// Whether the latest text is sure to be what lies at the address.
bool ifc_is_latest_text(const ifc_site *site, ifc_operand address);

#endif
