// SPDX-License-Identifier: GPL-3.0-or-later
// Calls. Those that are part of the language, rather than of a library, are spelled out here; every other one
// stays a call, for a body or a model to explain.
#include "body.h"
#include "written-calls.h"

namespace ifc {

namespace {

bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

// Whether a built-in tells something that is fixed at compile time, or only keeps GCC's books.
bool gives_nothing_away(gcall *call, built_in_function code) {
  switch (code) {
  case BUILT_IN_CONSTANT_P:
  case BUILT_IN_OBJECT_SIZE:
  case BUILT_IN_VA_ARG_PACK_LEN:
  case BUILT_IN_NEXT_ARG:
  case BUILT_IN_VA_END:
  case BUILT_IN_STACK_SAVE:
  case BUILT_IN_STACK_RESTORE:
  case BUILT_IN_DWARF_CFA:
  case BUILT_IN_EH_POINTER:
  case BUILT_IN_EH_FILTER:
  case BUILT_IN_EH_COPY_VALUES:
    return true;
  default:
    // Outside the checks of _FORTIFY_SOURCE, a size that is known at run time may be a secret.
    return (is_dynamic_object_size(code) && in_system_header_at(gimple_location(call))) ||
           deletes_heap_trampoline(call);
  }
}

} // namespace

void Body::collect_arguments(gcall *call, Values &values) {
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    values.safe_push(value_of(gimple_call_arg(call, i)));
}

void Body::lower_call(gcall *call) {
  if (gimple_call_internal_p(call))
    return lower_internal_call(call);
  if (location_t own = own_location(call); own != gimple_location(call))
    position = unit.position_of(own);
  if (tree printer = replaced_printer(call))
    return call_printer(call, printer);
  tree callee = gimple_call_fndecl(call);
  if (callee && fndecl_built_in_p(callee, BUILT_IN_NORMAL) && (lower_builtin(call) || lower_openmp(call)))
    return;

  Values operands;
  operands.safe_push(value_of(gimple_call_fn(call)));
  collect_arguments(call, operands);
  unsigned call_flags = gimple_call_va_arg_pack_p(call) ? IFC_STATEMENT_VA_PACK : 0;
  if (tree chain = gimple_call_chain(call)) {
    operands.safe_push(value_of(chain));
    call_flags |= IFC_STATEMENT_CHAIN;
  }
  uint32_t wrapped = ifc_map_get(&black_boxes, reinterpret_cast<uintptr_t>(gimple_block(call)));
  if (wrapped && wrapped_statements[wrapped - 1] == call)
    call_flags |= IFC_STATEMENT_BLACK_BOX;

  uint32_t type = unit.type_of(gimple_call_fntype(call));
  tree target = gimple_call_lhs(call);
  uint32_t result =
      emit(IFC_OP_CALL, result_for(target, ifc_type_resolved(&unit.program, type)->target), operands, type);
  last_statement().flags |= call_flags;
  deliver(target, result);
}

// Turns `puts` and its kin back into the call that was written, which is the one that messages and policies
// name.
void Body::call_printer(gcall *call, tree printer) {
  uint32_t callee = unit.symbol_of(printer);
  tree printed = gimple_call_arg(call, 0);
  Values operands;
  operands.safe_push(address_of_symbol(callee));
  if (unsigned last = gimple_call_num_args(call) - 1)
    operands.safe_push(value_of(gimple_call_arg(call, last)));
  operands.safe_push(add_value(IFC_VALUE_STRING, unit.pointer_to(unit.type_of(char_type_node)), 0,
                               unit.name_of(POINTER_TYPE_P(TREE_TYPE(printed)) ? "%s" : "%c")));
  operands.safe_push(value_of(printed));
  emit(IFC_OP_CALL, 0, operands, unit.symbol(callee).type);
}

bool Body::lower_builtin(gcall *call) {
  built_in_function builtin = DECL_FUNCTION_CODE(gimple_call_fndecl(call));
  tree target = gimple_call_lhs(call);
  if (gives_nothing_away(call, builtin)) {
    assign(target, 0);
    return true;
  }
  unsigned count = gimple_call_num_args(call);
  auto argument = [=](unsigned i) { return i < count ? value_of(gimple_call_arg(call, i)) : 0; };
  uint32_t pointer = unit.type_of(ptr_type_node);
  if (tree nested =
          creates_heap_trampoline(call) ? addressed_function(gimple_call_arg(call, 1)) : NULL_TREE) {
    store({address_of_symbol(unit.chain_store(nested)), pointer}, argument(0));
    store({argument(2), pointer}, address_of_symbol(unit.symbol_of(nested)));
    return true;
  }
  if (tree counter =
          is_dynamic_object_size(builtin) && count ? counter_of(gimple_call_arg(call, 0)) : NULL_TREE) {
    uint32_t size = load({value_of(counter), unit.type_of(TREE_TYPE(TREE_TYPE(counter)))});
    if (target)
      deliver(target, emit(IFC_OP_COMPARE, result_for(target), {argument(0), size}));
    return true;
  }
  switch (builtin) {
  case BUILT_IN_EXPECT:
  case BUILT_IN_EXPECT_WITH_PROBABILITY:
  case BUILT_IN_ASSUME_ALIGNED:
    assign(target, argument(0));
    return true;
  // A va_list holds one thing: the address of the arguments.
  case BUILT_IN_VA_START:
    store({argument(0), pointer}, add_value(IFC_VALUE_VARARGS, pointer));
    return true;
  case BUILT_IN_VA_COPY: {
    // Where a va_list is a plain pointer, as on i386 and RISC-V, the source is that address already.
    tree source = count > 1 ? TREE_TYPE(gimple_call_arg(call, 1)) : void_type_node;
    bool is_plain = POINTER_TYPE_P(source) && !AGGREGATE_TYPE_P(TREE_TYPE(source));
    uint32_t arguments = is_plain ? argument(1) : load({argument(1), pointer});
    store({argument(0), pointer}, arguments);
    return true;
  }
  case BUILT_IN_INIT_TRAMPOLINE:
  case BUILT_IN_ADJUST_TRAMPOLINE: {
    tree nested = count ? unit.trampoline_target(gimple_call_arg(call, 0)) : NULL_TREE;
    if (nested && builtin == BUILT_IN_INIT_TRAMPOLINE)
      store({address_of_symbol(unit.chain_store(nested)), pointer}, argument(2));
    else if (nested)
      assign(target, address_of_symbol(unit.symbol_of(nested)));
    return nested;
  }
  default:
    return false;
  }
}

void Body::lower_internal_call(gcall *call) {
  internal_fn function = gimple_call_internal_fn(call);
  const char *name = internal_fn_name(function);
  tree target = gimple_call_lhs(call);
  if (function == IFN_ABNORMAL_DISPATCHER || function == IFN_FALLTHROUGH)
    return;
  if (is_counted_access(call))
    return assign(target, value_of(gimple_call_arg(call, 0)));
  if (function == IFN_VA_ARG) {
    uint32_t list = value_of(gimple_call_arg(call, 0));
    uint32_t type = unit.type_of(TREE_TYPE(TREE_TYPE(gimple_call_arg(call, 1))));
    uint32_t result = target ? result_for(target, type) : temporary(type);
    return deliver(target, emit(IFC_OP_VA_ARG, result, {list}, type));
  }
  Values arguments;
  collect_arguments(call, arguments);
  // Those of OpenMP and OpenACC only steer how a loop is shared out.
  if (gimple_call_flags(call) & ECF_CONST || function == IFN_UNIQUE || function == IFN_LAUNDER ||
      starts_with(name, "GOMP_") || starts_with(name, "GOACC_")) {
    if (target)
      deliver(target, emit(IFC_OP_COMPUTE, result_for(target), arguments));
    return;
  }
  call_opaque(name, target, arguments);
}

void Body::call_opaque(const char *name, tree target, const Values &arguments) {
  uint32_t callee = unit.opaque_function(name);
  Values operands;
  operands.safe_push(address_of_symbol(callee));
  for (uint32_t argument : arguments)
    operands.safe_push(argument);
  deliver(target, emit(IFC_OP_CALL, result_for(target), operands, unit.symbol(callee).type));
}

// The OpenMP library runs the regions that GCC has outlined, and shares out work. It shows its arguments to
// nobody, except where it allocates or prints.
bool Body::lower_openmp(gcall *call) {
  const char *name = IDENTIFIER_POINTER(DECL_NAME(gimple_call_fndecl(call)));
  if (!starts_with(name, "__builtin_GOMP_") && !starts_with(name, "__builtin_GOACC_"))
    return false;
  for (const char *exception : {"_alloc", "_free", "_warning", "_error", "_reduction_"})
    if (strstr(name, exception))
      return false;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    if (addressed_function(gimple_call_arg(call, i))) {
      call_region(call, i);
      return true;
    }

  tree target = gimple_call_lhs(call);
  Values arguments;
  collect_arguments(call, arguments);
  if (strstr(name, "_single_copy_")) {
    Place shared = {address_of_symbol(unit.runtime_state("copyprivate")), unit.type_of(ptr_type_node)};
    if (arguments.is_empty())
      assign(target, load(shared));
    else
      store(shared, arguments[0]);
    return true;
  }
  Values numbers;
  for (unsigned i = 0; i < arguments.length(); i++)
    if (!POINTER_TYPE_P(TREE_TYPE(gimple_call_arg(call, i))))
      numbers.safe_push(arguments[i]);
  uint32_t number_type = unit.type_of(long_integer_type_node);
  uint32_t share = emit(IFC_OP_COMPUTE, temporary(number_type), numbers);
  // A loop gets the bounds of its share through pointers.
  for (unsigned i = 0; strstr(name, "_loop_") && i < arguments.length(); i++)
    if (TREE_CODE(gimple_call_arg(call, i)) == ADDR_EXPR)
      store({arguments[i], number_type}, share);
  assign(target, share);
  return true;
}

// The region's data is the first pointer after the region. The other arguments decide how often it runs, as a
// function pointer decides whether its function does.
void Body::call_region(gcall *call, unsigned position) {
  uint32_t region = unit.symbol_of(addressed_function(gimple_call_arg(call, position)));
  Values deciding;
  deciding.safe_push(address_of_symbol(region));
  tree data = NULL_TREE;
  tree copier = NULL_TREE;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    tree argument = gimple_call_arg(call, i);
    if (i > position && addressed_function(argument))
      copier = addressed_function(argument);
    else if (i > position && !data && POINTER_TYPE_P(TREE_TYPE(argument)))
      data = argument;
    else if (TREE_CODE(argument) == SSA_NAME && !POINTER_TYPE_P(TREE_TYPE(argument)))
      deciding.safe_push(value_of(argument));
  }
  uint32_t given = data ? value_of(data) : 0;
  if (copier) {
    const ifc_type &signature = unit.program.types.items[unit.symbol(region).type];
    uint32_t pointer = unit.program.members.items[signature.first_member].type;
    uint32_t type = ifc_type_resolved(&unit.program, pointer)->target;
    uint32_t copy = address_of_symbol(unit.add_artificial(IFC_SYMBOL_AUTOMATIC, type, self));
    uint32_t function = unit.symbol_of(copier);
    emit(IFC_OP_CALL, 0, {address_of_symbol(function), copy, given}, unit.symbol(function).type);
    given = copy;
  }
  uint32_t callee = deciding[0];
  if (deciding.length() > 1)
    callee = emit(IFC_OP_COMPUTE, temporary(type_of_value(callee)), deciding);
  emit(IFC_OP_CALL, 0, {callee, given}, unit.symbol(region).type);
  assign(gimple_call_lhs(call), 0);
}

} // namespace ifc
