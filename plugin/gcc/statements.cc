// SPDX-License-Identifier: GPL-3.0-or-later
// Assignments, returns and `asm`.
//
// GCC turns each `return e` into an assignment to one temporary and a jump to a shared exit. The RETURN goes
// back where the assignment is, so that it has the pc and the position of the source's statement.
#include "body.h"

namespace ifc {

namespace {

bool is_blank(const char *text) {
  return !text[strspn(text, " \t\n")];
}

bool is_result_temporary(tree operand) {
  return TREE_CODE(operand) == RESULT_DECL || (VAR_P(operand) && DECL_ARTIFICIAL(operand));
}

// Then it tells nothing of which `return` was reached.
bool is_always_the_same(tree result) {
  gphi *phi = TREE_CODE(result) == SSA_NAME ? dyn_cast<gphi *>(SSA_NAME_DEF_STMT(result)) : nullptr;
  return phi && is_uniform(phi);
}

} // namespace

void Body::find_returned_values() {
  auto_vec<tree, 16> pending;
  for (edge leaving : EXIT_BLOCK_PTR_FOR_FN(code)->preds) {
    greturn *exit = safe_dyn_cast<greturn *>(last_statement_of(leaving->src));
    tree result = exit ? gimple_return_retval(exit) : NULL_TREE;
    if (result && is_always_the_same(result))
      continue;
    if (result && TREE_CODE(result) == SSA_NAME &&
        (!SSA_NAME_VAR(result) || is_result_temporary(SSA_NAME_VAR(result))))
      pending.safe_push(result);
    else if (result && is_result_temporary(result) && !TREE_ADDRESSABLE(result))
      result_in_memory = result;
  }
  while (!pending.is_empty()) {
    tree name = pending.pop();
    if (TREE_CODE(name) != SSA_NAME || !bitmap_set_bit(returned, SSA_NAME_VERSION(name)))
      continue;
    if (gphi *phi = dyn_cast<gphi *>(SSA_NAME_DEF_STMT(name)))
      for (unsigned i = 0; i < gimple_phi_num_args(phi); i++)
        pending.safe_push(gimple_phi_arg_def(phi, i));
  }
}

uint32_t Body::result_for(tree target, uint32_t source_type) {
  if (!target)
    return 0;
  if (TREE_CODE(target) != SSA_NAME)
    return temporary(source_type ? source_type : unit.type_of(TREE_TYPE(target)));
  uint32_t value = value_of(target);
  if (source_type && !SSA_NAME_VAR(target))
    body().values.items[value].type = source_type;
  return value;
}

void Body::deliver(tree target, uint32_t value) {
  if (!target)
    return;
  bool in_register = TREE_CODE(target) == SSA_NAME;
  if (in_register ? bitmap_bit_p(returned, SSA_NAME_VERSION(target)) : target == result_in_memory) {
    emit(IFC_OP_RETURN, 0, {value});
  } else if (!in_register) {
    store(place_of(target), value);
    if (result_in_memory && get_base_address(target) == result_in_memory) {
      result_is_pending = true;
      result_position = position;
      result_flags = flags;
    }
  }
}

void Body::assign(tree target, uint32_t value) {
  if (target && TREE_CODE(target) == SSA_NAME)
    value = emit(IFC_OP_COPY, result_for(target, type_of_value(value)), {value});
  deliver(target, value);
}

// A struct that is returned field by field is complete at the end of the block.
void Body::return_from_memory() {
  if (!result_is_pending)
    return;
  result_is_pending = false;
  std::swap(position, result_position);
  std::swap(flags, result_flags);
  emit(IFC_OP_RETURN, 0, {value_of(result_in_memory)});
  position = result_position;
  flags = result_flags;
}

void Body::lower_statement(gimple *statement) {
  switch (gimple_code(statement)) {
  case GIMPLE_ASSIGN:
    return lower_assignment(as_a<gassign *>(statement));
  case GIMPLE_CALL:
    return lower_call(as_a<gcall *>(statement));
  case GIMPLE_ASM:
    return lower_assembly(as_a<gasm *>(statement));
  case GIMPLE_RETURN: {
    tree result = gimple_return_retval(as_a<greturn *>(statement));
    if (result && result != result_in_memory &&
        !(TREE_CODE(result) == SSA_NAME && bitmap_bit_p(returned, SSA_NAME_VERSION(result))))
      emit(IFC_OP_RETURN, 0, {value_of(result)});
    return;
  }
  // These only end a block, or say nothing about data.
  case GIMPLE_COND:
  case GIMPLE_SWITCH:
  case GIMPLE_GOTO:
  case GIMPLE_RESX:
  case GIMPLE_EH_DISPATCH:
  case GIMPLE_LABEL:
  case GIMPLE_NOP:
  case GIMPLE_PREDICT:
  case GIMPLE_DEBUG:
    return;
  default:
    break;
  }
  Values operands;
  for (unsigned i = 0; i < gimple_num_ops(statement); i++)
    if (gimple_op(statement, i))
      operands.safe_push(value_of(gimple_op(statement, i)));
  call_opaque(gimple_code_name[gimple_code(statement)], NULL_TREE, operands);
}

void Body::lower_assignment(gassign *assignment) {
  tree target = gimple_assign_lhs(assignment);
  tree source = gimple_assign_rhs1(assignment);
  if (!gimple_assign_single_p(assignment)) {
    tree_code operation = gimple_assign_rhs_code(assignment);
    uint32_t result =
        result_for(target, operation == POINTER_PLUS_EXPR ? type_of_value(value_of(source)) : 0);
    compute(result, operation, source, gimple_assign_rhs2(assignment), gimple_assign_rhs3(assignment));
    last_statement().flags |= makes_volatile_pointer(assignment) ? IFC_STATEMENT_TO_VOLATILE : 0;
    deliver(target, result);
  } else if (tree nested = unit.heap_trampoline_in(source)) {
    assign(target, address_of_symbol(unit.symbol_of(nested)));
  } else if (TREE_CODE(target) != SSA_NAME || !is_in_memory(source)) {
    assign(target, value_of(source));
  } else if (!lower_masked_load(target, source)) {
    Place place = place_of(source);
    deliver(target, load(place, result_for(target, place.type)));
  }
}

// When optimising, GCC tests fields by loading a whole word of their struct and masking it. This loads just
// the fields that are looked at, as the source did.
bool Body::lower_masked_load(tree target, tree source) {
  bool is_part = TREE_CODE(source) == BIT_FIELD_REF;
  bool is_whole = TREE_CODE(source) == VIEW_CONVERT_EXPR && INTEGRAL_TYPE_P(TREE_TYPE(source));
  int64_t width = is_part    ? bits_or(TREE_OPERAND(source, 1), 0)
                  : is_whole ? bits_or(TYPE_SIZE(TREE_TYPE(source)), 0)
                             : 0;
  if (!IN_RANGE(width, 1, HOST_BITS_PER_WIDE_INT) || !AGGREGATE_TYPE_P(TREE_TYPE(TREE_OPERAND(source, 0))))
    return false;
  uint64_t used = bits_used(target);
  int64_t first = is_part ? bits_or(TREE_OPERAND(source, 2), 0) : 0;
  // A size of 0 is that of a flexible array.
  auto is_used = [=](int64_t start, int64_t size) {
    for (int64_t bit = MAX(start - first, 0); bit < width && (!size || first + bit < start + size); bit++)
      if (used >> (BYTES_BIG_ENDIAN ? width - 1 - bit : bit) & 1)
        return true;
    return false;
  };
  struct Part {
    Place place;
    tree type;
    int64_t start;
  };
  auto_vec<Part, 8> pending;
  pending.safe_push({place_of(TREE_OPERAND(source, 0)), TREE_TYPE(TREE_OPERAND(source, 0)), 0});
  Values fields;
  while (!pending.is_empty()) {
    auto [place, type, start] = pending.pop();
    int64_t step = TREE_CODE(type) == ARRAY_TYPE ? bits_or(TYPE_SIZE(TREE_TYPE(type)), 0) : 0;
    if (RECORD_OR_UNION_TYPE_P(type)) {
      for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field)) {
        int64_t offset = bits_or(bit_position(field), -1);
        bool padding = DECL_BIT_FIELD(field) && !DECL_NAME(field);
        if (offset >= 0 && !padding && is_used(start + offset, bits_or(DECL_SIZE(field), 0)))
          pending.safe_push({member(place, field), TREE_TYPE(field), start + offset});
      }
    } else if (step) {
      for (int64_t at = start + MAX(first - start, 0) / step * step; at < first + width; at += step)
        if (is_used(at, step))
          pending.safe_push({element(place, type, 0), TREE_TYPE(type), at});
    } else {
      fields.safe_push(load(place));
    }
  }
  deliver(target, emit(IFC_OP_COMPUTE, result_for(target), fields));
  return true;
}

void Body::lower_assembly(gasm *assembly) {
  bool has_code = !is_blank(gimple_asm_string(assembly));
  Values arguments;
  assembly_inputs.truncate(0);
  for (unsigned i = 0; i < gimple_asm_ninputs(assembly); i++) {
    tree input = TREE_VALUE(gimple_asm_input_op(assembly, i));
    if (is_in_memory(input)) {
      Place place = place_of(input);
      arguments.safe_push(place.address);
      assembly_inputs.safe_push(load(place));
      continue;
    }
    uint32_t value = value_of(input);
    arguments.safe_push(value);
    assembly_inputs.safe_push(value);
    // The instructions may read anywhere in what a pointer leads to.
    if (has_code && POINTER_TYPE_P(TREE_TYPE(input)) && TREE_CODE(input) != INTEGER_CST) {
      uint32_t anywhere = emit(IFC_OP_COMPUTE, temporary(type_of_value(value)), {value});
      assembly_inputs.safe_push(load({anywhere, unit.type_of(ptr_type_node)}));
    }
  }
  if (has_code && (gimple_asm_volatile_p(assembly) || gimple_asm_clobbers_memory_p(assembly)))
    call_opaque("asm", NULL_TREE, arguments);
  for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++) {
    tree output = TREE_VALUE(gimple_asm_output_op(assembly, i));
    // The instructions may leave some of a memory operand as it was.
    bool in_memory = is_in_memory(output);
    if (in_memory)
      assembly_inputs.safe_push(load(place_of(output)));
    deliver(output, emit(IFC_OP_COMPUTE, result_for(output), assembly_inputs));
    if (in_memory)
      assembly_inputs.pop();
  }
}

} // namespace ifc
