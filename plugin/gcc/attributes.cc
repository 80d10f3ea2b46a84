// SPDX-License-Identifier: GPL-3.0-or-later
// Checks each attribute's argument and place, and turns it into a mark.
#include "attributes.h"

#include "declarations.h"
#include "diagnostics.h"
#include "guest.h"
#include "ignored.h"
#include "settings.h"

namespace ifc {

namespace {

enum Argument { NONE, OPTIONAL, REQUIRED };

enum Place : unsigned {
  ON_DATA = 1 << 0,
  ON_POINTER = 1 << 1,
  ON_RECORD = 1 << 2,
  ON_FUNCTION = 1 << 3,
  ON_FUNCTION_POINTER = 1 << 4,
  ON_LOCAL = 1 << 5,
  ON_MACRO_VALUE = 1 << 6,
  ON_MACRO_BLOCK = 1 << 7,
};

struct Attribute {
  Kind kind;
  const char *prefixed_name;
  Argument argument;
  unsigned places;
  const char *places_in_words;
};

const Attribute attributes[] = {
#define IFC_ATTRIBUTE(kind, name, ...) {Kind::kind, "ifc_" name, __VA_ARGS__},
#include "attributes.def"
#undef IFC_ATTRIBUTE
};

const Attribute *attribute_called(const_tree name) {
  for (const Attribute &attribute : attributes)
    if (is_attribute_p(attribute.prefixed_name, name) || is_attribute_p(attribute_name(attribute.kind), name))
      return &attribute;
  return nullptr;
}

tree without_indirection(tree type) {
  while (POINTER_TYPE_P(type) || TREE_CODE(type) == ARRAY_TYPE)
    type = TREE_TYPE(type);
  return type;
}

unsigned places_of_declaration(tree decl) {
  tree_code code = TREE_CODE(decl);
  if (code != VAR_DECL && code != PARM_DECL && code != FIELD_DECL && code != TYPE_DECL &&
      code != FUNCTION_DECL)
    return 0;
  unsigned places = code == VAR_DECL && !is_global_var(decl) ? ON_LOCAL | ON_MACRO_VALUE : 0;
  tree type = strip_array_types(TREE_TYPE(decl));
  tree function = without_indirection(type);
  if (TREE_CODE(function) == FUNCTION_TYPE)
    places |= code == FUNCTION_DECL ? ON_FUNCTION : ON_FUNCTION_POINTER;
  if (TREE_CODE(function) != FUNCTION_TYPE || !VOID_TYPE_P(TREE_TYPE(function)))
    places |= ON_DATA;
  if (POINTER_TYPE_P(TREE_CODE(type) == FUNCTION_TYPE ? TREE_TYPE(type) : type))
    places |= ON_POINTER;
  return places;
}

unsigned places_of(tree node, int flags) {
  if (DECL_P(node))
    return places_of_declaration(node);
  if (RECORD_OR_UNION_TYPE_P(node) && flags & ATTR_FLAG_TYPE_IN_PLACE)
    return ON_RECORD | ON_MACRO_BLOCK;
  // As in `char key[16] [[ifc::label("A")]]`. Any other type may be that of a cast, which leaves no trace.
  return TREE_CODE(node) == ARRAY_TYPE ? unsigned{ON_DATA} : 0;
}

bool is_plain_string(tree value) {
  return TREE_CODE(value) == STRING_CST && TREE_TYPE(value) &&
         TYPE_PRECISION(TREE_TYPE(TREE_TYPE(value))) == CHAR_TYPE_SIZE &&
         strlen(TREE_STRING_POINTER(value)) + 1 == static_cast<size_t>(TREE_STRING_LENGTH(value));
}

// The attribute's label, or null after a complaint.
const char *read_label(const Attribute &attribute, tree arguments, location_t location) {
  const char *name = attribute_name(attribute.kind);
  if (!arguments && attribute.argument != REQUIRED)
    return attribute.argument == NONE ? "" : "public";
  if (attribute.argument == NONE) {
    complain(location, "%qs takes no argument", name);
    return nullptr;
  }
  if (!arguments || TREE_CHAIN(arguments) || !is_plain_string(TREE_VALUE(arguments))) {
    complain(location, "%qs takes one label as a plain string, such as %<\"alice\"%> or %<\"alice,bob\"%>",
             name);
    return nullptr;
  }
  const char *text = TREE_STRING_POINTER(TREE_VALUE(arguments));
  ifc_label label = IFC_PUBLIC;
  if (const char *cause = ifc_label_parse(ifc_policy_lattice(settings.policy), text, &label)) {
    complain(location, "invalid label in %qs: %s", name, cause);
    return nullptr;
  }
  return text;
}

// Without the option, the annotations of integrity give the plugin no work. A precompiled header may yet be
// used with it.
bool is_idle(const Attribute &attribute) {
  return speaks_of_integrity(attribute.kind) && !checks_integrity() && !precompiling();
}

// `scoped` stands for the spelling [[ifc::NAME]], which GCC never drops in silence.
template <bool scoped>
tree handle_attribute(tree *node, tree name, tree arguments, int flags, bool *no_add_attributes) {
  *no_add_attributes = true;
  const Attribute &attribute = *attribute_called(name);
  if (!compiling_c()) {
    if (!is_idle(attribute))
      establish(Fact::ANNOTATED);
    return NULL_TREE;
  }
  if (is_idle(attribute))
    return NULL_TREE;
  // After a `*`, the attribute is meant for what is being declared. GCC tries it again there.
  if (TYPE_P(*node) && flags & (ATTR_FLAG_DECL_NEXT | ATTR_FLAG_FUNCTION_NEXT | ATTR_FLAG_ARRAY_NEXT))
    return tree_cons(name, arguments, NULL_TREE);

  // So is one after the parameters, as in `int f(void) [[ifc::label("A")]]`. It comes back without its scope.
  if (scoped && TREE_CODE(*node) == FUNCTION_TYPE) {
    note_written(attribute.kind, name);
    return tree_cons(name, arguments, NULL_TREE);
  }

  establish(Fact::ANNOTATED);
  if (!scoped)
    note_handled(name, arguments);
  location_t location = DECL_P(*node) ? DECL_SOURCE_LOCATION(*node) : input_location;
  const char *label = read_label(attribute, arguments, location);
  if (!label)
    return NULL_TREE;
  if (!(attribute.places & places_of(*node, flags))) {
    complain(location, "%qs is misplaced: it belongs on the declaration of %s",
             attribute_name(attribute.kind), attribute.places_in_words);
    return NULL_TREE;
  }
  if (attribute.places == ON_MACRO_VALUE)
    drop_labelled_typedefs(*node);
  annotate(node, {attribute.kind, label, OWN, location});
  return NULL_TREE;
}

// GCC's parser asks the target this about each attribute with parentheses, which is the only sign that it
// gives of having read one.
bool (*target_takes_identifier)(const_tree name);

bool takes_identifier(const_tree name) {
  const Attribute *attribute = attribute_called(name);
  if (attribute && !is_idle(*attribute))
    note_written(attribute->kind, name);
  return !attribute && target_takes_identifier(name);
}

// The handler counts the arguments itself, so that its message names the rule.
template <bool scoped> attribute_spec specification(const char *name) {
  return {name, 0, -1, false, false, false, false, handle_attribute<scoped>, nullptr};
}

} // namespace

void register_attributes() {
  // GCC keeps pointers into these. The scoped ones end in a row of zeroes.
  static attribute_spec plain[2 * ARRAY_SIZE(attributes)];
  static attribute_spec scoped[ARRAY_SIZE(attributes) + 1];
  attribute_spec *next_plain = plain;
  attribute_spec *next_scoped = scoped;
  for (const Attribute &attribute : attributes) {
    register_attribute(&(*next_plain++ = specification<false>(attribute.prefixed_name)));
    if (attribute.places & (ON_MACRO_VALUE | ON_MACRO_BLOCK))
      continue;
    register_attribute(&(*next_plain++ = specification<false>(attribute_name(attribute.kind))));
    *next_scoped++ = specification<true>(attribute_name(attribute.kind));
  }
  register_attributes_in_scope("ifc", scoped, next_scoped - scoped);
  register_mark_attribute();
  if (compiling_c()) {
    target_takes_identifier = targetm.attribute_takes_identifier_p;
    targetm.attribute_takes_identifier_p = takes_identifier;
  }
}

} // namespace ifc
