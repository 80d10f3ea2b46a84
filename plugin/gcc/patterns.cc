// SPDX-License-Identifier: GPL-3.0-or-later
// Each search is bounded, so that a long chain of copies costs no more than a short one.
#include "patterns.h"

namespace ifc {

namespace {

gassign *assignment_to(tree operand) {
  return TREE_CODE(operand) == SSA_NAME ? dyn_cast<gassign *>(SSA_NAME_DEF_STMT(operand)) : nullptr;
}

bool is_narrower(tree operand, tree than) {
  return TYPE_PRECISION(TREE_TYPE(operand)) < TYPE_PRECISION(TREE_TYPE(than));
}

// 0 stands for an offset of zero, which is a multiple of anything.
int64_t common_factor(tree offset, int depth) {
  constexpr int64_t largest = int64_t{1} << 28;
  if (cst_and_fits_in_hwi(offset))
    return absu_hwi(int_cst_value(offset)) <= largest ? abs_hwi(int_cst_value(offset)) : 1;
  gassign *definition = depth < search_depth ? assignment_to(offset) : nullptr;
  if (!definition)
    return 1;
  if (tree source = source_of(offset))
    return INTEGRAL_TYPE_P(TREE_TYPE(source)) && !is_narrower(offset, source) && !is_narrower(source, offset)
               ? common_factor(source, depth + 1)
               : 1;
  auto factor = [=](unsigned operand) { return common_factor(gimple_op(definition, operand), depth + 1); };
  switch (gimple_assign_rhs_code(definition)) {
  case NEGATE_EXPR:
    return factor(1);
  case MULT_EXPR:
    return TREE_CODE(gimple_assign_rhs2(definition)) == INTEGER_CST ? factor(2) : 1;
  case PLUS_EXPR:
  case MINUS_EXPR:
    return gcd(factor(1), factor(2));
  default:
    return 1;
  }
}

tree constant_behind(tree operand) {
  for (int depth = 0; depth < search_depth; depth++) {
    gassign *definition = assignment_to(operand);
    if (!definition || !gimple_assign_single_p(definition))
      break;
    operand = gimple_assign_rhs1(definition);
  }
  return is_gimple_min_invariant(operand) ? operand : NULL_TREE;
}

// The bits of an unsigned or signed number that decide a comparison with a constant.
uint64_t bits_compared(tree_code code, tree number, tree constant) {
  constexpr uint64_t all = ~uint64_t{0};
  if (!cst_and_fits_in_hwi(constant))
    return all;
  uint64_t bound = TREE_INT_CST_LOW(constant) + (code == LE_EXPR || code == GT_EXPR);
  if (code != LE_EXPR && code != GT_EXPR && code != LT_EXPR && code != GE_EXPR)
    return all;
  if (TYPE_UNSIGNED(TREE_TYPE(number)))
    return pow2p_hwi(bound) ? ~(bound - 1) : all;
  return bound == 0 ? all << (TYPE_PRECISION(TREE_TYPE(number)) - 1) : all;
}

bool is_sanitizer_call(const gimple *statement) {
  tree callee = is_gimple_call(statement) ? gimple_call_fndecl(statement) : NULL_TREE;
  return callee && fndecl_built_in_p(callee, BUILT_IN_NORMAL) &&
         DECL_FUNCTION_CODE(callee) > BEGIN_SANITIZER_BUILTINS &&
         DECL_FUNCTION_CODE(callee) < END_SANITIZER_BUILTINS;
}

// `+=` on an atomic float is a loop, in which GCC reads and sets the floating-point flags. Each target has
// built-ins of its own for that, which take no argument, or one and give no result. The user has not named
// them.
bool handles_float_flags(const gcall *call, tree callee) {
  if (TREE_USED(callee) || !fndecl_built_in_p(callee, BUILT_IN_MD))
    return false;
  return !gimple_call_num_args(call) ||
         (gimple_call_num_args(call) == 1 && VOID_TYPE_P(TREE_TYPE(TREE_TYPE(callee))) &&
          INTEGRAL_TYPE_P(TREE_TYPE(gimple_call_arg(call, 0))));
}

// -ftrivial-auto-var-init fills a scalar in memory through a temporary.
bool stores_deferred_value(const gimple *statement) {
  if (!gimple_assign_single_p(statement) || TREE_CODE(gimple_assign_lhs(statement)) == SSA_NAME)
    return false;
  tree value = gimple_assign_rhs1(statement);
  bool is_temporary = TREE_CODE(value) == SSA_NAME && !SSA_NAME_VAR(value);
  const gcall *call = is_temporary ? safe_dyn_cast<gcall *>(SSA_NAME_DEF_STMT(value)) : nullptr;
  return call && is_deferred_initialisation(call);
}

} // namespace

tree source_of(tree operand) {
  gassign *definition = assignment_to(operand);
  if (!definition)
    return NULL_TREE;
  tree source = gimple_assign_rhs1(definition);
  bool copies = gimple_assign_single_p(definition) && is_gimple_val(source);
  return copies || CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(definition)) ? source : NULL_TREE;
}

int64_t stride_of(tree offset) {
  return TREE_CODE(offset) == INTEGER_CST ? 1 : MAX(common_factor(offset, 0), 1);
}

bool holds_address(tree operand) {
  for (int depth = 0; operand && depth < search_depth; depth++, operand = source_of(operand)) {
    if (!INTEGRAL_TYPE_P(TREE_TYPE(operand)))
      return POINTER_TYPE_P(TREE_TYPE(operand));
    if (TYPE_PRECISION(TREE_TYPE(operand)) != POINTER_SIZE)
      break;
  }
  return false;
}

bool makes_volatile_pointer(const gassign *assignment) {
  tree type = TREE_TYPE(gimple_assign_lhs(assignment));
  tree number = gimple_assign_rhs1(assignment);
  if (!CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(assignment)) || !POINTER_TYPE_P(type) ||
      !INTEGRAL_TYPE_P(TREE_TYPE(number)))
    return false;
  tree target = strip_array_types(TREE_TYPE(type));
  bool is_volatile = TYPE_VOLATILE(target);
  if (RECORD_OR_UNION_TYPE_P(target))
    for (tree field = TYPE_FIELDS(target); field; field = DECL_CHAIN(field))
      is_volatile |= TYPE_VOLATILE(strip_array_types(TREE_TYPE(field)));
  return is_volatile;
}

tree counter_of(tree pointer) {
  for (int depth = 0; depth < search_depth; depth++) {
    tree base = TREE_CODE(pointer) == ADDR_EXPR ? get_base_address(TREE_OPERAND(pointer, 0)) : NULL_TREE;
    if (base && TREE_CODE(base) == MEM_REF)
      pointer = TREE_OPERAND(base, 0);
    if (TREE_CODE(pointer) == SSA_NAME && is_counted_access(SSA_NAME_DEF_STMT(pointer)))
      return gimple_call_arg(SSA_NAME_DEF_STMT(pointer), 1);
    gassign *definition = assignment_to(pointer);
    if (!definition)
      break;
    pointer = gimple_assign_rhs1(definition);
  }
  return NULL_TREE;
}

uint64_t bits_used(tree name) {
  for (int depth = 0; depth < search_depth; depth++) {
    use_operand_p use = nullptr;
    gimple *user = nullptr;
    // A named variable may have a label that all of its bits must flow to.
    if (TREE_CODE(name) != SSA_NAME || SSA_NAME_VAR(name) || !INTEGRAL_TYPE_P(TREE_TYPE(name)) ||
        TYPE_PRECISION(TREE_TYPE(name)) > HOST_BITS_PER_WIDE_INT || !single_imm_use(name, &use, &user))
      break;
    if (gcond *condition = dyn_cast<gcond *>(user))
      return bits_compared(gimple_cond_code(condition), name, gimple_cond_rhs(condition));
    if (!is_gimple_assign(user))
      break;
    tree_code code = gimple_assign_rhs_code(user);
    if (code == BIT_AND_EXPR && cst_and_fits_in_hwi(gimple_assign_rhs2(user)))
      return TREE_INT_CST_LOW(gimple_assign_rhs2(user));
    if (TREE_CODE_CLASS(code) == tcc_comparison)
      return bits_compared(code, name, gimple_assign_rhs2(user));
    tree next = gimple_assign_lhs(user);
    bool keeps_bits =
        code == BIT_XOR_EXPR || code == BIT_IOR_EXPR || code == BIT_NOT_EXPR ||
        (CONVERT_EXPR_CODE_P(code) && (TYPE_UNSIGNED(TREE_TYPE(name)) || !is_narrower(name, next)));
    if (!keeps_bits)
      break;
    name = next;
  }
  return ~uint64_t{0};
}

bool is_uniform(gphi *phi) {
  tree first = gimple_phi_num_args(phi) ? constant_behind(gimple_phi_arg_def(phi, 0)) : NULL_TREE;
  for (unsigned i = 1; first && i < gimple_phi_num_args(phi); i++) {
    tree other = constant_behind(gimple_phi_arg_def(phi, i));
    if (!other || !operand_equal_p(first, other, 0))
      return false;
  }
  return first;
}

ifc_name narrowed_format(ifc_names &names, tree string) {
  int width = static_cast<int>(int_size_in_bytes(TREE_TYPE(TREE_TYPE(string))));
  auto_vec<char, 64> text;
  for (int at = 0; width > 0 && at + width <= TREE_STRING_LENGTH(string); at += width) {
    uint64_t code = 0;
    for (int i = 0; i < width; i++)
      code = code << CHAR_BIT |
             static_cast<uint8_t>(TREE_STRING_POINTER(string)[at + (BYTES_BIG_ENDIAN ? i : width - 1 - i)]);
    if (!code)
      break;
    text.safe_push(code <= SCHAR_MAX ? static_cast<char>(code) : '?');
  }
  return text.contains('%') ? ifc_name_of_bytes(&names, text.address(), text.length()) : 0;
}

bool is_instrumentation(const gimple *statement) {
  const gcall *call = dyn_cast<const gcall *>(statement);
  if (!call)
    return stores_deferred_value(statement);
  if (!gimple_call_internal_p(call)) {
    tree callee = gimple_call_fndecl(call);
    return is_sanitizer_call(call) || (callee && (fndecl_built_in_p(callee, BUILT_IN_PROFILE_FUNC_ENTER) ||
                                                  fndecl_built_in_p(callee, BUILT_IN_PROFILE_FUNC_EXIT) ||
                                                  handles_float_flags(call, callee)));
  }
  switch (gimple_call_internal_fn(call)) {
  case IFN_UBSAN_NULL:
  case IFN_UBSAN_BOUNDS:
  case IFN_UBSAN_PTR:
  case IFN_UBSAN_OBJECT_SIZE:
  case IFN_ASAN_CHECK:
  case IFN_ASAN_MARK:
  case IFN_ASAN_POISON:
  case IFN_ASAN_POISON_USE:
  case IFN_HWASAN_CHECK:
  case IFN_HWASAN_MARK:
  case IFN_TSAN_FUNC_EXIT:
    return true;
  default:
    return is_deferred_initialisation(call) || is_assumption(call);
  }
}

bool reports_failed_check(basic_block block) {
  if (!flag_sanitize || !single_pred_p(block))
    return false;
  bool reports = false;
  for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at); gsi_next_nondebug(&at)) {
    gimple *statement = gsi_stmt(at);
    tree target = is_gimple_assign(statement) ? gimple_assign_lhs(statement) : NULL_TREE;
    bool temporary = target && (TREE_CODE(target) == SSA_NAME ? !SSA_NAME_VAR(target)
                                                              : VAR_P(target) && DECL_ARTIFICIAL(target));
    if (is_sanitizer_call(statement))
      // That one replaces a call that the user wrote.
      reports = !fndecl_built_in_p(gimple_call_fndecl(statement), BUILT_IN_UBSAN_HANDLE_BUILTIN_UNREACHABLE);
    else if (reports || !temporary)
      return false;
  }
  return reports;
}

} // namespace ifc
