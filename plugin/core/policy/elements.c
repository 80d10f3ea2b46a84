// SPDX-License-Identifier: GPL-3.0-or-later
// Splits an array type around one element.
#include "policy/elements.h"

#include <stdio.h>

static bool is_split(const ifc_program *program, const ifc_type *type) {
  for (uint32_t i = 0; type->kind == IFC_TYPE_STRUCT && i < type->member_count && i < 2; i++)
    if (*ifc_name_text(&program->names, program->members.items[type->first_member + i].name) == '[')
      return true;
  return false;
}

bool ifc_has_elements(const ifc_program *program, uint32_t type) {
  const ifc_type *row = ifc_type_resolved(program, type);
  return row->kind == IFC_TYPE_ARRAY || is_split(program, row);
}

// A size of 0 stands for the rest of an array whose length is not known.
static void add_run(ifc_program *program, ifc_member run, int64_t offset, int64_t size) {
  ifc_type array = *ifc_type_resolved(program, run.type);
  array.size = size;
  run.type = IFC_PUSH(program->types, array);
  run.offset = offset;
  run.size = size;
  IFC_PUSH(program->members, run);
}

// Adds a member, in pieces if it is a run that holds the element. Gives the element's row, or 0.
static uint32_t add_pieces(ifc_program *program, ifc_member member, int64_t index, ifc_name name) {
  uint32_t element = ifc_type_resolved(program, member.type)->target;
  int64_t size = member.name ? 0 : ifc_type_resolved(program, element)->size;
  int64_t offset = size > 0 && index < INT64_MAX / 2 / size ? index * size : -1;
  int64_t end = member.offset + member.size;
  if (offset < member.offset || (member.size && offset >= end)) {
    uint32_t row = IFC_PUSH(program->members, member);
    return member.name == name ? row : 0;
  }
  if (offset > member.offset)
    add_run(program, member, member.offset, offset - member.offset);
  uint32_t row =
      IFC_PUSH(program->members, (ifc_member){.name = name, .type = element, .offset = offset, .size = size});
  if (!member.size || offset + size < end)
    add_run(program, member, offset + size, member.size ? end - offset - size : 0);
  return row;
}

// Copies the aliases of `type`, which may hold annotations, around another type.
static uint32_t under_aliases_of(ifc_program *program, uint32_t type, ifc_type inner) {
  uint32_t outermost = program->types.count;
  for (; program->types.items[type].kind == IFC_TYPE_ALIAS; type = program->types.items[type].target) {
    ifc_type alias = program->types.items[type];
    alias.target = program->types.count + 1;
    IFC_PUSH(program->types, alias);
  }
  IFC_PUSH(program->types, inner);
  return outermost;
}

uint32_t ifc_split_array(ifc_program *program, uint32_t type, int64_t index, uint32_t *row) {
  char text[sizeof "[9223372036854775807]"];
  (void)snprintf(text, sizeof text, "[%lld]", (long long)index);
  ifc_name name = ifc_name_of(&program->names, text);
  const ifc_type whole = *ifc_type_resolved(program, type);
  ifc_type split = {.kind = IFC_TYPE_STRUCT, .first_member = program->members.count, .size = whole.size};
  *row = 0;
  if (whole.kind == IFC_TYPE_ARRAY)
    *row = add_pieces(program, (ifc_member){.type = IFC_PUSH(program->types, whole), .size = whole.size},
                      index, name);
  for (uint32_t i = 0; i < whole.member_count; i++)
    *row |= add_pieces(program, program->members.items[whole.first_member + i], index, name);
  split.member_count = program->members.count - split.first_member;
  return *row ? under_aliases_of(program, type, split) : 0;
}
