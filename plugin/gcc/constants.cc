// SPDX-License-Identifier: GPL-3.0-or-later
// Decides which constants may have a label, and protects them from folding.
#include "constants.h"

#include "constant-reads.h"
#include "diagnostics.h"
#include "marks.h"
#include "roots.h"
#include "settings.h"

namespace ifc {

namespace {

auto_vec<tree> foldable;
TreeMap foldable_set;

bool is_marked(tree node) {
  return Marks(node) != nullptr;
}

// A policy may name a struct by its tag or by any of its typedefs.
bool record_is_mentioned(tree record) {
  if (!settings.policy_paths.count)
    return false;
  for (tree variant = record; variant; variant = TYPE_NEXT_VARIANT(variant))
    if (typedef_of(variant) && policy_names_struct(DECL_NAME(typedef_of(variant))))
      return true;
  return policy_names_struct(tag_of(record));
}

bool holds_labelled_data(tree outermost) {
  auto_vec<tree, 16> pending;
  hash_set<tree> seen;
  pending.safe_push(outermost);
  while (!pending.is_empty()) {
    tree type = pending.pop();
    if (type == error_mark_node || label_in_type(type))
      return true;
    for (tree name = typedef_of(type); name; name = typedef_of(DECL_ORIGINAL_TYPE(name)))
      if (is_marked(name))
        return true;
    if (TREE_CODE(type) == ARRAY_TYPE)
      pending.safe_push(TREE_TYPE(type));
    tree record = TYPE_MAIN_VARIANT(type);
    if (!RECORD_OR_UNION_TYPE_P(record) || seen.add(record))
      continue;
    if (is_marked(record) || record_is_mentioned(record))
      return true;
    for (tree field = TYPE_FIELDS(record); field; field = DECL_CHAIN(field)) {
      if (is_marked(field))
        return true;
      pending.safe_push(DECL_BIT_FIELD_TYPE(field) ? DECL_BIT_FIELD_TYPE(field) : TREE_TYPE(field));
    }
  }
  return false;
}

bool may_have_label(tree variable) {
  bool annotated = holds(Fact::ANNOTATED);
  if (!annotated && !settings.policy_paths.count)
    return false;
  // GCC folds through a `const` alias, whatever it is an alias of.
  return is_marked(variable) || policy_names_variable(variable) ||
         lookup_attribute("alias", DECL_ATTRIBUTES(variable)) || holds_labelled_data(TREE_TYPE(variable));
}

bool has_constant_initialiser(tree variable) {
  tree initial = DECL_INITIAL(variable);
  return initial && initial != error_mark_node && (TREE_STATIC(variable) || TREE_CONSTANT(initial));
}

void protect(tree variable) {
  TREE_READONLY(variable) = false;
  clear_constexpr(variable);
  if (is_protected(variable))
    return;
  establish(Fact::ANNOTATED);
  add_mark(variable, {Kind::LABEL, "", PROTECTED, UNKNOWN_LOCATION});
  // GCC warns of an unused variable in a header, but not of an unused constant.
  bool in_main_file = !filename_cmp(DECL_SOURCE_FILE(variable), main_input_filename);
  if (DECL_FILE_SCOPE_P(variable) && warn_unused_const_variable < (in_main_file ? 1 : 2))
    TREE_USED(variable) = true;
}

// A compound literal has a variable of its own, of which GCC tells no plugin.
tree protect_literal(tree *node, int *, void *) {
  tree literal = TREE_CODE(*node) == COMPOUND_LITERAL_EXPR ? COMPOUND_LITERAL_EXPR_DECL(*node) : *node;
  if (VAR_P(literal) && DECL_ARTIFICIAL(literal) && TREE_STATIC(literal) && TREE_READONLY(literal) &&
      holds_labelled_data(TREE_TYPE(literal)))
    protect(literal);
  return NULL_TREE;
}

void restore(tree variable) {
  if (VAR_P(variable) && is_protected(variable))
    TREE_READONLY(variable) = true;
}

} // namespace

void finish_variable(tree variable) {
  bool has_reads = finish_static_initialiser(variable);
  if (!TREE_READONLY(variable) || TREE_THIS_VOLATILE(variable))
    return;
  if (has_constant_initialiser(variable) && (holds(Fact::ANNOTATED) || settings.policy_paths.count))
    walk_tree(&DECL_INITIAL(variable), protect_literal, nullptr, nullptr);
  if (has_reads || may_have_label(variable)) {
    protect(variable);
  } else if (settings.whole_program && has_constant_initialiser(variable) && !foldable_set.get(variable)) {
    foldable_set.put(variable, 1);
    foldable.safe_push(variable);
  }
}

void check_label_is_in_time(tree variable, location_t labelled_at) {
  if (TREE_READONLY(variable) && !is_protected(variable) && TREE_USED(variable) &&
      has_constant_initialiser(variable))
    complain(labelled_at,
             "the constant %qD is labelled after its first use, which GCC may have replaced with its value; "
             "label its definition",
             variable);
}

void restore_constants() {
  varpool_node *variable = nullptr;
  FOR_EACH_VARIABLE(variable) {
    restore(variable->decl);
  }
  cgraph_node *node = nullptr;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
    for (tree local : DECL_STRUCT_FUNCTION(node->decl)->local_decls)
      restore(local);
  }
}

bool is_protected(tree variable) {
  return find_mark(variable, Kind::LABEL, PROTECTED) && TYPE_READONLY(strip_array_types(TREE_TYPE(variable)));
}

bool is_foldable(tree variable) {
  // The gimplifier takes `const` off a local, after the front end has replaced the uses of a scalar one.
  if (!is_global_var(variable) && !AGGREGATE_TYPE_P(TREE_TYPE(variable)))
    return foldable_set.get(variable) && !is_protected(variable);
  return TREE_READONLY(variable) && !TREE_THIS_VOLATILE(variable) && !DECL_ARTIFICIAL(variable) &&
         (foldable_set.get(variable) || (TREE_STATIC(variable) && has_constant_initialiser(variable)));
}

const vec<tree> &foldable_variables() {
  return foldable;
}

} // namespace ifc
