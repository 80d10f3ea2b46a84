// SPDX-License-Identifier: GPL-3.0-or-later
// GCC forgets the parameters of a prototype, and the typedefs of an earlier declaration. What they say is
// therefore copied to where it lasts: into the function's type, and onto the entity's one declaration.
#include "declarations.h"

#include "constants.h"
#include "diagnostics.h"
#include "roots.h"
#include "settings.h"

namespace ifc {

namespace {

struct Retyped {
  tree parameter, declared_type;
};
IFC_ARRAY(Retyped) retyped_parameters;

ifc_map system_functions; // by DECL_UID: those that the user has declared again

tree (*target_merge_attributes)(tree earlier, tree later);

ifc_arena texts;

bool is_valid(tree node) {
  return node && node != error_mark_node && TREE_TYPE(node) != error_mark_node;
}

void note_if_mentioned(tree name) {
  if (policy_mentions(name))
    establish(Fact::MENTIONED);
}

bool disagree(const Mark &a, const Mark &b) {
  return a.kind == b.kind && a.slot == b.slot && label_from(a.label) != label_from(b.label);
}

void report_conflict(tree node, const Mark &later, const Mark &earlier) {
  const char *subject = later.slot == PARAMETER ? "a parameter in the type of "
                        : later.slot > 0        ? ifc_arena_format(&texts, "parameter %d of ", later.slot)
                                                : "";
  tree name = DECL_P(node) ? DECL_NAME(node) : tag_of(node);
  auto_diagnostic_group group;
  complain(later.location, "conflicting %qs for %s%qs: %qs here, but %qs before", attribute_name(later.kind),
           subject, name ? IDENTIFIER_POINTER(name) : "<anonymous>", later.label, earlier.label);
  ifc_lattice *lattice = ifc_policy_lattice(settings.policy);
  inform(
      user_location(earlier.location ? earlier.location : later.location),
      "it has %qs from here; write the same label in each place, such as %<\"%s\"%>", earlier.label,
      ifc_label_text(lattice, ifc_label_join(lattice, label_from(earlier.label), label_from(later.label))));
}

void add_if_unsaid(tree node, const Mark &mark) {
  if (!find_mark(node, mark.kind, mark.slot))
    add_mark(node, mark);
}

void merge_mark(tree node, const Mark &mark) {
  for (Mark earlier : Marks(node))
    if (disagree(mark, earlier))
      report_conflict(node, mark, earlier);
  add_if_unsaid(node, mark);
}

// The element is marked too, as it is all that remains when an array decays or is completed.
tree marked_array(tree array, const Mark &mark) {
  tree marked = marked_variant(array, mark);
  for (tree level = marked; TREE_CODE(level) == ARRAY_TYPE; level = TREE_TYPE(level))
    TREE_TYPE(level) = marked_variant(TREE_TYPE(level), mark);
  return marked;
}

// GCC warns when it has to merge unequal attributes of a struct, so equal labels get one spelling.
const char *usual_spelling(const char *text) {
  static ifc_lattice *const words = ifc_lattice_new();
  ifc_label label = IFC_PUBLIC;
  return *text && !ifc_label_parse(words, text, &label) ? ifc_label_text(words, label) : text;
}

// The function's type is about to be made from the types of its parameters.
void move_marks_into_type(tree parameter) {
  tree declared = TREE_TYPE(parameter);
  for (Mark mark : Marks(parameter))
    TREE_TYPE(parameter) = marked_variant(TREE_TYPE(parameter),
                                          {mark.kind, usual_spelling(mark.label), PARAMETER, mark.location});
  if (TREE_TYPE(parameter) != declared)
    IFC_PUSH(retyped_parameters, Retyped{retain(parameter), retain(declared)});
}

// A body sees its parameters with the types that they were declared with.
void restore_parameter_types() {
  for (; retyped_parameters.count; retyped_parameters.count--) {
    const Retyped &retyped = retyped_parameters.items[retyped_parameters.count - 1];
    if (DECL_ARG_TYPE(retyped.parameter) == TREE_TYPE(retyped.parameter))
      DECL_ARG_TYPE(retyped.parameter) = retyped.declared_type;
    TREE_TYPE(retyped.parameter) = retyped.declared_type;
  }
}

// Copies onto a declaration what its type says, as the next declaration may spell the type otherwise.
void take_from_type(tree decl) {
  if (TREE_CODE(decl) != FUNCTION_DECL && !(VAR_P(decl) && is_global_var(decl)))
    return;
  tree type = TREE_TYPE(decl);
  location_t location = DECL_SOURCE_LOCATION(decl);
  for (Kind kind : kinds_of_data)
    if (const char *label = label_in_type(type, kind))
      add_if_unsaid(decl, {kind, label, INHERITED, location});
  for (tree name = typedef_of(type); name; name = typedef_of(DECL_ORIGINAL_TYPE(name)))
    for (Mark mark : Marks(name))
      add_if_unsaid(decl, {mark.kind, mark.label, INHERITED, location});

  int position = 0;
  tree list = TREE_CODE(type) == FUNCTION_TYPE ? TYPE_ARG_TYPES(type) : NULL_TREE;
  for (; list && is_valid(TREE_VALUE(list)); list = TREE_CHAIN(list)) {
    position++;
    for (Mark mark : Marks(TREE_VALUE(list)))
      if (mark.slot == PARAMETER)
        add_if_unsaid(decl, {mark.kind, mark.label, position, location});
    for (Kind kind : kinds_of_data)
      if (const char *label = label_in_type(TREE_VALUE(list), kind))
        add_if_unsaid(decl, {kind, label, position, location});
  }
}

// Two declarations may also disagree about the parameters of a function pointer somewhere in their types.
void compare_pointed_parameters(tree earlier, tree later) {
  struct Pair {
    tree earlier, later;
    bool nested;
  };
  auto_vec<Pair, 8> pending;
  pending.safe_push({TREE_TYPE(earlier), TREE_TYPE(later), TREE_CODE(later) != FUNCTION_DECL});
  while (!pending.is_empty()) {
    Pair types = pending.pop();
    if (!is_valid(types.earlier) || !is_valid(types.later) || types.earlier == types.later)
      continue;
    pending.safe_push({TREE_TYPE(types.earlier), TREE_TYPE(types.later), true});
    if (TREE_CODE(types.earlier) != FUNCTION_TYPE || TREE_CODE(types.later) != FUNCTION_TYPE)
      continue;
    tree before = TYPE_ARG_TYPES(types.earlier);
    for (tree now = TYPE_ARG_TYPES(types.later); before && now;
         before = TREE_CHAIN(before), now = TREE_CHAIN(now)) {
      pending.safe_push({TREE_VALUE(before), TREE_VALUE(now), true});
      for (Mark old_mark : Marks(TREE_VALUE(before)))
        for (Mark mark : Marks(TREE_VALUE(now)))
          if (types.nested && mark.slot == PARAMETER && disagree(mark, old_mark))
            report_conflict(later, {mark.kind, mark.label, PARAMETER, DECL_SOURCE_LOCATION(later)},
                            {mark.kind, old_mark.label, PARAMETER, DECL_SOURCE_LOCATION(earlier)});
    }
  }
}

// GCC asks the target for this when it merges a declaration into an earlier one. Nothing else shows the two
// while they are still apart.
tree merge_declarations(tree earlier, tree later) {
  if (TREE_CODE(earlier) == FUNCTION_DECL && !fndecl_built_in_p(earlier) &&
      in_system_header_at(DECL_SOURCE_LOCATION(earlier)))
    *ifc_map_at(&system_functions, DECL_UID(earlier)) = 1;
  if (holds(Fact::ANNOTATED) && is_valid(earlier) && is_valid(later)) {
    take_from_type(later);
    if (VAR_P(later) && Marks(later) != nullptr)
      check_label_is_in_time(earlier, DECL_SOURCE_LOCATION(later));
    for (Mark mark : Marks(later))
      merge_mark(earlier, mark);
    remove_marks(later);
    compare_pointed_parameters(earlier, later);
  }
  return target_merge_attributes(earlier, later);
}

} // namespace

void annotate(tree *node, const Mark &mark) {
  if (TREE_CODE(*node) == ARRAY_TYPE) {
    *node = marked_array(*node, mark);
    return;
  }
  merge_mark(*node, mark);
  if (TREE_CODE(*node) != TYPE_DECL || (mark.kind != Kind::LABEL && !speaks_of_integrity(mark.kind)))
    return;
  // GCC drops the typedef from a parameter of array type, and from a pointer that is declared twice.
  tree &type = TREE_TYPE(*node);
  if (TREE_CODE(type) == ARRAY_TYPE)
    type = marked_array(type, mark);
  else if (POINTER_TYPE_P(type))
    type = marked_variant(type, mark);
}

void drop_labelled_typedefs(tree variable) {
  tree type = TREE_TYPE(variable);
  bool is_marked = false;
  for (Kind kind : kinds_of_data)
    is_marked = is_marked || label_in_type(type, kind);
  if (!is_marked)
    return;
  auto_vec<tree, 4> levels;
  for (; POINTER_TYPE_P(type) || TREE_CODE(type) == ARRAY_TYPE; type = TREE_TYPE(type))
    levels.safe_push(type);
  type = build_qualified_type(TYPE_MAIN_VARIANT(type), TYPE_QUALS(type));
  while (!levels.is_empty()) {
    tree level = levels.pop();
    type = POINTER_TYPE_P(level) ? build_qualified_type(build_pointer_type(type), TYPE_QUALS(level))
                                 : build_array_type(type, TYPE_DOMAIN(level));
  }
  TREE_TYPE(variable) = type;
}

void watch_redeclarations() {
  target_merge_attributes = targetm.merge_decl_attributes;
  targetm.merge_decl_attributes = merge_declarations;
}

void finish_declaration(tree decl) {
  if (!is_valid(decl))
    return;

  if (TREE_CODE(decl) == TYPE_DECL || VAR_P(decl))
    note_if_mentioned(DECL_NAME(decl));
  if (TREE_CODE(decl) == FIELD_DECL)
    return;
  if (holds(Fact::ANNOTATED)) {
    if (TREE_CODE(decl) == PARM_DECL)
      move_marks_into_type(decl);
    else
      take_from_type(decl);
  }
  if (VAR_P(decl))
    finish_variable(decl);
}

void start_function(tree function) {
  restore_parameter_types();
  finish_declaration(function);
}

void finish_type(tree type) {
  if (type && RECORD_OR_UNION_TYPE_P(type))
    note_if_mentioned(tag_of(type));
}

bool declared_by_system(tree function) {
  return ifc_map_get(&system_functions, DECL_UID(function)) ||
         in_system_header_at(DECL_SOURCE_LOCATION(function));
}

bool unit_has_labels() {
  if (holds(Fact::ANNOTATED) || holds(Fact::MENTIONED) || settings.analysis.integrity)
    return true;
  if (!settings.policy_paths.count)
    return false;
  symtab_node *node = nullptr;
  FOR_EACH_SYMBOL(node) {
    if (policy_mentions_symbol(node->decl))
      return true;
  }
  return false;
}

} // namespace ifc
