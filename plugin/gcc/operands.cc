// SPDX-License-Identifier: GPL-3.0-or-later
// GCC's operands as values and places, and its operators as operations.
#include "builder.h"
#include "patterns.h"

namespace ifc {

namespace {

// When optimising, GCC multiplies by the inverse of such a float.
bool is_power_of_two(tree divisor) {
  if (tree integer = uniform_integer_cst_p(divisor))
    return integer_pow2p(integer);
  return TREE_CODE(divisor) == REAL_CST && exact_inverse(TREE_TYPE(divisor), divisor);
}

ifc_operation operation_of(tree_code code, tree second) {
  switch (code) {
  CASE_CONVERT:
  case NON_LVALUE_EXPR:
  case VIEW_CONVERT_EXPR:
  case ADDR_SPACE_CONVERT_EXPR:
  case PAREN_EXPR:
  case FLOAT_EXPR:
  case FIX_TRUNC_EXPR:
    return IFC_OP_COPY;
  case POINTER_DIFF_EXPR:
    return IFC_OP_COMPARE;
  case TRUNC_DIV_EXPR:
  case CEIL_DIV_EXPR:
  case FLOOR_DIV_EXPR:
  case ROUND_DIV_EXPR:
  case TRUNC_MOD_EXPR:
  case CEIL_MOD_EXPR:
  case FLOOR_MOD_EXPR:
  case ROUND_MOD_EXPR:
  case RDIV_EXPR:
    return is_power_of_two(second) ? IFC_OP_COMPUTE : IFC_OP_DIVIDE;
  default:
    return truth_value_p(code) ? IFC_OP_COMPARE : IFC_OP_COMPUTE;
  }
}

} // namespace

ifc_operator operator_of(tree_code code) {
  switch (code) {
  case EQ_EXPR:
    return IFC_OPERATOR_EQUAL;
  case NE_EXPR:
    return IFC_OPERATOR_UNEQUAL;
  case LT_EXPR:
    return IFC_OPERATOR_LESS;
  case GE_EXPR:
    return IFC_OPERATOR_AT_LEAST;
  case GT_EXPR:
    return IFC_OPERATOR_GREATER;
  case LE_EXPR:
    return IFC_OPERATOR_AT_MOST;
  case BIT_AND_EXPR:
    return IFC_OPERATOR_AND;
  case BIT_IOR_EXPR:
    return IFC_OPERATOR_OR;
  case PLUS_EXPR:
    return IFC_OPERATOR_ADD;
  case MINUS_EXPR:
    return IFC_OPERATOR_SUBTRACT;
  case MULT_EXPR:
    return IFC_OPERATOR_MULTIPLY;
  case NEGATE_EXPR:
    return IFC_OPERATOR_NEGATE;
  default:
    return IFC_OPERATOR_OTHER;
  }
}

bool is_in_memory(tree reference) {
  while (handled_component_p(reference))
    reference = TREE_OPERAND(reference, 0);
  return DECL_P(reference) || TREE_CODE(reference) == STRING_CST ||
         TREE_CODE(reference) == COMPOUND_LITERAL_EXPR || REFERENCE_CLASS_P(reference);
}

tree addressed_function(tree operand) {
  bool function = TREE_CODE(operand) == ADDR_EXPR && TREE_CODE(TREE_OPERAND(operand, 0)) == FUNCTION_DECL;
  return function ? TREE_OPERAND(operand, 0) : NULL_TREE;
}

uint32_t Builder::value_of_name(tree name) {
  if (uint32_t known = ifc_map_get(&names, SSA_NAME_VERSION(name)))
    return known;
  tree variable = SSA_NAME_VAR(name);
  uint32_t symbol = variable ? unit.symbol_of(variable) : 0;
  uint32_t type = symbol ? unit.symbol(symbol).type : unit.type_of(TREE_TYPE(name));
  // When optimising, GCC takes a variable out of memory once it finds no use of its address.
  if (symbol)
    unit.symbol(symbol).kind = IFC_SYMBOL_REGISTER;
  bool given = SSA_NAME_IS_DEFAULT_DEF(name) && variable && TREE_CODE(variable) == PARM_DECL;
  uint32_t value = given ? add_value(IFC_VALUE_PARAMETER, type, symbol, unit.symbol(symbol).parameter)
                         : add_value(IFC_VALUE_COMPUTED, type, symbol);
  return *ifc_map_at(&names, SSA_NAME_VERSION(name)) = value;
}

void Builder::bind(tree name, uint32_t value) {
  *ifc_map_at(&names, SSA_NAME_VERSION(name)) = value;
}

uint32_t Builder::value_of_string(tree string) {
  const char *text = TREE_STRING_POINTER(string);
  size_t length = strnlen(text, TREE_STRING_LENGTH(string));
  tree character = TREE_TYPE(string) ? TREE_TYPE(TREE_TYPE(string)) : char_type_node;
  ifc_name format = 0;
  if (TYPE_PRECISION(character) == CHAR_TYPE_SIZE) {
    if (memchr(text, '%', length))
      format = ifc_name_of_bytes(&unit.program.names, text, length);
  } else {
    format = narrowed_format(unit.program.names, string);
  }
  return shared_value(IFC_VALUE_STRING, unit.pointer_to(unit.type_of(character)), 0, format);
}

uint32_t Builder::value_of(tree operand) {
  switch (TREE_CODE(operand)) {
  case SSA_NAME:
    return value_of_name(operand);
  case INTEGER_CST:
    if (!tree_fits_shwi_p(operand) && !tree_fits_uhwi_p(operand))
      return 0;
    return integer(static_cast<int64_t>(TREE_INT_CST_LOW(operand)), unit.type_of(TREE_TYPE(operand)));
  case ADDR_EXPR:
    return place_of(TREE_OPERAND(operand, 0)).address;
  case WITH_SIZE_EXPR:
    return value_of(TREE_OPERAND(operand, 0));
  case LABEL_DECL:
    return 0;
  case CONSTRUCTOR: {
    Values elements;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(operand); i++)
      elements.safe_push(value_of(CONSTRUCTOR_ELT(operand, i)->value));
    return elements.is_empty() ? 0
                               : emit(IFC_OP_COMPUTE, temporary(unit.type_of(TREE_TYPE(operand))), elements);
  }
  default:
    break;
  }
  if (CONSTANT_CLASS_P(operand))
    return 0;
  if (is_in_memory(operand))
    return load(place_of(operand));
  if (!EXPR_P(operand))
    return 0;
  auto part = [operand](int i) {
    return i < TREE_OPERAND_LENGTH(operand) ? TREE_OPERAND(operand, i) : NULL_TREE;
  };
  uint32_t result = temporary(unit.type_of(TREE_TYPE(operand)));
  compute(result, TREE_CODE(operand), part(0), part(1), part(2));
  return result;
}

void Builder::compute(uint32_t result, tree_code code, tree first, tree second, tree third) {
  Values operands;
  for (tree operand : {first, second, third})
    if (operand && TREE_CODE(operand) != FIELD_DECL)
      operands.safe_push(value_of(operand));
  if (code == POINTER_PLUS_EXPR) {
    emit(IFC_OP_OFFSET, result, {operands[0], operands[1]}, 0, stride_of(second));
  } else if ((code == PLUS_EXPR || code == MINUS_EXPR) && cst_and_fits_in_hwi(second) &&
             holds_address(first)) {
    uint64_t bytes = int_cst_value(second);
    uint32_t distance =
        integer(static_cast<int64_t>(code == PLUS_EXPR ? bytes : -bytes), unit.type_of(ssizetype));
    emit(IFC_OP_OFFSET, result, {operands[0], distance}, 0, 1);
  } else {
    emit(operation_of(code, second), result, operands);
    if (last_statement().operation != IFC_OP_COPY)
      last_statement().number = operator_of(code);
  }
}

uint32_t Builder::offset(uint32_t address, uint32_t bytes, uint32_t type) {
  return emit(IFC_OP_OFFSET, temporary(unit.pointer_to(type)), {address, bytes}, 0, 1);
}

Place Builder::place_of_base(tree base) {
  if (TREE_CODE(base) == COMPOUND_LITERAL_EXPR)
    base = COMPOUND_LITERAL_EXPR_DECL(base);
  if (TREE_CODE(base) == LABEL_DECL)
    return {0, 0};
  if (DECL_P(base)) {
    uint32_t symbol = unit.symbol_of(base);
    return {address_of_symbol(symbol), unit.symbol(symbol).type};
  }
  uint32_t type = unit.type_of(TREE_TYPE(base));
  switch (TREE_CODE(base)) {
  case STRING_CST:
    return {value_of_string(base), type};
  case INDIRECT_REF:
    return {value_of(TREE_OPERAND(base, 0)), type};
  case MEM_REF: {
    uint32_t address = value_of(TREE_OPERAND(base, 0));
    int64_t bytes = int_cst_value(TREE_OPERAND(base, 1));
    return {bytes ? offset(address, integer(bytes, unit.type_of(ssizetype)), type) : address, type};
  }
  default:
    break;
  }
  // Any other reference may lead wherever its operands do.
  Values operands;
  for (int i = 0; EXPR_P(base) && i < TREE_OPERAND_LENGTH(base); i++)
    if (TREE_OPERAND(base, i))
      operands.safe_push(value_of(TREE_OPERAND(base, i)));
  return {emit(IFC_OP_COMPUTE, temporary(unit.pointer_to(type)), operands), type};
}

Place Builder::part_of(Place whole, tree reference) {
  if (TREE_CODE(reference) == COMPONENT_REF) {
    // The offset of a field that follows one of variable size.
    if (tree variable = TREE_OPERAND(reference, 2))
      whole.address = offset(whole.address, value_of(variable), whole.type);
    return member(whole, TREE_OPERAND(reference, 1));
  }
  if (TREE_CODE(reference) == ARRAY_REF) {
    uint32_t subscript = value_of(TREE_OPERAND(reference, 1));
    if (tree element_size = TREE_OPERAND(reference, 3))
      subscript =
          emit(IFC_OP_COMPUTE, temporary(unit.type_of(sizetype)), {subscript, value_of(element_size)});
    return element(whole, TREE_TYPE(TREE_OPERAND(reference, 0)), subscript);
  }
  uint32_t type = unit.type_of(TREE_TYPE(reference));
  int64_t size = bits_or(TYPE_SIZE(TREE_TYPE(reference)), 0);
  switch (TREE_CODE(reference)) {
  case BIT_FIELD_REF:
    return bits(whole, bits_or(TREE_OPERAND(reference, 2), 0), bits_or(TREE_OPERAND(reference, 1), size),
                type);
  case REALPART_EXPR:
    return bits(whole, 0, size, type);
  case IMAGPART_EXPR:
    return bits(whole, size, size, type);
  case ARRAY_RANGE_REF:
    return {offset(whole.address, value_of(TREE_OPERAND(reference, 1)), type), type};
  default:
    return {whole.address, type};
  }
}

Place Builder::place_of(tree reference) {
  if (TREE_CODE(reference) == WITH_SIZE_EXPR)
    reference = TREE_OPERAND(reference, 0);
  auto_vec<tree, 8> parts;
  for (; handled_component_p(reference); reference = TREE_OPERAND(reference, 0))
    parts.safe_push(reference);
  Place place = place_of_base(reference);
  while (!parts.is_empty())
    place = part_of(place, parts.pop());
  return place;
}

} // namespace ifc
