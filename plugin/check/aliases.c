// SPDX-License-Identifier: GPL-3.0-or-later
// Names that the records keep apart and that the symbol table puts at one address: by `--defsym`, a linker
// script, a symbol version, or an alias that only its own unit knows of.
#include "agree.h"

typedef struct binder {
  ifc_linking *linking;
  ifc_symbol *symbols;
  ifc_map leaders; // by module, from 1, and link name; under module 0, the declarations that nothing defines
} binder;

static uint32_t final_leader(const binder *names, uint32_t symbol) {
  while (names->linking->symbol_leaders[symbol] != symbol)
    symbol = names->linking->symbol_leaders[symbol];
  return symbol;
}

static bool is_defined(const binder *names, uint32_t symbol) {
  return names->symbols[symbol].flags & IFC_SYMBOL_DEFINED;
}

// What the records call by a name of the module's symbol table; 0 if nothing.
static uint32_t symbol_named(const binder *names, uint32_t number, const ifc_listed *listed) {
  const ifc_module *module = names->linking->modules->items[number];
  uint32_t facts = ifc_map_get(&module->facts, listed->name);
  // A static function may have the name of an external one.
  if (listed->is_clone ||
      (listed->is_local && (facts & IFC_FACT_STRONG || module->kind == IFC_MODULE_UNLINKED)))
    return 0;
  ifc_name name = ifc_name_of(&names->linking->program->names, ifc_name_text(&module->names, listed->name));
  uint32_t symbol = ifc_map_get(&names->leaders, ifc_pair(number + 1, name));
  if (!symbol && facts & IFC_FACT_EXPORTED)
    symbol = ifc_map_get(&names->leaders, ifc_pair(0, name));
  return final_leader(names, symbol);
}

// The table does not tell which of two bodies is the one at that address.
static void bind_functions(const binder *names, uint32_t other, uint32_t definition) {
  ifc_linking *linking = names->linking;
  ifc_symbol *symbols = names->symbols;
  ifc_agree_symbols(linking, other, definition);
  symbols[definition].flags |= IFC_SYMBOL_EXPORTED | IFC_SYMBOL_REBOUND;
  if (!is_defined(names, other))
    return;
  symbols[other].flags |= IFC_SYMBOL_EXPORTED | IFC_SYMBOL_REPLACEABLE | IFC_SYMBOL_REBOUND;
  symbols[definition].flags |= IFC_SYMBOL_REPLACEABLE;
  ifc_say(linking->console, IFC_WARNING, ifc_place_of(linking->program, symbols[other].position),
          "the linker has given '%s' and '%s' one address; each body is checked, and calls are held to the "
          "prototype",
          ifc_linking_text(linking, symbols[other].name),
          ifc_linking_text(linking, symbols[definition].name));
}

static void bind(const binder *names, uint32_t other, uint32_t definition) {
  ifc_symbol *symbols = names->symbols;
  if (symbols[other].kind != symbols[definition].kind)
    return;
  ifc_agree_symbols(names->linking, definition, other);
  if (symbols[other].kind == IFC_SYMBOL_FUNCTION) {
    bind_functions(names, other, definition);
    return;
  }
  names->linking->symbol_leaders[other] = definition;
  if (symbols[other].flags & IFC_SYMBOL_DEFINED)
    symbols[definition].flags |= symbols[other].flags & (IFC_SYMBOL_EXPORTED | IFC_SYMBOL_FOLDABLE);
}

static void bind_module(const binder *names, uint32_t number) {
  const ifc_module *module = names->linking->modules->items[number];
  const ifc_listed *listed = module->listed.items;
  // For each address, the first of its names that a record defines, from 1.
  uint32_t *defined = ifc_allocate(module->listed.count, sizeof *defined);
  for (uint32_t i = module->listed.count; i--;)
    if (is_defined(names, symbol_named(names, number, &listed[i])))
      defined[listed[i].first] = i + 1;
  for (uint32_t i = 0; i < module->listed.count; i++) {
    if (!defined[listed[i].first])
      continue;
    const ifc_listed *chosen = &listed[defined[listed[i].first] - 1];
    uint32_t definition = symbol_named(names, number, chosen);
    uint32_t other = symbol_named(names, number, &listed[i]);
    bool equal_code = (module->linker_folds || module->link_time_optimised) &&
                      listed[i].size == chosen->size && is_defined(names, other);
    if (other && other != definition && !equal_code)
      bind(names, other, definition);
  }
  ifc_release(defined);
}

void ifc_bind_aliases(ifc_linking *linking) {
  uint32_t count = linking->program->symbols.count;
  binder names = {.linking = linking, .symbols = linking->program->symbols.items};
  for (uint32_t i = 1; i < count; i++) {
    ifc_name name = names.symbols[i].link_name;
    if (!name)
      continue;
    // A body that is only for inlining must not stand for the definition.
    uint32_t leader = linking->symbol_leaders[i];
    uint32_t *known = ifc_map_at(&names.leaders, ifc_pair(ifc_unit_of_symbol(linking, i)->module + 1, name));
    if (!is_defined(&names, *known) ||
        (names.symbols[*known].flags & IFC_SYMBOL_WEAK && is_defined(&names, leader)))
      *known = leader;
    if (!is_defined(&names, leader))
      *ifc_map_at(&names.leaders, ifc_pair(0, name)) = leader;
  }
  for (uint32_t i = 0; i < linking->modules->count; i++)
    bind_module(&names, i);
  for (uint32_t i = 1; i < count; i++)
    linking->symbol_leaders[i] = final_leader(&names, i);
  ifc_map_free(&names.leaders);
}
