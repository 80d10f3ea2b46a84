// SPDX-License-Identifier: GPL-3.0-or-later
// What a library model says of integrity: which arguments are guarded, and which data comes from outside.
// attrs/integrity.ifc has the rules.
#ifndef IFC_FLOW_INTEGRITY_LIBRARY_H
#define IFC_FLOW_INTEGRITY_LIBRARY_H

#include "flow/program/subject.h"

// The model that a function follows while untrusted data is, or null.
const ifc_model *ifc_integrity_model(const ifc_subject *subject, uint32_t function);

// What the model takes the argument at `index` for, if it guards it: "format", "command" and so on. Else
// null.
const char *ifc_guarded_as(const ifc_model *model, uint32_t index);
// Whether a term is a state that stands for a guard; and whether it is data that the model reads from
// outside.
bool ifc_is_guard(const ifc_term *term);
bool ifc_is_input(const ifc_model *model, const ifc_term *term);
// Whether a model has output, and also gives data that may be made from it, as realpath does.
bool ifc_may_echo(const ifc_model *model);
// Whether what scanf stores in a `type` is a number, and no text.
bool ifc_is_scanned_number(const ifc_subject *subject, const ifc_model *model, uint32_t type);

#endif
