// SPDX-License-Identifier: GPL-3.0-or-later
// The fields of the flow IR's rows, as data. Writing, reading, checking ranges and renumbering all go by it.
// The order of the fields is the order in a record, so changing it makes a new version of the format.
#ifndef IFC_RECORD_ROWS_H
#define IFC_RECORD_ROWS_H

#include "ir/ir.h"

// What a field holds. The first ones are indices into a table.
enum ifc_domain {
  IFC_DOMAIN_NAME,
  IFC_DOMAIN_ANNOTATION,
  IFC_DOMAIN_TYPE,
  IFC_DOMAIN_MEMBER,
  IFC_DOMAIN_SYMBOL,
  IFC_DOMAIN_FILE, // a name that is a file's
  IFC_DOMAIN_PLAIN,
  IFC_DOMAIN_TABLES = IFC_DOMAIN_FILE
};

typedef struct ifc_field {
  uint8_t offset, size, domain;
  bool repeats; // tends to be as in the row before; other fields tend to be 0
} ifc_field;

enum { IFC_MAX_FIELDS = 12 };

typedef struct ifc_layout {
  uint32_t field_count;
  ifc_field fields[IFC_MAX_FIELDS];
} ifc_layout;

// They leave out what a record implies: a symbol's body, and where operands, statements and successors start.
extern const ifc_layout ifc_annotation_layout, ifc_type_layout, ifc_member_layout, ifc_symbol_layout,
    ifc_value_layout, ifc_statement_layout, ifc_block_layout, ifc_locus_layout, ifc_routine_layout,
    ifc_instruction_layout;

static inline bool ifc_has_fields(const ifc_type *type) {
  return type->kind == IFC_TYPE_STRUCT || type->kind == IFC_TYPE_UNION;
}

static inline uint64_t ifc_field_get(const void *row, ifc_field field) {
  const void *at = (const char *)row + field.offset;
  switch (field.size) {
  case sizeof(uint32_t):
    return *(const uint32_t *)at;
  case sizeof(uint16_t):
    return *(const uint16_t *)at;
  case sizeof(uint64_t):
    return *(const uint64_t *)at;
  default:
    return *(const bool *)at;
  }
}

// A value that is too large for the field is cut short.
void ifc_field_set(void *row, ifc_field field, uint64_t value);

#endif
