// SPDX-License-Identifier: GPL-3.0-or-later
#include "ir/ir.h"

void ifc_program_init(ifc_program *program, uint32_t pointer_size) {
  *program = (ifc_program){.pointer_size = pointer_size};
  IFC_PUSH(program->annotations, (ifc_annotation){0});
  IFC_PUSH(program->types, (ifc_type){0});
  IFC_PUSH(program->members, (ifc_member){0});
  IFC_PUSH(program->symbols, (ifc_symbol){0});
  IFC_PUSH(program->bodies, (ifc_body){0});
}

void ifc_program_free(ifc_program *program) {
  for (uint32_t i = 0; i < program->bodies.count; i++) {
    ifc_body *body = &program->bodies.items[i];
    IFC_FREE(body->values);
    IFC_FREE(body->statements);
    IFC_FREE(body->blocks);
    IFC_FREE(body->lists);
  }
  IFC_EACH (machine, program->machines)
    ifc_machine_free(machine);
  IFC_FREE(program->machines);
  IFC_FREE(program->bodies);
  IFC_FREE(program->symbols);
  IFC_FREE(program->members);
  IFC_FREE(program->types);
  IFC_FREE(program->annotations);
  ifc_names_free(&program->names);
}

uint32_t ifc_program_add_body(ifc_program *program, uint32_t function) {
  ifc_body body = {.function = function};
  IFC_PUSH(body.values, (ifc_value){0});
  IFC_PUSH(body.statements, (ifc_statement){0});
  IFC_PUSH(body.blocks, (ifc_block){0});
  IFC_PUSH(body.lists, 0);
  uint32_t index = IFC_PUSH(program->bodies, body);
  if (function)
    program->symbols.items[function].body = index;
  return index;
}

bool ifc_type_is_aggregate(const ifc_program *program, uint32_t type) {
  unsigned kind = ifc_type_resolved(program, type)->kind;
  return kind == IFC_TYPE_STRUCT || kind == IFC_TYPE_UNION || kind == IFC_TYPE_ARRAY;
}

bool ifc_type_is_const(const ifc_program *program, uint32_t type) {
  const ifc_type *row = &program->types.items[type];
  for (; row->kind == IFC_TYPE_ALIAS || row->kind == IFC_TYPE_ARRAY; row = &program->types.items[row->target])
    if (row->flags & IFC_TYPE_CONST)
      return true;
  return false;
}

uint32_t ifc_named_callee(const ifc_program *program, const ifc_body *body, const ifc_statement *statement) {
  if (!statement || statement->operation != IFC_OP_CALL)
    return 0;
  const ifc_value *target = &body->values.items[ifc_operands(body, statement)[0]];
  return target->kind == IFC_VALUE_ADDRESS &&
                 program->symbols.items[target->symbol].kind == IFC_SYMBOL_FUNCTION
             ? target->symbol
             : 0;
}
