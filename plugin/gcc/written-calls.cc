// SPDX-License-Identifier: GPL-3.0-or-later
// The calls that come to share a location are listed in the order in which GCC evaluates them.
#include "written-calls.h"

#include "facts.h"
#include "roots.h"
#include "settings.h"

namespace ifc {

namespace {

struct Call {
  unsigned callee; // DECL_UID, or 0 for an indirect call
  location_t location;
  uint32_t next; // from 1
};
IFC_ARRAY(Call) calls;
ifc_map first_calls; // by the shared location, from 1

auto_vec<tree> printers;
ifc_map printers_by_location; // from 1

built_in_function builtin_code(tree callee) {
  return callee && fndecl_built_in_p(callee, BUILT_IN_NORMAL) ? DECL_FUNCTION_CODE(callee) : BUILT_IN_NONE;
}

void remember_printer(tree call) {
  tree callee = get_callee_fndecl(call);
  if (builtin_code(callee) != BUILT_IN_PRINTF && builtin_code(callee) != BUILT_IN_FPRINTF)
    return;
  printers.safe_push(retain(callee));
  *ifc_map_at(&printers_by_location, get_pure_location(EXPR_LOCATION(call))) = printers.length();
}

// The printer that a call may have been made from.
built_in_function printer_behind(const gcall *call) {
  switch (builtin_code(gimple_call_fndecl(call))) {
  case BUILT_IN_PUTS:
  case BUILT_IN_PUTCHAR:
    return BUILT_IN_PRINTF;
  case BUILT_IN_FPUTS:
  case BUILT_IN_FPUTC:
    return BUILT_IN_FPRINTF;
  case BUILT_IN_FWRITE:
    return gimple_call_num_args(call) && c_getstr(gimple_call_arg(call, 0)) ? BUILT_IN_FPRINTF
                                                                            : BUILT_IN_NONE;
  default:
    return BUILT_IN_NONE;
  }
}

unsigned identity(tree callee) {
  return callee ? DECL_UID(callee) : 0;
}

// Lists the calls from the last to run to the first, each in front of the one before.
tree visit(tree *node, int *, void *data) {
  auto &listed = *static_cast<hash_set<tree> *>(data);
  if (TREE_CODE(*node) != CALL_EXPR || !EXPR_HAS_LOCATION(*node) || listed.contains(*node))
    return NULL_TREE;
  remember_printer(*node);
  auto_vec<tree, 8> pending;
  pending.safe_push(*node);
  uint32_t first = 0;
  while (!pending.is_empty()) {
    tree call = pending.pop();
    int count = call_expr_nargs(call);
    for (int i = 0; i < count; i++) {
      tree argument = CALL_EXPR_ARG(call, PUSH_ARGS_REVERSED ? count - 1 - i : i);
      if (TREE_CODE(argument) == CALL_EXPR && EXPR_HAS_LOCATION(argument) && !listed.add(argument))
        pending.safe_push(argument);
    }
    if (first || !pending.is_empty())
      first = IFC_PUSH(calls, Call{identity(get_callee_fndecl(call)), EXPR_LOCATION(call), first}) + 1;
  }
  if (first)
    *ifc_map_at(&first_calls, get_pure_location(EXPR_LOCATION(*node))) = first;
  return NULL_TREE;
}

} // namespace

void remember_calls(tree function) {
  if (!holds(Fact::ANNOTATED) && !settings.policy_paths.count && !settings.whole_program &&
      !settings.analysis.integrity)
    return;
  hash_set<tree> listed;
  walk_tree_without_duplicates(&DECL_SAVED_TREE(function), visit, &listed);
}

location_t own_location(const gcall *call) {
  location_t shared = gimple_location(call);
  unsigned callee = identity(gimple_call_fndecl(call));
  for (uint32_t at = ifc_map_get(&first_calls, get_pure_location(shared)); at;
       at = calls.items[at - 1].next) {
    Call &candidate = calls.items[at - 1];
    if (candidate.callee == callee && candidate.location)
      return std::exchange(candidate.location, UNKNOWN_LOCATION);
  }
  return shared;
}

tree replaced_printer(const gcall *call) {
  built_in_function wanted = gimple_call_lhs(call) ? BUILT_IN_NONE : printer_behind(call);
  uint32_t number = wanted ? ifc_map_get(&printers_by_location, get_pure_location(gimple_location(call))) : 0;
  return number && builtin_code(printers[number - 1]) == wanted ? printers[number - 1] : NULL_TREE;
}

} // namespace ifc
