// SPDX-License-Identifier: GPL-3.0-or-later
// Reads and writes marks. The value of one is the list (kind, label, slot, location).
#include "marks.h"

#include "settings.h"

namespace ifc {

namespace {

constexpr char mark_name[] = "ifc mark";

tree attributes_of(tree node) {
  return DECL_P(node) ? DECL_ATTRIBUTES(node) : TYPE_P(node) ? TYPE_ATTRIBUTES(node) : NULL_TREE;
}

tree number_before(HOST_WIDE_INT number, tree rest) {
  return tree_cons(NULL_TREE, build_int_cst(long_long_integer_type_node, number), rest);
}

tree with_mark(tree attributes, const Mark &mark) {
  tree value = number_before(mark.slot, number_before(mark.location, NULL_TREE));
  value = tree_cons(NULL_TREE, build_string(strlen(mark.label) + 1, mark.label), value);
  return tree_cons(get_identifier(mark_name), number_before(static_cast<int>(mark.kind), value), attributes);
}

} // namespace

Marks::Marks(tree node) : attribute(lookup_attribute(mark_name, attributes_of(node))) {}

void Marks::operator++() {
  attribute = lookup_attribute(mark_name, TREE_CHAIN(attribute));
}

Mark Marks::operator*() const {
  auto part = [this](int index) { return TREE_VALUE(chain_index(index, TREE_VALUE(attribute))); };
  return {static_cast<Kind>(tree_to_shwi(part(0))), TREE_STRING_POINTER(part(1)),
          static_cast<int>(tree_to_shwi(part(2))), static_cast<location_t>(tree_to_shwi(part(3)))};
}

void register_mark_attribute() {
  static const attribute_spec specification = {mark_name, 0,     -1,      false,  false,
                                               false,     false, nullptr, nullptr};
  register_attribute(&specification);
}

void add_mark(tree node, const Mark &mark) {
  if (DECL_P(node)) {
    DECL_ATTRIBUTES(node) = with_mark(DECL_ATTRIBUTES(node), mark);
    return;
  }
  for (tree variant = TYPE_MAIN_VARIANT(node); variant; variant = TYPE_NEXT_VARIANT(variant))
    TYPE_ATTRIBUTES(variant) = with_mark(TYPE_ATTRIBUTES(variant), mark);
}

tree marked_variant(tree type, const Mark &mark) {
  tree attributes = with_mark(TYPE_ATTRIBUTES(type), {mark.kind, mark.label, mark.slot, UNKNOWN_LOCATION});
  // Reusing a variant keeps the types of matching prototypes identical, and the list of variants short.
  for (tree variant = TYPE_MAIN_VARIANT(type); variant; variant = TYPE_NEXT_VARIANT(variant))
    if (TYPE_NAME(variant) == TYPE_NAME(type) && TYPE_QUALS(variant) == TYPE_QUALS(type) &&
        TYPE_ALIGN(variant) == TYPE_ALIGN(type) && TREE_CODE(type) != ARRAY_TYPE &&
        attribute_list_equal(TYPE_ATTRIBUTES(variant), attributes))
      return variant;
  tree variant = build_variant_type_copy(type);
  TYPE_ATTRIBUTES(variant) = attributes;
  return variant;
}

void remove_marks(tree decl) {
  if (lookup_attribute(mark_name, DECL_ATTRIBUTES(decl)))
    DECL_ATTRIBUTES(decl) = remove_attribute(mark_name, copy_list(DECL_ATTRIBUTES(decl)));
}

const char *find_mark(tree node, Kind kind, int slot) {
  for (Mark mark : Marks(node))
    if (mark.kind == kind && mark.slot == slot)
      return mark.label;
  return nullptr;
}

tree typedef_of(tree type) {
  tree name = TYPE_NAME(type);
  return name && TREE_CODE(name) == TYPE_DECL && DECL_ORIGINAL_TYPE(name) ? name : NULL_TREE;
}

const char *label_in_type(tree type, Kind kind) {
  while (type && type != error_mark_node) {
    tree name = typedef_of(type);
    if (const char *label = name ? find_mark(name, kind) : nullptr)
      return label;
    if (RECORD_OR_UNION_TYPE_P(type) && !name)
      break;
    if (const char *label = RECORD_OR_UNION_TYPE_P(type) ? nullptr : find_mark(type, kind))
      return label;
    bool derived = POINTER_TYPE_P(type) || TREE_CODE(type) == ARRAY_TYPE || TREE_CODE(type) == FUNCTION_TYPE;
    type = name ? DECL_ORIGINAL_TYPE(name) : derived ? TREE_TYPE(type) : NULL_TREE;
  }
  return nullptr;
}

bool is_format_parameter(tree function, int position) {
  if (!checks_integrity() || fndecl_built_in_p(function))
    return false;
  for (tree attribute = TYPE_ATTRIBUTES(TREE_TYPE(function));
       (attribute = lookup_attribute("format", attribute)); attribute = TREE_CHAIN(attribute)) {
    tree family = TREE_VALUE(attribute);
    if (list_length(family) < 2 || TREE_CODE(TREE_VALUE(family)) != IDENTIFIER_NODE)
      continue;
    const char *name = IDENTIFIER_POINTER(TREE_VALUE(family));
    tree index = TREE_VALUE(TREE_CHAIN(family));
    if ((strstr(name, "printf") || strstr(name, "scanf")) && tree_fits_shwi_p(index) &&
        tree_to_shwi(index) == position)
      return true;
  }
  return false;
}

tree tag_of(tree type) {
  tree name = TYPE_NAME(TYPE_MAIN_VARIANT(type));
  return name && TREE_CODE(name) == IDENTIFIER_NODE ? name : NULL_TREE;
}

const char *attribute_name(Kind kind) {
  static const char *const names[] = {
#define IFC_ATTRIBUTE(kind, name, ...) name,
#include "attributes.def"
#undef IFC_ATTRIBUTE
  };
  return names[static_cast<int>(kind)];
}

ifc_label label_from(const char *text) {
  ifc_label label = IFC_PUBLIC;
  if (*text)
    ifc_label_parse(ifc_policy_lattice(settings.policy), text, &label);
  return label;
}

} // namespace ifc
