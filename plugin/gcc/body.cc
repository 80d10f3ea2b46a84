// SPDX-License-Identifier: GPL-3.0-or-later
// A function's entry, its blocks, and the edges between them.
#include "body.h"

#include "failures.h"

namespace ifc {

namespace {

constexpr uint32_t entry_block = 1;

gimple *last_of(basic_block block) {
  return block->index < NUM_FIXED_BLOCKS ? nullptr : last_statement_of(block);
}

// GCC counts the edges of a computed `goto` as abnormal, like those of `longjmp`.
bool is_followed(edge taken) {
  if (taken->flags & EDGE_EH)
    return false;
  gimple *last = last_of(taken->src);
  return !(taken->flags & EDGE_ABNORMAL) || (last && computed_goto_p(last));
}

// The branch of a sanitizer's check is not the user's.
edge edge_to_failed_check(basic_block block) {
  for (edge taken : block->succs)
    if (reports_failed_check(taken->dest))
      return taken;
  return nullptr;
}

// The comparison of the recorded operands that holds on the way to the first successor.
ifc_operator test_for_first(const gcond *condition, FailureTest failure) {
  tree_code code = gimple_cond_code(condition);
  int first = failure.edge ? failure.edge : EDGE_SUCC(gimple_bb(condition), 0)->flags;
  if (FLOAT_TYPE_P(TREE_TYPE(gimple_cond_lhs(condition))))
    return IFC_OPERATOR_OTHER;
  code = failure.swapped ? swap_tree_comparison(code) : code;
  return operator_of(first & EDGE_TRUE_VALUE ? code : invert_tree_comparison(code, false));
}

bool is_located(const gimple *statement) {
  return !is_gimple_debug(statement) && LOCATION_LOCUS(gimple_location(statement)) > BUILTINS_LOCATION;
}

// Whether a statement does more than hand a value on to a temporary.
bool does_work(const gimple *statement) {
  if (!is_gimple_assign(statement))
    return gimple_code(statement) == GIMPLE_COND ||
           (is_gimple_call(statement) && !is_instrumentation(statement));
  auto is_indirect = [](tree operand) {
    return REFERENCE_CLASS_P(operand) && !DECL_P(get_base_address(operand));
  };
  bool copies = gimple_assign_single_p(statement) || CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(statement));
  return !gimple_clobber_p(statement) &&
         (!copies || is_indirect(gimple_assign_lhs(statement)) || is_indirect(gimple_assign_rhs1(statement)));
}

} // namespace

void lower_function(Unit &unit, function *code) {
  Body(unit, code).lower();
}

Body::Body(Unit &unit, function *code)
    : Builder(unit, unit.symbol_of(code->decl)), code(code), self(unit.symbol_of(code->decl)) {}

Body::~Body() {
  ifc_map_free(&black_boxes);
}

void Body::lower() {
  unit.symbol(self).flags |= IFC_SYMBOL_DEFINED;
  number_blocks();
  find_black_boxes();
  find_returned_values();

  start_block();
  receive_parameters();
  leave_block(ENTRY_BLOCK_PTR_FOR_FN(code));
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, code) {
    lower_block(block);
  }
  lower_cleanups();
}

void Body::number_blocks() {
  block_numbers.safe_grow_cleared(last_basic_block_for_fn(code));
  block_numbers[ENTRY_BLOCK] = {entry_block, entry_block};
  own_block_count = entry_block;
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, code) {
    uint32_t first = own_block_count + 1;
    own_block_count = split_at_cleanups(block, first);
    block_numbers[block->index] = {first, own_block_count};
  }
}

// The arguments of a call are evaluated before it, so the outermost call in an IFC_CALL is the last. If there
// is more to do after that one, GCC has folded the outermost into arithmetic, and no call is trusted.
void Body::find_black_boxes() {
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, code) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      gimple *statement = gsi_stmt(at);
      if (!(unit.flags_of_block(gimple_block(statement)) & IFC_STATEMENT_BLACK_BOX) || !does_work(statement))
        continue;
      wrapped_statements.safe_push(statement);
      *ifc_map_at(&black_boxes, reinterpret_cast<uintptr_t>(gimple_block(statement))) =
          wrapped_statements.length();
    }
  }
}

void Body::receive_parameters() {
  uint32_t number = 0;
  for (tree parameter = DECL_ARGUMENTS(code->decl); parameter; parameter = DECL_CHAIN(parameter)) {
    uint32_t symbol = unit.symbol_of(parameter);
    unit.symbol(symbol).parameter = ++number;
    if (is_gimple_reg(parameter))
      continue;
    position = unit.symbol(symbol).position;
    uint32_t type = unit.symbol(symbol).type;
    store({address_of_symbol(symbol), type}, add_value(IFC_VALUE_PARAMETER, type, 0, number));
  }
  position = unit.symbol(self).position;

  // The chain comes from the caller, or from the trampoline that was called in this function's place.
  tree chain = code->static_chain_decl ? ssa_default_def(code, code->static_chain_decl) : NULL_TREE;
  if (uint32_t left = chain ? unit.chain_store(code->decl) : 0) {
    uint32_t type = unit.type_of(TREE_TYPE(chain));
    Place either = {address_of_symbol(unit.add_artificial(IFC_SYMBOL_AUTOMATIC, type, self)), type};
    store(either, add_value(IFC_VALUE_PARAMETER, type));
    store(either, load({address_of_symbol(left), type}));
    bind(chain, load(either));
  }
}

void Body::lower_block(basic_block block) {
  start_block();
  gimple_stmt_iterator at = gsi_start_nondebug_after_labels_bb(block);
  if (!gsi_end_p(at))
    locate(at);
  for (gphi_iterator phis = gsi_start_phis(block); !gsi_end_p(phis); gsi_next(&phis))
    lower_phi(phis.phi());
  for (; !gsi_end_p(at); gsi_next_nondebug(&at)) {
    gimple *statement = gsi_stmt(at);
    if (gimple_clobber_p(statement) || is_instrumentation(statement))
      continue;
    locate(at);
    if (tree variable = cleaned_variable(statement))
      enter_cleanup(variable);
    else
      lower_statement(statement);
  }
  leave_block(block);
}

// A PHI stands at the last of the assignments that it merges.
void Body::lower_phi(gphi *phi) {
  tree result = gimple_phi_result(phi);
  if (virtual_operand_p(result) || bitmap_bit_p(returned, SSA_NAME_VERSION(result)))
    return;
  ifc_position here = position;
  unsigned flags_here = flags;
  Values operands;
  for (unsigned i = 0; i < gimple_phi_num_args(phi); i++) {
    edge arriving = gimple_phi_arg_edge(phi, i);
    operands.safe_push(value_of(gimple_phi_arg_def(phi, i)));
    operands.safe_push(is_followed(arriving) ? block_numbers[arriving->src->index].last : 0);
    location_t location = gimple_phi_arg_location(phi, i);
    if (LOCATION_LOCUS(location) > BUILTINS_LOCATION) {
      position = unit.position_of(location);
      flags = unit.flags_of_block(LOCATION_BLOCK(location)) & IFC_STATEMENT_UNCHECKED;
    }
  }
  flags |= is_uniform(phi) ? IFC_STATEMENT_UNIFORM : 0;
  emit(IFC_OP_PHI, value_of(result), operands);
  position = here;
  flags = flags_here;
}

// A statement without a location usually prepares the next one; failing that, it stays with the one before.
void Body::locate(gimple_stmt_iterator at) {
  constexpr int look_ahead = 8;
  flags = unit.flags_of_block(gimple_block(gsi_stmt(at))) & IFC_STATEMENT_UNCHECKED;
  tree cleaned = cleaned_variable(gsi_stmt(at));
  location_t location = cleaned ? DECL_SOURCE_LOCATION(cleaned) : UNKNOWN_LOCATION;
  for (int i = 0; i < look_ahead && !location && !gsi_end_p(at); i++, gsi_next_nondebug(&at))
    if (is_located(gsi_stmt(at)))
      location = gimple_location(gsi_stmt(at));
  if (location)
    position = unit.position_of(location);
}

// Moves the default's block to the front of `successors`, and appends the other cases to `operands`.
ifc_operator Body::list_cases(gswitch *choice, Values &successors, Values &operands) {
  auto block_of = [&](unsigned i) {
    return block_numbers[gimple_switch_label_bb(code, choice, i)->index].first;
  };
  tree type = TREE_TYPE(gimple_switch_index(choice));
  if (TYPE_PRECISION(type) > HOST_BITS_PER_WIDE_INT)
    return IFC_OPERATOR_OTHER;
  for (uint32_t &successor : successors)
    if (successor == block_of(0))
      std::swap(successor, successors[0]);
  ifc_map positions = {};
  for (unsigned i = 0; i < successors.length(); i++)
    *ifc_map_at(&positions, successors[i]) = i + 1;
  for (unsigned i = 1; i < gimple_switch_num_labels(choice); i++) {
    tree label = gimple_switch_label(choice, i);
    operands.safe_push(value_of(CASE_LOW(label)));
    operands.safe_push(value_of(CASE_HIGH(label) ? CASE_HIGH(label) : CASE_LOW(label)));
    operands.safe_push(integer(ifc_map_get(&positions, block_of(i)) - 1, unit.type_of(integer_type_node)));
  }
  ifc_map_free(&positions);
  return IFC_OPERATOR_SWITCH;
}

void Body::leave_block(basic_block block) {
  gimple *last = last_of(block);
  gcond *condition = last ? dyn_cast<gcond *>(last) : nullptr;
  FailureTest failure = condition ? failure_test(condition) : FailureTest{};
  edge failed_check = condition ? edge_to_failed_check(block) : nullptr;
  bool returns = false;
  Values successors;
  for (edge taken : block->succs) {
    if (taken->dest == EXIT_BLOCK_PTR_FOR_FN(code))
      returns = true;
    else if (is_followed(taken) && taken != failed_check)
      successors.safe_insert(taken->flags & failure.edge ? 0 : successors.length(),
                             block_numbers[taken->dest->index].first);
  }
  return_from_memory();

  if (successors.length() > 1) {
    Values deciding;
    ifc_operator test = IFC_OPERATOR_OTHER;
    if (condition) {
      deciding.safe_push(value_of(gimple_cond_lhs(condition)));
      deciding.safe_insert(failure.swapped ? 0 : 1, value_of(gimple_cond_rhs(condition)));
      test = test_for_first(condition, failure);
    } else if (gswitch *choice = dyn_cast<gswitch *>(last)) {
      deciding.safe_push(value_of(gimple_switch_index(choice)));
      test = list_cases(choice, successors, deciding);
    } else if (computed_goto_p(last)) {
      deciding.safe_push(value_of(gimple_goto_dest(last)));
    } else {
      deciding.safe_splice(assembly_inputs);
    }
    emit(IFC_OP_BRANCH, 0, deciding);
    last_statement().number = test;
    last_statement().flags |= failure.edge ? IFC_STATEMENT_TESTS_FAILURE : 0;
  }
  finish_block(successors, successors.is_empty() && !returns);
}

} // namespace ifc
