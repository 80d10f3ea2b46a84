// SPDX-License-Identifier: GPL-3.0-or-later
// Lowers RTL to the machine IR, once registers are allocated and nothing is left but to print it. It goes by
// the patterns alone, so it knows no target. The RTL is only read.
#ifndef IFC_GCC_MACHINE_CODE_H
#define IFC_GCC_MACHINE_CODE_H

#include "machine-sources.h"

namespace ifc {

class MachineCode {
public:
  // Fills in the unit's one row of `machines`.
  explicit MachineCode(Unit &unit);
  MachineCode(const MachineCode &) = delete;
  ~MachineCode();

  // In the last form of GIMPLE, and then in that of RTL.
  void start_function(function *code) {
    sources.start_function(code);
  }
  // machine-code.cc
  void lower_function(tree decl);
  void note_merged(tree decl);

private:
  using Register = uint16_t;
  // What an expression is made from. Any more are first joined in a scratch register.
  struct Inputs {
    Register first, second;
    bool divides;
  };
  struct Assignment {
    rtx target;
    Register value;
  };

  // machine-code.cc: functions, instructions, jumps and calls
  void receive(tree parameter);
  void lower_insn(rtx_insn *insn);
  void lower_pattern(rtx pattern);
  void lower_effect(rtx effect);
  void lower_call(rtx call, rtx result);
  void leave_by_jump();
  uint32_t label_number(rtx label);
  ifc_name pattern_name();

  // machine-operands.cc: registers, memory and expressions
  ifc_instruction &emit(ifc_opcode opcode, Register target = 0, Inputs inputs = {});
  Register register_of(unsigned number);
  Register scratch();
  void list_registers(rtx place, auto_vec<Register, 4> &registers);
  void add(Inputs &inputs, Register more);
  void collect(Inputs &inputs, rtx expression);
  void access(ifc_opcode opcode, Register value, rtx memory, unsigned flags = 0);
  Register evaluate(rtx expression, Register target = 0);
  void assign(rtx target, Register value);
  void lower_set(rtx target, rtx source);

  Unit &unit;
  ifc_machine &machine;
  Sources sources;
  ifc_map merged = {}, pattern_names = {};
  // Of the function.
  ifc_routine routine = {};
  ifc_map labels = {};
  // Of the instruction.
  rtx_insn *current = nullptr;
  uint32_t locus = 0;
  unsigned next_scratch = 0;
  bool is_conditional = false; // it may leave its targets as they were
  Inputs predicate = {};       // decides that
  Inputs deciding = {};        // where it jumps to
  bool tests_canary = false;
  auto_vec<rtx> named_labels;
  auto_vec<Assignment> assignments; // that wait until all its operands have been read
};

} // namespace ifc

#endif
