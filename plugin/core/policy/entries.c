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

void ifc_apply_entries(ifc_policy *policy, ifc_program *program) {
  if (!policy->entries.count)
    return;
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    ifc_symbol *symbol = &program->symbols.items[i];
    if (!is_exported_definition(symbol))
      continue;
    bool stays = is_entry(policy, program, symbol) || symbol->flags & IFC_SYMBOL_RETAINED ||
                 !strcmp(ifc_name_text(&program->names, symbol->link_name), "main");
    // The line speaks of unseen code, and not of a replacement that is in sight.
    if (!(symbol->flags & IFC_SYMBOL_REBOUND))
      symbol->flags &= (uint16_t) ~(IFC_SYMBOL_REPLACEABLE | (stays ? 0 : IFC_SYMBOL_EXPORTED));
  }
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
