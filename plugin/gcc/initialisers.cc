// SPDX-License-Identifier: GPL-3.0-or-later
// The initialisers of static variables, as stores in a body of their own. Numbers are public, so only
// addresses and what was read from labelled constants are stored; and an array is one cell, so a table costs
// one store for each different address in each column.
#include "body.h"
#include "constant-reads.h"

namespace ifc {

Initialisers::Initialisers(Unit &unit) : Builder(unit, 0) {
  start_block();
}

Initialisers::~Initialisers() {
  finish_block(Values(), false);
  ifc_map_free(&parts);
  ifc_map_free(&stored);
}

// A field of a struct or union, or any element of an array.
Place Initialisers::part(Place whole, tree aggregate, tree field) {
  bool array = TREE_CODE(aggregate) == ARRAY_TYPE;
  if (!array && (!field || TREE_CODE(field) != FIELD_DECL))
    return whole;
  uint64_t key = ifc_pair(whole.address, array ? 0 : DECL_UID(field));
  if (uint32_t known = ifc_map_get(&parts, key))
    return {known, unit.program.types.items[type_of_value(known)].target};
  Place place = array ? element(whole, aggregate, 0) : member(whole, field);
  *ifc_map_at(&parts, key) = place.address;
  return place;
}

void Initialisers::lower(tree variable) {
  tree initial = DECL_INITIAL(variable);
  for (tree read = constant_reads_of(variable); read; read = TREE_CHAIN(read)) {
    position = unit.position_of(DECL_SOURCE_LOCATION(variable));
    uint32_t value = value_of(TREE_VALUE(read));
    store(place_of(TREE_PURPOSE(read)), value);
  }
  if (!initial || initial == error_mark_node || !compute_reloc_for_constant(initial))
    return;
  position = unit.position_of(DECL_SOURCE_LOCATION(variable));
  struct Pending {
    Place place;
    tree value;
  };
  auto_vec<Pending, 16> pending;
  pending.safe_push({place_of(variable), initial});
  for (unsigned next = 0; next < pending.length(); next++) {
    auto [place, value] = pending[next];
    STRIP_NOPS(value);
    if (TREE_CODE(value) == COMPOUND_LITERAL_EXPR)
      value = DECL_INITIAL(COMPOUND_LITERAL_EXPR_DECL(value));
    if (TREE_CODE(value) != CONSTRUCTOR) {
      uint32_t address = value_of(value);
      uint32_t *seen = ifc_map_at(&stored, ifc_pair(place.address, address));
      if (address && !*seen)
        store(place, address);
      *seen = 1;
      continue;
    }
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(value); i++) {
      const constructor_elt &item = *CONSTRUCTOR_ELT(value, i);
      if (!CONSTANT_CLASS_P(item.value))
        pending.safe_push({part(place, TREE_TYPE(value), item.index), item.value});
    }
  }
}

} // namespace ifc
