// SPDX-License-Identifier: GPL-3.0-or-later
#include "agree.h"
#include "machines.h"
#include "record/validate.h"
#include "renumber.h"

static uint32_t *identity(uint32_t count) {
  uint32_t *rows = ifc_allocate(count, sizeof *rows);
  for (uint32_t i = 0; i < count; i++)
    rows[i] = i;
  return rows;
}

// The context has a table for each domain whose rows have moved.
static uint32_t moved_row(void *context, enum ifc_domain domain, uint32_t old) {
  uint32_t *const *places = context;
  return places[domain] ? places[domain][old] : old;
}

static void compact_types(const ifc_linking *linking, uint32_t *type_places, uint32_t *member_places) {
  ifc_program *program = linking->program;
  ifc_program kept;
  ifc_program_init(&kept, 0);
  for (uint32_t i = 1; i < program->types.count; i++) {
    const ifc_type *type = &program->types.items[i];
    if (linking->type_leaders[i] != i)
      continue;
    type_places[i] = IFC_PUSH(kept.types, *type);
    for (uint32_t j = type->first_member; j < type->first_member + type->member_count; j++)
      member_places[j] = IFC_PUSH(kept.members, program->members.items[j]);
  }
  for (uint32_t i = 1; i < program->types.count; i++) {
    const ifc_type *type = &program->types.items[i];
    const ifc_type *leader = &program->types.items[linking->type_leaders[i]];
    type_places[i] = type_places[linking->type_leaders[i]];
    for (uint32_t j = 0; j < type->member_count && j < leader->member_count; j++)
      member_places[type->first_member + j] = member_places[leader->first_member + j];
  }
  ifc_program old = kept;
  old.types = program->types;
  old.members = program->members;
  program->types = kept.types;
  program->members = kept.members;
  ifc_program_free(&old);
}

// A function that has given way loses its body, and its parameters become unused variables.
static void compact_symbols(const ifc_linking *linking, uint32_t *places) {
  ifc_program *program = linking->program;
  const uint32_t *leaders = linking->symbol_leaders;
  ifc_program dropped = {0};
  uint32_t bodies = 1;
  for (uint32_t i = 1; i < program->bodies.count; i++) {
    ifc_body body = program->bodies.items[i];
    if (leaders[body.function] != body.function) {
      IFC_PUSH(dropped.bodies, body);
      continue;
    }
    program->symbols.items[body.function].body = body.function ? bodies : 0;
    program->bodies.items[bodies++] = body;
  }
  program->bodies.count = bodies;
  ifc_program_free(&dropped);
  uint32_t symbols = 1;
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    ifc_symbol symbol = program->symbols.items[i];
    if (leaders[symbol.owner] != symbol.owner)
      symbol.parameter = 0;
    if (leaders[i] == i)
      program->symbols.items[places[i] = symbols++] = symbol;
  }
  for (uint32_t i = 1; i < program->symbols.count; i++)
    places[i] = places[leaders[i]];
  program->symbols.count = symbols;
}

// Removes the rows whose places others have taken.
static void compact(const ifc_linking *linking) {
  ifc_program *program = linking->program;
  uint32_t *places[IFC_DOMAIN_PLAIN] = {
      [IFC_DOMAIN_TYPE] = ifc_allocate(program->types.count, sizeof(uint32_t)),
      [IFC_DOMAIN_MEMBER] = ifc_allocate(program->members.count, sizeof(uint32_t)),
      [IFC_DOMAIN_SYMBOL] = ifc_allocate(program->symbols.count, sizeof(uint32_t)),
  };
  compact_types(linking, places[IFC_DOMAIN_TYPE], places[IFC_DOMAIN_MEMBER]);
  compact_symbols(linking, places[IFC_DOMAIN_SYMBOL]);
  ifc_renumber(program, moved_row, places);
  for (int domain = 0; domain < IFC_DOMAIN_PLAIN; domain++)
    ifc_release(places[domain]);
}

static void link_units(ifc_linking *linking, ifc_unrecorded unrecorded) {
  ifc_program *program = linking->program;
  linking->open = ifc_allocate(linking->modules->count, sizeof *linking->open);
  linking->symbol_leaders = identity(program->symbols.count);
  linking->type_leaders = identity(program->types.count);
  linking->struct_groups = ifc_allocate(program->types.count, sizeof *linking->struct_groups);
  for (uint32_t i = 0; i < linking->modules->count; i++)
    linking->open[i] = ifc_check_coverage(linking, i, unrecorded);
  ifc_group_structs(linking);
  ifc_resolve_symbols(linking);
  ifc_bind_aliases(linking);
  ifc_merge_types(linking);
  ifc_rebase_machines(linking);
  compact(linking);
  // Units that are each valid can still close a cycle between them.
  const char *fault = ifc_program_validate(program);
  if (fault)
    ifc_say(linking->console, IFC_FAILURE, (ifc_place){.file = linking->modules->items[0]->path},
            "cannot use the joined program: %s", fault);
  linking->failed |= fault != NULL;
}

bool ifc_join_units(const ifc_modules *modules, ifc_unrecorded unrecorded, ifc_lattice *lattice,
                    ifc_console *console, ifc_program *program) {
  ifc_linking linking = {.modules = modules, .lattice = lattice, .console = console, .program = program};
  ifc_program_init(program, 0);
  ifc_gather_units(&linking);
  ifc_parse_labels(&linking);
  if (!linking.failed)
    link_units(&linking, unrecorded);
  IFC_FREE(linking.units);
  IFC_FREE(linking.symbol_units);
  IFC_FREE(linking.type_units);
  ifc_release(linking.open);
  ifc_release(linking.symbol_leaders);
  ifc_release(linking.type_leaders);
  ifc_release(linking.struct_groups);
  ifc_map_free(&linking.labels);
  return !linking.failed;
}
