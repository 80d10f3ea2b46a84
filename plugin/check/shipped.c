// SPDX-License-Identifier: GPL-3.0-or-later
#include "shipped.h"

#include <string.h>

static void read_all(ifc_libraries *libraries) {
  ifc_arena arena = {0};
  libraries->none = ifc_policy_new();
  for (const char *name = NULL; (name = ifc_next_shipped_policy(name));) {
    const char *line = ifc_arena_format(&arena, "use %s", name);
    ifc_library library = {name, ifc_policy_new()};
    (void)ifc_policy_read_bytes(library.policy, name, line, strlen(line));
    IFC_PUSH(libraries->all, library);
  }
  ifc_arena_free(&arena);
}

const ifc_library *ifc_library_of(ifc_libraries *libraries, const ifc_program *program, uint32_t function,
                                  bool or_labels) {
  const ifc_symbol *symbol = &program->symbols.items[function];
  const char *name = ifc_name_text(&program->names, symbol->name);
  if (symbol->kind != IFC_SYMBOL_FUNCTION || !(symbol->flags & IFC_SYMBOL_SYSTEM))
    return NULL;
  if (!libraries->none)
    read_all(libraries);
  if (ifc_policy_model(libraries->none, name, true))
    return NULL;
  IFC_EACH (library, libraries->all)
    if (ifc_policy_model(library->policy, name, true) ||
        (or_labels && ifc_policy_mentions(library->policy, name)))
      return library;
  return NULL;
}

void ifc_libraries_free(ifc_libraries *libraries) {
  IFC_EACH (library, libraries->all)
    ifc_policy_free(library->policy);
  if (libraries->none)
    ifc_policy_free(libraries->none);
  IFC_FREE(libraries->all);
}
