// SPDX-License-Identifier: GPL-3.0-or-later
// From the facts of a search to marks on the statements that mention their nodes.
#include "machine/harvest.h"

// How close to a node a fact puts the secret.
enum closeness { UNRELATED, AROUND, BEHIND, ITSELF };

typedef struct harvest {
  ifc_secrecy *secrecy;
  const ifc_search *search;
  const ifc_program *program;
  uint32_t *origins;                        // by fact
  uint32_t origins_before, contexts_before; // those of earlier searches
  uint32_t latest[IFC_ASPECTS];             // the number that was marked for all callers
} harvest;

static enum closeness closeness_of(const ifc_search *search, const ifc_fact *fact) {
  ifc_path_row row = ifc_path_at(&search->paths, fact->path);
  if (fact->path == IFC_PATH_VALUE)
    return ITSELF;
  if (row.stores || (row.selector && ifc_path_at(&search->paths, row.tail).selector))
    return UNRELATED;
  return row.is_hidden && row.selector ? AROUND : BEHIND;
}

static uint32_t *origins_of_facts(const ifc_search *search) {
  uint32_t *origins = ifc_allocate(search->facts.count, sizeof *origins);
  for (uint32_t number = 1; number < search->facts.count; number++) {
    ifc_derivation from = search->facts.items[number].from;
    origins[number] = !from.edge && from.via ? origins[from.via]
                      : from.parent          ? origins[from.parent]
                                             : from.via;
  }
  return origins;
}

static ifc_mark mark_of(const harvest *state, uint32_t fact) {
  const ifc_fact *facts = state->search->facts.items;
  uint32_t context = facts[fact].context;
  uint32_t origin = state->origins[fact];
  return (ifc_mark){.context = context ? state->contexts_before + context : 0,
                    .origin = state->origins_before + 2 * origin + !!(facts[fact].flags & IFC_FACT_WIDENED)};
}

static void add_for_all_callers(harvest *state, enum ifc_aspect aspect, uint32_t number, ifc_mark mark) {
  if (!number || state->latest[aspect] == number)
    return;
  state->latest[aspect] = number;
  ifc_add_mark(state->secrecy, aspect, number, 0, (ifc_mark){.origin = mark.origin});
}

static void mark_value(harvest *state, const ifc_mention *mention, ifc_mark mark) {
  const ifc_body *body = &state->program->bodies.items[mention->body];
  const ifc_statement *statement = &body->statements.items[mention->statement];
  const ifc_value *value = &body->values.items[mention->value];
  bool is_result = statement->result == mention->value;
  add_for_all_callers(state, IFC_SECRET_ANYWHERE, mention->body, mark);
  if (mention->statement)
    ifc_add_mark(state->secrecy, is_result ? IFC_SECRET_RESULT : IFC_SECRET_OPERAND, mention->body,
                 mention->statement, mark);
  else if (value->kind == IFC_VALUE_PARAMETER)
    ifc_add_mark(state->secrecy, IFC_SECRET_PARAMETER, mention->body, (uint32_t)value->number, mark);
  if (is_result && statement->operation == IFC_OP_CALL)
    ifc_add_mark(state->secrecy, IFC_SECRET_RETURNED, mention->body,
                 ifc_named_callee(state->program, body, statement), (ifc_mark){.origin = mark.origin});
  if (!is_result || (statement->operation != IFC_OP_LOAD && statement->operation != IFC_OP_VA_ARG))
    return;
  bool is_pointer = ifc_type_resolved(state->program, value->type)->kind == IFC_TYPE_POINTER;
  add_for_all_callers(state, is_pointer ? IFC_SECRET_POINTER_READ : IFC_SECRET_READ, mention->body, mark);
}

static void mark_pointer(harvest *state, const ifc_mention *mention, enum closeness closeness,
                         ifc_mark mark) {
  const ifc_subject *subject = state->search->judge.subject;
  const ifc_body *body = &state->program->bodies.items[mention->body];
  const ifc_statement *statement = &body->statements.items[mention->statement];
  const ifc_statement *definer = ifc_definer(&subject->outlines[mention->body], mention->value);
  const ifc_value *value = &body->values.items[mention->value];
  add_for_all_callers(state, IFC_SECRET_IN_VARIABLE, value->symbol, mark);
  if (closeness == AROUND)
    return;
  add_for_all_callers(state, IFC_SECRET_READ, mention->body, mark);
  add_for_all_callers(state, IFC_SECRET_ANYWHERE, mention->body, mark);
  if (definer->operation == IFC_OP_MEMBER)
    add_for_all_callers(state, IFC_SECRET_IN_MEMBER, (uint32_t)definer->number, mark);
  if (ifc_type_is_aggregate(state->program, value->type)) // Its node is the address of its contents.
    mark_value(state, mention, mark);
  else if (mention->statement && statement->result != mention->value)
    ifc_add_mark(state->secrecy, IFC_SECRET_BEHIND, mention->body, mention->statement, mark);
}

// For each node, one fact for each context and closeness.
static ifc_digraph telling_facts(const ifc_search *search) {
  ifc_arcs arcs = {0};
  for (uint32_t number = 1; number < search->facts.count; number++)
    if (closeness_of(search, &search->facts.items[number]))
      IFC_PUSH(arcs, (ifc_arc){search->facts.items[number].node, number});
  ifc_digraph facts = ifc_digraph_of(&arcs, search->graph->nodes.count);
  IFC_FREE(arcs);
  ifc_node(*latest)[ITSELF + 1] = ifc_allocate(search->contexts.count, sizeof *latest);
  uint32_t kept = 0;
  for (ifc_node node = 0, at = 0; node < facts.node_count; node++) {
    for (facts.first[node] = kept; at < facts.first[node + 1]; at++) {
      const ifc_fact *fact = &search->facts.items[facts.targets[at]];
      ifc_node *seen = &latest[fact->context][closeness_of(search, fact)];
      if (*seen != node)
        facts.targets[kept++] = facts.targets[at];
      *seen = node;
    }
  }
  facts.first[facts.node_count] = kept;
  ifc_release(latest);
  return facts;
}

static void mark_mention(harvest *state, const ifc_digraph *facts, const ifc_mention *mention,
                         ifc_node node) {
  IFC_EACH_ARC (at, *facts, node) {
    uint32_t fact = facts->targets[at];
    enum closeness closeness = closeness_of(state->search, &state->search->facts.items[fact]);
    if (closeness == ITSELF)
      mark_value(state, mention, mark_of(state, fact));
    else
      mark_pointer(state, mention, closeness, mark_of(state, fact));
  }
}

static void add_contexts(const harvest *state) {
  const ifc_search *search = state->search;
  ifc_secrecy *secrecy = state->secrecy;
  for (uint32_t context = 1; context < search->contexts.count; context++) {
    uint32_t number = IFC_PUSH(secrecy->contexts, 0);
    for (uint32_t link = search->contexts.items[context].callers; link;
         link = search->links.items[link].next) {
      const ifc_edge *call = &search->graph->edges.items[search->links.items[link].edge];
      ifc_mark mark = mark_of(state, search->links.items[link].fact);
      uint32_t *list = ifc_map_at(&secrecy->arrivals, ifc_call_key(call->body, call->statement, number));
      mark.next = *list;
      *list = IFC_PUSH(secrecy->marks, mark);
      if (state->program->bodies.items[call->body].function == call->symbol)
        secrecy->contexts.items[number] = mark.origin;
    }
  }
}

void ifc_harvest_search(ifc_secrecy *secrecy, const ifc_search *search) {
  if (!secrecy || !search->judge.principal || search->facts.count <= 1)
    return;
  if (!secrecy->marks.count) {
    IFC_PUSH(secrecy->marks, (ifc_mark){0});
    IFC_PUSH(secrecy->origins, (ifc_secret){0});
    IFC_PUSH(secrecy->contexts, 0);
  }
  harvest state = {secrecy,
                   search,
                   search->judge.subject->program,
                   origins_of_facts(search),
                   .origins_before = secrecy->origins.count,
                   .contexts_before = secrecy->contexts.count - 1};
  IFC_EACH (origin, search->origins)
    for (int is_past_budget = 0; is_past_budget < 2; is_past_budget++)
      IFC_PUSH(secrecy->origins,
               (ifc_secret){origin->source, origin->label ? origin->label : search->judge.principal,
                            is_past_budget});
  add_contexts(&state);
  ifc_digraph facts = telling_facts(search);
  IFC_EACH (mention, search->graph->mentions) {
    mark_mention(&state, &facts, mention, mention->node);
    if (search->graph->nodes.items[mention->node].hub)
      mark_mention(&state, &facts, mention, search->graph->nodes.items[mention->node].hub);
  }
  ifc_digraph_free(&facts);

  ifc_release(state.origins);
}
