// SPDX-License-Identifier: GPL-3.0-or-later
// RTL's registers, memory references and expressions as instructions of the machine IR.
#include "machine-code.h"

// NOLINTBEGIN(misc-no-recursion): no deeper than the target's patterns

namespace ifc {

namespace {

uint32_t size_of(rtx memory) {
  poly_int64 size = GET_MODE_SIZE(GET_MODE(memory));
  if (GET_MODE(memory) == BLKmode && MEM_SIZE_KNOWN_P(memory))
    size = MEM_SIZE(memory);
  HOST_WIDE_INT bytes = 0;
  return size.is_constant(&bytes) && IN_RANGE(bytes, 0, INT32_MAX) ? bytes : 0;
}

bool is_one_register(const_rtx operand) {
  return REG_P(operand) && REG_NREGS(operand) == 1;
}

bool is_offset_register(const_rtx operand) {
  return GET_CODE(operand) == PLUS && is_one_register(XEXP(operand, 0)) && CONST_INT_P(XEXP(operand, 1));
}

// A large frame is reached with an offset in a register.
bool is_sum_of_registers(const_rtx operand) {
  return GET_CODE(operand) == PLUS && is_one_register(XEXP(operand, 0)) && is_one_register(XEXP(operand, 1));
}

bool is_frame_register(const_rtx operand) {
  return REGNO(operand) == STACK_POINTER_REGNUM ||
         (frame_pointer_needed && REGNO(operand) == HARD_FRAME_POINTER_REGNUM);
}

bool is_division(rtx_code code) {
  return code == DIV || code == UDIV || code == MOD || code == UMOD || code == SS_DIV || code == US_DIV;
}

} // namespace

ifc_instruction &MachineCode::emit(ifc_opcode opcode, Register target, Inputs inputs) {
  ifc_instruction row = {};
  row.opcode = opcode;
  row.target = target;
  row.first = inputs.first;
  row.second = inputs.second;
  row.locus = locus;
  uint32_t number = IFC_PUSH(machine.instructions, row);
  return machine.instructions.items[number];
}

MachineCode::Register MachineCode::register_of(unsigned number) {
  if (number == STACK_POINTER_REGNUM)
    return IFC_STACK_POINTER;
  if (number >= FIRST_PSEUDO_REGISTER || is_on_register_stack(number))
    return IFC_SHARED_REGISTER;
  routine.register_count = MAX(routine.register_count, IFC_FIRST_REGISTER + number + 1);
  return IFC_FIRST_REGISTER + number;
}

MachineCode::Register MachineCode::scratch() {
  if (next_scratch >= IFC_MAX_REGISTERS)
    return IFC_SHARED_REGISTER;
  routine.register_count = MAX(routine.register_count, next_scratch + 1);
  return next_scratch++;
}

// An argument or result may be spread over several.
void MachineCode::list_registers(rtx place, auto_vec<Register, 4> &registers) {
  if (!place)
    return;
  if (REG_P(place)) {
    for (unsigned number = REGNO(place); number < END_REGNO(place); number++)
      registers.safe_push(register_of(number));
  } else if (GET_CODE(place) == PARALLEL) {
    for (int i = 0; i < XVECLEN(place, 0); i++)
      list_registers(XVECEXP(place, 0, i), registers);
  } else if (GET_CODE(place) == EXPR_LIST || GET_CODE(place) == SUBREG || GET_CODE(place) == CONCAT) {
    list_registers(XEXP(place, 0), registers);
    list_registers(GET_CODE(place) == CONCAT ? XEXP(place, 1) : NULL_RTX, registers);
  }
}

void MachineCode::add(Inputs &inputs, Register more) {
  if (!more || more == inputs.first || more == inputs.second)
    return;
  if (inputs.second)
    inputs.first = emit(IFC_DO_MOVE, scratch(), inputs).target;
  (inputs.first ? inputs.second : inputs.first) = more;
}

void MachineCode::collect(Inputs &inputs, rtx expression) {
  rtx_code code = GET_CODE(expression);
  if (code == REG) {
    for (unsigned number = REGNO(expression); number < END_REGNO(expression); number++)
      add(inputs, register_of(number));
  } else if (code == MEM) {
    add(inputs, evaluate(expression));
  } else if (code == LABEL_REF) {
    named_labels.safe_push(label_ref_label(expression));
  } else if (!CONSTANT_P(expression)) {
    inputs.divides |= is_division(code);
    if (code == ASM_OPERANDS && *ASM_OPERANDS_TEMPLATE(expression)) {
      ifc_instruction &hidden = emit(IFC_DO_LOAD, scratch());
      hidden.flags = IFC_ACCESS_BY_ASM;
      add(inputs, hidden.target);
    }
    const char *format = GET_RTX_FORMAT(code);
    for (int i = 0; format[i]; i++)
      if (format[i] == 'e' && XEXP(expression, i))
        collect(inputs, XEXP(expression, i));
      else if (format[i] == 'E' && XVEC(expression, i))
        for (int j = 0; j < XVECLEN(expression, i); j++)
          collect(inputs, XVECEXP(expression, i, j));
  }
}

void MachineCode::access(ifc_opcode opcode, Register value, rtx memory, unsigned flags) {
  rtx address = XEXP(memory, 0);
  rtx_code code = GET_CODE(address);
  uint32_t size = size_of(memory);
  auto move_base = [&] {
    Register base = register_of(REGNO(XEXP(address, 0)));
    if (code == PRE_MODIFY || code == POST_MODIFY)
      evaluate(XEXP(address, 1), base);
    else
      emit(IFC_DO_ADD, base, {base, 0, false}).number =
          code == PRE_INC || code == POST_INC ? size : -int64_t{size};
  };
  bool moves_base = GET_RTX_CLASS(code) == RTX_AUTOINC;
  bool moves_first = code == PRE_INC || code == PRE_DEC || code == PRE_MODIFY;
  if (moves_first)
    move_base();
  Inputs inputs = {};
  if (moves_base || is_offset_register(address) || REG_P(address)) {
    collect(inputs, REG_P(address) ? address : XEXP(address, 0));
  } else if (is_sum_of_registers(address) && is_frame_register(XEXP(address, 0))) {
    inputs.first = evaluate(address);
  } else {
    collect(inputs, address);
    inputs.second = inputs.second ? inputs.second : inputs.first;
  }
  ifc_instruction row = emit(opcode, value, inputs);
  row.number = is_offset_register(address) ? INTVAL(XEXP(address, 1)) : 0;
  row.size = size;
  row.flags = flags;
  sources.describe(memory, row);
  tests_canary |= opcode == IFC_DO_LOAD && MEM_EXPR(memory) && MEM_EXPR(memory) == crtl->stack_protect_guard;
  machine.instructions.items[machine.instructions.count - 1] = row;
  if (moves_base && !moves_first)
    move_base();
}

// Without a target, the value stays in its register or goes to a scratch one.
MachineCode::Register MachineCode::evaluate(rtx expression, Register target) {
  bool is_extension = GET_CODE(expression) == ZERO_EXTEND || GET_CODE(expression) == SIGN_EXTEND;
  if (is_extension && MEM_P(XEXP(expression, 0)))
    expression = XEXP(expression, 0);
  if (!target && (is_one_register(expression) || CONSTANT_P(expression)))
    return REG_P(expression) ? register_of(REGNO(expression)) : 0;
  target = target ? target : scratch();
  Inputs inputs = {};
  if (MEM_P(expression)) {
    access(IFC_DO_LOAD, target, expression);
  } else if (CONST_INT_P(expression)) {
    // Only a small number can be an offset in the frame, and a larger one may be a key.
    bool is_small = IN_RANGE(INTVAL(expression), -(1 << 24), 1 << 24);
    emit(is_small ? IFC_DO_ADD : IFC_DO_MOVE, target).number = is_small ? INTVAL(expression) : 0;
  } else if (is_offset_register(expression) || is_sum_of_registers(expression)) {
    inputs.first = evaluate(XEXP(expression, 0));
    inputs.second = evaluate(XEXP(expression, 1));
    emit(IFC_DO_ADD, target, inputs).number = inputs.second ? 0 : INTVAL(XEXP(expression, 1));
  } else {
    collect(inputs, expression);
    ifc_opcode opcode = inputs.divides ? IFC_DO_DIVIDE : REG_P(expression) ? IFC_DO_MOVE : IFC_DO_COMPUTE;
    emit(opcode, target, inputs).name = inputs.divides ? pattern_name() : 0;
  }
  return target;
}

void MachineCode::assign(rtx target, Register value) {
  Inputs inputs = predicate;
  add(inputs, value);
  bool partly = is_conditional;
  for (; GET_CODE(target) == STRICT_LOW_PART || GET_CODE(target) == ZERO_EXTRACT || SUBREG_P(target);
       target = XEXP(target, 0)) {
    partly = true;
    for (int i = 1; GET_CODE(target) == ZERO_EXTRACT && i <= 2; i++)
      collect(inputs, XEXP(target, i));
  }
  value = inputs.second ? emit(IFC_DO_MOVE, scratch(), inputs).target : inputs.first;
  // With an address that is not given, it only keeps other instructions in their order.
  if (MEM_P(target) && GET_CODE(XEXP(target, 0)) != SCRATCH)
    access(IFC_DO_STORE, value, target, partly ? IFC_ACCESS_PARTLY : 0);
  auto_vec<Register, 4> registers;
  list_registers(target, registers);
  for (Register each : registers)
    emit(IFC_DO_MOVE, each, partly ? Inputs{each, value, false} : Inputs{value, 0, false});
}

void MachineCode::lower_set(rtx target, rtx source) {
  if (is_one_register(target) && !is_conditional)
    evaluate(source, register_of(REGNO(target)));
  else // A push may store the very register that it moves.
    assign(target, evaluate(source, source == stack_pointer_rtx ? scratch() : 0));
}

} // namespace ifc

// NOLINTEND(misc-no-recursion)
