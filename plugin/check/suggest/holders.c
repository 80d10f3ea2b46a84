// SPDX-License-Identifier: GPL-3.0-or-later
#include "holders.h"

#include "policy/directory.h"

enum { BYTE = 8 };

static const char *text_of(const ifc_holders *holders, ifc_name name) {
  return ifc_name_text(&holders->program->names, name);
}

const ifc_type *ifc_innermost_type(const ifc_program *program, uint32_t type) {
  const ifc_type *row = ifc_type_resolved(program, type);
  while (row->kind == IFC_TYPE_POINTER || row->kind == IFC_TYPE_ARRAY)
    row = ifc_type_resolved(program, row->target);
  return row;
}

bool ifc_is_text(const ifc_program *program, uint32_t type) {
  const ifc_type *inner = ifc_innermost_type(program, type);
  return inner != ifc_type_resolved(program, type) &&
         (inner->kind == IFC_TYPE_VOID || (inner->kind == IFC_TYPE_INTEGER && inner->size == BYTE));
}

static bool has_members(const ifc_type *type) {
  return type->kind == IFC_TYPE_STRUCT || type->kind == IFC_TYPE_UNION;
}

// The struct that a declaration of this type contains, if it has no name yet; or 0.
static uint32_t unnamed_record(const ifc_holders *holders, uint32_t type, bool through_pointers) {
  const ifc_type *types = holders->program->types.items;
  while (types[type].kind == IFC_TYPE_ALIAS || types[type].kind == IFC_TYPE_ARRAY ||
         (through_pointers && types[type].kind == IFC_TYPE_POINTER))
    type = types[type].target;
  return has_members(&types[type]) && !holders->records[type] ? type : 0;
}

static void name_record(ifc_holders *holders, uint32_t record, const char *start, ifc_name name,
                        ifc_indices *named) {
  if (!record)
    return;
  holders->records[record] = ifc_arena_format(&holders->storage, "%s%s", start, text_of(holders, name));
  IFC_PUSH(*named, record);
}

// A struct is named by its tag, or else by a typedef, or else by the way to it from something that has a
// name.
static void name_records(ifc_holders *holders) {
  const ifc_program *program = holders->program;
  ifc_indices named = {0};
  for (uint32_t i = 1; i < program->types.count; i++)
    if (has_members(&program->types.items[i]) && program->types.items[i].name)
      name_record(holders, i, "field ", program->types.items[i].name, &named);
  for (uint32_t i = 1; i < program->types.count; i++)
    if (program->types.items[i].name)
      name_record(holders, unnamed_record(holders, i, true), "field ", program->types.items[i].name, &named);
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    const ifc_holder *variable = &holders->all.items[i];
    uint32_t record = unnamed_record(holders, variable->type, false);
    if (record && (variable->kind == IFC_HOLDER_GLOBAL || variable->kind == IFC_HOLDER_LOCAL))
      name_record(holders, record, ifc_holder_directive(holders, i), 0, &named);
  }
  for (uint32_t i = 0; i < named.count; i++) {
    const ifc_type *outer = &program->types.items[named.items[i]];
    const char *path = holders->records[named.items[i]];
    for (uint32_t j = 0; j < outer->member_count; j++) {
      const ifc_member *member = &program->members.items[outer->first_member + j];
      uint32_t inner = unnamed_record(holders, member->type, false);
      if (inner)
        name_record(holders, inner, member->name ? ifc_arena_format(&holders->storage, "%s.", path) : path,
                    member->name, &named);
    }
  }
  IFC_FREE(named);
}

static ifc_belief declared_belief(const ifc_program *program, uint32_t annotation, uint32_t type) {
  bool labelled = program->annotations.items[annotation].label;
  for (; type && !labelled; type = program->types.items[type].target)
    labelled = program->annotations.items[program->types.items[type].annotation].label;
  return labelled ? IFC_BELIEF_LABELLED : IFC_BELIEF_NONE;
}

static ifc_holder holder_of_symbol(const ifc_program *program, uint32_t index) {
  const ifc_symbol *symbol = &program->symbols.items[index];
  ifc_holder holder = {.name = symbol->name, .type = symbol->type, .position = symbol->position};
  uint32_t annotation = symbol->annotation;
  switch (ifc_section_of(program, symbol)) {
  case IFC_SECTION_FUNCTIONS:
    holder.kind = IFC_HOLDER_RESULT;
    holder.function = index;
    holder.type = ifc_type_resolved(program, symbol->type)->target;
    break;
  case IFC_SECTION_VARIABLES:
    holder.kind = IFC_HOLDER_GLOBAL;
    break;
  case IFC_SECTION_LOCALS: {
    holder.kind = symbol->parameter ? IFC_HOLDER_PARAMETER : IFC_HOLDER_LOCAL;
    holder.function = ifc_declaring_function(program, symbol);
    const ifc_type *signature = ifc_type_resolved(program, program->symbols.items[holder.function].type);
    if (symbol->parameter && symbol->parameter <= signature->member_count)
      annotation = program->members.items[signature->first_member + symbol->parameter - 1].annotation;
    break;
  }
  default:
    return holder;
  }
  holder.belief = declared_belief(program, annotation, holder.type);
  return holder;
}

void ifc_holders_init(ifc_holders *holders, const ifc_program *program) {
  *holders = (ifc_holders){.program = program, .records = ifc_allocate(program->types.count, sizeof(char *))};
  for (uint32_t i = 0; i < program->symbols.count; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    IFC_PUSH(holders->all, holder_of_symbol(program, i));
    if (symbol->parameter)
      *ifc_map_at(&holders->parameters, ifc_pair(symbol->owner, symbol->parameter)) = i;
  }
  name_records(holders);
}

void ifc_holders_free(ifc_holders *holders) {
  IFC_FREE(holders->all);
  ifc_release((void *)holders->records);
  ifc_names_free(&holders->field_names);
  ifc_map_free(&holders->fields);
  ifc_map_free(&holders->members);
  ifc_map_free(&holders->parameters);
  ifc_arena_free(&holders->storage);
}

uint32_t ifc_new_temporary(ifc_holders *holders) {
  return IFC_PUSH(holders->all, (ifc_holder){0});
}

// Each unit has its own copy of a struct, so the directive is what makes two fields the same.
static uint32_t find_field(ifc_holders *holders, const char *record, const ifc_member *member) {
  if (!record || !member->name)
    return ifc_new_temporary(holders);
  const char *directive =
      ifc_arena_format(&holders->storage, "%s.%s", record, text_of(holders, member->name));
  uint32_t *holder = ifc_map_at(&holders->fields, ifc_name_of(&holders->field_names, directive));
  if (!*holder)
    *holder =
        IFC_PUSH(holders->all,
                 (ifc_holder){.kind = IFC_HOLDER_FIELD,
                              .name = member->name,
                              .type = member->type,
                              .record = record,
                              .position = member->position,
                              .is_used = true,
                              .belief = declared_belief(holders->program, member->annotation, member->type)});
  return *holder;
}

uint32_t ifc_field_holder(ifc_holders *holders, uint32_t record, uint32_t member) {
  const ifc_program *program = holders->program;
  uint32_t *holder = ifc_map_at(&holders->members, ifc_pair(record, member));
  if (!*holder)
    *holder = find_field(holders, holders->records[ifc_type_resolved(program, record) - program->types.items],
                         &program->members.items[member]);
  return *holder;
}

const char *ifc_holder_directive(ifc_holders *holders, uint32_t holder) {
  const ifc_holder *row = &holders->all.items[holder];
  const char *name = text_of(holders, row->name);
  const char *function = text_of(holders, holders->program->symbols.items[row->function].name);
  switch (row->kind) {
  case IFC_HOLDER_FIELD:
    return ifc_arena_format(&holders->storage, "%s.%s", row->record, name);
  case IFC_HOLDER_RESULT:
    return ifc_arena_format(&holders->storage, "result %s", name);
  case IFC_HOLDER_GLOBAL:
    return ifc_arena_format(&holders->storage, "variable %s", name);
  default:
    return ifc_arena_format(&holders->storage, "variable %s.%s", function, name);
  }
}
