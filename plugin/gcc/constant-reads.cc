// SPDX-License-Identifier: GPL-3.0-or-later
// Each read becomes a node of its own, which is then looked for in the finished initialiser. One that GCC has
// computed with is not found, and may have gone into any part.
#include "constant-reads.h"

#include "constants.h"
#include "roots.h"

// Of the C front end.
#pragma GCC visibility push(default)
tree c_fully_fold(tree, bool in_initialiser, bool *maybe_constant, bool as_lvalue) __attribute__((weak));
extern int c_inhibit_evaluation_warnings __attribute__((weak));
#pragma GCC visibility pop

namespace ifc {

namespace {

constexpr char reads_name[] = "ifc reads";

struct Read {
  tree source, value;
  bool found;
};
auto_vec<Read> reads;
bool in_initialiser;

void (*target_insert_attributes)(tree decl, tree *attributes);
tree (*target_convert)(tree type, tree expression);

// GCC calls this for each declaration, before it parses an initialiser.
void start_declaration(tree decl, tree *attributes) {
  if (VAR_P(decl) && TREE_STATIC(decl) && DECL_INITIAL(decl) == error_mark_node &&
      !c_inhibit_evaluation_warnings)
    in_initialiser = true;
  target_insert_attributes(decl, attributes);
}

tree collect_protected(tree *node, int *, void *list) {
  if (VAR_P(*node) && TREE_STATIC(*node) && !TREE_READONLY(*node) && is_protected(*node))
    static_cast<auto_vec<tree> *>(list)->safe_push(*node);
  return NULL_TREE;
}

// The value of a reference to a protected constant. Null for any other, or if it is unknown.
tree protected_value(tree reference) {
  auto_vec<tree> constants;
  walk_tree_without_duplicates(&reference, collect_protected, &constants);
  if (constants.is_empty())
    return NULL_TREE;
  for (tree constant : constants)
    TREE_READONLY(constant) = true;
  tree value = c_fully_fold(reference, true, nullptr, false);
  for (tree constant : constants)
    TREE_READONLY(constant) = false;
  return TREE_CONSTANT(value) && !DECL_P(value) && !REFERENCE_CLASS_P(value) ? value : NULL_TREE;
}

tree own_node(tree type, tree value) {
  return retain(copy_node(AGGREGATE_TYPE_P(type) ? value : fold_convert(type, value)));
}

// GCC calls this when it drops the `const` of an lvalue in order to read it, and for each later conversion.
tree convert_value(tree type, tree expression) {
  if (!in_initialiser || c_inhibit_evaluation_warnings)
    return target_convert(type, expression);
  if (TREE_CODE(expression) == INTEGER_CST && TREE_CODE(type) == INTEGER_TYPE)
    for (Read &read : reads)
      if (read.value == expression)
        return read.value = own_node(type, expression);
  bool is_read = (VAR_P(expression) || REFERENCE_CLASS_P(expression)) && TREE_CODE(type) != ARRAY_TYPE &&
                 TYPE_MAIN_VARIANT(type) == TYPE_MAIN_VARIANT(TREE_TYPE(expression));
  tree value = is_read ? protected_value(expression) : NULL_TREE;
  if (!value)
    return target_convert(type, expression);
  return reads.safe_push({retain(expression), own_node(type, value), false})->value;
}

// A field, or any element of an array.
tree part_of(tree whole, tree field) {
  tree type = TREE_TYPE(whole);
  if (TREE_CODE(type) == ARRAY_TYPE)
    return build4(ARRAY_REF, TREE_TYPE(type), whole, size_zero_node, NULL_TREE, NULL_TREE);
  if (field && TREE_CODE(field) == FIELD_DECL)
    return build3(COMPONENT_REF, TREE_TYPE(field), whole, field, NULL_TREE);
  return whole;
}

// The variable of a compound literal whose address this is, or null.
tree literal_at(tree address) {
  tree object = TREE_CODE(address) == ADDR_EXPR ? TREE_OPERAND(address, 0) : NULL_TREE;
  while (object && handled_component_p(object))
    object = TREE_OPERAND(object, 0);
  if (object && TREE_CODE(object) == COMPOUND_LITERAL_EXPR)
    object = COMPOUND_LITERAL_EXPR_DECL(object);
  return object && VAR_P(object) && DECL_ARTIFICIAL(object) && DECL_INITIAL(object) ? object : NULL_TREE;
}

// Lists the reads that stand in the initialiser as they were, and appends the other parts to `rest`.
tree place_reads(tree variable, auto_vec<tree> &rest) {
  hash_map<tree, Read *> by_value;
  for (Read &read : reads)
    by_value.put(read.value, &read);
  struct Part {
    tree place;
    tree *value;
  };
  auto_vec<Part, 16> pending;
  pending.safe_push({variable, &DECL_INITIAL(variable)});
  tree list = NULL_TREE;
  while (!pending.is_empty()) {
    auto [place, slot] = pending.pop();
    tree value = *slot;
    while (!by_value.get(value) && CONVERT_EXPR_P(value))
      value = TREE_OPERAND(value, 0);
    if (Read **read = by_value.get(value)) {
      (*read)->found = true;
      list = tree_cons(place, (*read)->source, list);
      // GCC expects equal integers to be one node.
      if (TREE_CODE(*slot) == INTEGER_CST)
        *slot = wide_int_to_tree(TREE_TYPE(*slot), wi::to_wide(*slot));
    } else if (TREE_CODE(value) == CONSTRUCTOR) {
      for (unsigned i = 0; i < CONSTRUCTOR_NELTS(value); i++)
        pending.safe_push(
            {part_of(place, CONSTRUCTOR_ELT(value, i)->index), &CONSTRUCTOR_ELT(value, i)->value});
    } else if (tree literal = literal_at(value)) {
      pending.safe_push({literal, &DECL_INITIAL(literal)});
    } else {
      rest.safe_push(TREE_CODE(TREE_TYPE(place)) == ARRAY_TYPE ? part_of(place, NULL_TREE) : place);
    }
  }
  return list;
}

// What an unknown computation makes of a read, when the result goes to this place.
tree source_for(tree place, tree source) {
  if (!POINTER_TYPE_P(TREE_TYPE(source)) || POINTER_TYPE_P(TREE_TYPE(place)))
    return source;
  tree target = TREE_TYPE(TREE_TYPE(source));
  return build1(INDIRECT_REF, COMPLETE_TYPE_P(target) ? target : char_type_node, source);
}

// An array is one cell, so its elements are the same place.
void remove_repeats(auto_vec<tree> &expressions) {
  hash_set<tree_operand_hash> seen;
  unsigned kept = 0;
  for (tree expression : expressions)
    if (!seen.add(expression))
      expressions[kept++] = expression;
  expressions.truncate(kept);
}

tree list_reads(tree variable) {
  auto_vec<tree> rest, lost;
  tree list = place_reads(variable, rest);
  for (const Read &read : reads)
    if (!read.found)
      lost.safe_push(read.source);
  // It chose among the others, or where one of them goes.
  if (rest.is_empty())
    for (tree placed = list; placed; placed = TREE_CHAIN(placed))
      rest.safe_push(TREE_PURPOSE(placed));
  remove_repeats(rest);
  remove_repeats(lost);
  for (tree source : lost)
    for (tree place : rest)
      list = tree_cons(place, source_for(place, source), list);
  return list;
}

} // namespace

void watch_static_initialisers() {
  target_insert_attributes = std::exchange(targetm.insert_attributes, start_declaration);
  target_convert = std::exchange(targetm.convert_to_type, convert_value);
}

bool finish_static_initialiser(tree variable) {
  // An operand of `sizeof` in the initialiser may declare variables of its own.
  if (!TREE_STATIC(variable) || c_inhibit_evaluation_warnings)
    return false;
  in_initialiser = false;
  bool has_reads = !reads.is_empty() && DECL_INITIAL(variable) && DECL_INITIAL(variable) != error_mark_node;
  if (has_reads)
    DECL_ATTRIBUTES(variable) =
        tree_cons(get_identifier(reads_name), list_reads(variable), DECL_ATTRIBUTES(variable));
  reads.truncate(0);
  return has_reads;
}

tree constant_reads_of(tree variable) {
  tree attribute = lookup_attribute(reads_name, DECL_ATTRIBUTES(variable));
  return attribute ? TREE_VALUE(attribute) : NULL_TREE;
}

void forget_constant_reads(tree decl) {
  if (constant_reads_of(decl))
    DECL_ATTRIBUTES(decl) = remove_attribute(reads_name, copy_list(DECL_ATTRIBUTES(decl)));
}

} // namespace ifc
