// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/twins.h"

static uint64_t with_type(uint64_t hash, const ifc_program *program, uint32_t type) {
  const ifc_type *row = ifc_type_resolved(program, type);
  return ifc_mix(hash, ifc_pair(row->kind, (uint32_t)row->size));
}

static uint64_t hash_of_signature(const ifc_program *program, uint32_t function) {
  const ifc_type *signature = ifc_type_resolved(program, program->symbols.items[function].type);
  uint64_t hash = with_type(signature->member_count, program, signature->target);
  for (uint32_t i = 0; i < signature->member_count; i++)
    hash = with_type(hash, program, program->members.items[signature->first_member + i].type);
  return hash;
}

ifc_map ifc_find_twins(const ifc_program *program, const ifc_machine *machine) {
  ifc_map twins = {0};
  ifc_map firsts = {0};
  IFC_EACH (function, machine->merged) {
    if (!*function)
      continue;
    uint32_t *first = ifc_map_at(&firsts, hash_of_signature(program, *function));
    *first = *first ? *first : *function;
    if (*first == *function || ifc_map_get(&twins, *function))
      continue;
    uint32_t second = ifc_map_get(&twins, *first);
    *ifc_map_at(&twins, *function) = second ? second : *first;
    *ifc_map_at(&twins, *first) = *function;
  }
  ifc_map_free(&firsts);
  return twins;
}

bool ifc_run_in_step(const ifc_program *program, uint32_t a, uint32_t b) {
  const ifc_body *first = &program->bodies.items[program->symbols.items[a].body];
  const ifc_body *second = &program->bodies.items[program->symbols.items[b].body];
  bool same = first->statements.count == second->statements.count;
  for (uint32_t i = 1; same && i < first->statements.count; i++)
    same = first->statements.items[i].operation == second->statements.items[i].operation;
  return same;
}
