// SPDX-License-Identifier: GPL-3.0-or-later
// Where the members of a type lie, and what is declared for each part of an object.
#ifndef IFC_FLOW_PROGRAM_LAYOUT_H
#define IFC_FLOW_PROGRAM_LAYOUT_H

#include "flow/program/declarations.h"

// A part of an object that has one declaration throughout.
typedef struct ifc_piece {
  ifc_span span;
  ifc_declared declared;
  uint32_t member; // the innermost one, unless a union holds it; or 0
  bool is_pointer;
  bool is_blurred; // the type is too large to take apart: `declared` has every label within, and none is sure
} ifc_piece;

typedef IFC_ARRAY(ifc_piece) ifc_pieces;

// An array of at most one element at the end of a struct has no end.
ifc_span ifc_member_span(const ifc_program *program, uint32_t record, uint32_t member);
// The type of an array's innermost elements; any other type itself.
const ifc_type *ifc_element_type(const ifc_program *program, uint32_t type);
// Where within one element of `size` bits the bits of `span` may lie.
ifc_span ifc_span_in_element(ifc_span span, int64_t size);

// The pieces that overlap `span` in an object of `type`, for which as a whole `whole` is declared. Where a
// labelled member of a union holds all of the span, the others are left out. The caller frees the list.
ifc_pieces ifc_pieces_at(const ifc_declarations *all, uint32_t type, ifc_declared whole, ifc_span span);

#endif
