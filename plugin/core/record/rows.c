// SPDX-License-Identifier: GPL-3.0-or-later
#include "record/rows.h"

#define DESCRIBE(row, name, domain, repeats)                                                                 \
  { offsetof(row, name), sizeof(((row *)0)->name), IFC_DOMAIN_##domain, repeats }
#define FIELD(row, name, domain) DESCRIBE(row, name, domain, false)
#define REPEATING(row, name, domain) DESCRIBE(row, name, domain, true)
#define POSITION(row)                                                                                        \
  REPEATING(row, position.column, PLAIN), REPEATING(row, position.line, PLAIN),                              \
      REPEATING(row, position.file, FILE)
#define LAYOUT(...)                                                                                          \
  {                                                                                                          \
    sizeof((ifc_field[]){__VA_ARGS__}) / sizeof(ifc_field), {                                                \
      __VA_ARGS__                                                                                            \
    }                                                                                                        \
  }

// The fields that change most come first, where they keep a row's mask within one byte.
// clang-format off
const ifc_layout ifc_annotation_layout = LAYOUT(
    FIELD(ifc_annotation, label, NAME),
    FIELD(ifc_annotation, address_label, NAME),
    FIELD(ifc_annotation, pc_label, NAME),
    FIELD(ifc_annotation, declassify, NAME),
    FIELD(ifc_annotation, flags, PLAIN),
    POSITION(ifc_annotation));

const ifc_layout ifc_type_layout = LAYOUT(
    REPEATING(ifc_type, kind, PLAIN),
    FIELD(ifc_type, flags, PLAIN),
    FIELD(ifc_type, name, NAME),
    FIELD(ifc_type, target, TYPE),
    FIELD(ifc_type, first_member, PLAIN),
    FIELD(ifc_type, member_count, PLAIN),
    FIELD(ifc_type, size, PLAIN),
    FIELD(ifc_type, annotation, ANNOTATION));

const ifc_layout ifc_member_layout = LAYOUT(
    FIELD(ifc_member, name, NAME),
    FIELD(ifc_member, type, TYPE),
    FIELD(ifc_member, offset, PLAIN),
    FIELD(ifc_member, size, PLAIN),
    POSITION(ifc_member),
    FIELD(ifc_member, annotation, ANNOTATION));

const ifc_layout ifc_symbol_layout = LAYOUT(
    REPEATING(ifc_symbol, kind, PLAIN),
    FIELD(ifc_symbol, name, NAME),
    FIELD(ifc_symbol, type, TYPE),
    FIELD(ifc_symbol, parameter, PLAIN),
    REPEATING(ifc_symbol, owner, SYMBOL),
    POSITION(ifc_symbol),
    REPEATING(ifc_symbol, flags, PLAIN),
    FIELD(ifc_symbol, link_name, NAME),
    FIELD(ifc_symbol, annotation, ANNOTATION));

const ifc_layout ifc_value_layout = LAYOUT(
    FIELD(ifc_value, kind, PLAIN),
    REPEATING(ifc_value, type, TYPE),
    FIELD(ifc_value, symbol, SYMBOL),
    FIELD(ifc_value, number, PLAIN));

const ifc_layout ifc_statement_layout = LAYOUT(
    REPEATING(ifc_statement, operation, PLAIN),
    REPEATING(ifc_statement, operand_count, PLAIN),
    FIELD(ifc_statement, result, PLAIN),
    FIELD(ifc_statement, type, TYPE),
    FIELD(ifc_statement, number, PLAIN),
    POSITION(ifc_statement),
    FIELD(ifc_statement, flags, PLAIN));

const ifc_layout ifc_block_layout = LAYOUT(
    FIELD(ifc_block, statement_count, PLAIN),
    REPEATING(ifc_block, successor_count, PLAIN),
    FIELD(ifc_block, stops, PLAIN));

const ifc_layout ifc_locus_layout = LAYOUT(
    REPEATING(ifc_locus, statement, PLAIN),
    REPEATING(ifc_locus, statement_count, PLAIN),
    REPEATING(ifc_locus, function, SYMBOL),
    REPEATING(ifc_locus, caller, PLAIN),
    FIELD(ifc_locus, continues, PLAIN),
    FIELD(ifc_locus, position.column, PLAIN),
    FIELD(ifc_locus, position.line, PLAIN),
    FIELD(ifc_locus, position.file, FILE));

const ifc_layout ifc_routine_layout = LAYOUT(
    FIELD(ifc_routine, name, NAME),
    FIELD(ifc_routine, function, SYMBOL),
    FIELD(ifc_routine, instruction_count, PLAIN),
    FIELD(ifc_routine, label_count, PLAIN),
    REPEATING(ifc_routine, register_count, PLAIN));

const ifc_layout ifc_instruction_layout = LAYOUT(
    REPEATING(ifc_instruction, opcode, PLAIN),
    FIELD(ifc_instruction, target, PLAIN),
    FIELD(ifc_instruction, first, PLAIN),
    FIELD(ifc_instruction, second, PLAIN),
    REPEATING(ifc_instruction, locus, PLAIN),
    FIELD(ifc_instruction, number, PLAIN),
    FIELD(ifc_instruction, name, NAME),
    FIELD(ifc_instruction, size, PLAIN),
    FIELD(ifc_instruction, flags, PLAIN),
    FIELD(ifc_instruction, access, PLAIN),
    FIELD(ifc_instruction, symbol, SYMBOL),
    FIELD(ifc_instruction, member, MEMBER));
// clang-format on

void ifc_field_set(void *row, ifc_field field, uint64_t value) {
  void *at = (char *)row + field.offset;
  if (field.size == sizeof(uint32_t))
    *(uint32_t *)at = (uint32_t)value;
  else if (field.size == sizeof(uint16_t))
    *(uint16_t *)at = (uint16_t)value;
  else if (field.size == sizeof(uint64_t))
    *(uint64_t *)at = value;
  else
    *(bool *)at = value != 0;
}
