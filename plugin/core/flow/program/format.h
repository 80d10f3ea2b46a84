// SPDX-License-Identifier: GPL-3.0-or-later
// Reading a printf format for what it does with its arguments.
#ifndef IFC_FLOW_PROGRAM_FORMAT_H
#define IFC_FLOW_PROGRAM_FORMAT_H

#include "ir/ir.h"

// The text of a literal that holds a '%', "" for any other literal, and null for what is no literal.
const char *ifc_format_text(const ifc_program *program, const ifc_value *value);

// Whether the format has a conversion with this letter, such as 'm' or 'n'.
bool ifc_format_has(const char *format, char letter);

// The letter that consumes the argument at `index`, from 0: '*' for a width, 0 if none does, and '?' when the
// format numbers its arguments.
char ifc_format_letter(const char *format, uint32_t index);

#endif
