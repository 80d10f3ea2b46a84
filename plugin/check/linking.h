// SPDX-License-Identifier: GPL-3.0-or-later
// The steps of joining, and what they share. join.c runs them in order.
#ifndef IFC_CHECK_LINKING_H
#define IFC_CHECK_LINKING_H

#include "join.h"
#include "record/rows.h"

typedef struct ifc_unit {
  uint32_t module;
  const char *source;
} ifc_unit;

typedef struct ifc_linking {
  const ifc_modules *modules;
  ifc_lattice *lattice;
  ifc_console *console;
  ifc_program *program;
  IFC_ARRAY(ifc_unit) units;
  ifc_indices symbol_units, type_units; // the unit of each row
  bool *open;                           // for each module: code without a record may use its external symbols
  // For each row, the row that takes its place, which may be itself.
  uint32_t *symbol_leaders, *type_leaders;
  uint32_t *struct_groups; // for each struct or union, the first of those that C counts as the same type
  ifc_map labels;          // by name, plus 1
  bool failed;
} ifc_linking;

// gather.c: puts the tables of all the units end to end.
void ifc_gather_units(ifc_linking *linking);

// coverage.c: looks for code without a record in a module, says so, and returns whether the module is open.
bool ifc_check_coverage(ifc_linking *linking, uint32_t module, ifc_unrecorded unrecorded);

// symbols.c: finds the definition of each external symbol, and what outside code can still reach.
void ifc_resolve_symbols(ifc_linking *linking);

// aliases.c: then deals with the names that the linker has put at one address.
void ifc_bind_aliases(ifc_linking *linking);

// types.c: the first makes the units' definitions of each struct agree, and the second finds the equal types.
void ifc_group_structs(ifc_linking *linking);
void ifc_merge_types(ifc_linking *linking);

// Whether this is the definition that the linker sees, as against a declaration or a body only for inlining.
static inline bool ifc_is_linked_definition(const ifc_symbol *symbol) {
  return symbol->link_name && symbol->flags & IFC_SYMBOL_DEFINED && symbol->flags & IFC_SYMBOL_EXPORTED;
}

static inline const char *ifc_linking_text(const ifc_linking *linking, ifc_name name) {
  return ifc_name_text(&linking->program->names, name);
}

static inline const ifc_unit *ifc_unit_of_symbol(const ifc_linking *linking, uint32_t symbol) {
  return &linking->units.items[linking->symbol_units.items[symbol]];
}

#endif
