// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/contracts.h"

enum { UNDECIDED = 1, KEPT, FIRST_BREACH };

typedef struct trial {
  ifc_judge *judge;
  ifc_arcs pending; // from paths to contracts
  ifc_breach breach;
  bool is_broken;
} trial;

static bool needs_label(ifc_contract contract, ifc_label bound) {
  return bound != IFC_UNSAID || (contract.flags & IFC_CONTRACT_EXTERNAL);
}

static void compare(trial *state, ifc_contract contract, ifc_label bound, ifc_source source) {
  if (!state->is_broken && needs_label(contract, bound) && !ifc_covers(state->judge, bound)) {
    state->is_broken = true;
    state->breach = (ifc_breach){ifc_or_public(bound), source};
  }
}

static void follow(trial *state, ifc_path path, ifc_contract contract) {
  ifc_judge *judge = state->judge;
  if (!needs_label(contract, contract.data) &&
      ifc_type_is_plain(&judge->subject->declarations, contract.type))
    return;
  uint32_t number = ifc_pool_add(&judge->contracts, &contract, sizeof contract);
  uint32_t *verdict = ifc_map_at(&judge->verdicts, ifc_pair(path, number));
  if (*verdict >= FIRST_BREACH && !state->is_broken) {
    state->is_broken = true;
    state->breach = judge->breaches.items[*verdict - FIRST_BREACH];
  } else if (*verdict <= UNDECIDED) {
    *verdict = KEPT;
    IFC_PUSH(state->pending, (ifc_arc){path, number});
  }
}

static void go_into(trial *state, ifc_path tail, ifc_contract outer, const ifc_piece *piece) {
  const ifc_subject *subject = state->judge->subject;
  ifc_declared declared = piece->is_blurred ? ifc_undeclared() : piece->declared;
  if (tail < IFC_PATH_ANY_DATA || (tail == IFC_PATH_ANY_DATA && !piece->is_pointer)) {
    compare(state, outer, declared.value, declared.source);
    return;
  }
  ifc_contract inner = {IFC_UNSAID, declared.data, declared.pointee, outer.flags & IFC_CONTRACT_EXTERNAL,
                        declared.source};
  inner.flags |= ifc_type_is_const(subject->program, inner.type) ? IFC_CONTRACT_READ_ONLY : 0;
  if (ifc_type_at(subject, inner.type)->kind != IFC_TYPE_FUNCTION)
    follow(state, tail == IFC_PATH_ANY_DATA ? ifc_path_to_data(state->judge->paths, true) : tail, inner);
  // The bits themselves may be among what a summary stands for.
  if (tail == state->judge->paths->everything[0])
    compare(state, outer, declared.value, declared.source);
}

static bool has_no_end(const ifc_subject *subject, uint32_t type) {
  const ifc_type *row = ifc_type_at(subject, type);
  return row->kind == IFC_TYPE_STRUCT && row->member_count &&
         ifc_member_span(subject->program, type, row->first_member + row->member_count - 1).end ==
             IFC_ENDLESS;
}

// Many paths differ only in their tails.
static ifc_pieces pieces_at(ifc_judge *judge, ifc_contract contract, ifc_span span) {
  contract.flags = 0;
  uint32_t *known = ifc_map_at(&judge->layout_numbers, ifc_mix(ifc_hash_bytes(&contract, sizeof contract),
                                                               ifc_hash_bytes(&span, sizeof span)));
  ifc_declared whole = {contract.value, contract.data, .source = contract.source};
  if (!*known)
    *known =
        IFC_PUSH(judge->layouts, ifc_pieces_at(&judge->subject->declarations, contract.type, whole, span)) +
        1;
  return judge->layouts.items[*known - 1];
}

static void go_through(trial *state, ifc_path_row row, ifc_contract contract) {
  const ifc_subject *subject = state->judge->subject;
  ifc_selector selector = *ifc_selector_at(state->judge->paths, row.selector);
  bool backwards = ifc_goes_backwards(row);
  bool is_barred = selector.is_store && (contract.flags & IFC_CONTRACT_READ_ONLY);
  if (backwards ? selector.is_labelled && (contract.flags & IFC_CONTRACT_UNTYPED)
                : selector.range || is_barred)
    return;
  if (is_barred && (contract.flags & IFC_CONTRACT_EXTERNAL))
    compare(state, contract, IFC_UNSAID, contract.source);
  int64_t size = ifc_type_at(subject, contract.type)->size;
  ifc_span span = selector.span;
  if (size && !has_no_end(subject, contract.type) && !ifc_span_is_within(span, 0, size)) {
    bool is_one = contract.flags & IFC_CONTRACT_ONE_OBJECT;
    // A struct from another unit may be part of a larger one with labelled fields.
    if (!is_one && selector.is_labelled && ifc_is_record(subject, contract.type) &&
        ifc_span_is_empty(ifc_span_clipped(span, 0, size)))
      return;
    span = is_one ? ifc_span_clipped(span, 0, size) : ifc_span_in_element(span, size);
  } else if (span.end <= 0 && !(contract.flags & IFC_CONTRACT_ONE_OBJECT)) {
    span = ifc_span_run(0, 0);
  }
  if (ifc_span_is_empty(span))
    return;
  ifc_pieces pieces = pieces_at(state->judge, contract, span);
  IFC_EACH (piece, pieces)
    go_into(state, row.tail, contract, piece);
}

const ifc_breach *ifc_judge_path(ifc_judge *judge, ifc_path path, ifc_contract contract) {
  trial state = {.judge = judge};
  if (path == IFC_PATH_VALUE)
    compare(&state, contract, contract.value, contract.source);
  else
    follow(&state, path, contract);
  for (uint32_t next = 0; next < state.pending.count && !state.is_broken; next++) {
    ifc_path_row row = ifc_path_at(judge->paths, state.pending.items[next].from);
    ifc_contract held = ((const ifc_contract *)judge->contracts.records)[state.pending.items[next].to];
    if (row.selector)
      go_through(&state, row, held);
    for (uint32_t i = 0; row.is_summary && i < judge->paths->summaries.items[row.tail].members.count; i++)
      follow(&state, judge->paths->summaries.items[row.tail].members.items[i].from, held);
  }
  if (state.is_broken) {
    // Which of the others break it too is not known.
    IFC_EACH (tried, state.pending)
      *ifc_map_at(&judge->verdicts, ifc_pair(tried->from, tried->to)) =
          tried == state.pending.items ? judge->breaches.count + FIRST_BREACH : UNDECIDED;
    judge->latest = state.breach;
    if (state.pending.count)
      IFC_PUSH(judge->breaches, state.breach);
  }
  IFC_FREE(state.pending);
  return state.is_broken ? &judge->latest : NULL;
}

void ifc_judge_again(ifc_judge *judge) {
  ifc_map_free(&judge->verdicts);
}

void ifc_judge_free(ifc_judge *judge) {
  ifc_pool_free(&judge->contracts);
  ifc_map_free(&judge->verdicts);
  ifc_map_free(&judge->layout_numbers);
  IFC_EACH (layout, judge->layouts)
    IFC_FREE(*layout);
  IFC_FREE(judge->layouts);
  IFC_FREE(judge->breaches);
}
