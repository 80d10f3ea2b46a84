// SPDX-License-Identifier: GPL-3.0-or-later
// Reads the records of a program's modules, and puts their tables end to end.
#define _XOPEN_SOURCE 700
#include "linking.h"

#include "renumber.h"
#include "report/path.h"

#include <unistd.h>

typedef struct arrival {
  ifc_linking *linking;
  const char *working_directory;
  ifc_program unit;
  ifc_origin origin;
  ifc_name *names, *files; // the joined program's for each of the unit's, once they are known
  ifc_arena storage;
} arrival;

static bool exists(arrival *next, const char *path) {
  return access(ifc_path_resolve(&next->storage, next->linking->console->source_root, path), F_OK) == 0;
}

// Units spell one header in many ways. This is the way from the working directory.
static const char *file_name(arrival *next, const char *file) {
  const char *directory = next->origin.directory;
  const char *path = ifc_path_resolve(&next->storage, directory, file);
  // A prefix map turns an absolute name into one that starts from the top, not from the unit's directory.
  if (*directory != '/' && !exists(next, path) && exists(next, file))
    path = ifc_path_resolve(&next->storage, "", file);
  return ifc_path_from(next->working_directory, path);
}

static uint32_t place_of_row(void *context, enum ifc_domain domain, uint32_t old) {
  arrival *next = context;
  ifc_program *program = next->linking->program;
  switch (domain) {
  case IFC_DOMAIN_ANNOTATION:
    return program->annotations.count - 1 + old;
  case IFC_DOMAIN_TYPE:
    return program->types.count - 1 + old;
  case IFC_DOMAIN_MEMBER:
    return program->members.count - 1 + old;
  case IFC_DOMAIN_SYMBOL:
    return program->symbols.count - 1 + old;
  default: {
    ifc_name *name = domain == IFC_DOMAIN_FILE ? &next->files[old] : &next->names[old];
    const char *text = ifc_name_text(&next->unit.names, old);
    if (!*name)
      *name = ifc_name_of(&program->names, domain == IFC_DOMAIN_FILE ? file_name(next, text) : text);
    return *name;
  }
  }
}

#define APPEND_ROWS(table, more)                                                                             \
  for (uint32_t row = 1; row < (more).count; row++)                                                          \
  IFC_PUSH(table, (more).items[row])

static void add_unit(arrival *next, uint32_t module) {
  ifc_linking *linking = next->linking;
  ifc_program *program = linking->program;
  ifc_program *unit = &next->unit;
  next->names = ifc_allocate(unit->names.texts.count + 1, sizeof *next->names);
  next->files = ifc_allocate(unit->names.texts.count + 1, sizeof *next->files);
  ifc_renumber(unit, place_of_row, next);
  ifc_release(next->names);
  ifc_release(next->files);
  APPEND_ROWS(program->annotations, unit->annotations);
  APPEND_ROWS(program->types, unit->types);
  APPEND_ROWS(program->members, unit->members);
  APPEND_ROWS(program->symbols, unit->symbols);
  ifc_name source = ifc_name_of(&program->names, file_name(next, next->origin.source));
  ifc_machine machine = unit->machines.items[0];
  machine.source = source;
  machine.first_body = program->bodies.count;
  machine.body_count = unit->bodies.count - 1;
  IFC_PUSH(program->machines, machine);
  for (uint32_t i = 1; i < unit->bodies.count; i++) {
    uint32_t body = IFC_PUSH(program->bodies, unit->bodies.items[i]);
    if (unit->bodies.items[i].function)
      program->symbols.items[unit->bodies.items[i].function].body = body;
  }
  unit->bodies.count = unit->machines.count = 0; // they have moved

  uint32_t index = IFC_PUSH(linking->units, (ifc_unit){module, ifc_linking_text(linking, source)});
  while (linking->symbol_units.count < program->symbols.count)
    IFC_PUSH(linking->symbol_units, index);
  while (linking->type_units.count < program->types.count)
    IFC_PUSH(linking->type_units, index);
}

// Returns null, or why the record cannot be used. One object may come twice, say alone and in an archive.
static const char *read_unit(arrival *next, uint32_t module, ifc_record_cursor *cursor, ifc_map *seen) {
  const uint8_t *start = cursor->next;
  const char *failure = ifc_record_read(cursor, &next->unit, &next->origin);
  if (failure)
    return failure;
  uint32_t *pointer_size = &next->linking->program->pointer_size;
  if (!*pointer_size)
    *pointer_size = next->unit.pointer_size;
  if (*pointer_size != next->unit.pointer_size)
    failure = "it is for another target than the units before it; check each target by itself";
  else if (!(*ifc_map_at(seen, ifc_mix(ifc_hash_bytes(start, (size_t)(cursor->next - start)), module)))++)
    add_unit(next, module);
  ifc_program_free(&next->unit);
  return failure;
}

void ifc_gather_units(ifc_linking *linking) {
  arrival next = {.linking = linking};
  next.working_directory = ifc_path_working_directory(&next.storage);
  ifc_map seen = {0};
  for (uint32_t index = 0; index < linking->modules->count; index++) {
    const ifc_module *module = linking->modules->items[index];
    for (uint32_t i = 0; i < module->sections.count; i++) {
      ifc_section section = module->sections.items[i];
      const char *failure = NULL;
      unsigned number = 0;
      for (; !failure && ifc_record_more(&section.bytes); number++)
        failure = read_unit(&next, index, &section.bytes, &seen);
      if (failure)
        ifc_say(linking->console, IFC_FAILURE, (ifc_place){.file = section.place}, "cannot use record %u: %s",
                number, failure);
      linking->failed |= failure != NULL;
    }
  }
  ifc_map_free(&seen);
  ifc_arena_free(&next.storage);
}
