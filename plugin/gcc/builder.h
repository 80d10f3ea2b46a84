// SPDX-License-Identifier: GPL-3.0-or-later
// Appends values and statements to one body of the flow IR, and turns GCC's operands into them.
#ifndef IFC_GCC_BUILDER_H
#define IFC_GCC_BUILDER_H

#include "unit.h"

#include <initializer_list>

namespace ifc {

using Values = auto_vec<uint32_t, 8>;

// The address of some memory, and the type that it was declared with.
struct Place {
  uint32_t address, type;
};

ifc_operator operator_of(tree_code code);
// Whether a reference leads into memory, and not into a register or a constant.
bool is_in_memory(tree reference);
// The function whose address this is, or null.
tree addressed_function(tree operand);

class Builder {
public:
  Builder(Unit &unit, uint32_t function);
  Builder(const Builder &) = delete;
  ~Builder();

  Unit &unit;
  // These go into each new statement.
  ifc_position position = {};
  unsigned flags = 0;

  ifc_body &body() {
    return unit.program.bodies.items[index];
  }
  uint32_t type_of_value(uint32_t value) {
    return body().values.items[value].type;
  }
  ifc_statement &last_statement() {
    return body().statements.items[body().statements.count - 1];
  }

  uint32_t add_value(ifc_value_kind kind, uint32_t type, uint32_t symbol = 0, int64_t number = 0);
  uint32_t temporary(uint32_t type);
  uint32_t integer(int64_t number, uint32_t type);
  uint32_t address_of_symbol(uint32_t symbol);

  // Each returns `result`.
  uint32_t emit(ifc_operation operation, uint32_t result, const Values &operands, uint32_t type = 0);
  uint32_t emit(ifc_operation operation, uint32_t result, std::initializer_list<uint32_t> operands,
                uint32_t type = 0, int64_t number = 0);
  // A `result` of 0 asks for a new value.
  uint32_t load(Place place, uint32_t result = 0);
  void store(Place place, uint32_t value);
  Place member(Place record, tree field);
  Place element(Place array, tree array_type, uint32_t subscript);
  Place bits(Place whole, int64_t start, int64_t count, uint32_t type);

  // Blocks are filled one after the other.
  void start_block();
  void finish_block(const Values &successors, bool stops);

  // operands.cc. Both emit what it takes to evaluate the operand; `value_of` loads one that is in memory.
  uint32_t value_of(tree operand);
  Place place_of(tree reference);
  // Makes an SSA name that has not been used yet stand for a value.
  void bind(tree name, uint32_t value);
  // Gives `result` the value of an operation on GCC's operands, of which the second and third may be null.
  void compute(uint32_t result, tree_code code, tree first, tree second, tree third);

private:
  uint32_t shared_value(ifc_value_kind kind, uint32_t type, uint32_t symbol, int64_t number);
  uint32_t value_of_name(tree name);
  uint32_t value_of_string(tree string);
  Place place_of_base(tree base);
  Place part_of(Place whole, tree reference);
  uint32_t offset(uint32_t address, uint32_t bytes, uint32_t type);

  uint32_t index;
  ifc_map constants = {}, names = {};
};

} // namespace ifc

#endif
