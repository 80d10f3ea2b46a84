// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the code of a module that has no record, by comparing its symbol table with what its records define.
// That code is not checked, and nothing tells which symbols it uses.
#include "linking.h"

#include "report/path.h"

#include <string.h>

enum { MOST_NAMES_SHOWN = 6 };

// What the module's records say about a name.
enum { HAS_DEFINITION = 1 << 0, HAS_STRONG_DEFINITION = 1 << 1, IS_WANTED = 1 << 2, IS_SOURCE = 1 << 3 };

typedef struct name_list {
  const char *text;
  uint32_t count;
} name_list;

// What the start-up files, the linker, libgcc and instrumentation add to any program. '*' ends a prefix.
// clang-format off
static const char *const toolchain_symbols[] = {
    "__*", "_start", "_init", "_fini", "_dl_relocate_static_pie", "_IO_stdin_used", "_fp_hw", "data_start",
    "deregister_tm_clones", "register_tm_clones", "frame_dummy", "call_weak_fn", "set_fast_math",
    "_DYNAMIC", "_GLOBAL_*", "_edata", "_end", "_etext", "_bss_end__", "edata", "end", "etext",
    "atexit", "at_quick_exit", "pthread_atfork", "_sub_I_*", "_sub_D_*", "_ZGV*",
    "has_cpu_feature", "set_cpu_feature", "get_available_features", "get_amd_cpu", "get_intel_cpu", NULL};
// clang-format on
static const char *const toolchain_sources[] = {"crt*",     "Scrt1.o",   "rcrt1.o", "gcrt1.o",
                                                "atexit.*", "cpuinfo.o", NULL};

static bool is_among(const char *name, const char *const *patterns) {
  for (; *patterns; patterns++) {
    size_t length = strcspn(*patterns, "*");
    if (!strncmp(name, *patterns, length) && ((*patterns)[length] || !name[length]))
      return true;
  }
  return false;
}

static void add_name(ifc_arena *arena, name_list *list, const char *name) {
  if (list->count++ < MOST_NAMES_SHOWN)
    list->text = list->text ? ifc_arena_format(arena, "%s, '%s'", list->text, name)
                            : ifc_arena_format(arena, "'%s'", name);
}

static const char *text_of(ifc_arena *arena, name_list list) {
  if (list.count <= MOST_NAMES_SHOWN)
    return list.text;
  return ifc_arena_format(arena, "%s and %u more", list.text, (unsigned)list.count - MOST_NAMES_SHOWN);
}

// The symbol table's names have lost their suffixes in the same way.
static void note(ifc_module *module, ifc_map *recorded, const char *name, uint32_t what) {
  if (what)
    *ifc_map_at(recorded, ifc_name_of_bytes(&module->names, name,
                                            what == IS_SOURCE ? strlen(name) : strcspn(name, "@."))) |= what;
}

static ifc_map recorded_names(const ifc_linking *linking, uint32_t number) {
  ifc_module *module = linking->modules->items[number];
  ifc_map recorded = {0};
  for (uint32_t i = 0; i < linking->units.count; i++)
    if (linking->units.items[i].module == number)
      note(module, &recorded, ifc_path_name(linking->units.items[i].source), IS_SOURCE);
  for (uint32_t i = 1; i < linking->program->symbols.count; i++) {
    const ifc_symbol *symbol = &linking->program->symbols.items[i];
    if (symbol->kind < IFC_SYMBOL_STATIC || ifc_unit_of_symbol(linking, i)->module != number)
      continue;
    bool weak = symbol->flags & IFC_SYMBOL_WEAK;
    uint32_t what = weak || symbol->flags & IFC_SYMBOL_SYSTEM ? 0 : IS_WANTED;
    if (ifc_is_linked_definition(symbol))
      what = HAS_DEFINITION | (weak ? 0 : HAS_STRONG_DEFINITION);
    else if (!symbol->link_name)
      what = HAS_DEFINITION;
    else if (symbol->body)
      what = 0;
    note(module, &recorded, ifc_linking_text(linking, symbol->link_name ? symbol->link_name : symbol->name),
         what);
  }
  return recorded;
}

// A record has only one of the names that an alias or a symbol version gives to a definition.
static void note_aliases(const ifc_module *module, ifc_map *recorded) {
  const ifc_listed *listed = module->listed.items;
  bool *has_record = ifc_allocate(module->listed.count, sizeof *has_record); // by the first at an address
  IFC_EACH (each, module->listed)
    has_record[each->first] |= ifc_map_get(recorded, each->name) & HAS_DEFINITION;
  for (uint32_t i = 0; i < module->listed.count; i++)
    if (listed[i].first != i && has_record[listed[i].first]) {
      *ifc_map_at(recorded, listed[i].name) |= HAS_DEFINITION | HAS_STRONG_DEFINITION;
      *ifc_map_at(recorded, listed[listed[i].first].name) |= HAS_DEFINITION | HAS_STRONG_DEFINITION;
    }
  ifc_release(has_record);
}

static bool lacks_record(const ifc_module *module, const char *name, uint32_t facts, uint32_t recorded) {
  if (facts & IFC_FACT_FOREIGN)
    return true;
  bool toolchain = is_among(name, toolchain_symbols);
  if (facts & IFC_FACT_STRONG && !(recorded & HAS_STRONG_DEFINITION) && !toolchain)
    return true;
  if (recorded & HAS_DEFINITION)
    return false;
  if (facts & IFC_FACT_TELLING && !toolchain)
    return true;
  // What a unit calls and no table lists has been inlined from a unit without a record.
  bool inlined = module->link_time_optimised && !(facts & IFC_FACT_LISTED);
  return recorded & IS_WANTED && (facts & IFC_FACT_DEFINED || inlined) &&
         !is_among(name, (const char *const[]){"__start_*", "__stop_*", "__real_*", NULL});
}

static void report(ifc_linking *linking, const ifc_module *module, ifc_unrecorded unrecorded,
                   name_list symbols, name_list sources) {
  ifc_severity severity = ifc_unrecorded_severity(unrecorded);
  ifc_console *console = linking->console;
  ifc_place place = {.file = module->path};
  if (module->lacks_symbols)
    ifc_say(console, severity, place, "without a symbol table, nothing shows that all its code has records");
  else
    ifc_say(console, severity, place, "code without a record is not checked: %s",
            text_of(&console->storage, symbols));
  if (unrecorded == IFC_UNRECORDED_TRUST)
    return;
  if (sources.count)
    ifc_say(console, IFC_NOTE, place, "there is no record for %s", text_of(&console->storage, sources));
  ifc_say(
      console, IFC_NOTE, place,
      "such code could use any external symbol, so they all stay public interfaces; if it uses none, pass "
      "'--unrecorded=trust'");
}

bool ifc_check_coverage(ifc_linking *linking, uint32_t number, ifc_unrecorded unrecorded) {
  ifc_module *module = linking->modules->items[number];
  ifc_arena *arena = &linking->console->storage;
  ifc_map recorded = recorded_names(linking, number);
  note_aliases(module, &recorded);
  name_list symbols = {0};
  name_list sources = {0};
  name_list wanted = {0};
  for (ifc_name name = 1; name <= module->names.texts.count; name++) {
    const char *text = ifc_name_text(&module->names, name);
    uint32_t facts = ifc_map_get(&module->facts, name);
    uint32_t said = ifc_map_get(&recorded, name);
    if (lacks_record(module, text, facts, said))
      add_name(arena, &symbols, text);
    else if (said == IS_WANTED)
      add_name(arena, &wanted, text);
    if (facts & IFC_FACT_SOURCE && !(said & IS_SOURCE) && !is_among(text, toolchain_sources))
      add_name(arena, &sources, text);
  }
  bool has_main = ifc_map_get(&recorded, ifc_name_of(&module->names, "main")) & HAS_STRONG_DEFINITION;
  ifc_map_free(&recorded);

  bool incomplete = symbols.count || module->lacks_symbols;
  bool open = (incomplete && unrecorded != IFC_UNRECORDED_TRUST) ||
              (module->kind == IFC_MODULE_UNLINKED && !has_main);
  if (module->coverage_told)
    return open;
  module->coverage_told = true;
  if (incomplete)
    report(linking, module, unrecorded, symbols, sources);
  if (module->kind == IFC_MODULE_UNLINKED && !open && wanted.count)
    ifc_say(linking->console, IFC_NOTE, IFC_NOWHERE,
            "the objects define 'main', so they count as the whole program, and %s as from libraries",
            text_of(arena, wanted));
  if (module->guessed_exports && module->kind == IFC_MODULE_EXECUTABLE)
    ifc_say(
        linking->console, IFC_NOTE, (ifc_place){.file = module->path},
        "a debug file does not show which symbols are exported, so all global ones stay public interfaces");
  return open;
}
