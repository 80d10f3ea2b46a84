// SPDX-License-Identifier: GPL-3.0-or-later
// A function's instructions, and the control flow between them. GCC has freed its own graph of that by now.
#include "machine-code.h"

namespace ifc {

namespace {

ifc_machine &machine_of(Unit &unit) {
  uint32_t row = IFC_PUSH(unit.program.machines, ifc_machine{});
  unit.program.machines.items[row].state = IFC_MACHINE_COMPLETE;
  return unit.program.machines.items[row];
}

// Also where the call goes through the table of addresses.
rtx symbol_in(rtx address) {
  while (MEM_P(address) || GET_CODE(address) == CONST || GET_CODE(address) == PLUS ||
         GET_CODE(address) == UNSPEC)
    address = GET_CODE(address) == UNSPEC ? XVECEXP(address, 0, 0) : XEXP(address, GET_CODE(address) == PLUS);
  return SYMBOL_REF_P(address) ? address : NULL_RTX;
}

struct Callee {
  const char *name;
  tree function;
  bool is_helper; // without a name
};

// With -fno-plt or far calls, even a known function's address comes in a register.
Callee callee_of(rtx_insn *call, rtx code) {
  rtx symbol = symbol_in(code);
  if (rtx note = symbol ? NULL_RTX : find_reg_note(call, REG_CALL_DECL, NULL_RTX))
    symbol = XEXP(note, 0) && SYMBOL_REF_P(XEXP(note, 0)) ? XEXP(note, 0) : NULL_RTX;
  tree named = symbol ? SYMBOL_REF_DECL(symbol) : MEM_P(code) ? MEM_EXPR(code) : NULL_TREE;
  if (named && TREE_CODE(named) == FUNCTION_DECL)
    return {symbol ? XSTR(symbol, 0) : IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(named)), named, false};
  if (named || symbol)
    return {named ? nullptr : XSTR(symbol, 0), NULL_TREE, false};
  // GCC marks the calls of its library as neither throwing nor jumping.
  rtx region = find_reg_note(call, REG_EH_REGION, NULL_RTX);
  return {nullptr, NULL_TREE, region && INTVAL(XEXP(region, 0)) == INT_MIN};
}

bool is_assignment(rtx effect) {
  return GET_CODE(effect) == SET && GET_CODE(SET_SRC(effect)) != CALL && SET_DEST(effect) != pc_rtx;
}

} // namespace

MachineCode::MachineCode(Unit &unit) : unit(unit), machine(machine_of(unit)), sources(unit, machine) {}

MachineCode::~MachineCode() {
  for (ifc_map *map : {&merged, &pattern_names, &labels})
    ifc_map_free(map);
}

void MachineCode::note_merged(tree decl) {
  uint32_t function = sources.symbol_of(decl);
  if (function && !(*ifc_map_at(&merged, function))++)
    IFC_PUSH(machine.merged, function);
}

void MachineCode::lower_function(tree decl) {
  uint32_t first = machine.instructions.count;
  routine = {unit.name_of(targetm.strip_name_encoding(IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(decl)))),
             sources.symbol_of(decl), 0, 0, IFC_FIRST_REGISTER};
  locus = 0;
  for (tree parameter = DECL_ARGUMENTS(decl); parameter; parameter = DECL_CHAIN(parameter))
    receive(parameter);
  for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn))
    if (NONDEBUG_INSN_P(insn)) {
      lower_insn(insn);
    } else if (BARRIER_P(insn)) {
      emit(IFC_DO_STOP);
    } else if (LABEL_P(insn)) {
      ifc_instruction &label = emit(IFC_DO_LABEL);
      label.number = label_number(insn);
      label.flags = LABEL_PRESERVE_P(insn) ? IFC_LABEL_OPEN : 0;
    }
  routine.instruction_count = machine.instructions.count - first;
  IFC_PUSH(machine.routines, routine);
  ifc_map_free(&labels);
}

// One that comes on the stack is known by the name of its slot.
void MachineCode::receive(tree parameter) {
  auto_vec<Register, 4> registers;
  list_registers(DECL_INCOMING_RTL(parameter), registers);
  uint32_t symbol = sources.symbol_of(parameter);
  if (!symbol && registers.is_empty())
    registers.safe_push(0);
  for (Register each : registers)
    emit(IFC_DO_PARAMETER, each).symbol = symbol;
}

uint32_t MachineCode::label_number(rtx label) {
  uint32_t *number = ifc_map_at(&labels, reinterpret_cast<uintptr_t>(label));
  return *number = *number ? *number : ++routine.label_count;
}

ifc_name MachineCode::pattern_name() {
  int code = INSN_CODE(current);
  if (code < 0)
    return 0;
  if (ifc_name known = ifc_map_get(&pattern_names, code))
    return known;
  ifc_name name = unit.name_of(get_insn_name(code));
  return name ? *ifc_map_at(&pattern_names, code) = name : 0;
}

// NOLINTNEXTLINE(misc-no-recursion): a sequence holds no other
void MachineCode::lower_insn(rtx_insn *insn) {
  rtx pattern = PATTERN(insn);
  if (const rtx_sequence *delayed = dyn_cast<rtx_sequence *>(pattern)) {
    // The instructions in a jump's delay slots run before it is taken, unless it annuls them.
    for (int i = 1; i <= delayed->len(); i++) {
      is_conditional = i < delayed->len() && INSN_ANNULLED_BRANCH_P(delayed->insn(0));
      lower_insn(delayed->insn(i % delayed->len()));
    }
    return;
  }
  if (GET_CODE(pattern) == USE || GET_CODE(pattern) == CLOBBER)
    return;
  current = insn;
  locus = sources.locus_of(INSN_LOCATION(insn));
  next_scratch = IFC_FIRST_REGISTER + FIRST_PSEUDO_REGISTER;
  predicate = deciding = {};
  named_labels.truncate(0);
  if (GET_CODE(pattern) == COND_EXEC) {
    collect(predicate, COND_EXEC_TEST(pattern));
    pattern = COND_EXEC_CODE(pattern);
    is_conditional = true;
    // To skip more than a move between registers is a branch by another name.
    if (!NONJUMP_INSN_P(insn) || contains_mem_rtx_p(pattern))
      emit(IFC_DO_BRANCH, 0, predicate).name = pattern_name();
  }
  uint32_t first = machine.instructions.count;
  lower_pattern(pattern);
  // The value that the stack protector compares its canary with has no name on some targets.
  for (uint32_t i = first; tests_canary && i < machine.instructions.count; i++)
    if (machine.instructions.items[i].opcode == IFC_DO_LOAD)
      machine.instructions.items[i].flags = IFC_ACCESS_CONSTANT;
  is_conditional = tests_canary = false;
  if (JUMP_P(insn))
    leave_by_jump();
}

// The effects in a PARALLEL all read their operands before any writes.
void MachineCode::lower_pattern(rtx pattern) {
  bool is_parallel = GET_CODE(pattern) == PARALLEL;
  rtx *effects = is_parallel ? &XVECEXP(pattern, 0, 0) : &pattern;
  rtx *end = effects + (is_parallel ? XVECLEN(pattern, 0) : 1);
  rtx only = NULL_RTX;
  unsigned count = 0;
  for (rtx *effect = effects; effect < end; effect++)
    if (GET_CODE(*effect) != CLOBBER && GET_CODE(*effect) != USE && !count++)
      only = *effect;
  if (count == 1 && is_assignment(only))
    return lower_set(SET_DEST(only), SET_SRC(only));
  assignments.truncate(0);
  for (rtx *effect = effects; effect < end; effect++)
    lower_effect(*effect);
  for (bool to_memory : {true, false})
    for (const Assignment &assignment : assignments)
      if (MEM_P(assignment.target) == to_memory)
        assign(assignment.target, assignment.value);
}

void MachineCode::lower_effect(rtx effect) {
  Inputs inputs = {};
  if (is_assignment(effect)) {
    assignments.safe_push({SET_DEST(effect), evaluate(SET_SRC(effect), scratch())});
  } else if (GET_CODE(effect) == CALL) {
    lower_call(effect, NULL_RTX);
  } else if (GET_CODE(effect) == SET && SET_DEST(effect) != pc_rtx) {
    lower_call(SET_SRC(effect), SET_DEST(effect));
  } else if (GET_CODE(effect) == SET) {
    collect(deciding, SET_SRC(effect));
    // The jump comes last, but is decided by what the registers hold now.
    if (GET_CODE(PATTERN(current)) == PARALLEL && deciding.first)
      deciding = {emit(IFC_DO_MOVE, scratch(), deciding).target, 0, false};
  } else if (GET_CODE(effect) == PREFETCH) {
    collect(inputs, XEXP(effect, 0));
    emit(IFC_DO_LOAD, 0, inputs).flags = IFC_ACCESS_CONSTANT;
  } else if (GET_CODE(effect) != CLOBBER && GET_CODE(effect) != USE) {
    collect(inputs, effect);
    if (GET_CODE(effect) == TRAP_IF && inputs.first)
      emit(IFC_DO_BRANCH, 0, inputs).name = pattern_name();
  }
}

void MachineCode::lower_call(rtx call, rtx result) {
  Callee callee = callee_of(current, XEXP(call, 0));
  if (!callee.name) {
    Inputs chosen = {};
    collect(chosen, MEM_P(XEXP(call, 0)) ? XEXP(XEXP(call, 0), 0) : XEXP(call, 0));
    emit(IFC_DO_BRANCH, 0, chosen).name = pattern_name();
  }
  auto_vec<Register, 4> registers;
  for (rtx link = CALL_P(current) ? CALL_INSN_FUNCTION_USAGE(current) : NULL_RTX; link; link = XEXP(link, 1))
    if (GET_CODE(XEXP(link, 0)) == USE)
      list_registers(XEXP(XEXP(link, 0), 0), registers);
  for (Register each : registers)
    emit(IFC_DO_ARGUMENT, 0, {each, 0, false});
  ifc_instruction &row = emit(IFC_DO_CALL);
  row.name = callee.name ? unit.name_of(targetm.strip_name_encoding(callee.name)) : 0;
  row.symbol = sources.symbol_of(callee.function);
  row.flags = callee.is_helper ? IFC_CALL_OF_HELPER : 0;
  row.size = CONST_INT_P(XEXP(call, 1)) && INTVAL(XEXP(call, 1)) > 0 ? INTVAL(XEXP(call, 1)) : 0;
  // The arguments of a tail call lie behind the return address.
  row.size += row.size && CALL_P(current) && SIBLING_CALL_P(current) ? UNITS_PER_WORD : 0;
  if (find_reg_note(current, REG_SETJMP, NULL_RTX)) {
    ifc_instruction &again = emit(IFC_DO_LABEL);
    again.number = ++routine.label_count;
    again.flags = IFC_LABEL_OPEN;
  }
  registers.truncate(0);
  list_registers(result, registers);
  for (Register each : registers)
    if (is_conditional)
      emit(IFC_DO_MOVE, each, {each, emit(IFC_DO_RESULT, scratch()).target, false});
    else
      emit(IFC_DO_RESULT, each);
}

void MachineCode::leave_by_jump() {
  rtx_jump_table_data *table = nullptr;
  if (tablejump_p(current, nullptr, &table)) {
    rtvec cases = table->get_labels();
    for (int i = 0; i < GET_NUM_ELEM(cases); i++)
      if (!i || XEXP(RTVEC_ELT(cases, i), 0) != named_labels.last())
        named_labels.safe_push(XEXP(RTVEC_ELT(cases, i), 0));
  }
  if (returnjump_p(current) && !any_condjump_p(current))
    return;
  if (deciding.first) {
    ifc_instruction &branch = emit(IFC_DO_BRANCH, 0, deciding);
    branch.name = pattern_name();
    branch.number = named_labels.length() == 1 ? label_number(named_labels.pop()) : 0;
    if (!branch.number && named_labels.is_empty() && !returnjump_p(current))
      emit(IFC_DO_GOTO);
  }
  for (rtx label : named_labels)
    emit(IFC_DO_GOTO).number = label_number(label);
}

} // namespace ifc
