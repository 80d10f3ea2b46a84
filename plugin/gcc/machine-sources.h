// SPDX-License-Identifier: GPL-3.0-or-later
// Leads back from optimised code to the flow IR: from a location to its statements, and from a memory
// reference to what it names.
#ifndef IFC_GCC_MACHINE_SOURCES_H
#define IFC_GCC_MACHINE_SOURCES_H

#include "unit.h"

namespace ifc {

class Sources {
public:
  Sources(Unit &unit, ifc_machine &machine);
  Sources(const Sources &) = delete;
  ~Sources();

  // Just before a function becomes RTL: notes the statement of each memory reference.
  void start_function(function *code);
  uint32_t locus_of(location_t location);
  // The symbol of a declaration, or of the one that it is a clone or an inlined copy of; or 0.
  uint32_t symbol_of(tree decl) const;
  // Sets the flags, the access, the symbol and the member of a load or store.
  void describe(rtx memory, ifc_instruction &access);

private:
  struct Statement {
    uint32_t function, number;
    uint32_t next; // with the same location
  };
  struct Copy {
    uint32_t function, caller;
  };
  Copy copy_around(tree block);
  uint32_t locus_in(Copy copy, location_t point);
  void describe_variable(tree variable, ifc_instruction &access) const;

  Unit &unit;
  ifc_machine &machine;
  uint32_t self = 0;
  auto_vec<Statement> statements;
  auto_vec<Copy> copies;
  ifc_map first_statements = {}; // by location
  ifc_map loci = {};             // by location and caller
  ifc_map copy_numbers = {};     // by block, from 1
  ifc_map accesses = {};         // by memory reference: its locus
  tree references;               // holds those, so that no other tree gets the address of one
  location_t last_location = UNKNOWN_LOCATION;
  uint32_t last_locus = 0;
};

} // namespace ifc

#endif
