// SPDX-License-Identifier: GPL-3.0-or-later
// What can be read from the text of a call, without analysis. Private to this folder.
#ifndef IFC_POLICY_CALL_TEXT_H
#define IFC_POLICY_CALL_TEXT_H

#include "ir/ir.h"

// The value at a position, from 0, behind any copies; 0 if the call has no such argument.
uint32_t ifc_written_argument(const ifc_program *program, const ifc_body *body, const ifc_statement *call,
                              int64_t position);
bool ifc_constant_argument(const ifc_program *program, const ifc_body *body, const ifc_statement *call,
                           int64_t position, int64_t *constant);
// The statement that computes a value, or null.
const ifc_statement *ifc_defining_statement(const ifc_body *body, uint32_t value);
// Whether two values are written as the same expression, such as `self->handle`.
bool ifc_written_alike(const ifc_body *body, uint32_t one, uint32_t other);

#endif
