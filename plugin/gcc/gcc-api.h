// SPDX-License-Identifier: GPL-3.0-or-later
// GCC's headers, in the order that they need, and the differences between GCC 11 and 12.
//
// The plugin is also loaded into compilers for other languages, so it must not refer to the C front end.
#ifndef IFC_GCC_GCC_API_H
#define IFC_GCC_GCC_API_H

// clang-format off
#include "gcc-plugin.h"
#include "tree.h"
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
#include "diagnostic-path.h"
#include "file-prefix-map.h"
#include "fold-const.h"
#include "internal-fn.h"
#include "langhooks.h"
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

// These have other parameters in the other version. Being weak, they let the plugin load there and say so.
// NOLINTBEGIN(readability-redundant-declaration)
#if BUILDING_GCC_MAJOR >= 12
bool decl_replaceable_p(tree, bool) __attribute__((weak));
scoped_attributes *register_scoped_attributes(const attribute_spec *, const char *, bool)
    __attribute__((weak));
#else
bool decl_replaceable_p(tree) __attribute__((weak));
scoped_attributes *register_scoped_attributes(const attribute_spec *, const char *) __attribute__((weak));
#endif
// NOLINTEND(readability-redundant-declaration)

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

#endif
