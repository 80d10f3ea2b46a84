// SPDX-License-Identifier: GPL-3.0-or-later
// The transfer rules for addresses, loads and stores.
#include "flow/search/searcher.h"
#include "flow/search/selectors.h"

static unsigned distance_of_write(const ifc_edge *edge, ifc_path written) {
  return !edge->role ? 0 : written <= IFC_PATH_ANY_DATA ? IFC_COPY_DISTANCE : IFC_ALIAS_DISTANCE;
}

// Whether each pointer of this one's type has the fact anyway, so that only untyped names gain by an alias.
static bool goes_with_type(const searcher *state) {
  const ifc_subject *subject = state->search->judge.subject;
  return is_of_hub(state) ||
         (subject->budget.is_large && !state->row.stores && ifc_is_field(state->head.field) &&
          subject->program->members.items[state->head.field].annotation);
}

static ifc_path behind_access(searcher *state, const ifc_edge *edge, bool is_store, ifc_path tail) {
  uint32_t *selector = &state->accesses[is_store][edge->detail];
  if (!*selector)
    *selector =
        ifc_add_selector(state->paths, ifc_selector_for(ifc_access_at(state->graph, edge->detail), is_store));
  return ifc_path_of(state->paths, *selector, tail);
}

// An allocator's headers link all its blocks, so that each block would lead to every secret. Instead the
// links pass straight between the steps over a header and the steps back.
static bool is_header_link(const searcher *state, int64_t size) {
  return state->search->judge.subject->budget.is_large && state->row.tail > IFC_PATH_ANY_DATA &&
         ifc_is_field(state->head.field) && ifc_span_is_within(state->head.span, 0, size) &&
         ifc_map_get(&state->graph->headers, (uint64_t)size);
}

// A step back from a member is no step to a header.
static bool has_member_at(const ifc_program *program, uint32_t type, int64_t offset) {
  const ifc_type *record = ifc_type_resolved(program, type);
  return record->kind == IFC_TYPE_STRUCT && record->member_count &&
         program->members.items[record->first_member + record->member_count - 1].offset >= offset;
}

void ifc_follow_shift(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_shift *how = ifc_shift_at(state->graph, edge->detail);
  const ifc_fields *fields = &state->search->judge.subject->fields;
  ifc_node node = backwards ? edge->from : edge->to;
  if (!state->row.selector) {
    if (edge->from != state->graph->containers)
      carry(state, number, node, state->fact.path);
    return;
  }
  if (how->kind == IFC_SHIFT_MEMBER && how->stays_inside &&
      !backwards) { // Most of these miss, so ask that first.
    const ifc_member *member = &fields->program->members.items[how->bits];
    if (state->head.span.end <= member->offset)
      return;
  }
  if (edge->from == state->graph->containers && !ifc_fits_container(fields, state->head, how))
    return;
  if (how->kind == IFC_SHIFT_CONTAINER && backwards && is_header_link(state, -how->bits) &&
      !has_member_at(fields->program, how->type, -how->bits)) {
    carry(state, number, ifc_map_get(&state->graph->headers, (uint64_t)-how->bits), state->fact.path);
    return;
  }
  uint32_t *known = ifc_map_at(&state->shifts, ifc_pair(state->row.selector, edge->detail * 2 + backwards));
  if (!*known) {
    ifc_selectors found = (backwards ? ifc_shift_backwards : ifc_shift_forwards)(fields, state->head, how);
    *known = IFC_PUSH(state->shifted,
                      (struct shifted){found.count > 0 ? ifc_add_selector(state->paths, found.items[0]) : 0,
                                       found.count > 1 ? ifc_add_selector(state->paths, found.items[1]) : 0,
                                       found.is_unlikely}) +
             1;
  }
  struct shifted selectors = state->shifted.items[*known - 1];
  if (how->kind == IFC_SHIFT_BLOCK && !backwards && is_header_link(state, how->bits))
    node = state->graph->containers;
  if (selectors.first)
    carry_far(state, number, node, ifc_path_of(state->paths, selectors.first, state->row.tail),
              selectors.is_unlikely);
  if (selectors.second)
    carry(state, number, node, ifc_path_of(state->paths, selectors.second, state->row.tail));
}

static bool meets(const searcher *state, const ifc_edge *edge, bool is_store) {
  return state->row.selector && state->head.is_store == is_store &&
         ifc_access_meets(ifc_access_at(state->graph, edge->detail), &state->head);
}

// Bytes seldom are the pieces of an address, and in a large program one summary stands for all that may be.
static bool is_narrow(const searcher *state, const ifc_edge *edge) {
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  return access->end - access->start < state->search->judge.subject->program->pointer_size;
}

static bool is_piece(const searcher *state, const ifc_edge *edge) {
  return state->row.tail > IFC_PATH_ANY_DATA && is_narrow(state, edge);
}

// A pointer is seldom copied as text or as a number, nor secret bits taken for a pointer.
static bool is_misplaced(const searcher *state, const ifc_access *access) {
  bool is_large = state->search->judge.subject->budget.is_large;
  if (state->row.tail > IFC_PATH_ANY_DATA)
    return access->content == IFC_HOLDS_DATA && (access->range || is_large);
  return is_large && state->row.selector && state->row.tail != IFC_PATH_ANY_DATA &&
         access->content == IFC_HOLDS_POINTER && !access->range && access->start == 0 &&
         access->end == state->search->judge.subject->program->pointer_size;
}

static bool runs_past_member(const searcher *state, const ifc_edge *edge) {
  return state->head.range && ifc_access_at(state->graph, edge->detail)->range;
}

static ifc_path in_pieces(searcher *state, const ifc_edge *edge, ifc_path path) {
  ifc_path_row row = ifc_path_at(state->paths, path);
  if (!state->search->judge.subject->budget.is_large || !is_piece(state, edge))
    return path;
  ifc_path pieces = ifc_summary_for(state->paths, ifc_pair(2, 0), row.stores, row.is_hidden, NULL);
  if (path != pieces)
    ifc_add_member(state->paths, pieces, path);
  return pieces;
}

// An untrusted index translates data, as in a table of letters. Among pointers, or places to write to, it
// only chooses as a branch does.
static bool only_chooses(const searcher *state) {
  return state->fact.path == IFC_PATH_VALUE && state->search->judge.subject->untrusted;
}

void ifc_follow_load(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_path path = state->row.tail;
  if (state->fact.path != IFC_PATH_VALUE && !meets(state, edge, false))
    return;
  if (only_chooses(state) && ifc_access_at(state->graph, edge->detail)->content == IFC_HOLDS_POINTER)
    return;
  if (path == IFC_PATH_ANY_DATA && ifc_access_at(state->graph, edge->detail)->content == IFC_HOLDS_POINTER)
    path = ifc_path_to_data(state->paths, true);
  else if (path <= IFC_PATH_ANY_DATA)
    path = IFC_PATH_VALUE;
  else
    path = in_pieces(state, edge, path);
  if (edge->to != state->graph->containers || ifc_path_at(state->paths, path).is_hidden)
    carry_far(state, number, edge->to, path,
              is_piece(state, edge) || runs_past_member(state, edge) ||
                  is_misplaced(state, ifc_access_at(state->graph, edge->detail)));
}

// The path by which the same pointers read what a write has left, or 0.
// NOLINTNEXTLINE(misc-no-recursion): paths without a summary are short
static ifc_path as_read(searcher *state, ifc_path path) {
  ifc_path_row row = ifc_path_at(state->paths, path);
  ifc_selector read = *ifc_selector_at(state->paths, row.selector);
  ifc_path tail = read.is_store ? row.tail : as_read(state, row.tail);
  read.span = ifc_span_clipped(read.span, 0, IFC_ENDLESS);
  if (ifc_span_is_empty(read.span) || !(tail || read.is_store))
    return 0;
  return ifc_path_of(state->paths,
                     ifc_add_selector(state->paths, (ifc_selector){read.span, .field = read.field}), tail);
}

// What is written through a pointer can be read through it. The way round by the object finds that too, but
// may be so long that the read is lost in a flood.
void ifc_turn_early(searcher *state) {
  ifc_path path = state->turns_early && state->fact.kind == IFC_FACT_SECRET && state->row.stores == 1 &&
                          !state->row.has_summary
                      ? as_read(state, state->fact.path)
                      : 0;
  if (path)
    carry(state, 0, state->fact.node, path);
}

void ifc_follow_load_back(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_turn_early(state);
  carry_far(state, number, edge->from, behind_access(state, edge, false, state->fact.path),
            is_narrow(state, edge));
}

// The fact at hand is written by a store or a block copy, and goes back from the address as `path`.
static void start_write(searcher *state, uint32_t number, ifc_path path, unsigned distance) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, edge->to, path);
  next.distance = farther(
      next.distance, is_uncalled_write(state, number, edge->to, path) ? IFC_UNLIKELY_DISTANCE : distance);
  if (edge->flags & IFC_EDGE_TO_STREAM)
    next.kind = next.kind == IFC_FACT_EFFECT ? next.kind : IFC_FACT_OUTPUT;
  else if (next.kind == IFC_FACT_SECRET && (edge->flags & IFC_EDGE_BY_BOX) && !state->row.stores)
    next.kind = IFC_FACT_BY_BOX;
  else if (next.kind == IFC_FACT_SECRET && (edge->flags & IFC_EDGE_OF_PC) && state->keeps_pc_apart)
    next.kind = IFC_FACT_BY_PC;
  ifc_offer(&state->agenda, next);
}

// A copy of labelled data is just secret, unless it may hold pointers that lead to more.
static ifc_path plain_tail(const searcher *state, const ifc_access *access) {
  ifc_path tail = state->row.tail;
  return tail == IFC_PATH_DATA || (tail == IFC_PATH_ANY_DATA && access->content == IFC_HOLDS_DATA)
             ? IFC_PATH_VALUE
             : tail;
}

// The fact at hand is on the address of a store or a block copy.
void ifc_write_through(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  if ((edge->flags & IFC_EDGE_OF_PC) || only_chooses(state))
    return;
  if (state->fact.path == IFC_PATH_VALUE) {
    start_write(state, number, behind_access(state, edge, true, IFC_PATH_VALUE), IFC_COPY_DISTANCE);
  } else if (edge->from && meets(state, edge, true) && !(edge->flags & IFC_EDGE_TO_STREAM)) {
    ifc_path path = state->row.tail;
    if (edge->kind == IFC_EDGE_TRANSFER)
      path = ifc_path_of(state->paths,
                         ifc_add_selector(state->paths, ifc_selector_transferred(state->head, access, false)),
                         path);
    carry_far(state, number, edge->from, edge->kind == IFC_EDGE_STORE ? in_pieces(state, edge, path) : path,
              is_piece(state, edge) || runs_past_member(state, edge) || is_misplaced(state, access));
  } else if (state->row.tail <= IFC_PATH_ANY_DATA && state->row.tail &&
             access->content != IFC_HOLDS_POINTER && !(edge->flags & IFC_EDGE_TO_STREAM) &&
             meets(state, edge, false)) {
    ifc_selector written = ifc_selector_for(access, true);
    ifc_fact next = carried(
        state, number, edge->to,
        ifc_path_of(state->paths, ifc_add_selector(state->paths, written), plain_tail(state, access)));
    next.kind = IFC_FACT_IMPLIED;
    next.distance = farther(next.distance, IFC_COPY_DISTANCE);
    ifc_offer(&state->agenda, next);
  }
}

void ifc_write_from(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  if (edge->kind == IFC_EDGE_STORE || state->fact.path == IFC_PATH_VALUE) {
    if (state->fact.path == IFC_PATH_VALUE || !(edge->flags & (IFC_EDGE_OF_PC | IFC_EDGE_TO_STREAM)))
      start_write(state, number, behind_access(state, edge, true, state->fact.path),
                  goes_with_type(state) ? IFC_UNLIKELY_DISTANCE : distance_of_write(edge, state->fact.path));
  } else if (meets(state, edge, false)) {
    ifc_path tail = plain_tail(state, access);
    ifc_selector copied = ifc_selector_transferred(state->head, access, tail <= IFC_PATH_ANY_DATA);
    start_write(state, number, ifc_path_of(state->paths, ifc_add_selector(state->paths, copied), tail),
                runs_past_member(state, edge) || is_misplaced(state, access) ? IFC_UNLIKELY_DISTANCE
                                                                             : distance_of_write(edge, tail));
  }
}

// Only what is in the object passes from one version to the next, and not what a statement has yet to put
// there.
void ifc_pass_version(searcher *state, uint32_t number, ifc_node node) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *overwritten =
      edge->detail && !(edge->flags & IFC_EDGE_READS) ? ifc_access_at(state->graph, edge->detail) : NULL;
  if (state->row.selector &&
      (state->head.is_store ||
       (overwritten && ifc_span_is_within(state->head.span, overwritten->start, overwritten->end))))
    return;
  ifc_path path = state->fact.path;
  if (state->row.selector && overwritten && !state->head.span.stride &&
      state->head.span.start >= overwritten->start && state->head.span.start < overwritten->end) {
    ifc_selector rest = state->head;
    rest.span = ifc_span_clipped(rest.span, overwritten->end, IFC_ENDLESS);
    path = ifc_path_of(state->paths, ifc_add_selector(state->paths, rest), state->row.tail);
  }
  carry(state, number, node, path);
}

// A write has come back to its object, and is there for all that are made from the object's address.
void ifc_turn(searcher *state, ifc_node_row object) {
  ifc_selector turned = ifc_selector_turned(state->head, object);
  if (ifc_span_is_empty(turned.span))
    return;
  if (state->search->judge.subject->budget.is_large && state->row.tail == IFC_PATH_VALUE && !turned.is_store)
    turned = ifc_selector_blurred(turned, object);
  ifc_fact next = carried(state, 0, state->fact.node,
                          ifc_path_of(state->paths, ifc_add_selector(state->paths, turned), state->row.tail));
  ifc_path_row row = ifc_path_at(state->paths, next.path);
  bool is_outside = object.flags & IFC_NODE_OUTSIDE;
  if (!row.stores) {
    if (is_outside
            ? next.kind == IFC_FACT_IMPLIED || next.kind == IFC_FACT_OPEN || next.kind == IFC_FACT_OUTPUT
            : next.kind == IFC_FACT_EFFECT)
      return;
    // A summary also has the paths of other writes, which no stream is sent.
    if (next.kind == IFC_FACT_OUTPUT && state->row.tail != IFC_PATH_VALUE)
      return;
    if (next.kind == IFC_FACT_OUTPUT) // A stream in the program's own memory keeps what it is sent.
      next.path = ifc_path_of(state->paths,
                              ifc_add_selector(state->paths, (ifc_selector){.span = ifc_span_run(0, 0)}),
                              IFC_PATH_VALUE);
    next.kind = IFC_FACT_SECRET;
  }
  ifc_offer(&state->agenda, next);
  next.node = state->graph->containers;
  if (is_outside && state->has_containers && row.is_hidden)
    ifc_offer(&state->agenda, next);
}
