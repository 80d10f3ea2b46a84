// SPDX-License-Identifier: GPL-3.0-or-later
// GCC's headers, in the order that they need, and the differences between GCC 11 to 16.
//
// The plugin is also loaded into compilers for other languages, so it may use the C front end only when that
// is the one running.
#ifndef IFC_GCC_GCC_API_H
#define IFC_GCC_GCC_API_H

// RTL keeps its operands past the end of an array of one.
#ifdef __clang__
#pragma clang diagnostic ignored "-Warray-bounds"
#endif

// clang-format off
#define INCLUDE_MEMORY
#define INCLUDE_STRING
#define INCLUDE_VECTOR
#include "gcc-plugin.h"
#include "tree.h"
#include "rtl.h"
#include "stringpool.h"
#include "attribs.h"
#include "basic-block.h"
#include "function.h"
#include "gimple.h"
#include "gimple-iterator.h"
#include "ssa.h"
#include "calls.h"
#include "cgraph.h"
#include "context.h"
#include "cpplib.h"
#include "diagnostic.h"
#include "memmodel.h"
#include "emit-rtl.h"
#include "file-prefix-map.h"
#include "fold-const.h"
#include "internal-fn.h"
#include "langhooks.h"
#include "opts.h"
#include "output.h"
#include "target.h"
#include "timevar.h"
#include "toplev.h"
#include "tree-cfg.h"
#include "tree-dfa.h"
#include "tree-hash-traits.h"
#include "tree-pass.h"
#include "varasm.h"
#include "bversion.h"
// clang-format on

// The list ends in a row of zeroes, which is not counted.
inline void register_attributes_in_scope(const char *scope, const attribute_spec *list,
                                         [[maybe_unused]] unsigned count) {
#if BUILDING_GCC_MAJOR >= 14
  register_scoped_attributes(scoped_attribute_specs{scope, {list, count}});
#else
  register_scoped_attributes(list, scope);
#endif
}

// Null if the block has no statement but those for the debugger.
inline gimple *last_statement_of(basic_block block) {
  return gsi_stmt(gsi_last_nondebug_bb(block));
}

// Whether the linker or the loader may put another definition in the place of this one.
inline bool is_interposable(tree decl) {
#if BUILDING_GCC_MAJOR >= 12
  const symtab_node *node = symtab_node::get(decl);
  return decl_replaceable_p(decl, node ? node->semantic_interposition : flag_semantic_interposition);
#else
  return decl_replaceable_p(decl);
#endif
}

// Whether this call stands for the filler of -ftrivial-auto-var-init.
inline bool is_deferred_initialisation([[maybe_unused]] const gcall *call) {
#if BUILDING_GCC_MAJOR >= 12
  return gimple_call_internal_p(call, IFN_DEFERRED_INIT);
#else
  return false;
#endif
}

inline bool is_dynamic_object_size([[maybe_unused]] built_in_function code) {
#if BUILDING_GCC_MAJOR >= 12
  return code == BUILT_IN_DYNAMIC_OBJECT_SIZE;
#else
  return false;
#endif
}

// Whether this call only pairs a pointer, its first argument, with the address of the field that `counted_by`
// names.
inline bool is_counted_access([[maybe_unused]] const gimple *statement) {
#if BUILDING_GCC_MAJOR >= 15
  return gimple_call_internal_p(statement, IFN_ACCESS_WITH_SIZE);
#else
  return false;
#endif
}

// The calls that -ftrampoline-impl=heap makes. The first takes a chain, a nested function, and where to put
// the pointer that stands for both.
inline bool creates_heap_trampoline([[maybe_unused]] const gcall *call) {
#if BUILDING_GCC_MAJOR >= 14
  return gimple_call_builtin_p(call, BUILT_IN_GCC_NESTED_PTR_CREATED);
#else
  return false;
#endif
}

inline bool deletes_heap_trampoline([[maybe_unused]] const gcall *call) {
#if BUILDING_GCC_MAJOR >= 14
  return gimple_call_builtin_p(call, BUILT_IN_GCC_NESTED_PTR_DELETED);
#else
  return false;
#endif
}

// Whether this call stands for the attribute `assume`, whose condition is never evaluated.
inline bool is_assumption([[maybe_unused]] const gcall *call) {
#if BUILDING_GCC_MAJOR >= 13
  return gimple_call_internal_p(call, IFN_ASSUME);
#else
  return false;
#endif
}

// Whether this function holds such a condition. GCC makes one when it optimises, and never calls it.
inline bool holds_assumption([[maybe_unused]] const function *body) {
#if BUILDING_GCC_MAJOR >= 13
  return body->assume_function;
#else
  return false;
#endif
}

// Whether a hard register is one of those that form a stack, as the x87's do.
inline bool is_on_register_stack([[maybe_unused]] unsigned number) {
#ifdef STACK_REGS
  return IN_RANGE(number, FIRST_STACK_REG, LAST_STACK_REG);
#else
  return false;
#endif
}

// The C front end reads a `constexpr` variable by this flag, whether or not the variable is read-only.
inline void clear_constexpr([[maybe_unused]] tree variable) {
#if BUILDING_GCC_MAJOR >= 13
  DECL_LANG_FLAG_8(variable) = false;
#endif
}

#endif
