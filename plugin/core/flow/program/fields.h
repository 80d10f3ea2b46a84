// SPDX-License-Identifier: GPL-3.0-or-later
// C's rule on effective types, as far as programs keep to it: what was written as a field of one struct is
// not read as a field of an unrelated one. Bytes, unions and a common first part are exempt.
#ifndef IFC_FLOW_PROGRAM_FIELDS_H
#define IFC_FLOW_PROGRAM_FIELDS_H

#include "flow/program/span.h"
#include "ir/ir.h"

// A field is a member that is no struct or union. It is numbered by its row, or by that of its first twin,
// since each unit has its own rows for a struct. These numbers are not rows.
#define IFC_NO_FIELD 0U                // bytes
#define IFC_ANY_FIELD UINT32_MAX       // was a field, and may now be read as any
#define IFC_NO_HEADER (UINT32_MAX - 1) // bytes, but not those of a struct that a step back leads to

typedef struct ifc_fields {
  const ifc_program *program;
  struct ifc_field_twins *twins; // by member
} ifc_fields;

void ifc_fields_init(ifc_fields *fields, const ifc_program *program);
void ifc_fields_free(ifc_fields *fields);

static inline bool ifc_is_field(uint32_t field) {
  return field && field < IFC_NO_HEADER;
}

// The number of the field in a row.
uint32_t ifc_field_of(const ifc_fields *fields, uint32_t member);
// The same for all the fields that stand last in a common first part.
uint32_t ifc_field_prefix(const ifc_fields *fields, uint32_t member);
// Whether the member is a field, and whether it is an array of bytes, which may hold anything.
bool ifc_member_is_field(const ifc_program *program, uint32_t member);
bool ifc_holds_any_type(const ifc_program *program, uint32_t type);
// Whether what was written as `field` may lie within `span` of a member, counted from the member's start.
// `is_placed` says that its offset is known, and is not one of many that pointer arithmetic may have led to.
bool ifc_member_may_hold(const ifc_fields *fields, uint32_t member, ifc_span span, uint32_t field,
                         bool is_placed);
// The same for an object of `type`.
bool ifc_type_may_hold(const ifc_fields *fields, uint32_t type, ifc_span span, uint32_t field,
                       bool is_placed);
// Whether this very field lies within `span` of an object of `type`.
bool ifc_type_has_field(const ifc_fields *fields, uint32_t type, ifc_span span, uint32_t field);

#endif
