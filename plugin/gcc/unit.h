// SPDX-License-Identifier: GPL-3.0-or-later
// The flow IR of the unit being compiled, and the rows that stand for GCC's types and declarations.
#ifndef IFC_GCC_UNIT_H
#define IFC_GCC_UNIT_H

#include "marks.h"
#include "roots.h"

namespace ifc {

class Unit {
public:
  Unit();
  Unit(const Unit &) = delete;
  ~Unit();

  ifc_program program;

  // survey.cc. Takes down all that GCC is about to simplify, and lowers the static initialisers.
  void survey();
  // Whether a lexical block is inside IFC_UNCHECKED, and whether it is the very block of an IFC_CALL: as the
  // statement flags UNCHECKED and BLACK_BOX.
  unsigned flags_of_block(tree block) const;
  // The nested function that the trampoline at this address leads to, or null.
  tree trampoline_target(tree address) const;
  // The same for a field of a frame that holds the address of a trampoline on the heap.
  tree heap_trampoline_in(tree reference) const;
  // The static variable in which a nested function's trampolines leave its chain, or 0 if it has none.
  uint32_t chain_store(tree function) const;

  // types.cc
  uint32_t type_of(tree type);
  uint32_t pointer_to(uint32_t type);
  // The row of a field, or 0 if it is not among its struct's members.
  uint32_t member_of(tree field);

  // symbols.cc
  uint32_t symbol_of(tree decl);
  // These two add no row, and give 0 for what has none.
  uint32_t known_symbol(const_tree decl) const {
    return symbols.get(decl);
  }
  uint32_t known_member(const_tree field) const {
    return members.get(field);
  }
  // A symbol for something that has no declaration.
  uint32_t add_artificial(ifc_symbol_kind kind, uint32_t type, uint32_t owner);
  // A function with no body and no prototype, for effects that nothing describes.
  uint32_t opaque_function(const char *name);
  // The one static variable of this name that stands for the state of a run-time library.
  uint32_t runtime_state(const char *name);
  // The declaration of a function symbol, or null.
  tree function_of(uint32_t symbol) const;
  ifc_symbol &symbol(uint32_t index) {
    return program.symbols.items[index];
  }

  // unit.cc
  ifc_name name_of(const char *text);
  ifc_name name_of(tree identifier);
  ifc_position position_of(location_t location);
  location_t location_of(const ifc_position &position) const {
    return locations[position.handle];
  }

private:
  // unit.cc. Adds to an annotation, or to a new one for 0, what a node's marks say of a slot and it does not
  // say yet. Returns the annotation, 0 if it is still empty.
  uint32_t add_format(uint32_t annotation, location_t location);
  uint32_t add_marks(uint32_t annotation, tree node, int slot, location_t fallback);

  // types.cc
  struct PendingType {
    tree type;
    uint32_t row;
  };
  uint32_t reserve_type(tree type);
  void complete_types();
  void describe_type(tree type, uint32_t row);
  ifc_type structure_of(tree type);
  ifc_type record_type(tree record);
  ifc_type function_type(tree type, tree function);
  uint32_t type_of_function(tree function);
  uint32_t field_annotation(tree field);

  // symbols.cc
  uint32_t describe_symbol(tree decl);
  uint32_t add_alias(tree alias, uint32_t target);
  uint32_t annotation_of(tree decl, uint32_t annotation);

  // survey.cc
  tree local_behind(tree field) const;
  void survey_blocks(tree outermost);
  void survey_local(tree decl);

  void survey_statement(gimple *statement);
  void survey_operand(tree operand);

  TreeMap types, members, symbols, block_flags, trampolines, chain_stores;
  ifc_map pointer_types = {}, linked_symbols = {}, named_artificials = {}, file_names = {},
          locals_by_location = {};
  auto_vec<PendingType> pending_types;
  auto_vec<tree> declarations;    // by symbol; null for an artificial one
  auto_vec<tree> locals;          // those with marks
  auto_vec<location_t> locations; // by handle, which is too narrow to be one
  location_t last_location = UNKNOWN_LOCATION;
  ifc_position last_position = {};
};

// A size or offset, or `otherwise` if it is not a constant that the IR can hold.
int64_t bits_or(tree bits, int64_t otherwise);

} // namespace ifc

#endif
