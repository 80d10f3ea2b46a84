// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/callers.h"

enum { MOST_SHARED_HELPERS = 4 }; // in a row, between a logger and its output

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
                        !(search->facts.items[link->fact].flags & IFC_FACT_WIDENED) &&
                        !(graph->nodes.items[edge->to].flags & (IFC_NODE_PC | IFC_NODE_ERRNO));
    if (gives_secret && is_new_site(&seen, &graph->calls.items[edge->detail]))
      counts[edge->symbol]++;
  }
  ifc_map_free(&seen);
  return counts;
}

static bool is_variadic(const ifc_subject *subject, uint32_t function) {
  return ifc_signature_of(subject, function)->flags & IFC_TYPE_VARIADIC;
}

// The loggers, and the functions that only they call.
static uint8_t *find_parts_of_loggers(const ifc_subject *subject, const ifc_digraph *callees,
                                      const uint32_t *counts) {
  uint8_t *is_part = ifc_allocate(callees->node_count, 1);
  uint32_t *calls_by_parts = ifc_allocate(callees->node_count, sizeof *calls_by_parts);
  ifc_indices parts = {0};
  for (uint32_t function = 1; function < callees->node_count; function++)
    if ((is_part[function] = counts[function] && is_logger(subject, function)))
      IFC_PUSH(parts, function);
  for (uint32_t next = 0; next < parts.count; next++)
    IFC_EACH_ARC (at, *callees, parts.items[next]) {
      uint32_t callee = callees->targets[at];
      uint32_t calls = counts[callee] - ifc_others_reach(ifc_symbol_at(subject, callee));
      if (!is_part[callee] && (is_part[callee] = ++calls_by_parts[callee] == calls))
        IFC_PUSH(parts, callee);
    }
  IFC_FREE(parts);
  ifc_release(calls_by_parts);
  return is_part;
}

static uint8_t *find_printers(const ifc_search *search, uint32_t symbols) {
  uint8_t *prints = ifc_allocate(symbols, 1);
  IFC_EACH (edge, search->graph->edges)
    if (edge->role == IFC_ROLE_OUTPUT || (edge->flags & IFC_EDGE_TO_STREAM))
      prints[search->judge.subject->program->bodies.items[edge->body].function] = true;
  return prints;
}

// Arcs to a variadic function from its parts and, until they include one that prints, from the helpers that
// it shares with others, the nearest first. Any other helper that prints is a logger of its own.
static ifc_digraph find_loggers(const ifc_search *search, const ifc_digraph *callees, const uint8_t *is_part,
                                const uint32_t *counts) {
  const ifc_subject *subject = search->judge.subject;
  uint8_t *prints = find_printers(search, callees->node_count);
  uint32_t *reached_from = ifc_allocate(callees->node_count, sizeof *reached_from);
  ifc_arcs arcs = {0};
  for (uint32_t logger = 1; logger < callees->node_count; logger++) {
    if (!is_part[logger] && prints[logger] && counts[logger] > 1)
      IFC_PUSH(arcs, (ifc_arc){logger, logger});
    if (!is_part[logger] || !is_variadic(subject, logger))
      continue;
    bool has_printer = false;
    bool takes_shared = false;
    uint32_t first = IFC_PUSH(arcs, (ifc_arc){logger, logger});
    for (unsigned round = 0; round <= MOST_SHARED_HELPERS && !has_printer; round++, takes_shared = true)
      for (uint32_t next = first, end = arcs.count; next < (takes_shared ? end : arcs.count); next++) {
        has_printer |= prints[arcs.items[next].from];
        IFC_EACH_ARC (at, *callees, arcs.items[next].from) {
          uint32_t callee = callees->targets[at];
          if ((is_part[callee] || takes_shared) && reached_from[callee] != logger &&
              !is_variadic(subject, callee)) {
            reached_from[callee] = logger;
            has_printer |= prints[callee];
            IFC_PUSH(arcs, (ifc_arc){callee, logger});
          }
        }
      }
  }
  ifc_digraph loggers = ifc_digraph_of(&arcs, callees->node_count);
  IFC_FREE(arcs);
  ifc_release(reached_from);
  ifc_release(prints);
  return loggers;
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
    callers->has_public_caller[function] = others[function] < callers->counts[function];
    if (is_logger(subject, function) || callers->has_public_caller[function]) {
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
  callers->is_part = find_parts_of_loggers(subject, &callees, callers->counts);
  callers->loggers = find_loggers(search, &callees, callers->is_part, callers->counts);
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
    if (service != IFC_SERVES_AS_LOGGER && !(fact->flags & (IFC_FACT_IMPLICIT | IFC_FACT_WIDENED)) &&
        fact->kind != IFC_FACT_OUTPUT)
      callers->has_own_use[fact->context] = true;
  }
}

bool ifc_gives_back(const ifc_search *search, const ifc_context *context) {
  for (uint32_t link = context->exits; link; link = search->links.items[link].next)
    if (search->facts.items[search->links.items[link].fact].kind != IFC_FACT_OUTPUT &&
        !(search->facts.items[search->links.items[link].fact].flags & IFC_FACT_IMPLICIT))
      return true;
  return false;
}

static ifc_digraph find_keeping(const ifc_search *search) {
  const ifc_fact *facts = search->facts.items;
  ifc_arcs arcs = {0};
  IFC_EACH (fact, search->facts)
    if (!fact->context && facts[fact->from.parent].context)
      IFC_PUSH(arcs, (ifc_arc){0, facts[fact->from.parent].context});
  IFC_EACH (other, search->alternatives)
    if (!facts[other->fact].context && facts[other->from.parent].context)
      IFC_PUSH(arcs, (ifc_arc){0, facts[other->from.parent].context});
  for (uint32_t context = 1; context < search->contexts.count; context++)
    for (uint32_t link = search->contexts.items[context].callers; link; link = search->links.items[link].next)
      IFC_PUSH(arcs, (ifc_arc){context, facts[search->links.items[link].fact].context});
  ifc_digraph outwards = ifc_digraph_of(&arcs, search->contexts.count);
  uint8_t *keeps = ifc_allocate(search->contexts.count, 1);
  ifc_indices order = {0};
  ifc_digraph_postorder(&outwards, 0, keeps, &order);
  arcs.count = 0;
  for (uint32_t number = 1; number < search->contexts.count; number++) {
    const ifc_context *context = &search->contexts.items[number];
    const ifc_edge *entry = &search->graph->edges.items[context->edge];
    if ((context->flags & IFC_FACT_WIDENED) ||
        (entry->kind == IFC_EDGE_ENTER &&
         (search->graph->nodes.items[entry->to].flags & IFC_NODE_OF_LOGGER) && !context->starts_with_store &&
         (keeps[number] || ifc_gives_back(search, context))))
      IFC_PUSH(arcs, (ifc_arc){entry->symbol, number});
  }
  ifc_digraph keeping = ifc_digraph_of(&arcs, search->judge.subject->program->symbols.count);
  IFC_FREE(order);
  IFC_FREE(arcs);
  ifc_release(keeps);
  ifc_digraph_free(&outwards);
  return keeping;
}

ifc_callers ifc_find_callers(const ifc_search *search) {
  uint32_t symbols = search->judge.subject->program->symbols.count;
  ifc_callers callers = {ifc_allocate(symbols, 1),
                         ifc_allocate(symbols, 1),
                         ifc_allocate(symbols, sizeof(uint32_t)),
                         ifc_allocate(search->contexts.count, 1),
                         ifc_allocate(search->contexts.count, 1),
                         .keeping = find_keeping(search)};
  find_services(search, &callers);
  find_checked(search, callers.is_checked);
  find_own_uses(search, &callers);
  return callers;
}

void ifc_callers_free(ifc_callers *callers) {
  ifc_release(callers->services);
  ifc_release(callers->has_public_caller);
  ifc_release(callers->counts);
  ifc_release(callers->is_part);
  ifc_digraph_free(&callers->loggers);
  ifc_digraph_free(&callers->keeping);
  ifc_release(callers->is_checked);
  ifc_release(callers->has_own_use);
}
