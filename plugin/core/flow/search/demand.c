// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/demand.h"

#include "flow/program/layout.h"
#include "flow/search/searcher.h"

static ifc_path behind(ifc_paths *paths, bool is_store, ifc_path tail) {
  ifc_selector onwards = {ifc_span_run(0, 0), .is_store = is_store, .range = is_store ? 0 : IFC_RANGE_ARRAY};
  return ifc_path_of(paths, ifc_add_selector(paths, onwards), tail);
}

// The bits of a value, and of all that it leads to.
static ifc_path at_any_depth(ifc_paths *paths) {
  ifc_path all = ifc_summary_for(paths, UINT64_MAX - 1, 1, false, NULL);
  ifc_add_member(paths, all, IFC_PATH_VALUE);
  ifc_add_member(paths, all, behind(paths, false, all));
  return all;
}

static ifc_path data_of(ifc_paths *paths, uint32_t type) {
  return ifc_type_has_pointers(&paths->subject->declarations, type) ? at_any_depth(paths) : IFC_PATH_VALUE;
}

// What is written to an object of the type, or through a pointer that is loaded from it, at any depth.
static ifc_path writes_to(ifc_paths *paths, uint32_t type) {
  ifc_path direct = behind(paths, true, data_of(paths, type));
  if (!ifc_type_has_pointers(&paths->subject->declarations, type))
    return direct;
  ifc_path all = ifc_summary_for(paths, UINT64_MAX - 1, 2, false, NULL);
  ifc_add_member(paths, all, direct);
  ifc_add_member(
      paths, all,
      ifc_path_of(paths, ifc_add_selector(paths, (ifc_selector){.span = ifc_span_run(0, 0)}), all));
  return all;
}

static void offer(searcher *state, ifc_node node, ifc_selector head, ifc_path tail) {
  ifc_offer(&state->agenda,
            (ifc_fact){.node = node,
                       .path = ifc_path_of(state->paths, ifc_add_selector(state->paths, head), tail)});
}

static void ask_for_writes(searcher *state, ifc_node pointer, const ifc_contract *contract) {
  const ifc_subject *subject = state->paths->subject;
  if (contract->data == IFC_PUBLIC) {
    ifc_offer(&state->agenda, (ifc_fact){.node = pointer, .path = writes_to(state->paths, contract->type)});
    return;
  }
  ifc_pieces pieces =
      ifc_pieces_at(&subject->declarations, contract->type, ifc_undeclared(), ifc_span_everything());
  IFC_EACH (piece, pieces) {
    if (piece->declared.data != IFC_PUBLIC && !piece->is_blurred)
      continue;
    uint32_t pointee = piece->is_blurred ? 0 : piece->declared.pointee;
    ifc_selector field = {piece->span, .field = piece->member ? ifc_field_of(&subject->fields, piece->member)
                                                              : IFC_NO_FIELD};
    if (piece->is_pointer || piece->is_blurred)
      offer(state, pointer, field, writes_to(state->paths, pointee));
    field.is_store = true;
    offer(state, pointer, field,
          piece->is_blurred   ? at_any_depth(state->paths)
          : piece->is_pointer ? behind(state->paths, false, data_of(state->paths, pointee))
                              : IFC_PATH_VALUE);
  }
  IFC_FREE(pieces);
}

static void ask(searcher *state, const ifc_graph *graph, const ifc_question *question) {
  const ifc_edge *edge = &graph->edges.items[question->at];
  ifc_fact fact = {.node = edge->from, .path = IFC_PATH_VALUE};
  if (edge->kind == IFC_EDGE_ENTER) {
    offer(state, edge->from, question->text, IFC_PATH_VALUE);
  } else if (edge->kind != IFC_EDGE_GUARD) {
    fact.path = edge->kind == IFC_EDGE_WATCH ? at_any_depth(state->paths) : fact.path;
    ifc_offer(&state->agenda, fact);
  } else if (edge->flags & IFC_EDGE_WRITES) {
    ask_for_writes(state, edge->to, ifc_contract_at(graph, edge->detail));
  } else {
    uint32_t type = ifc_contract_at(graph, edge->detail)->type;
    fact.path = type ? behind(state->paths, false, data_of(state->paths, type)) : at_any_depth(state->paths);
    ifc_offer(&state->agenda, fact);
  }
}

// Whether the fact at hand looks for writes of the very data that is asked for, and not of pointers to it.
static bool seeks_data(const searcher *state) {
  ifc_path_row row = state->row;
  while (row.selector && !ifc_selector_at(state->paths, row.selector)->is_store)
    row = ifc_path_at(state->paths, row.tail);
  return row.selector && ifc_path_at(state->paths, row.tail).stores == 1;
}

void ifc_follow_demand(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  if (edge->detail == IFC_DEMAND_BITS) {
    // What is read through an address has the mark of the address too.
    if (backwards && state->row.tail == IFC_PATH_VALUE && !state->row.is_summary)
      carry(state, number, edge->from, IFC_PATH_VALUE);
  } else if (edge->detail == IFC_DEMAND_NO_READS ? state->row.stores != 1 : backwards || !seeks_data(state)) {
    carry(state, number, backwards ? edge->from : edge->to, state->fact.path);
  }
}

// Whether the fact at hand has come to a parameter, and asks for the text there, without having passed
// through memory or a call. Then the function is a wrapper of the guard.
static bool is_at_wrapper(const searcher *state) {
  const ifc_fact *facts = state->search->facts.items;
  if ((state->graph->nodes.items[state->fact.node].flags & (IFC_NODE_PORT | IFC_NODE_RESULT)) !=
          IFC_NODE_PORT ||
      !state->row.selector || state->row.stores != 1 || state->row.tail != IFC_PATH_VALUE ||
      ifc_is_field(state->head.field))
    return false;
  for (const ifc_fact *fact = &state->fact; fact->from.parent; fact = &facts[fact->from.parent])
    if (!fact->from.edge || fact->context || edge_at(state, fact->from.edge)->kind == IFC_EDGE_ENTER)
      return false;
  return true;
}

// The nodes of these facts, and of those that they were first derived from.
static ifc_indices ways_to(const ifc_search *search, ifc_indices *facts) {
  ifc_indices nodes = {0};
  ifc_map seen = {0};
  while (facts->count) {
    uint32_t number = facts->items[--facts->count];
    if (!number || (*ifc_map_at(&seen, number))++)
      continue;
    IFC_PUSH(nodes, search->facts.items[number].node);
    IFC_PUSH(*facts, search->facts.items[number].from.parent);
    IFC_PUSH(*facts, search->facts.items[number].from.via);
  }
  IFC_FREE(*facts);
  ifc_map_free(&seen);
  return nodes;
}

ifc_answer ifc_search_demand(const ifc_subject *subject, const ifc_graph *graph, const ifc_graph *mirror,
                             const ifc_questions *questions) {
  ifc_search search;
  searcher state = ifc_begin_search(&search, subject, mirror, subject->untrusted);
  search.paths.rows.items[IFC_PATH_VALUE].stores = 1;
  IFC_EACH (question, *questions)
    ask(&state, graph, question);
  ifc_answer answer = {0};
  ifc_indices at_ports = {0};
  for (uint32_t number = 0; (number = ifc_next_fact(&state.agenda));) {
    take_up(&state, number);
    if (is_at_wrapper(&state)) {
      IFC_PUSH(answer.left, (ifc_question){state.fact.node, state.head});
      IFC_PUSH(at_ports, number);
    } else {
      ifc_follow_fact(&state);
    }
    ifc_tell_readers(&state);
  }
  answer.is_whole = !search.has_stopped_short;
  ifc_indices at_sources = {0};
  for (uint32_t number = 1; number < search.facts.count; number++) {
    ifc_node node = search.facts.items[number].node;
    if (answer.is_whole)
      IFC_PUSH(answer.visited, node);
    else if (graph->nodes.items[node].flags & IFC_NODE_LABELLED)
      IFC_PUSH(at_sources, number);
  }
  answer.to_sources = ways_to(&search, &at_sources);
  answer.to_callers = ways_to(&search, &at_ports);
  ifc_end_search(&state);
  ifc_search_free(&search);
  return answer;
}

void ifc_answer_free(ifc_answer *answer) {
  IFC_FREE(answer->visited);
  IFC_FREE(answer->to_sources);
  IFC_FREE(answer->left);
  IFC_FREE(answer->to_callers);
}
