// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/seeds.h"

#include "flow/program/layout.h"

// The paths into an object of one type, which are the members of a summary.
typedef struct shape {
  enum ifc_seed_kind kind; // REACHABLE, LEFT_OPEN or LEFT_OPEN_BEHIND
  uint32_t type;
  ifc_label label;
  ifc_path summary;
} shape;

typedef struct sower {
  const ifc_judge *judge;
  const ifc_subject *subject;
  ifc_paths *paths;
  ifc_starts starts; // of the seed or shape at hand
  IFC_ARRAY(shape) unfilled;
  ifc_map reaching; // by type: from 2 into `origins` if the principal can be reached from it, 1 if not
  IFC_ARRAY(ifc_origin) origins;
} sower;

static ifc_pieces pieces_of(const sower *state, uint32_t type, ifc_declared whole) {
  return ifc_pieces_at(&state->subject->declarations, type, whole, ifc_span_everything());
}

static bool leads_to_data(const sower *state, const ifc_piece *piece) {
  return piece->is_pointer && ifc_type_at(state->subject, piece->declared.pointee)->kind != IFC_TYPE_FUNCTION;
}

// The first field with the principal that can be reached from an object of the type, or null.
static const ifc_origin *reachable_origin(sower *state, uint32_t type) {
  uint32_t known = ifc_map_get(&state->reaching, type);
  ifc_map seen = {0};
  ifc_indices pending = {0};
  IFC_PUSH(pending, type);
  for (uint32_t next = 0; !known && next < pending.count; next++) {
    uint32_t number = pending.items[next];
    if (ifc_type_is_plain(&state->subject->declarations, number) || (*ifc_map_at(&seen, number))++)
      continue;
    ifc_pieces pieces = pieces_of(state, number, ifc_undeclared());
    IFC_EACH (piece, pieces) {
      ifc_label label = leads_to_data(state, piece) && ifc_covers(state->judge, piece->declared.data)
                            ? piece->declared.data
                            : piece->declared.value;
      if (!known && ifc_covers(state->judge, label))
        known = IFC_PUSH(state->origins, (ifc_origin){piece->declared.source, label}) + 2;
      if (leads_to_data(state, piece))
        IFC_PUSH(pending, piece->declared.pointee);
    }
    IFC_FREE(pieces);
  }
  IFC_FREE(pending);
  ifc_map_free(&seen);
  *ifc_map_at(&state->reaching, type) = known ? known : 1;
  return known > 1 ? &state->origins.items[known - 2] : NULL;
}

static ifc_path summary_of(sower *state, shape wanted) {
  bool is_new = false;
  uint64_t key = ifc_mix(wanted.kind, ifc_pair(wanted.type, wanted.label));
  wanted.summary = ifc_summary_for(state->paths, key, wanted.kind != IFC_SEED_REACHABLE, false, &is_new);
  if (is_new)
    IFC_PUSH(state->unfilled, wanted);
  return wanted.summary;
}

static void add_start(sower *state, ifc_selector selector, ifc_path tail, enum ifc_fact_kind kind,
                      ifc_origin origin) {
  IFC_PUSH(state->starts,
           (ifc_start){0, ifc_path_of(state->paths, ifc_add_selector(state->paths, selector), tail), kind,
                       origin});
}

static ifc_selector selector_of(const sower *state, const ifc_piece *piece) {
  return (ifc_selector){piece->span, .field = piece->member
                                                  ? ifc_field_of(&state->subject->fields, piece->member)
                                                  : IFC_NO_FIELD};
}

static ifc_path data_behind(const sower *state, uint32_t pointee) {
  return ifc_path_to_data(state->paths, ifc_type_has_pointers(&state->subject->declarations, pointee));
}

static void add_reads(sower *state, uint32_t type, ifc_declared whole, bool at_any_depth) {
  ifc_pieces pieces = pieces_of(state, type, whole);
  IFC_EACH (piece, pieces) {
    const ifc_declared *declared = &piece->declared;
    ifc_selector selector = selector_of(state, piece);
    if (ifc_covers(state->judge, declared->value))
      add_start(state, selector, IFC_PATH_VALUE, IFC_FACT_SECRET,
                (ifc_origin){declared->source, declared->value});
    if (!leads_to_data(state, piece))
      continue;
    const ifc_origin *deeper = at_any_depth ? reachable_origin(state, declared->pointee) : NULL;
    if (ifc_covers(state->judge, declared->data))
      add_start(state, selector, data_behind(state, declared->pointee), IFC_FACT_SECRET,
                (ifc_origin){declared->source, declared->data});
    else if (deeper)
      add_start(state, selector,
                summary_of(state, (shape){IFC_SEED_REACHABLE, declared->pointee, IFC_UNSAID, 0}),
                IFC_FACT_SECRET, *deeper);
  }
  IFC_FREE(pieces);
}

// A pointer with a label of its own may lead to an array, all of which has it.
static ifc_selector written_part(const sower *state, const ifc_piece *piece, uint32_t type, ifc_label label) {
  ifc_selector selector = selector_of(state, piece);
  int64_t size = ifc_type_at(state->subject, type)->size;
  if (ifc_covers(state->judge, label)) {
    selector.span =
        size ? ifc_span_clipped(ifc_span_repeated(selector.span, size), 0, IFC_ENDLESS) : selector.span;
    selector.range = IFC_RANGE_MEMBER;
  }
  return selector;
}

static void add_writes(sower *state, enum ifc_seed_kind kind, uint32_t type, ifc_declared whole) {
  enum ifc_fact_kind direct = kind == IFC_SEED_CAST        ? IFC_FACT_IMPLIED
                              : kind == IFC_SEED_LEFT_OPEN ? IFC_FACT_OPEN
                                                           : IFC_FACT_SECRET;
  ifc_pieces pieces = pieces_of(state, type, whole);
  IFC_EACH (piece, pieces) {
    const ifc_declared *declared = &piece->declared;
    ifc_selector selector = written_part(state, piece, type, whole.data);
    const ifc_origin *deeper = leads_to_data(state, piece) && kind != IFC_SEED_CAST
                                   ? reachable_origin(state, declared->pointee)
                                   : NULL;
    bool has_label =
        leads_to_data(state, piece) && kind != IFC_SEED_CAST && ifc_covers(state->judge, declared->data);
    bool is_const = ifc_type_is_const(state->subject->program, declared->pointee);
    if ((deeper || has_label) &&
        (!is_const || ifc_type_has_pointers(&state->subject->declarations, declared->pointee))) {
      shape inner = {is_const ? IFC_SEED_LEFT_OPEN_BEHIND : IFC_SEED_LEFT_OPEN, declared->pointee,
                     has_label ? declared->data : IFC_UNSAID, 0};
      add_start(state, selector, summary_of(state, inner), IFC_FACT_OPEN,
                has_label ? (ifc_origin){declared->source, declared->data} : *deeper);
    }
    selector.is_store = true;
    // As through an out-parameter, it may also be given a new pointer to such data.
    if (kind != IFC_SEED_LEFT_OPEN_BEHIND && has_label && ifc_covers(state->judge, whole.data))
      add_start(state, selector, data_behind(state, declared->pointee), direct,
                (ifc_origin){declared->source, declared->data});
    if (kind != IFC_SEED_LEFT_OPEN_BEHIND && ifc_covers(state->judge, declared->value))
      add_start(state, selector, IFC_PATH_VALUE, direct, (ifc_origin){declared->source, declared->value});
  }
  IFC_FREE(pieces);
}

static void sow(sower *state, const ifc_seed *seed) {
  ifc_declared whole = {seed->address, seed->label, .source = seed->source};
  ifc_origin origin = {seed->source, seed->label};
  bool is_covered = ifc_covers(state->judge, seed->label);
  if (seed->kind == IFC_SEED_PURITY || !state->judge->principal) {
    if (seed->kind == IFC_SEED_PURITY && !state->judge->principal)
      IFC_PUSH(state->starts, (ifc_start){0, IFC_PATH_VALUE, IFC_FACT_EFFECT, origin});
  } else if (seed->kind == IFC_SEED_VALUE || seed->kind == IFC_SEED_PC) {
    if (is_covered)
      IFC_PUSH(state->starts,
               (ifc_start){0, IFC_PATH_VALUE, seed->kind == IFC_SEED_PC ? IFC_FACT_EFFECT : IFC_FACT_SECRET,
                           origin});
  } else if (seed->kind == IFC_SEED_DATA) {
    if (!is_covered)
      return;
    ifc_path data = data_behind(state, seed->type);
    IFC_PUSH(state->starts, (ifc_start){0, data, IFC_FACT_SECRET, origin});
    add_start(state, (ifc_selector){ifc_span_between(-IFC_ENDLESS, 0), .field = IFC_NO_HEADER},
              ifc_path_at(state->paths, data).tail, IFC_FACT_SECRET, origin);
  } else if (seed->kind <= IFC_SEED_REACHABLE) {
    add_reads(state, seed->type, seed->kind == IFC_SEED_OBJECT ? whole : ifc_undeclared(),
              seed->kind == IFC_SEED_REACHABLE);
  } else {
    add_writes(state, seed->kind, seed->type, whole);
  }
}

static void fill_summaries(sower *state) {
  while (state->unfilled.count) {
    shape next = state->unfilled.items[--state->unfilled.count];
    state->starts.count = 0;
    if (next.kind == IFC_SEED_REACHABLE)
      add_reads(state, next.type, ifc_undeclared(), true);
    else
      add_writes(state, next.kind, next.type, (ifc_declared){.value = IFC_UNSAID, .data = next.label});
    IFC_EACH (start, state->starts)
      ifc_add_member(state->paths, next.summary, start->path);
  }
}

// The pointers that may have been declassified. Labelled fields are not taken for granted there: the other
// pointers that arrive bring them along.
static uint8_t *find_released(const ifc_graph *graph, const ifc_judge *judge) {
  uint8_t *released = ifc_allocate(graph->nodes.count, 1);
  ifc_indices pending = {0};
  IFC_EACH (edge, graph->edges)
    if (edge->kind == IFC_EDGE_RELEASE && (edge->detail == IFC_UNSAID || ifc_covers(judge, edge->detail)))
      IFC_PUSH(pending, edge->to);
  while (pending.count) {
    ifc_node node = pending.items[--pending.count];
    if (released[node] || (graph->nodes.items[node].flags & IFC_NODE_CONVERTED))
      continue;
    released[node] = true;
    IFC_EACH_ARC (at, graph->uses, node) {
      const ifc_edge *edge = &graph->edges.items[graph->uses.targets[at]];
      if (edge->kind <= IFC_EDGE_SHIFT || (edge->kind >= IFC_EDGE_ENTER && edge->kind <= IFC_EDGE_GUARD))
        IFC_PUSH(pending, edge->to);
    }
  }
  IFC_FREE(pending);
  return released;
}

ifc_starts ifc_find_starts(const ifc_graph *graph, const ifc_judge *judge) {
  sower state = {.judge = judge, .subject = judge->subject, .paths = judge->paths};
  ifc_starts all = {0};
  uint8_t *released = find_released(graph, judge);
  struct range {
    uint32_t first, end;
    bool is_known;
  } *sown = ifc_allocate(graph->seeds.count, sizeof *sown);
  for (uint32_t number = 1; number < graph->edges.count; number++) {
    const ifc_edge *edge = &graph->edges.items[number];
    if (edge->kind != IFC_EDGE_SOURCE ||
        (ifc_seed_at(graph, edge->detail)->kind == IFC_SEED_FIELDS && released[edge->to]))
      continue;
    struct range *range = &sown[edge->detail];
    if (!range->is_known) {
      range->first = state.starts.count;
      sow(&state, ifc_seed_at(graph, edge->detail));
      *range = (struct range){range->first, state.starts.count, true};
    }
    for (uint32_t i = range->first; i < range->end; i++) {
      state.starts.items[i].edge = number;
      IFC_PUSH(all, state.starts.items[i]);
    }
  }
  fill_summaries(&state);
  ifc_release(sown);
  ifc_release(released);
  IFC_FREE(state.starts);
  IFC_FREE(state.unfilled);
  IFC_FREE(state.origins);
  ifc_map_free(&state.reaching);
  return all;
}
