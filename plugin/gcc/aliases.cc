// SPDX-License-Identifier: GPL-3.0-or-later
// Compares each name of an entity with all the others.
#include "aliases.h"

#include "diagnostics.h"
#include "marks.h"
#include "settings.h"

namespace ifc {

namespace {

bool is_ifunc(tree decl) {
  return lookup_attribute("ifunc", DECL_ATTRIBUTES(decl));
}

bool is_exported(tree decl) {
  const symtab_node *node = symtab_node::get(decl);
  return TREE_PUBLIC(decl) && !node->weakref && !node->transparent_alias && !node->symver;
}

bool states(tree decl, const Mark &wanted) {
  auto subject = [](const Mark &mark) { return mark.slot == INHERITED ? int{OWN} : mark.slot; };
  ifc_lattice *lattice = ifc_policy_lattice(settings.policy);
  ifc_label said = IFC_PUBLIC;
  for (Mark mark : Marks(decl))
    if (mark.kind == wanted.kind && subject(mark) == subject(wanted))
      said = ifc_label_join(lattice, said, label_from(mark.label));
  return ifc_label_flows(lattice, label_from(wanted.label), said);
}

// Returns whether it did.
bool report_missing_label(tree name, tree other) {
  location_t location = DECL_SOURCE_LOCATION(name);
  for (Mark mark : Marks(other))
    if ((mark.kind == Kind::LABEL || mark.kind == Kind::ADDRESS_LABEL) && !states(name, mark)) {
      complain(location,
               "%qD is another name of %qD, and other units can use it without the %qs %qs; declare "
               "both with the same labels",
               name, other, attribute_name(mark.kind), mark.label);
      return true;
    }
  if (!VAR_P(other) || !policy_names_variable(other))
    return false;
  complain(location,
           "%qD is another name of %qD, and other units can use it without the label that the policy gives "
           "to that; name both in the policy",
           name, other);
  return true;
}

void check_name(tree name, tree all_names) {
  if (!is_exported(name) || (VAR_P(name) && policy_names_variable(name)))
    return;
  while (all_names && !report_missing_label(name, TREE_VALUE(all_names)))
    all_names = TREE_CHAIN(all_names);
}

} // namespace

tree aliased(tree decl) {
  symtab_node *node = VAR_OR_FUNCTION_DECL_P(decl) && is_global_var(decl) ? symtab_node::get(decl) : nullptr;
  if (!node || !node->alias || is_ifunc(decl))
    return NULL_TREE;
  while (node->alias && node->analyzed && !is_ifunc(node->decl))
    node = node->get_alias_target();
  return node->decl == decl ? NULL_TREE : node->decl;
}

void check_aliases() {
  hash_map<tree, tree> names; // by target, as lists that start with it
  auto_vec<tree> targets;
  symtab_node *node = nullptr;
  FOR_EACH_SYMBOL(node) {
    tree target = aliased(node->decl);
    if (!target)
      continue;
    tree &list = names.get_or_insert(target);
    if (!list)
      list = build_tree_list(NULL_TREE, *targets.safe_push(target));
    TREE_CHAIN(list) = tree_cons(NULL_TREE, node->decl, TREE_CHAIN(list));
  }
  for (tree target : targets)
    for (tree name = *names.get(target); name; name = TREE_CHAIN(name))
      check_name(TREE_VALUE(name), *names.get(target));
}

} // namespace ifc
