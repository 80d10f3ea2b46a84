// SPDX-License-Identifier: GPL-3.0-or-later
// The survey runs before GCC's first interprocedural pass. By the time that a function is in SSA form, GCC
// has pruned its lexical blocks, and under -flto it has stripped typedefs, `const` and the targets of
// pointers.
#include "body.h"
#include "constants.h"
#include "written-calls.h"

namespace ifc {

namespace {

// The field of a nested function's frame that an address leads to.
tree frame_field(tree address) {
  while (TREE_CODE(address) == SSA_NAME && gimple_assign_single_p(SSA_NAME_DEF_STMT(address)))
    address = gimple_assign_rhs1(SSA_NAME_DEF_STMT(address));
  bool member = TREE_CODE(address) == ADDR_EXPR && TREE_CODE(TREE_OPERAND(address, 0)) == COMPONENT_REF;
  return member ? TREE_OPERAND(TREE_OPERAND(address, 0), 1) : NULL_TREE;
}

unsigned flags_declared_by(tree decl) {
  if (TREE_CODE(decl) != TYPE_DECL || !RECORD_OR_UNION_TYPE_P(TREE_TYPE(decl)))
    return 0;
  return (find_mark(TREE_TYPE(decl), Kind::UNCHECKED) ? IFC_STATEMENT_UNCHECKED : 0) |
         (find_mark(TREE_TYPE(decl), Kind::CALL) ? IFC_STATEMENT_BLACK_BOX : 0);
}

// The pointer through which GCC reaches a variable-length array, or null. It is a variable, or a field of the
// frame if a nested function uses the array.
tree pointer_behind(tree variable) {
  tree place = VAR_P(variable) && DECL_HAS_VALUE_EXPR_P(variable) ? DECL_VALUE_EXPR(variable) : NULL_TREE;
  if (!place || (TREE_CODE(place) != INDIRECT_REF && TREE_CODE(place) != MEM_REF))
    return NULL_TREE;
  tree pointer = TREE_OPERAND(place, 0);
  if (VAR_P(pointer) && DECL_HAS_VALUE_EXPR_P(pointer))
    pointer = DECL_VALUE_EXPR(pointer);
  return TREE_CODE(pointer) == COMPONENT_REF ? TREE_OPERAND(pointer, 1)
         : VAR_P(pointer)                    ? pointer
                                             : NULL_TREE;
}

// Calls `visit` with each lexical block, after the one around it.
template <typename Visit> void for_each_block(tree outermost, Visit visit) {
  auto_vec<tree, 32> pending;
  pending.safe_push(outermost);
  while (!pending.is_empty()) {
    tree block = pending.pop();
    visit(block);
    for (tree inner = BLOCK_SUBBLOCKS(block); inner; inner = BLOCK_CHAIN(inner))
      pending.safe_push(inner);
  }
}

// Calls `visit` with each parameter and each variable that the function's source declares.
template <typename Visit> void for_each_local(tree function, Visit visit) {
  for (tree parameter = DECL_ARGUMENTS(function); parameter; parameter = DECL_CHAIN(parameter))
    visit(parameter);
  for_each_block(DECL_INITIAL(function), [visit](tree block) {
    for (tree decl = BLOCK_VARS(block); decl; decl = DECL_CHAIN(decl))
      if (VAR_P(decl) && !DECL_EXTERNAL(decl) && !DECL_ARTIFICIAL(decl))
        visit(decl);
  });
}

} // namespace

void Unit::survey() {
  cgraph_node *node = nullptr;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
    for_each_local(node->decl, [this](tree local) {
      if (tree pointer = pointer_behind(local)) {
        for (Mark mark : Marks(local))
          add_mark(pointer, mark);
      } else if (Marks(local) != nullptr) {
        locals.safe_push(retain(local));
        *ifc_map_at(&locals_by_location, DECL_SOURCE_LOCATION(local)) = locals.length();
      }
    });
  }
  // Definitions come first, so that a second name for one joins it and not the reverse.
  auto_vec<symtab_node *> nodes;
  symtab_node *any = nullptr;
  FOR_EACH_SYMBOL(any) {
    nodes.safe_push(any);
  }
  nodes.reverse();
  for (bool definitions : {true, false})
    for (symtab_node *each : nodes)
      if (each->definition == definitions)
        symbol_of(each->decl);

  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
    survey_blocks(DECL_INITIAL(node->decl));
    for_each_local(node->decl, [this](tree local) { survey_local(local); });
    basic_block block = nullptr;
    FOR_EACH_BB_FN(block, DECL_STRUCT_FUNCTION(node->decl)) {
      for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
        survey_statement(gsi_stmt(at));
    }
  }
  for (tree variable : foldable_variables())
    if (is_foldable(variable))
      symbol_of(variable);

  // An initialiser may bring in further variables.
  Initialisers initialisers(*this);
  for (uint32_t index = 1; index < declarations.length(); index++)
    if (symbol(index).kind == IFC_SYMBOL_STATIC && declarations[index])
      initialisers.lower(declarations[index]);
}

void Unit::survey_blocks(tree outermost) {
  for_each_block(outermost, [this](tree block) {
    unsigned flags = flags_of_block(BLOCK_SUPERCONTEXT(block)) & IFC_STATEMENT_UNCHECKED;
    for (tree decl = BLOCK_VARS(block); decl; decl = DECL_CHAIN(decl))
      flags |= flags_declared_by(decl);
    if (flags)
      block_flags.put(block, flags);
  });
}

void Unit::survey_local(tree decl) {
  tree pointer = pointer_behind(decl);
  if (!pointer || !VAR_P(pointer)) {
    if (!DECL_HAS_VALUE_EXPR_P(decl) || TREE_CODE(decl) == PARM_DECL || is_global_var(decl))
      symbol_of(decl);
    return;
  }
  // A label on the pointer covers the array, so the pointer takes the array's place.
  uint32_t index = symbol_of(pointer);
  uint32_t type = pointer_to(type_of(TREE_TYPE(decl)));

  ifc_symbol &row = symbol(index);
  row.name = name_of(DECL_NAME(decl));
  row.flags &= ~IFC_SYMBOL_ARTIFICIAL;
  row.type = type;

  row.position = position_of(DECL_SOURCE_LOCATION(decl));
}

void Unit::survey_statement(gimple *statement) {
  if (is_gimple_debug(statement) || gimple_clobber_p(statement) || is_instrumentation(statement))
    return;
  for (unsigned i = 0; i < gimple_num_ops(statement); i++)
    survey_operand(gimple_op(statement, i));
  gcall *call = dyn_cast<gcall *>(statement);
  if (!call || gimple_call_internal_p(call))
    return;
  type_of(gimple_call_fntype(call));
  if (tree printer = replaced_printer(call))
    symbol_of(printer);
  bool is_on_heap = creates_heap_trampoline(call);
  if (!is_on_heap && !gimple_call_builtin_p(call, BUILT_IN_INIT_TRAMPOLINE))
    return;
  tree field = frame_field(gimple_call_arg(call, is_on_heap ? 2 : 0));
  tree target = field || is_on_heap ? addressed_function(gimple_call_arg(call, 1)) : NULL_TREE;
  if (target && field)
    trampolines.put(field, symbol_of(target));
  if (target && !chain_store(target))
    chain_stores.put(target, add_artificial(IFC_SYMBOL_STATIC, type_of(ptr_type_node), 0));
}

void Unit::survey_operand(tree operand) {
  while (operand) {
    tree_code code = TREE_CODE(operand);
    if (code == TREE_LIST) {
      operand = TREE_VALUE(operand);
      continue;
    }

    bool variable = code == VAR_DECL || code == PARM_DECL || code == RESULT_DECL;
    if (code == FUNCTION_DECL || (variable && (!DECL_ARTIFICIAL(operand) || !is_gimple_reg(operand))))
      symbol_of(operand);
    else if (code != ADDR_EXPR && TREE_TYPE(operand))
      type_of(TREE_TYPE(operand));
    operand = EXPR_P(operand) && TREE_OPERAND_LENGTH(operand) ? TREE_OPERAND(operand, 0) : NULL_TREE;
  }
}

// A field of a nested function's frame has nothing of its variable but the name and the location.
tree Unit::local_behind(tree field) const {
  tree tag = tag_of(DECL_CONTEXT(field));
  bool in_frame = tag && !strncmp(IDENTIFIER_POINTER(tag), "FRAME.", strlen("FRAME."));
  uint32_t number = in_frame ? ifc_map_get(&locals_by_location, DECL_SOURCE_LOCATION(field)) : 0;
  return number && DECL_NAME(locals[number - 1]) == DECL_NAME(field) ? locals[number - 1] : NULL_TREE;
}

unsigned Unit::flags_of_block(tree block) const {
  return block ? block_flags.get(block) : 0;
}

tree Unit::trampoline_target(tree address) const {
  tree field = frame_field(address);
  return field ? declarations[trampolines.get(field)] : NULL_TREE;
}

tree Unit::heap_trampoline_in(tree reference) const {
  bool is_pointer = TREE_CODE(reference) == COMPONENT_REF && POINTER_TYPE_P(TREE_TYPE(reference));
  return is_pointer ? declarations[trampolines.get(TREE_OPERAND(reference, 1))] : NULL_TREE;
}

uint32_t Unit::chain_store(tree function) const {
  return chain_stores.get(function);
}

} // namespace ifc
