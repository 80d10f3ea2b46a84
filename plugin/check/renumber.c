// SPDX-License-Identifier: GPL-3.0-or-later
#include "renumber.h"

typedef struct mapping {
  ifc_renumbering *renumbering;
  void *context;
} mapping;

static uint32_t map(mapping with, enum ifc_domain domain, uint64_t old) {
  return old ? with.renumbering(with.context, domain, (uint32_t)old) : 0;
}

static void renumber_rows(mapping with, const ifc_layout *layout, void *rows, size_t size, uint32_t count) {
  for (const ifc_field *field = layout->fields; field < layout->fields + layout->field_count; field++)
    for (uint32_t i = 0; field->domain != IFC_DOMAIN_PLAIN && i < count; i++) {
      void *row = (char *)rows + i * size;
      ifc_field_set(row, *field, map(with, field->domain, ifc_field_get(row, *field)));
    }
}

#define RENUMBER_TABLE(with, layout, table)                                                                  \
  renumber_rows(with, &(layout), (table).items, sizeof *(table).items, (table).count)

static void renumber_body(mapping with, ifc_body *body) {
  body->function = map(with, IFC_DOMAIN_SYMBOL, body->function);
  RENUMBER_TABLE(with, ifc_value_layout, body->values);
  RENUMBER_TABLE(with, ifc_statement_layout, body->statements);
  for (ifc_value *value = body->values.items; value < body->values.items + body->values.count; value++)
    if (value->kind == IFC_VALUE_STRING)
      value->number = map(with, IFC_DOMAIN_NAME, (uint64_t)value->number);
  for (uint32_t i = 1; i < body->statements.count; i++) {
    ifc_statement *statement = &body->statements.items[i];
    if (statement->operation == IFC_OP_MEMBER)
      statement->number = map(with, IFC_DOMAIN_MEMBER, (uint64_t)statement->number);
  }
}

static void renumber_machine(mapping with, ifc_machine *machine) {
  RENUMBER_TABLE(with, ifc_locus_layout, machine->loci);
  RENUMBER_TABLE(with, ifc_routine_layout, machine->routines);
  RENUMBER_TABLE(with, ifc_instruction_layout, machine->instructions);
  IFC_EACH (function, machine->merged)
    *function = map(with, IFC_DOMAIN_SYMBOL, *function);
}

void ifc_renumber(ifc_program *program, ifc_renumbering *renumbering, void *context) {
  mapping with = {renumbering, context};
  RENUMBER_TABLE(with, ifc_annotation_layout, program->annotations);
  RENUMBER_TABLE(with, ifc_type_layout, program->types);
  RENUMBER_TABLE(with, ifc_member_layout, program->members);
  RENUMBER_TABLE(with, ifc_symbol_layout, program->symbols);
  for (ifc_type *type = program->types.items; type < program->types.items + program->types.count; type++)
    type->first_member = type->member_count ? map(with, IFC_DOMAIN_MEMBER, type->first_member) : 0;
  for (uint32_t i = 1; i < program->bodies.count; i++)
    renumber_body(with, &program->bodies.items[i]);
  IFC_EACH (machine, program->machines)
    renumber_machine(with, machine);
}
