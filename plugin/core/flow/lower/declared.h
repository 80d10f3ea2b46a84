// SPDX-License-Identifier: GPL-3.0-or-later
// Values that cross a declaration: what is checked on the way in, and what they are like on the way out.
#ifndef IFC_FLOW_LOWER_DECLARED_H
#define IFC_FLOW_LOWER_DECLARED_H

#include "flow/lower/site.h"

// Checks `value` against what `place` declares, and gives what the place's own label does not cover.
ifc_operand ifc_admit(const ifc_site *site, ifc_operand value, const ifc_declared *place, ifc_step step);
// `value` as it is read back from a place that admitted it.
ifc_operand ifc_as_declared(const ifc_site *site, ifc_operand value, const ifc_declared *place);
// Other units get `value` as a `type`, or as its own if that is 0. What `place` leaves unsaid is public.
// `writes` is the seed for what they may write there.
void ifc_expose(const ifc_site *site, ifc_operand value, const ifc_declared *place, uint32_t type,
                enum ifc_seed_kind writes, uint32_t contract_flags, ifc_step step);
// A value of `type` that another unit provides for a place.
ifc_operand ifc_from_outside(const ifc_site *site, const ifc_declared *place, uint32_t type,
                             uint32_t contract_flags);
// The address of memory that the program does not own, and that has this label.
ifc_node ifc_outside_memory(const ifc_site *site, ifc_label label, ifc_source source);

// The address of a variable.
ifc_node ifc_new_variable(const ifc_site *site, uint32_t symbol);
ifc_node ifc_static_variable(const ifc_site *site, uint32_t symbol);
// The address of what the library keeps under a name.
ifc_node ifc_library_state(const ifc_site *site, const char *name);

// A pointer that has just been read or received: the labels of the fields of what it leads to hold there.
ifc_operand ifc_typed(const ifc_site *site, ifc_operand pointer);
// A pointer that is now taken to lead to a `pointee`.
ifc_node ifc_converted(const ifc_site *site, ifc_operand pointer, uint32_t pointee);
// The same for a value that becomes a `type`, which need not be a pointer.
ifc_operand ifc_as_type(const ifc_site *site, ifc_operand value, uint32_t type);

// `value` with the label that the `declassify` annotation of `symbol` names.
ifc_operand ifc_declassified(const ifc_site *site, ifc_operand value, uint32_t symbol);
// A pointer to a `pointee`, such that what is written through it has that label.
ifc_node ifc_absorbing(const ifc_site *site, ifc_node pointer, uint32_t pointee, uint32_t symbol);
// A pointer to a number whose bytes are read on. The number may be a struct's first member, and stand for all
// of it.
ifc_node ifc_as_bytes(const ifc_site *site, ifc_operand pointer, uint32_t pointee);
// The address that an object of `type` is copied from, byte by byte.
ifc_node ifc_copied_as(const ifc_site *site, ifc_operand source, uint32_t type);

#endif
