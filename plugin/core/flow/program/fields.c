// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/fields.h"

#include "flow/program/layout.h"

enum { MOST_VISITS = 256 };

struct ifc_field_twins {
  uint32_t same, same_prefix;
};

static uint32_t first_with(ifc_map *firsts, uint64_t key, uint32_t member) {
  uint32_t *first = ifc_map_at(firsts, key);
  return *first = *first ? *first : member;
}

// Programs take any two pointers to data for alike in a common first part, but not two pointers to functions.
static uint64_t shape_of_function(const ifc_program *program, const ifc_type *pointer) {
  const ifc_type *function = ifc_type_resolved(program, pointer->target);
  uint64_t shape = function->kind == IFC_TYPE_FUNCTION;
  for (uint32_t i = 0; shape && i < function->member_count; i++) {
    const ifc_type *parameter =
        ifc_type_resolved(program, program->members.items[function->first_member + i].type);
    shape = ifc_mix(shape, ifc_pair(parameter->kind, ifc_type_resolved(program, parameter->target)->kind));
  }
  return shape;
}

void ifc_fields_init(ifc_fields *fields, const ifc_program *program) {
  *fields =
      (ifc_fields){.program = program, .twins = ifc_allocate(program->members.count, sizeof *fields->twins)};
  ifc_map first_by_name = {0};
  ifc_map first_by_prefix = {0};
  IFC_EACH (type, program->types) {
    uint64_t prefix = 0;
    for (uint32_t i = 0; type->kind != IFC_TYPE_FUNCTION && i < type->member_count; i++) {
      uint32_t number = type->first_member + i;
      const ifc_member *member = &program->members.items[number];
      const ifc_type *element = ifc_element_type(program, member->type);
      prefix =
          ifc_mix(ifc_mix(prefix, member->offset), ifc_mix(element->kind == IFC_TYPE_POINTER, element->size));
      prefix = ifc_mix(prefix, shape_of_function(program, element));
      uint64_t name = ifc_mix(ifc_mix(prefix, type->size), ifc_pair(type->name, member->name));
      fields->twins[number] = (struct ifc_field_twins){first_with(&first_by_name, name, number),
                                                       first_with(&first_by_prefix, prefix, number)};
    }
  }
  ifc_map_free(&first_by_name);
  ifc_map_free(&first_by_prefix);
}

void ifc_fields_free(ifc_fields *fields) {
  ifc_release(fields->twins);
}

uint32_t ifc_field_of(const ifc_fields *fields, uint32_t member) {
  return fields->twins[member].same;
}

uint32_t ifc_field_prefix(const ifc_fields *fields, uint32_t member) {
  return fields->twins[member].same_prefix;
}

bool ifc_member_is_field(const ifc_program *program, uint32_t member) {
  unsigned kind = ifc_element_type(program, program->members.items[member].type)->kind;
  return kind != IFC_TYPE_STRUCT && kind != IFC_TYPE_UNION;
}

bool ifc_holds_any_type(const ifc_program *program, uint32_t type) {
  const ifc_type *element = ifc_element_type(program, type);
  return element->kind == IFC_TYPE_UNION || (ifc_type_resolved(program, type)->kind == IFC_TYPE_ARRAY &&
                                             element->kind == IFC_TYPE_INTEGER && element->size == IFC_BYTE);
}

// A search for a field among the members of a type.
typedef struct probe {
  const ifc_fields *fields;
  uint32_t field;
  bool is_placed; // its offset is known, so that an array of bytes there holds it
  bool is_strict; // only the field itself counts, and not what may stand for it
  unsigned visits;
} probe;

// NOLINTBEGIN(misc-no-recursion): no deeper than MOST_VISITS

static bool type_holds(probe *wanted, uint32_t type, ifc_span span);

static bool member_holds(probe *wanted, uint32_t member, ifc_span span) {
  const ifc_fields *fields = wanted->fields;
  uint32_t type = fields->program->members.items[member].type;
  if (!ifc_member_is_field(fields->program, member))
    return type_holds(wanted, type, span);
  if (wanted->is_strict)
    return ifc_field_of(fields, member) == wanted->field;
  return (wanted->is_placed && ifc_holds_any_type(fields->program, type)) ||
         ifc_field_prefix(fields, member) == ifc_field_prefix(fields, wanted->field);
}

static bool type_holds(probe *wanted, uint32_t type, ifc_span span) {
  const ifc_program *program = wanted->fields->program;
  const ifc_type *record = ifc_element_type(program, type);
  if ((record->kind != IFC_TYPE_STRUCT && (record->kind != IFC_TYPE_UNION || wanted->is_placed)) ||
      !record->member_count || ++wanted->visits > MOST_VISITS)
    return true;
  if (record != ifc_type_resolved(program, type))
    span = ifc_span_in_element(span, record->size);
  for (uint32_t member = record->first_member; member < record->first_member + record->member_count;
       member++) {
    ifc_span own = ifc_member_span(program, (uint32_t)(record - program->types.items), member);
    ifc_span shared = ifc_span_moved(ifc_span_clipped(span, own.start, own.end), -own.start);
    if (!ifc_span_is_empty(shared) &&
        (program->members.items[member].offset < 0 || member_holds(wanted, member, shared)))
      return true;
  }
  return false;
}

// NOLINTEND(misc-no-recursion)

static bool fits_anywhere(const ifc_fields *fields, uint32_t field, bool is_placed) {
  return !ifc_is_field(field) ||
         (is_placed && ifc_holds_any_type(fields->program, fields->program->members.items[field].type));
}

bool ifc_member_may_hold(const ifc_fields *fields, uint32_t member, ifc_span span, uint32_t field,
                         bool is_placed) {
  return fits_anywhere(fields, field, is_placed) ||
         member_holds(&(probe){fields, field, is_placed, false, 0}, member, span);
}

bool ifc_type_may_hold(const ifc_fields *fields, uint32_t type, ifc_span span, uint32_t field,
                       bool is_placed) {
  return fits_anywhere(fields, field, is_placed) ||
         type_holds(&(probe){fields, field, is_placed, false, 0}, type, span);
}

bool ifc_type_has_field(const ifc_fields *fields, uint32_t type, ifc_span span, uint32_t field) {
  return type_holds(&(probe){fields, field, true, true, 0}, type, span);
}
