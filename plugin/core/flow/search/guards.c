// SPDX-License-Identifier: GPL-3.0-or-later
// The transfer rules for declarations.
#include "flow/search/searcher.h"

bool ifc_can_break(const searcher *state, const ifc_edge *edge, const ifc_contract *contract) {
  if (!state->search->judge.principal)
    return (edge->flags & IFC_EDGE_WRITES) && (contract->flags & (IFC_CONTRACT_PURE | IFC_CONTRACT_EXTERNAL));
  if ((contract->flags & IFC_CONTRACT_PURE) ||
      ((contract->flags & IFC_CONTRACT_PC_WRITTEN) && (state->fact.flags & IFC_FACT_PC_WRITTEN)))
    return false;
  if (state->is_covered_everywhere && !(contract->flags & IFC_CONTRACT_EXTERNAL))
    return false;
  switch (state->fact.kind) {
  case IFC_FACT_EFFECT:
    return contract->flags & IFC_CONTRACT_EXTERNAL;
  case IFC_FACT_IMPLIED:
    return false;
  case IFC_FACT_OPEN:
    return (edge->flags & IFC_EDGE_WRITES) &&
           ((contract->flags & IFC_CONTRACT_CALLERS) ||
            (edge->role == IFC_ROLE_OBJECT && edge->symbol && state->head.is_store));
  case IFC_FACT_OUTPUT:
    return edge->flags & IFC_EDGE_WRITES;
  default:
    return true;
  }
}

const ifc_breach *ifc_breach_at(ifc_search *search, ifc_hit found) {
  static const ifc_breach of_purity = {0};
  if (!search->judge.principal)
    return &of_purity;
  const ifc_edge *edge = &search->graph->edges.items[found.edge];
  const ifc_fact *fact = &search->facts.items[found.fact];
  ifc_contract contract = *ifc_contract_at(search->graph, edge->detail);
  if ((edge->flags & IFC_EDGE_READS) && fact->path != IFC_PATH_VALUE)
    contract.value = IFC_UNSAID;
  if (fact->kind == IFC_FACT_OPEN)
    contract.flags &= ~(uint32_t)IFC_CONTRACT_READ_ONLY;
  return ifc_judge_path(&search->judge, fact->path, contract);
}

// Whether the declaration gives all that the fact says, so that it starts afresh from there.
static bool is_given_anew(const searcher *state, const ifc_contract *contract) {
  const ifc_judge *judge = &state->search->judge;
  if (state->fact.path == IFC_PATH_VALUE)
    return ifc_covers(judge, contract->value);
  return !state->row.stores && !state->row.is_hidden && ifc_covers(judge, contract->data) &&
         ((state->row.tail && state->row.tail <= IFC_PATH_ANY_DATA) ||
          (state->row.tail < IFC_PATH_ANY_DATA &&
           !ifc_type_has_pointers(&judge->subject->declarations, contract->type)));
}

static bool lands_on_label(searcher *state, ifc_contract contract) {
  contract.flags |= IFC_CONTRACT_EXTERNAL;
  return ifc_span_is_within(state->head.span, 0,
                            ifc_type_at(state->search->judge.subject, contract.type)->size) &&
         !ifc_judge_path(&state->search->judge, state->fact.path, contract);
}

void ifc_follow_guard(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_contract *contract = ifc_contract_at(state->graph, edge->detail);
  ifc_fact next = carried(state, number, backwards ? edge->from : edge->to, state->fact.path);
  if (edge->flags & (backwards ? IFC_EDGE_WRITES : IFC_EDGE_READS)) {
    bool applies = ifc_can_break(state, edge, contract);
    bool is_broken = applies && ifc_breach_at(state->search, (ifc_hit){state->number, number});
    if (is_broken)
      break_check(state, number);
    else if (applies && state->row.has_summary)
      hit(state, number);
    // Declarations are believed, even after a breach. Where labels are left to inference, the secret goes on,
    // so that accepting one finding hides no other.
    bool is_believed = !state->search->judge.subject->options.infer_globals && next.kind != IFC_FACT_OUTPUT &&
                       !state->row.has_summary;
    if (is_broken ? !state->search->judge.principal || next.kind == IFC_FACT_OPEN || is_believed
                  : !backwards && is_given_anew(state, contract))
      return;
    state->search->has_labelled_stream |= next.kind == IFC_FACT_OUTPUT && !is_broken && state->head.is_store;
    // Memory from another unit has no declaration that could be mended: each use of it is a leak of its own.
    bool is_declared =
        edge->role != IFC_ROLE_OBJECT || edge->symbol || !state->search->judge.subject->options.infer_globals;
    next.flags |= is_broken && is_declared && next.kind != IFC_FACT_OUTPUT ? IFC_FACT_AFTER_BREACH : 0;
    if (backwards && !is_broken && contract->data == IFC_UNSAID &&
        !(contract->flags & (IFC_CONTRACT_EXTERNAL | IFC_CONTRACT_PURE)) && edge->role != IFC_ROLE_OBJECT &&
        lands_on_label(state, *contract)) {
      ifc_selector labelled = state->head;
      labelled.is_labelled = true;
      // Whoever reads it as that field has the label already. Only other names for the memory are left.
      next.distance =
          farther(next.distance, state->head.is_labelled || !state->search->judge.subject->budget.is_large
                                     ? 0
                                     : IFC_UNLIKELY_DISTANCE);
      next.path = ifc_path_of(state->paths, ifc_add_selector(state->paths, labelled), state->row.tail);
    }
    if (!backwards && state->has_containers && state->row.is_hidden &&
        (contract->flags & IFC_CONTRACT_EXTERNAL))
      carry(state, number, state->graph->containers, state->fact.path);
  }
  if (next.node)
    ifc_offer(&state->agenda, next);
}
