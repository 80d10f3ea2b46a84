// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/callers.h"

static bool is_logger(const ifc_subject *subject, uint32_t function) {
  uint32_t signature = ifc_symbol_at(subject, function)->type;
  bool takes_list = ifc_type_at(subject, signature)->flags & IFC_TYPE_VARIADIC;
  for (uint32_t i = 0; !takes_list && i < ifc_type_at(subject, signature)->member_count; i++)
    takes_list = ifc_is_va_list(subject, ifc_parameter_type(subject, signature, i));
  return takes_list;
}

// Instances repeat a statement, and it counts once.
static bool is_new_site(ifc_map *seen, const ifc_call_row *call) {
  return call->statement &&
         !(*ifc_map_at(seen, ifc_mix(call->callee, ifc_pair(call->body, call->statement))))++;
}

static uint32_t *count_secret_callers(const ifc_search *search, uint32_t symbols) {
  const ifc_graph *graph = search->graph;
  uint32_t *counts = ifc_allocate(symbols, sizeof *counts);
  ifc_map seen = {0};
  IFC_EACH (link, search->links) {
    const ifc_edge *edge = &graph->edges.items[link->edge];
    ifc_path_row row = ifc_path_at(&search->paths, search->facts.items[link->fact].path);
    bool gives_secret = edge->kind == IFC_EDGE_ENTER && !row.stores && !row.is_hidden &&
                        !(graph->nodes.items[edge->to].flags & (IFC_NODE_PC | IFC_NODE_ERRNO));
    if (gives_secret && is_new_site(&seen, &graph->calls.items[edge->detail]))
      counts[edge->symbol]++;
  }
  ifc_map_free(&seen);
  return counts;
}

static void find_services(const ifc_search *search, ifc_callers *callers) {
  const ifc_subject *subject = search->judge.subject;
  uint32_t symbols = subject->program->symbols.count;
  ifc_map seen = {0};
  ifc_arcs arcs = {0};
  IFC_EACH (call, search->graph->calls)
    if (is_new_site(&seen, call)) {
      callers->counts[call->callee]++;
      IFC_PUSH(arcs, (ifc_arc){subject->program->bodies.items[call->body].function, call->callee});
    }
  ifc_digraph callees = ifc_digraph_of(&arcs, symbols);
  uint32_t *others = count_secret_callers(search, symbols);
  ifc_indices serving = {0};
  for (uint32_t function = 1; function < symbols; function++) {
    if (!callers->counts[function])
      continue;
    callers->counts[function] += ifc_others_reach(ifc_symbol_at(subject, function));
    if (is_logger(subject, function) || others[function] < callers->counts[function]) {
      callers->services[function] = is_logger(subject, function) ? IFC_SERVES_AS_LOGGER : IFC_SERVES_OTHERS;
      IFC_PUSH(serving, function);
    }
    others[function] = callers->counts[function]; // From here on: its callers that do not serve.
  }
  for (uint32_t next = 0; next < serving.count; next++)
    IFC_EACH_ARC (at, callees, serving.items[next]) {
      uint32_t callee = callees.targets[at];
      if (!callers->services[callee] && !--others[callee]) {
        callers->services[callee] = IFC_SERVES_AS_STEP;
        IFC_PUSH(serving, callee);
      }
    }
  IFC_FREE(serving);
  ifc_release(others);
  ifc_digraph_free(&callees);
  IFC_FREE(arcs);
  ifc_map_free(&seen);
}

static void find_checked(const ifc_search *search, uint8_t *is_checked) {
  ifc_arcs arcs = {0};
  for (uint32_t context = 1; context < search->contexts.count; context++)
    for (uint32_t link = search->contexts.items[context].callers; link; link = search->links.items[link].next)
      if (!(search->graph->edges.items[search->links.items[link].edge].flags & IFC_EDGE_UNCHECKED))
        IFC_PUSH(arcs, (ifc_arc){search->facts.items[search->links.items[link].fact].context, context});
  ifc_digraph calls = ifc_digraph_of(&arcs, search->contexts.count);
  ifc_indices reached = {0};
  ifc_digraph_postorder(&calls, 0, is_checked, &reached);
  IFC_FREE(reached);
  ifc_digraph_free(&calls);
  IFC_FREE(arcs);
}

static void find_own_uses(const ifc_search *search, ifc_callers *callers) {
  IFC_EACH (link, search->links) {
    const ifc_edge *edge = &search->graph->edges.items[link->edge];
    const ifc_fact *fact = &search->facts.items[link->fact];
    unsigned service = edge->kind == IFC_EDGE_ENTER ? callers->services[edge->symbol] : IFC_SERVES_AS_LOGGER;
    if (service != IFC_SERVES_AS_LOGGER && !(fact->flags & IFC_FACT_IMPLICIT) &&
        fact->kind != IFC_FACT_OUTPUT)
      callers->has_own_use[fact->context] = true;
  }
}

ifc_callers ifc_find_callers(const ifc_search *search) {
  uint32_t symbols = search->judge.subject->program->symbols.count;
  ifc_callers callers = {ifc_allocate(symbols, 1), ifc_allocate(symbols, sizeof(uint32_t)),
                         ifc_allocate(search->contexts.count, 1), ifc_allocate(search->contexts.count, 1)};
  find_services(search, &callers);
  find_checked(search, callers.is_checked);
  find_own_uses(search, &callers);
  return callers;
}

void ifc_callers_free(ifc_callers *callers) {
  ifc_release(callers->services);
  ifc_release(callers->counts);
  ifc_release(callers->is_checked);
  ifc_release(callers->has_own_use);
}
