// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/graph/extents.h"

#include "flow/program/layout.h"

enum { MOST_GROWTH = 12 }; // An extent that has grown more often is in a loop.

enum use {
  ROAMS = 1 << 0,          // by an unknown distance, but not out of an array
  STORED_TYPED = 1 << 1,   // in memory, or with another unit, as a pointer to its own type
  STORED_UNTYPED = 1 << 2, // likewise as bytes or an integer
};

typedef struct extent {
  int32_t start, end; // in bytes; the limits of the type stand for no end
  uint8_t uses, growth;
  bool is_pending;
} extent;

typedef struct measurer {
  const ifc_graph *graph;
  const ifc_fields *fields;
  extent *extents;
  ifc_indices pending;
  bool steps_back_freely; // to a struct, by a distance that is not constant
  ifc_map containers; // the structs that are, or are in, one that the program steps back to; by first member
} measurer;

static int32_t bytes_of(int64_t bits) {
  int64_t bytes = bits / IFC_BYTE;
  return bytes < -INT32_MAX ? -INT32_MAX : bytes > INT32_MAX ? INT32_MAX : (int32_t)bytes;
}

static int64_t bits_of(int32_t bytes) {
  return bytes == INT32_MAX ? IFC_ENDLESS : bytes == -INT32_MAX ? -IFC_ENDLESS : (int64_t)bytes * IFC_BYTE;
}

static ifc_span span_of(extent used) {
  return ifc_span_between(bits_of(used.start), bits_of(used.end));
}

static void extend(measurer *state, ifc_node node, ifc_span span, uint8_t uses) {
  extent *known = &state->extents[node];
  int32_t start = bytes_of(span.start);
  int32_t end = bytes_of(span.end + IFC_BYTE - 1);
  if (start >= known->start && end <= known->end && !(uses & ~known->uses))
    return;
  bool is_endless = known->growth > MOST_GROWTH;
  known->start = start >= known->start ? known->start : is_endless ? -INT32_MAX : start;
  known->end = end <= known->end ? known->end : is_endless ? INT32_MAX : end;
  known->uses |= uses;
  if (!known->is_pending) {
    known->growth += !is_endless;
    IFC_PUSH(state->pending, node);
  }
  known->is_pending = true;
}

static void note_access(measurer *state, ifc_node address, const ifc_access *access) {
  extend(state, address,
         access->range ? ifc_span_between(0, 0) : ifc_span_between(access->start, access->end),
         access->range == IFC_RANGE_ARRAY ? ROAMS : 0);
}

static void note_container(measurer *state, uint32_t type) {
  const ifc_program *program = state->fields->program;
  ifc_indices pending = {0};
  IFC_PUSH(pending, type);
  while (pending.count) {
    const ifc_type *record = ifc_element_type(program, pending.items[--pending.count]);
    if ((record->kind != IFC_TYPE_STRUCT && record->kind != IFC_TYPE_UNION) || !record->member_count ||
        (*ifc_map_at(&state->containers, ifc_field_of(state->fields, record->first_member)))++)
      continue;
    for (uint32_t i = 0; i < record->member_count; i++)
      IFC_PUSH(pending, program->members.items[record->first_member + i].type);
  }
  IFC_FREE(pending);
}

static void note_uses(measurer *state, const ifc_edge *edge) {
  const ifc_graph *graph = state->graph;
  ifc_span nothing = ifc_span_between(0, 0);
  if (edge->kind == IFC_EDGE_LOAD || edge->kind == IFC_EDGE_TRANSFER)
    note_access(state, edge->from, ifc_access_at(graph, edge->detail));
  if (edge->kind == IFC_EDGE_STORE || edge->kind == IFC_EDGE_TRANSFER)
    note_access(state, edge->to, ifc_access_at(graph, edge->detail));
  if (edge->kind == IFC_EDGE_STORE && !(edge->flags & IFC_EDGE_OF_PC))
    extend(state, edge->from, nothing,
           ifc_access_at(graph, edge->detail)->keeps_types ? STORED_TYPED : STORED_UNTYPED);
  if (edge->kind == IFC_EDGE_GUARD && !edge->to)
    extend(state, edge->from, nothing, STORED_TYPED);
  const ifc_shift *shift = edge->kind == IFC_EDGE_SHIFT ? ifc_shift_at(graph, edge->detail) : NULL;
  if (shift && shift->kind == IFC_SHIFT_CONTAINER && shift->bits)
    note_container(state, shift->type);
  state->steps_back_freely |= shift && shift->kind == IFC_SHIFT_STRIDE_BACK && shift->type;
}

static bool is_array(const measurer *state, const ifc_shift *shift) {
  const ifc_program *program = state->fields->program;
  return ifc_type_resolved(program, program->members.items[shift->bits].type)->kind == IFC_TYPE_ARRAY;
}

static void pass_back(measurer *state, const ifc_edge *edge, extent used) {
  const ifc_shift *shift = edge->kind == IFC_EDGE_SHIFT ? ifc_shift_at(state->graph, edge->detail) : NULL;
  ifc_span span = span_of(used);
  bool is_block = shift && (shift->kind == IFC_SHIFT_BLOCK ||
                            (shift->kind == IFC_SHIFT_MEMBER && is_array(state, shift)));
  if (is_block)
    used.uses = used.uses & (STORED_TYPED | STORED_UNTYPED) ? STORED_TYPED : 0;
  if (!shift || shift->kind == IFC_SHIFT_RETYPE)
    extend(state, edge->from, span, used.uses);
  else if (shift->kind == IFC_SHIFT_MEMBER)
    extend(state, edge->from, ifc_span_moved(span, state->fields->program->members.items[shift->bits].offset),
           used.uses);
  else if (shift->kind == IFC_SHIFT_STRIDE || (shift->kind == IFC_SHIFT_STEP && used.growth > MOST_GROWTH))
    extend(state, edge->from, ifc_span_between(0, 0), used.uses | ROAMS);
  else if (shift->kind == IFC_SHIFT_STRIDE_BACK)
    extend(state, edge->from, ifc_span_everything(), used.uses);
  else
    extend(state, edge->from, ifc_span_moved(span, shift->bits), used.uses);
}

static bool stays_inside(const measurer *state, const ifc_shift *shift, extent used) {
  const ifc_program *program = state->fields->program;
  const ifc_type *record = ifc_type_resolved(program, shift->type);
  ifc_span home = ifc_member_span(program, shift->type, (uint32_t)shift->bits);
  if (!ifc_span_is_within(span_of(used), 0, home.end == IFC_ENDLESS ? IFC_ENDLESS : home.end - home.start))
    return false;
  if (!is_array(state, shift) && (used.uses & (ROAMS | STORED_UNTYPED)))
    return false;
  bool may_be_regained = !home.start || state->steps_back_freely ||
                         ifc_map_get(&state->containers, ifc_field_of(state->fields, record->first_member));
  return !(used.uses & (STORED_TYPED | STORED_UNTYPED)) || !may_be_regained;
}

void ifc_confine_members(ifc_graph *graph, const ifc_fields *fields) {
  measurer state = {graph, fields, .extents = ifc_allocate(graph->nodes.count, sizeof(extent))};
  IFC_EACH (edge, graph->edges)
    note_uses(&state, edge);
  while (state.pending.count) {
    ifc_node node = state.pending.items[--state.pending.count];
    state.extents[node].is_pending = false;
    IFC_EACH_ARC (at, graph->definitions, node) {
      const ifc_edge *edge = &graph->edges.items[graph->definitions.targets[at]];
      if (edge->kind != IFC_EDGE_LOAD && edge->kind != IFC_EDGE_VERSION)
        pass_back(&state, edge, state.extents[node]);
    }
  }
  IFC_EACH (edge, graph->edges) {
    ifc_shift shift =
        edge->kind == IFC_EDGE_SHIFT ? *ifc_shift_at(graph, edge->detail) : (ifc_shift){.stays_inside = true};
    if (shift.kind != IFC_SHIFT_MEMBER || shift.stays_inside ||
        !stays_inside(&state, &shift, state.extents[edge->to]))
      continue;
    shift.stays_inside = true;
    edge->detail = ifc_add_shift(graph, shift);
  }
  ifc_release(state.extents);
  IFC_FREE(state.pending);
  ifc_map_free(&state.containers);
}
