// SPDX-License-Identifier: GPL-3.0-or-later
// Marks: the form in which annotations are kept on declarations and types.
//
// A mark is an attribute under a name that users cannot write. So GCC itself keeps it with its entity, and
// saves it in precompiled headers.
#ifndef IFC_GCC_MARKS_H
#define IFC_GCC_MARKS_H

#include "core-api.h"
#include "facts.h"

namespace ifc {

enum class Kind {
#define IFC_ATTRIBUTE(kind, ...) kind,
#include "attributes.def"
#undef IFC_ATTRIBUTE
};

inline bool speaks_of_integrity(Kind kind) {
  return kind == Kind::UNTRUSTED || kind == Kind::GUARDED || kind == Kind::ENDORSE;
}

// What a mark speaks of. On a function, a positive slot is the position of a parameter.
enum Slot {
  OWN = 0,
  INHERITED = -1, // the label that a typedef gave to an earlier declaration
  PROTECTED = -3, // says nothing: the variable is a constant that is kept from folding
  PARAMETER = -2, // on a type in a function type's list: the parameter that has this type
};

struct Mark {
  Kind kind;
  const char *label; // "" if the attribute takes none
  int slot;
  location_t location; // unknown on types, whose marks must compare equal when they say the same
};

// The marks of a declaration or type, for a range-based `for`.
class Marks {
public:
  explicit Marks(tree node);
  Marks begin() const {
    return *this;
  }
  std::nullptr_t end() const {
    return nullptr;
  }
  bool operator!=(std::nullptr_t) const {
    return attribute;
  }
  void operator++();
  Mark operator*() const;

private:
  tree attribute;
};

// Lets GCC's attribute `copy` carry marks along.
void register_mark_attribute();
// Changes the node in place, and all the variants of a struct or union with it.
void add_mark(tree node, const Mark &mark);
// A variant of the type that also has this mark.
tree marked_variant(tree type, const Mark &mark);
void remove_marks(tree decl);
// The label of the first such mark, or null.
const char *find_mark(tree node, Kind kind, int slot = OWN);

// The typedef that names a type, or null.
tree typedef_of(tree type);
// The kinds that speak of data, at any depth of pointers.
constexpr Kind kinds_of_data[] = {Kind::LABEL, Kind::UNTRUSTED, Kind::GUARDED};
// The label that a type has from a typedef or mark, at any depth of pointers, arrays and results; or null.
const char *label_in_type(tree type, Kind kind = Kind::LABEL);
// Whether GCC's attribute `format` makes the parameter at a position, from 1, one for printf or scanf.
bool is_format_parameter(tree function, int position);
// The tag of a struct, union or enumeration, or null.
tree tag_of(tree type);

const char *attribute_name(Kind kind);
// Of a label that parses.
ifc_label label_from(const char *text);

} // namespace ifc

#endif
