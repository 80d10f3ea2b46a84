// SPDX-License-Identifier: GPL-3.0-or-later
// Resolves external symbols by their link names. Where it is not certain which definition a call reaches, all
// the definitions stay, and stay interfaces, as they are when a unit is checked alone.
#include "agree.h"

#include <string.h>

// What holds of an entity if any unit says so.
enum {
  SHARED_FLAGS = IFC_SYMBOL_RETAINED | IFC_SYMBOL_SYSTEM | IFC_SYMBOL_PURE | IFC_SYMBOL_NORETURN |
                 IFC_SYMBOL_ALLOCATES | IFC_SYMBOL_FOLDABLE
};

typedef struct resolver {
  ifc_linking *linking;
  ifc_symbol *symbols;
  ifc_map defined; // by module and link name
  uint32_t *next;  // the next symbol of the same entity
} resolver;

static uint32_t module_number(const resolver *links, uint32_t symbol) {
  return ifc_unit_of_symbol(links->linking, symbol)->module;
}

static uint32_t facts_in(const resolver *links, uint32_t module, uint32_t symbol) {
  return ifc_module_facts(links->linking->modules->items[module],
                          ifc_linking_text(links->linking, links->symbols[symbol].link_name));
}

// A name that a module defines and does not export is its own. Other names belong to the whole program.
static uint64_t entity_of(const resolver *links, uint32_t index) {
  const ifc_symbol *symbol = &links->symbols[index];
  uint32_t module = module_number(links, index);
  uint32_t facts = facts_in(links, module, index);
  bool own = !(facts & IFC_FACT_EXPORTED) &&
             (facts & IFC_FACT_DEFINED || ifc_map_get(&links->defined, ifc_pair(module, symbol->link_name)));
  return ifc_pair((own ? module + 1 : 0) * IFC_SYMBOL_KINDS + symbol->kind, symbol->link_name);
}

// Definitions beat declarations, strong beats weak, and of two declarations the one that says more wins.
static int rank_of(const resolver *links, uint32_t index) {
  const ifc_symbol *symbol = &links->symbols[index];
  const ifc_type *type = ifc_type_resolved(links->linking->program, symbol->type);
  int complete =
      symbol->kind == IFC_SYMBOL_FUNCTION ? !(type->flags & IFC_TYPE_UNPROTOTYPED) : type->size > 0;
  if (ifc_is_linked_definition(symbol))
    return symbol->flags & IFC_SYMBOL_WEAK ? 3 : 4;
  return symbol->body ? 0 : 1 + complete;
}

static bool is_same_place(ifc_position a, ifc_position b) {
  return a.file == b.file && a.line == b.line && a.column == b.column;
}

// Whether a body is certain to be unused, or a mere copy of the winner's.
static bool gives_way(const resolver *links, uint32_t loser, uint32_t winner) {
  const ifc_symbol *lost = &links->symbols[loser];
  const ifc_symbol *won = &links->symbols[winner];
  if (!ifc_is_linked_definition(lost))
    return ifc_is_linked_definition(won) && is_same_place(lost->position, won->position);
  // The loader takes the first module's, weak or not, and a link may never pull in an archive's strong one.
  uint32_t module = module_number(links, loser);
  bool unlinked = links->linking->modules->items[module]->kind == IFC_MODULE_UNLINKED;
  return lost->flags & IFC_SYMBOL_WEAK && !(won->flags & IFC_SYMBOL_WEAK) &&
         module == module_number(links, winner) && !(unlinked && links->linking->open[module]);
}

static void report_rivals(const resolver *links, uint32_t loser, uint32_t winner) {
  ifc_linking *linking = links->linking;
  const ifc_symbol *lost = &links->symbols[loser];
  if ((lost->flags | links->symbols[winner].flags) & IFC_SYMBOL_WEAK)
    return;
  ifc_say(linking->console, IFC_WARNING, ifc_place_of(linking->program, lost->position),
          "'%s' is defined in both '%s' and '%s'; each body is checked, and calls are held to the prototype",
          ifc_linking_text(linking, lost->name), ifc_unit_of_symbol(linking, winner)->source,
          ifc_unit_of_symbol(linking, loser)->source);
}

// Whether the linked files show that other code than the recorded definition runs under this name.
static bool is_replaced(const resolver *links, uint32_t index) {
  uint32_t module = module_number(links, index);
  uint32_t facts = facts_in(links, module, index);
  if (facts & IFC_FACT_REBOUND || (links->symbols[index].flags & IFC_SYMBOL_WEAK && facts & IFC_FACT_STRONG))
    return true;
  if (links->linking->modules->items[module]->kind == IFC_MODULE_UNLINKED || !(facts & IFC_FACT_EXPORTED))
    return false;
  for (uint32_t earlier = 0; earlier < module; earlier++)
    if (!(~facts_in(links, earlier, index) & (IFC_FACT_DEFINED | IFC_FACT_EXPORTED)))
      return true;
  return false;
}

// Whether code that is out of sight could replace the definition.
static bool may_be_replaced(const resolver *links, uint32_t index) {
  const ifc_linking *linking = links->linking;
  const ifc_symbol *symbol = &links->symbols[index];
  uint32_t module = module_number(links, index);
  if (symbol->flags & IFC_SYMBOL_WEAK && linking->open[module])
    return true;
  if (linking->modules->items[module]->kind == IFC_MODULE_UNLINKED)
    return linking->open[module] && symbol->flags & IFC_SYMBOL_REPLACEABLE;
  return facts_in(links, module, index) & IFC_FACT_EXPORTED &&
         linking->modules->items[0]->kind == IFC_MODULE_LIBRARY && symbol->flags & IFC_SYMBOL_REPLACEABLE;
}

static bool is_wrapper(const resolver *links, uint32_t index) {
  return !strncmp(ifc_linking_text(links->linking, links->symbols[index].link_name), "__wrap_",
                  strlen("__wrap_"));
}

static bool is_reachable(const resolver *links, uint32_t index) {
  const ifc_symbol *symbol = &links->symbols[index];
  const char *name = ifc_linking_text(links->linking, symbol->link_name);
  uint32_t module = module_number(links, index);
  // Before the link, nothing tells which of its own names the C library will take from the program.
  bool unlinked = links->linking->modules->items[module]->kind == IFC_MODULE_UNLINKED;
  return links->linking->open[module] || facts_in(links, module, index) & IFC_FACT_EXPORTED ||
         symbol->flags & (IFC_SYMBOL_RETAINED | (unlinked ? IFC_SYMBOL_SYSTEM : 0)) ||
         !strcmp(name, "main") || is_wrapper(links, index);
}

// The linker's --wrap sends calls of `f` to `__wrap_f`, and leaves no other trace.
static bool may_be_wrapped(const resolver *links, uint32_t index) {
  ifc_linking *linking = links->linking;
  const char *wrapper = ifc_arena_format(&linking->console->storage, "__wrap_%s",
                                         ifc_linking_text(linking, links->symbols[index].link_name));
  for (uint32_t i = 0; i < linking->modules->count; i++)
    if (ifc_module_facts(linking->modules->items[i], wrapper) & IFC_FACT_DEFINED)
      return true;
  return false;
}

static void set_flag(ifc_symbol *symbol, unsigned flag, bool set) {
  symbol->flags = (uint16_t)(set ? symbol->flags | flag : symbol->flags & ~flag);
}

static void settle_flags(const resolver *links, uint32_t index, bool defined, bool has_rivals) {
  ifc_symbol *symbol = &links->symbols[index];
  bool function = symbol->kind == IFC_SYMBOL_FUNCTION;
  bool wrapped = function && may_be_wrapped(links, index);
  if (ifc_is_linked_definition(symbol)) {
    bool replaced = has_rivals || wrapped || is_replaced(links, index);
    bool replaceable = replaced || may_be_replaced(links, index);
    set_flag(symbol, IFC_SYMBOL_REBOUND, replaced || is_wrapper(links, index));
    set_flag(symbol, IFC_SYMBOL_EXPORTED, replaceable || is_reachable(links, index));
    set_flag(symbol, IFC_SYMBOL_REPLACEABLE, replaceable && function);
  }
  if (defined || wrapped) // the program's own body decides, not a model
    set_flag(symbol, IFC_SYMBOL_SYSTEM, false);
}

// Without a definition, functions of one link name and different names stay apart. Models and policies go by
// the name, and that is also how a header's inline wrapper calls the function that it wraps.
static uint32_t leader_among_declarations(const resolver *links, uint32_t first, uint32_t index,
                                          uint32_t winner) {
  ifc_name name = links->symbols[index].name;
  if (name == links->symbols[winner].name)
    return winner;
  while (links->symbols[first].name != name || links->symbols[first].body)
    first = links->next[first];
  return first;
}

static void resolve_entity(const resolver *links, uint32_t first) {
  ifc_linking *linking = links->linking;
  ifc_symbol *symbols = links->symbols;
  uint32_t *leaders = linking->symbol_leaders;
  uint32_t winner = first;
  for (uint32_t i = first; i; i = links->next[i])
    winner = rank_of(links, i) > rank_of(links, winner) ? i : winner;
  bool defined = ifc_is_linked_definition(&symbols[winner]);
  bool by_name = symbols[winner].kind == IFC_SYMBOL_FUNCTION && !defined;
  bool has_rivals = false;
  for (uint32_t i = first; i; i = links->next[i]) {
    if (i == winner)
      continue;
    ifc_agree_symbols(linking, winner, i);
    if (!symbols[i].body || gives_way(links, i, winner)) {
      leaders[i] = by_name ? leader_among_declarations(links, first, i, winner) : winner;
      symbols[leaders[i]].flags |= symbols[i].flags & SHARED_FLAGS;
    } else if (ifc_is_linked_definition(&symbols[i])) {
      report_rivals(links, i, winner);
      has_rivals = true;
    }
    // A variable that two modules export, or that one of them copies, is reachable from both.
    if (facts_in(links, module_number(links, i), i) & IFC_FACT_EXPORTED)
      symbols[winner].flags |= IFC_SYMBOL_RETAINED;
  }
  for (uint32_t i = first; i; i = links->next[i]) {
    if (leaders[i] != i)
      continue;
    if (i != winner && !linking->failed)
      ifc_agree_symbols(linking, i, winner);
    settle_flags(links, i, defined, has_rivals);
  }
}

void ifc_resolve_symbols(ifc_linking *linking) {
  uint32_t count = linking->program->symbols.count;
  resolver links = {linking, linking->program->symbols.items,
                    .next = ifc_allocate(count, sizeof *links.next)};
  for (uint32_t i = 1; i < count; i++)
    if (ifc_is_linked_definition(&links.symbols[i]))
      *ifc_map_at(&links.defined, ifc_pair(module_number(&links, i), links.symbols[i].link_name)) = 1;
  ifc_map lasts = {0};
  ifc_indices firsts = {0};
  for (uint32_t i = 1; i < count; i++) {
    if (!links.symbols[i].link_name)
      continue;
    uint32_t *last = ifc_map_at(&lasts, entity_of(&links, i));
    if (*last)
      links.next[*last] = i;
    else
      IFC_PUSH(firsts, i);
    *last = i;
  }
  for (uint32_t i = 0; i < firsts.count; i++)
    resolve_entity(&links, firsts.items[i]);
  IFC_FREE(firsts);
  ifc_map_free(&lasts);
  ifc_map_free(&links.defined);
  ifc_release(links.next);
}
