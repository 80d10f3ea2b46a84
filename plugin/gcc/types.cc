// SPDX-License-Identifier: GPL-3.0-or-later
// GCC's types as rows. A row is reserved when its type is first met and described later, from a work list, as
// chains of types can be as long as the input.
#include "unit.h"

namespace ifc {

namespace {

bool has_own_marks(tree type) {
  for (Mark mark : Marks(type))
    if (mark.slot == OWN && (!RECORD_OR_UNION_TYPE_P(type) || !find_mark(TYPE_MAIN_VARIANT(type), mark.kind)))
      return true;
  return false;
}

tree declared_type(tree field) {
  return DECL_BIT_FIELD_TYPE(field) ? DECL_BIT_FIELD_TYPE(field) : TREE_TYPE(field);
}

ifc_type simple_type(ifc_type_kind kind, tree type, uint32_t target) {
  ifc_type row = {};
  row.kind = kind;
  row.target = target;
  row.size = kind == IFC_TYPE_FUNCTION ? 0 : bits_or(TYPE_SIZE(type), 0);
  return row;
}

} // namespace

uint32_t Unit::type_of(tree type) {
  uint32_t row = reserve_type(type);
  complete_types();
  return row;
}

uint32_t Unit::pointer_to(uint32_t type) {
  uint32_t *pointer = ifc_map_at(&pointer_types, type);
  if (!*pointer)
    *pointer = IFC_PUSH(program.types, simple_type(IFC_TYPE_POINTER, ptr_type_node, type));
  return *pointer;
}

uint32_t Unit::member_of(tree field) {
  if (!members.get(field))
    type_of(DECL_CONTEXT(field));
  return members.get(field);
}

uint32_t Unit::type_of_function(tree function) {
  uint32_t row = IFC_PUSH(program.types, function_type(TREE_TYPE(function), function));
  complete_types();
  return row;
}

uint32_t Unit::reserve_type(tree type) {
  if (uint32_t row = types.get(type))
    return row;
  uint32_t row = types.put(type, IFC_PUSH(program.types, ifc_type{}));
  pending_types.safe_push({type, row});
  return row;
}

void Unit::complete_types() {
  while (!pending_types.is_empty()) {
    PendingType pending = pending_types.pop();
    describe_type(pending.type, pending.row);
  }
}

void Unit::describe_type(tree type, uint32_t row) {
  tree name = typedef_of(type);
  // The qualifiers of an array are those of its element, which its main variant lacks.
  tree plain = TREE_CODE(type) == ARRAY_TYPE ? type : TYPE_MAIN_VARIANT(type);
  bool marked = has_own_marks(type);
  bool constant = TYPE_READONLY(strip_array_types(type)) && TREE_CODE(type) != FUNCTION_TYPE;
  ifc_type described = {};
  if (name || marked || plain != type) {
    uint32_t target = name            ? reserve_type(DECL_ORIGINAL_TYPE(name))
                      : plain != type ? reserve_type(plain)
                                      : IFC_PUSH(program.types, structure_of(type));
    described = simple_type(IFC_TYPE_ALIAS, type, target);
    described.flags = constant ? IFC_TYPE_CONST : 0;
    if (name) {
      described.name = name_of(DECL_NAME(name));
      described.annotation = add_marks(0, name, OWN, UNKNOWN_LOCATION);
    }
    if (marked && !(name && has_own_marks(DECL_ORIGINAL_TYPE(name))))
      described.annotation = add_marks(described.annotation, type, OWN, UNKNOWN_LOCATION);
  } else {
    described = structure_of(type);
  }
  program.types.items[row] = described;
}

ifc_type Unit::structure_of(tree type) {
  if (POINTER_TYPE_P(type))
    return simple_type(IFC_TYPE_POINTER, type, reserve_type(TREE_TYPE(type)));
  if (TREE_CODE(type) == ARRAY_TYPE)
    return simple_type(IFC_TYPE_ARRAY, type, reserve_type(TREE_TYPE(type)));
  if (RECORD_OR_UNION_TYPE_P(type))
    return record_type(type);
  if (FUNC_OR_METHOD_TYPE_P(type))
    return function_type(type, NULL_TREE);
  if (VOID_TYPE_P(type))
    return simple_type(IFC_TYPE_VOID, type, 0);
  return simple_type(INTEGRAL_TYPE_P(type) ? IFC_TYPE_INTEGER : IFC_TYPE_SCALAR, type, 0);
}

// The variables that a nested function or an OpenMP region shares have become fields of a struct that GCC
// made.
uint32_t Unit::field_annotation(tree field) {
  tree origin = DECL_ABSTRACT_ORIGIN(field) ? DECL_ABSTRACT_ORIGIN(field) : local_behind(field);
  return add_marks(0, origin ? origin : field, OWN, DECL_SOURCE_LOCATION(field));
}

ifc_type Unit::record_type(tree record) {
  ifc_type row = simple_type(TREE_CODE(record) == RECORD_TYPE ? IFC_TYPE_STRUCT : IFC_TYPE_UNION, record, 0);
  row.name = name_of(tag_of(record));
  row.annotation = add_marks(0, record, OWN, UNKNOWN_LOCATION);
  row.first_member = program.members.count;
  for (tree field = TYPE_FIELDS(record); field; field = DECL_CHAIN(field)) {
    if (TREE_CODE(field) != FIELD_DECL)
      continue;
    ifc_member member = {name_of(DECL_NAME(field)),
                         reserve_type(declared_type(field)),
                         field_annotation(field),
                         position_of(DECL_SOURCE_LOCATION(field)),
                         DECL_FIELD_OFFSET(field) ? bits_or(bit_position(field), -1) : -1,
                         bits_or(DECL_SIZE(field), 0)};
    uint32_t index = IFC_PUSH(program.members, member);
    if (DECL_CONTEXT(field) == record || !members.get(field))
      members.put(field, index);
  }
  row.member_count = program.members.count - row.first_member;
  // A policy may name the struct by a typedef that no code in this unit uses.
  for (tree variant = record; variant; variant = TYPE_NEXT_VARIANT(variant))
    if (typedef_of(variant))
      reserve_type(variant);
  return row;
}

// With a function, the parameters have their names and what all its declarations say of them.
ifc_type Unit::function_type(tree type, tree function) {
  ifc_type row = simple_type(IFC_TYPE_FUNCTION, type, reserve_type(TREE_TYPE(type)));
  row.flags = !prototype_p(type) ? IFC_TYPE_UNPROTOTYPED : stdarg_p(type) ? IFC_TYPE_VARIADIC : 0;
  row.first_member = program.members.count;
  tree listed = TYPE_ARG_TYPES(type);
  tree parameter = function ? DECL_ARGUMENTS(function) : NULL_TREE;
  for (int position = 1; parameter || (listed && !VOID_TYPE_P(TREE_VALUE(listed))); position++) {
    tree named = parameter ? parameter : function;
    location_t location = named ? DECL_SOURCE_LOCATION(named) : UNKNOWN_LOCATION;
    tree declared = parameter ? TREE_TYPE(parameter) : TREE_VALUE(listed);
    uint32_t annotation = parameter ? add_marks(0, parameter, OWN, location) : 0;
    if (function)
      annotation = add_marks(annotation, function, position, location);
    if (listed)
      annotation = add_marks(annotation, TREE_VALUE(listed), PARAMETER, location);
    if (function && is_format_parameter(function, position))
      annotation = add_format(annotation, location);
    IFC_PUSH(program.members,
             ifc_member{parameter ? name_of(DECL_NAME(parameter)) : 0, reserve_type(declared), annotation,
                        position_of(location), 0, bits_or(TYPE_SIZE(declared), 0)});
    parameter = parameter ? DECL_CHAIN(parameter) : NULL_TREE;
    listed = listed ? TREE_CHAIN(listed) : NULL_TREE;
  }
  row.member_count = program.members.count - row.first_member;
  return row;
}

} // namespace ifc
