// SPDX-License-Identifier: GPL-3.0-or-later
#include "groups.h"

static ifc_modules with_libraries(const ifc_modules *modules, uint32_t root, bool *grouped) {
  ifc_modules group = {0};
  bool *taken = ifc_allocate(modules->count, sizeof *taken);
  IFC_PUSH(group, modules->items[root]);
  taken[root] = grouped[root] = true;
  for (uint32_t user = 0; user < group.count; user++)
    for (uint32_t i = 0; i < modules->count; i++)
      if (!taken[i] && ifc_module_needs(group.items[user], modules->items[i])) {
        IFC_PUSH(group, modules->items[i]);
        taken[i] = grouped[i] = true;
      }
  ifc_release(taken);
  return group;
}

static bool is_needed(const ifc_modules *modules, const ifc_module *library) {
  for (uint32_t i = 0; i < modules->count; i++)
    if (ifc_module_needs(modules->items[i], library))
      return true;
  return false;
}

ifc_groups ifc_group_modules(const ifc_modules *modules) {
  ifc_groups groups = {0};
  bool *grouped = ifc_allocate(modules->count, sizeof *grouped);
  for (uint32_t i = 0; i < modules->count; i++)
    if (!is_needed(modules, modules->items[i]))
      IFC_PUSH(groups, with_libraries(modules, i, grouped));
  // What is left needs itself, through other libraries.
  for (uint32_t i = 0; i < modules->count; i++)
    if (!grouped[i])
      IFC_PUSH(groups, with_libraries(modules, i, grouped));
  ifc_release(grouped);
  return groups;
}

void ifc_groups_free(ifc_groups *groups) {
  for (uint32_t i = 0; i < groups->count; i++)
    IFC_FREE(groups->items[i]);
  IFC_FREE(*groups);
}
