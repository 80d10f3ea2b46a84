// SPDX-License-Identifier: GPL-3.0-or-later
// `entry` lines: unseen code uses only the symbols that they name, and replaces none.
#include "policy/directive.h"
#include "policy/nearest.h"
#include "policy/spelling.h"

#include <string.h>

static bool is_exported_definition(const ifc_symbol *symbol) {
  return symbol->link_name && symbol->flags & IFC_SYMBOL_DEFINED && symbol->flags & IFC_SYMBOL_EXPORTED;
}

static bool is_entry(ifc_policy *policy, const ifc_program *program, const ifc_symbol *symbol) {
  bool found = false;
  for (uint32_t i = 0; i < policy->entries.count; i++) {
    ifc_listed_name *entry = &policy->entries.items[i];
    if (ifc_pattern_matches(entry->pattern, ifc_name_text(&program->names, symbol->name)) ||
        ifc_pattern_matches(entry->pattern, ifc_name_text(&program->names, symbol->link_name)))
      found = entry->matched = true;
  }
  return found;
}

// How many definitions may answer to each link name. The linker's --wrap makes `__wrap_f` one for `f`.
static ifc_map count_definitions(ifc_program *program) {
  ifc_map counts = {0};
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    if (!is_exported_definition(symbol))
      continue;
    ++*ifc_map_at(&counts, symbol->link_name);
    const char *name = ifc_name_text(&program->names, symbol->link_name);
    const char *wrapped = ifc_without_prefix(name, "__wrap_");
    if (wrapped != name) {
      ++*ifc_map_at(&counts, symbol->link_name);
      ++*ifc_map_at(&counts, ifc_name_of(&program->names, wrapped));
    }
  }
  return counts;
}

void ifc_apply_entries(ifc_policy *policy, ifc_program *program) {
  if (!policy->entries.count)
    return;
  ifc_map definitions = count_definitions(program);
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    ifc_symbol *symbol = &program->symbols.items[i];
    if (!is_exported_definition(symbol))
      continue;
    bool stays = is_entry(policy, program, symbol) || symbol->flags & IFC_SYMBOL_RETAINED ||
                 !strcmp(ifc_name_text(&program->names, symbol->link_name), "main");
    // The line speaks of unseen code, and not of a replacement that is in sight.
    if (ifc_map_get(&definitions, symbol->link_name) == 1)
      symbol->flags &= (uint16_t) ~(IFC_SYMBOL_REPLACEABLE | (stays ? 0 : IFC_SYMBOL_EXPORTED));
  }
  ifc_map_free(&definitions);
}

void ifc_check_entries(ifc_policy *policy, const ifc_program *program) {
  for (uint32_t i = 0; i < policy->entries.count && !ifc_problems_full(&policy->problems); i++) {
    const ifc_listed_name *entry = &policy->entries.items[i];
    if (entry->matched)
      continue;
    ifc_nearest nearest = {.word = entry->pattern};
    for (uint32_t j = 1; j < program->symbols.count; j++)
      if (program->symbols.items[j].flags & IFC_SYMBOL_DEFINED &&
          strcmp(ifc_name_text(&program->names, program->symbols.items[j].link_name), entry->pattern) != 0)
        ifc_nearest_offer(&nearest, ifc_name_text(&program->names, program->symbols.items[j].link_name));
    IFC_COMPLAIN(&policy->problems, entry->place,
                 "'%s' matches nothing: the program exports no such symbol%s", entry->pattern,
                 ifc_problems_hint(&policy->problems, nearest.best, ""));
  }
}
