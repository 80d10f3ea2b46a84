// SPDX-License-Identifier: GPL-3.0-or-later
#include "module.h"

#include "report/path.h"

#include <string.h>

void ifc_module_add_facts(ifc_module *module, const char *name, uint32_t facts) {
  if (name && *name && facts)
    *ifc_map_at(&module->facts, ifc_name_of(&module->names, name)) |= facts;
}

uint32_t ifc_module_facts(ifc_module *module, const char *name) {
  return ifc_map_get(&module->facts, ifc_name_of(&module->names, name));
}

void ifc_module_add_section(ifc_module *module, const char *place, const void *bytes, size_t size) {
  const uint8_t *copy = memcpy(ifc_arena_allocate(&module->storage, size), bytes, size);
  IFC_PUSH(module->sections,
           (ifc_section){ifc_arena_format(&module->storage, "%s", place), {copy, copy + size}});
}

bool ifc_module_needs(ifc_module *module, const ifc_module *library) {
  const char *name = library->soname ? library->soname : library->path;
  return library->kind == IFC_MODULE_LIBRARY &&
         ifc_module_facts(module, ifc_path_name(name)) & IFC_FACT_NEEDED;
}

void ifc_module_free(ifc_module *module) {
  IFC_FREE(module->sections);
  IFC_FREE(module->listed);
  ifc_names_free(&module->names);
  ifc_map_free(&module->facts);
  ifc_arena_free(&module->storage);
}
