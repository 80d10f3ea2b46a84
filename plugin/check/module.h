// SPDX-License-Identifier: GPL-3.0-or-later
// A module is what one link made, or all the objects and archives that have not been linked: its records, and
// what its symbol tables say.
#ifndef IFC_CHECK_MODULE_H
#define IFC_CHECK_MODULE_H

#include "console.h"
#include "record/record.h"

typedef enum ifc_module_kind {
  IFC_MODULE_UNLINKED,
  IFC_MODULE_EXECUTABLE,
  IFC_MODULE_LIBRARY
} ifc_module_kind;

// What a module's tables say about a name.
enum ifc_fact {
  IFC_FACT_LISTED = 1 << 0,  // the symbol table has it, defined or not
  IFC_FACT_DEFINED = 1 << 1, // ... as code or data of this module
  IFC_FACT_TELLING = 1 << 2, // ... of a kind that a unit's record would have: a function or a global variable
  IFC_FACT_STRONG = 1 << 3,  // ... global, and not weak
  IFC_FACT_FOREIGN = 1 << 4, // ... in an archive member without a record
  IFC_FACT_EXPORTED = 1 << 5, // the loader or another module can reach it
  IFC_FACT_SOURCE = 1 << 6,   // it is the name of a source file
  IFC_FACT_NEEDED = 1 << 7,   // it is the name of a library that this module needs
  IFC_FACT_REBOUND = 1 << 8,  // the linker has given it an address that no compiler did, or several
};

typedef struct ifc_section {
  const char *place; // "prog", "libx.a(y.o)"
  ifc_record_cursor bytes;
} ifc_section;

// A function or variable in the symbol table.
typedef struct ifc_listed {
  ifc_name name;
  uint32_t first; // the first that is listed at its address, which may be itself
  uint64_t size;
  bool is_local;
  bool is_clone; // the compiler made it from the one of that name, as it makes "f.part.0"
} ifc_listed;

// Apart from its path, all zeroes is an empty module.
typedef struct ifc_module {
  const char *path, *soname;
  ifc_module_kind kind;
  bool lacks_symbols;   // it has no symbol table
  bool guessed_exports; // it is a debug file, without the dynamic symbols: all global ones count as exported
  bool link_time_optimised;
  bool linker_folds;  // its linker can give equal functions one address
  bool coverage_told; // a library may be part of several programs
  IFC_ARRAY(ifc_section) sections;
  ifc_names names;
  ifc_map facts; // by name
  IFC_ARRAY(ifc_listed) listed;
  ifc_arena storage;
} ifc_module;

typedef IFC_ARRAY(ifc_module *) ifc_modules;

void ifc_module_add_facts(ifc_module *module, const char *name, uint32_t facts);
uint32_t ifc_module_facts(ifc_module *module, const char *name);
// Keeps a copy of the bytes and of the place.
void ifc_module_add_section(ifc_module *module, const char *place, const void *bytes, size_t size);
bool ifc_module_needs(ifc_module *module, const ifc_module *library);
void ifc_module_free(ifc_module *module);

#endif
