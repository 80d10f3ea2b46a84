// SPDX-License-Identifier: GPL-3.0-or-later
// Lowers code to the flow IR: a function in SSA form, or the initialisers of static variables. GCC's own form
// of either is left as it is.
#ifndef IFC_GCC_BODY_H
#define IFC_GCC_BODY_H

#include "builder.h"
#include "patterns.h"

namespace ifc {

void lower_function(Unit &unit, function *code);
// The variable whose `cleanup` function this statement calls, or null.
tree cleaned_variable(const gimple *statement);

class Body : Builder {
public:
  Body(Unit &unit, function *code);
  ~Body();
  void lower();

private:
  // body.cc: blocks and the control flow between them
  void number_blocks();
  void find_black_boxes();
  void receive_parameters();
  void lower_block(basic_block block);
  void lower_phi(gphi *phi);
  void locate(gimple_stmt_iterator at);
  ifc_operator list_cases(gswitch *choice, Values &successors, Values &operands);
  void leave_block(basic_block block);

  // cleanups.cc
  uint32_t split_at_cleanups(basic_block block, uint32_t number);
  void enter_cleanup(tree variable);
  void lower_cleanups();

  // statements.cc
  void find_returned_values();
  void lower_statement(gimple *statement);
  void lower_assignment(gassign *assignment);
  bool lower_masked_load(tree target, tree source);
  void lower_assembly(gasm *assembly);
  // A statement writes `target` in three steps: it asks for the value to compute, which gets the type of its
  // source if it has no declaration; it computes that value; and it delivers it.
  uint32_t result_for(tree target, uint32_t source_type = 0);
  void deliver(tree target, uint32_t value);
  void assign(tree target, uint32_t value);
  void return_from_memory();

  // calls.cc
  void lower_call(gcall *call);
  void call_printer(gcall *call, tree printer);
  bool lower_builtin(gcall *call);
  void lower_internal_call(gcall *call);
  bool lower_openmp(gcall *call);
  void call_region(gcall *call, unsigned position);
  void call_opaque(const char *name, tree target, const Values &arguments);
  void collect_arguments(gcall *call, Values &values);

  function *code;
  uint32_t self;
  struct Numbers {
    uint32_t first, last;
  };
  auto_vec<Numbers> block_numbers; // by GCC's index
  uint32_t own_block_count = 0;    // without those of `cleanups`
  struct Cleanup {
    gcall *call;
    ifc_indices ways; // the blocks that end at a copy of the call
  };
  auto_vec<Cleanup> cleanups;
  TreeMap cleanup_numbers;  // by variable, from 1
  ifc_map black_boxes = {}; // from the lexical block of an IFC_CALL to its last in `wrapped_statements`
  auto_vec<gimple *> wrapped_statements;
  auto_bitmap returned;   // the SSA versions that a `return` assigns
  Values assembly_inputs; // of the latest `asm`, which decide where an `asm goto` goes
  tree result_in_memory = NULL_TREE;
  bool result_is_pending = false; // the block has written part of that result
  ifc_position result_position = {};
  unsigned result_flags = 0;
};

class Initialisers : Builder {
public:
  explicit Initialisers(Unit &unit);
  ~Initialisers();
  void lower(tree variable);

private:
  Place part(Place whole, tree aggregate, tree field);

  ifc_map parts = {}, stored = {};
};

} // namespace ifc

#endif
