// SPDX-License-Identifier: GPL-3.0-or-later
// Names, positions and annotations in the unit's flow IR.
#include "unit.h"

#include "diagnostics.h"
#include "settings.h"

namespace ifc {

namespace {

void say(ifc_name &field, ifc_name label) {
  if (!field)
    field = label;
}

// A label and an inherited one, or those of a variable and its alias, both hold.
void join(ifc_names &names, ifc_name &field, ifc_name label) {
  const char *said = ifc_name_text(&names, field);
  const char *more = ifc_name_text(&names, label);
  if (field && label_from(said) != label_from(more))
    field = ifc_name_of(&names, ifc_arena_format(&names.storage, "%s,%s", said, more));
  say(field, label);
}

void apply_mark(ifc_names &names, ifc_annotation &annotation, Kind kind, ifc_name label) {
  switch (kind) {
  case Kind::RELABEL:
  case Kind::ASSERT_LABEL:
    annotation.flags |= kind == Kind::RELABEL ? IFC_ANNOTATED_RELABEL : IFC_ANNOTATED_ASSERT;
    [[fallthrough]];
  case Kind::LABEL:
    return join(names, annotation.label, label);
  case Kind::ADDRESS_LABEL:
    return say(annotation.address_label, label);
  case Kind::PC_LABEL:
    return say(annotation.pc_label, label);
  case Kind::DECLASSIFY:
  case Kind::RELEASE:
    return say(annotation.declassify, label);
  case Kind::SIDE_EFFECT_FREE:
    annotation.flags |= IFC_ANNOTATED_SIDE_EFFECT_FREE;
    return;
  case Kind::UNTRUSTED:
    annotation.flags |= IFC_ANNOTATED_UNTRUSTED;
    return;
  case Kind::GUARDED:
    annotation.flags |= IFC_ANNOTATED_GUARDED;
    return;
  case Kind::ENDORSE:
    annotation.flags |= IFC_ANNOTATED_ENDORSED;
    return;
  case Kind::UNCHECKED:
  case Kind::CALL:
    return;
  }
}

} // namespace

Unit::Unit() {
  ifc_program_init(&program, POINTER_SIZE);
  declarations.safe_push(NULL_TREE);
  locations.safe_push(UNKNOWN_LOCATION);
}

Unit::~Unit() {
  ifc_program_free(&program);
  for (ifc_map *map : {&pointer_types, &linked_symbols, &named_artificials, &file_names, &locals_by_location})
    ifc_map_free(map);
}

ifc_name Unit::name_of(const char *text) {
  return ifc_name_of(&program.names, text);
}

ifc_name Unit::name_of(tree identifier) {
  return identifier ? name_of(IDENTIFIER_POINTER(identifier)) : 0;
}

ifc_position Unit::position_of(location_t location) {
  if (location == last_location)
    return last_position;
  last_location = location;
  expanded_location place = expand_location(user_point(location));
  if (!place.file || !place.line)
    return last_position = {};
  uint32_t *file = ifc_map_at(&file_names, reinterpret_cast<uintptr_t>(place.file));
  if (!*file)
    *file = name_of(settings.whole_program ? remap_debug_filename(place.file) : place.file);
  last_position = {*file, static_cast<uint32_t>(place.line), static_cast<uint32_t>(place.column),
                   locations.length()};
  locations.safe_push(location);
  return last_position;
}

uint32_t Unit::add_marks(uint32_t annotation, tree node, int slot, location_t fallback) {
  for (Mark mark : Marks(node)) {
    if (mark.slot != slot)
      continue;
    if (!annotation) {
      annotation = IFC_PUSH(program.annotations, ifc_annotation{});
      program.annotations.items[annotation].position = position_of(mark.location ? mark.location : fallback);
    }
    apply_mark(program.names, program.annotations.items[annotation], mark.kind, name_of(mark.label));
  }
  return annotation;
}

uint32_t Unit::add_format(uint32_t annotation, location_t location) {
  if (!annotation) {
    annotation = IFC_PUSH(program.annotations, ifc_annotation{});
    program.annotations.items[annotation].position = position_of(location);
  }
  program.annotations.items[annotation].flags |= IFC_ANNOTATED_FORMAT;
  return annotation;
}

int64_t bits_or(tree bits, int64_t otherwise) {
  constexpr int64_t limit = int64_t{1} << 56;
  return bits && tree_fits_shwi_p(bits) && IN_RANGE(tree_to_shwi(bits), 0, limit) ? tree_to_shwi(bits)
                                                                                  : otherwise;
}

} // namespace ifc
