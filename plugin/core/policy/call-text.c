// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a call's callee and arguments back from the flow IR.
#include "policy/call-text.h"

enum { LONGEST_CHAIN = 16 };

const ifc_statement *ifc_defining_statement(const ifc_body *body, uint32_t value) {
  if (!value || body->values.items[value].kind != IFC_VALUE_COMPUTED)
    return NULL;
  for (uint32_t i = 1; i < body->statements.count; i++)
    if (body->statements.items[i].result == value)
      return &body->statements.items[i];
  return NULL;
}

// A variable's label, or a narrower type, makes a copy more than its source.
static bool is_plain_copy(const ifc_program *program, const ifc_body *body, const ifc_statement *statement) {
  if (!statement || statement->operation != IFC_OP_COPY)
    return false;
  const ifc_value *to = &body->values.items[statement->result];
  const ifc_value *from = &body->values.items[ifc_operands(body, statement)[0]];
  const ifc_type *type = &program->types.items[to->type];
  while (type->kind == IFC_TYPE_ALIAS && !type->annotation)
    type = &program->types.items[type->target];
  return !program->symbols.items[to->symbol].annotation && !type->annotation &&
         type->size >= ifc_type_resolved(program, from->type)->size;
}

uint32_t ifc_written_argument(const ifc_program *program, const ifc_body *body, const ifc_statement *call,
                              int64_t position) {
  if (position + 1 >= call->operand_count)
    return 0;
  uint32_t value = ifc_operands(body, call)[position + 1];
  for (int i = 0; i < LONGEST_CHAIN; i++) {
    const ifc_statement *definition = ifc_defining_statement(body, value);
    if (!is_plain_copy(program, body, definition))
      break;
    value = ifc_operands(body, definition)[0];
  }
  return value;
}

bool ifc_constant_argument(const ifc_program *program, const ifc_body *body, const ifc_statement *call,
                           int64_t position, int64_t *constant) {
  const ifc_value *value = &body->values.items[ifc_written_argument(program, body, call, position)];
  *constant = value->number;
  return value->kind == IFC_VALUE_INTEGER;
}

bool ifc_written_alike(const ifc_body *body, uint32_t one, uint32_t other) {
  for (int i = 0; i < LONGEST_CHAIN && one != other; i++) {
    const ifc_value *values = body->values.items;
    if (values[one].kind == IFC_VALUE_ADDRESS)
      return values[other].kind == IFC_VALUE_ADDRESS && values[one].symbol == values[other].symbol;
    const ifc_statement *first = ifc_defining_statement(body, one);
    const ifc_statement *second = ifc_defining_statement(body, other);
    if (!first || !second || first->operation != second->operation || first->number != second->number ||
        (first->operation != IFC_OP_LOAD && first->operation != IFC_OP_MEMBER &&
         first->operation != IFC_OP_COPY))
      return false;
    one = ifc_operands(body, first)[0];
    other = ifc_operands(body, second)[0];
  }
  return one && one == other;
}
