// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/layout.h"

// Past these, an aggregate becomes one blurred piece.
enum { MOST_PIECES = 2048, DEEPEST = 48 };

ifc_span ifc_member_span(const ifc_program *program, uint32_t record, uint32_t member) {
  const ifc_type *container = ifc_type_resolved(program, record);
  const ifc_member *row = &program->members.items[member];
  const ifc_type *type = ifc_type_resolved(program, row->type);
  if (row->offset < 0)
    return ifc_span_run(0, 0);
  bool last =
      container->kind == IFC_TYPE_STRUCT && member + 1 == container->first_member + container->member_count;
  bool flexible =
      last && type->kind == IFC_TYPE_ARRAY && row->size <= ifc_type_resolved(program, type->target)->size;
  return ifc_span_run(row->offset, flexible ? 0 : row->size);
}

const ifc_type *ifc_element_type(const ifc_program *program, uint32_t type) {
  const ifc_type *row = ifc_type_resolved(program, type);
  while (row->kind == IFC_TYPE_ARRAY)
    row = ifc_type_resolved(program, row->target);
  return row;
}

ifc_span ifc_span_in_element(ifc_span span, int64_t size) {
  return size ? ifc_span_clipped(ifc_span_repeated(span, size), 0, size) : ifc_span_run(0, 0);
}

// An object within the one that is taken apart.
typedef struct part {
  uint32_t type, member;
  ifc_declared declared;
  ifc_span wanted; // from its own start
  ifc_span first;  // where it lies; in an array, where the first one does
  int64_t stride, end;
  bool in_union;
  unsigned depth;
} part;

static ifc_declared with_inner_labels(const ifc_declarations *all, uint32_t type, ifc_declared declared) {
  const ifc_program *program = all->program;
  ifc_map seen = {0};
  ifc_indices pending = {0};
  IFC_PUSH(pending, type);
  while (pending.count) {
    uint32_t number = pending.items[--pending.count];
    if (ifc_type_is_plain(all, number) || (*ifc_map_at(&seen, number))++)
      continue;
    const ifc_type *row = &program->types.items[number];
    IFC_PUSH(pending, row->target);
    for (uint32_t member = row->first_member; member < row->first_member + row->member_count; member++) {
      ifc_declared field = ifc_declared_field(all, number, member, NULL);
      declared.data = ifc_join_said(all, declared.data, ifc_join_said(all, field.value, field.data));
      declared.source = declared.source.kind ? declared.source : field.source;
      IFC_PUSH(pending, program->members.items[member].type);
    }
  }
  IFC_FREE(pending);
  ifc_map_free(&seen);
  declared.value = declared.data;
  return declared;
}

static void add_piece(const ifc_declarations *all, const part *at, bool is_blurred, ifc_pieces *pieces) {
  const ifc_type *element = ifc_element_type(all->program, at->type);
  ifc_span span = at->stride
                      ? ifc_span_clipped(ifc_span_repeated(at->first, at->stride), at->first.start, at->end)
                      : at->first;
  bool is_field = !at->in_union && element->kind != IFC_TYPE_STRUCT && element->kind != IFC_TYPE_UNION;
  IFC_PUSH(*pieces,
           (ifc_piece){span, is_blurred ? with_inner_labels(all, at->type, at->declared) : at->declared,
                       is_field ? at->member : 0, element->kind == IFC_TYPE_POINTER, is_blurred});
}

static part member_of(const ifc_declarations *all, const part *record, uint32_t type, uint32_t member) {
  const ifc_member *row = &all->program->members.items[member];
  ifc_span span = ifc_member_span(all->program, type, member);
  part inner = *record;
  inner.type = row->type;
  inner.member = member;
  inner.wanted = ifc_span_moved(ifc_span_clipped(record->wanted, span.start, span.end), -span.start);
  inner.first = ifc_span_moved(span, record->first.start);
  inner.depth++;
  if (row->offset < 0) { // It may start at any byte.
    inner.wanted = ifc_span_run(0, 0);
    inner.stride = IFC_BYTE;
    inner.end = IFC_ENDLESS;
  }
  if (!ifc_span_is_empty(inner.wanted))
    inner.declared = ifc_declared_field(all, type, member, &record->declared);
  return inner;
}

static uint32_t labelled_member_around(const ifc_declarations *all, uint32_t type, ifc_span wanted) {
  const ifc_type *record = &all->program->types.items[type];
  for (uint32_t member = record->first_member; member < record->first_member + record->member_count;
       member++) {
    ifc_span span = ifc_member_span(all->program, type, member);
    if (ifc_span_is_within(wanted, span.start, span.end) &&
        ifc_or_public(ifc_declared_field(all, type, member, NULL).data))
      return member;
  }
  return 0;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static void take_apart(const ifc_declarations *all, part at, ifc_pieces *pieces) {
  const ifc_type *record = ifc_element_type(all->program, at.type);
  uint32_t type = (uint32_t)(record - all->program->types.items);
  bool is_uniform =
      ifc_type_is_plain(all, type) && (at.declared.data == IFC_UNSAID || !ifc_type_has_pointers(all, type));
  bool is_leaf = is_uniform || !ifc_type_is_aggregate(all->program, type) || !record->member_count;
  if (is_leaf || at.depth == DEEPEST || pieces->count >= MOST_PIECES) {
    add_piece(all, &at, !is_leaf, pieces);
    return;
  }
  if (record != ifc_type_resolved(all->program, at.type)) {
    at.end = at.stride ? at.end : at.first.end;
    at.stride = ifc_bits_gcd(at.stride, record->size ? record->size : IFC_BYTE);
    at.wanted = ifc_span_in_element(at.wanted, record->size);
  }
  at.in_union |= record->kind == IFC_TYPE_UNION;
  uint32_t only = record->kind == IFC_TYPE_UNION ? labelled_member_around(all, type, at.wanted) : 0;
  for (uint32_t member = record->first_member; member < record->first_member + record->member_count;
       member++) {
    part inner = member_of(all, &at, type, member);
    bool is_labelled = ifc_or_public(inner.declared.data) || ifc_type_has_labels(all, inner.type);
    if (!ifc_span_is_empty(inner.wanted) && (!only || is_labelled))
      take_apart(all, inner, pieces);
  }
}

ifc_pieces ifc_pieces_at(const ifc_declarations *all, uint32_t type, ifc_declared whole, ifc_span span) {
  ifc_pieces pieces = {0};
  ifc_declared declared = ifc_declared_place(all, 0, type, whole.data);
  declared.value = ifc_join_said(all, declared.value, declared.pointee ? whole.value : IFC_UNSAID);
  declared.source = whole.source;
  ifc_span extent = ifc_span_run(0, ifc_type_resolved(all->program, type)->size);
  take_apart(all, (part){.type = type, .declared = declared, .wanted = span, .first = extent}, &pieces);
  return pieces;
}
