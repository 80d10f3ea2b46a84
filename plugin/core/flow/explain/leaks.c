// SPDX-License-Identifier: GPL-3.0-or-later
// Turns a search's hits into leaks, each at the statement that a maintainer would change.
#include "flow/explain/callers.h"
#include "flow/explain/causes.h"

enum {
  LEAKS_TOLD_WHOLE = 200,
  WHOLE_EFFORT = 200000, // facts that are looked at for the path of each of those, and of each further leak
  BRIEF_EFFORT = 200,
  MOST_CONTEXTS_CLIMBED = 64,
};

// A fact, the edge by which it leaves for the sink, and the route on from there if that edge is a call.
typedef struct route {
  uint32_t fact, edge, inner;
  uint8_t flags, distance; // gained on the way from here
  bool is_in_logger;       // `edge` calls one of the program's variadic functions
} route;

typedef struct collector {
  ifc_search *search;
  const ifc_graph *graph;
  ifc_leaks *leaks;
  ifc_callers callers;
  ifc_provenance *provenances;
  ifc_digraph alternatives; // of each fact
  IFC_ARRAY(route) routes;
  ifc_map risen, walked; // what has been gone through: from 1 into the leaks, or UINT32_MAX
  ifc_map leak_of_fact;  // the same for the facts of hits
  // The hit at hand.
  ifc_leak leak;
  uint32_t first_leak; // from 1
  unsigned detour;     // of a write: what its way to the object adds to the distance of what is written
} collector;

static const ifc_edge *edge_at(const collector *state, uint32_t edge) {
  return &state->graph->edges.items[edge];
}

static const ifc_fact *fact_at(const collector *state, uint32_t fact) {
  return &state->search->facts.items[fact];
}

static uint8_t stores_of(const collector *state, uint32_t fact) {
  return ifc_path_at(&state->search->paths, fact_at(state, fact)->path).stores;
}

static uint32_t function_of(const collector *state, uint32_t edge) {
  return state->search->judge.subject->program->bodies.items[edge_at(state, edge)->body].function;
}

static uint64_t key_of_sink(const ifc_edge *sink) {
  return ifc_mix(ifc_pair(sink->body, sink->statement),
                 ifc_pair(sink->symbol, (uint32_t)sink->role << 16 | sink->number));
}

static ifc_rule rule_for(const collector *state, const ifc_edge *sink, uint8_t flags) {
  if (!state->search->judge.principal)
    return IFC_RULE_SIDE_EFFECT;
  if (state->search->judge.subject->untrusted)
    return IFC_RULE_INTEGRITY;
  if (sink->role == IFC_ROLE_TIMING || sink->role == IFC_ROLE_ASSERT)
    return sink->role == IFC_ROLE_TIMING ? IFC_RULE_TIMING : IFC_RULE_ANNOTATION;
  if (sink->role == IFC_ROLE_EFFECT || (sink->role == IFC_ROLE_STREAM && (sink->flags & IFC_EDGE_OF_PC)))
    return IFC_RULE_CALL;
  return flags & IFC_FACT_IMPLICIT ? IFC_RULE_IMPLICIT : IFC_RULE_EXPLICIT;
}

static void note_watched(const collector *state, uint32_t edge) {
  ifc_label known = ifc_map_get(&state->leaks->watched, edge);
  if (state->search->judge.principal)
    *ifc_map_at(&state->leaks->watched, edge) =
        ifc_label_join(state->search->judge.subject->lattice, known, state->search->judge.principal);
}

// Returns false if the leak only follows from a breach inside IFC_UNCHECKED.
static bool find_cause(const collector *state, uint32_t number, ifc_leak *leak) {
  uint32_t at_place = state->routes.items[number].fact;
  ifc_way way = {.to_place = state->provenances[at_place],
                 .distance = fact_at(state, at_place)->distance,
                 .detour = state->detour};
  uint32_t copier = function_of(state, fact_at(state, way.to_place.copy)->from.edge);
  way.is_kept_by_logger = way.to_place.is_shared && state->callers.is_part[copier];
  ifc_provenance *whole = &way.to_sink;
  for (; number; number = state->routes.items[number].inner) {
    ifc_provenance part = state->provenances[state->routes.items[number].fact];
    *whole = whole->start ? *whole : part;
    whole->breach = whole->breach ? whole->breach : part.breach;
    whole->branch = whole->branch ? whole->branch : part.branch;
    whole->unlikely = whole->unlikely ? whole->unlikely : part.unlikely;
  }
  const ifc_fact *start = fact_at(state, whole->start);
  leak->start = start->from.edge;
  leak->origin = state->search->origins.items[start->from.via];
  way.breach = leak->flags & IFC_FACT_AFTER_BREACH ? ifc_map_get(&state->leak_of_fact, whole->breach) : 0;
  if (way.breach == UINT32_MAX)
    return false;
  ifc_choose_cause(state->search, &way, leak);
  return true;
}

static void tell_route(const collector *state, uint32_t number, ifc_leak *leak) {
  ifc_leaks *leaks = state->leaks;
  ifc_indices chain = {0};
  for (; number; number = state->routes.items[number].inner)
    IFC_PUSH(chain, number);
  int64_t effort = leaks->list.count < LEAKS_TOLD_WHOLE ? WHOLE_EFFORT : BRIEF_EFFORT;
  leak->first_event = leaks->events.count;
  for (uint32_t i = chain.count; i--;) {
    route part = state->routes.items[chain.items[i]];
    int depth = (int)i + 1 - (int)chain.count;
    if (part.inner && (effort > 0 || !i))
      IFC_PUSH(leaks->events, (ifc_event){IFC_EVENT_ENTERS, IFC_EXACT, (int16_t)depth, part.edge});
    effort = i || effort > BRIEF_EFFORT ? effort : BRIEF_EFFORT;
    if (effort > 0)
      ifc_tell_events(state->search, part.fact, i, depth, &effort, leaks);
  }
  leak->event_count = leaks->events.count - leak->first_event;
  IFC_FREE(chain);
}

static unsigned rank_of(const ifc_leak *leak) {
  return (unsigned)leak->flags << 8 | leak->distance;
}

// The leak stands at the edge of this route.
static void add_leak(collector *state, uint32_t number) {
  ifc_leaks *leaks = state->leaks;
  route outer = state->routes.items[number];
  const ifc_edge *place = edge_at(state, outer.edge);
  ifc_leak leak = state->leak;
  leak.place = outer.edge;
  leak.fact = outer.fact;
  leak.flags = outer.flags | fact_at(state, outer.fact)->flags;
  unsigned distance = outer.distance + fact_at(state, outer.fact)->distance +
                      (state->detour >= IFC_UNLIKELY_DISTANCE ? state->detour : 0);
  leak.distance = distance < UINT8_MAX ? (uint8_t)distance : UINT8_MAX;
  leak.rule = rule_for(state, edge_at(state, leak.sink), leak.flags);
  if (!find_cause(state, number, &leak))
    return;
  // That a value is also chosen by a branch adds nothing to its flowing there itself.
  ifc_rule family = leak.rule == IFC_RULE_IMPLICIT ? IFC_RULE_EXPLICIT : leak.rule;
  uint32_t *successor =
      ifc_map_at(&leaks->numbers, ifc_mix(ifc_mix(family, key_of_sink(edge_at(state, leak.sink))),
                                          ifc_pair(place->body, place->statement)));
  if (!*successor) {
    tell_route(state, number, &leak);
    *successor = IFC_PUSH(leaks->list, leak) + 1;
  }
  ifc_leak *known = &leaks->list.items[*successor - 1];
  leak.principals = ifc_label_join(state->search->judge.subject->lattice, known->principals, leak.principals);
  if (rank_of(&leak) < rank_of(known)) {
    tell_route(state, number, &leak);
    *known = leak;
  }
  known->principals = leak.principals;
  state->first_leak = state->first_leak && state->first_leak != UINT32_MAX ? state->first_leak : *successor;
}

// As a connection is: a struct that all the callers give, and no part of what they ask to have printed.
static bool is_state_of_logger(const collector *state, const ifc_edge *entry) {
  const ifc_subject *subject = state->search->judge.subject;
  uint32_t type = entry->number ? ifc_parameter_type(subject, ifc_symbol_at(subject, entry->symbol)->type,
                                                     entry->number - 1U)
                                : 0;
  return ifc_is_record(subject, ifc_pointee_type(subject, type)) && !ifc_is_va_list(subject, type) &&
         !state->callers.has_public_caller[entry->symbol];
}

// Whether a function only hands on what it is given, and serves others too.
static bool hands_on(const collector *state, const route *here, uint32_t number) {
  const ifc_context *context = &state->search->contexts.items[number];
  const ifc_edge *entry = edge_at(state, context->edge);
  if (!state->callers.is_checked[number] || (state->graph->nodes.items[entry->to].flags & IFC_NODE_PC))
    return true;
  if (entry->kind != IFC_EDGE_ENTER || context->starts_with_store || state->leak.rule == IFC_RULE_ANNOTATION)
    return false;
  unsigned service = state->callers.services[entry->symbol];
  if (service == IFC_SERVES_AS_LOGGER && is_state_of_logger(state, entry))
    return false;
  bool has_own_use = service != IFC_SERVES_AS_LOGGER && state->callers.has_own_use[number];
  return service && !(here->is_in_logger && (has_own_use || ifc_gives_back(state->search, context)));
}

// Returns false if the leak also stands where it is.
static bool push_callers(collector *state, uint32_t number, uint32_t context, ifc_indices *pending) {
  const ifc_search *search = state->search;
  route here = state->routes.items[number];
  ifc_context entered = search->contexts.items[context];
  uint32_t function = edge_at(state, entered.edge)->symbol;
  uint64_t key = ifc_mix(key_of_sink(edge_at(state, state->leak.sink)),
                         ifc_pair(context, (here.flags | fact_at(state, here.fact)->flags) << 1 |
                                               !!(edge_at(state, state->leak.sink)->flags & IFC_EDGE_OF_PC)));
  // In a flood, each call is blamed for one sink. The other sinks stand where they are.
  if (((here.flags | fact_at(state, here.fact)->flags) & (IFC_FACT_WIDENED | IFC_FACT_IMPLICIT)) &&
      state->leaks->list.count > state->search->judge.subject->budget.raised_leaks &&
      (*ifc_map_at(&state->risen, ifc_pair(UINT32_MAX, context)))++) {
    state->leaks->lacks_sinks = true;
    return false;
  }
  uint32_t *known = ifc_map_at(&state->risen, key);
  if (*known) {
    state->first_leak = state->first_leak || *known > state->leaks->list.count ? state->first_leak : *known;
    return true;
  }
  *known = state->leaks->list.count + 1;
  const ifc_fact *fact = fact_at(state, here.fact);
  route outer = {
      .inner = number,
      .flags = here.flags | (fact->flags & ~entered.flags),
      .distance = here.distance + (fact->distance > entered.distance ? fact->distance - entered.distance : 0),
      .is_in_logger = ifc_signature_of(search->judge.subject, function)->flags & IFC_TYPE_VARIADIC};
  bool stands = false;
  bool is_step = state->callers.services[function] == IFC_SERVES_AS_STEP &&
                 state->callers.is_checked[context] &&
                 !(state->graph->nodes.items[edge_at(state, entered.edge)->to].flags & IFC_NODE_PC);
  for (uint32_t link = entered.callers; link; link = search->links.items[link].next) {
    outer.fact = search->links.items[link].fact;
    outer.edge = search->links.items[link].edge;
    // A step is private to a function that hands the secret on, and not to one that finds it.
    if (is_step && !fact_at(state, outer.fact)->context &&
        state->callers.services[function_of(state, outer.edge)] != IFC_SERVES_AS_LOGGER) {
      stands = true;
    } else {
      uint32_t added = IFC_PUSH(state->routes, outer);
      IFC_PUSH(*pending, added);
    }
  }
  return !stands;
}

// Appends the contexts of `function` within which a fact lies. Returns whether there are any.
static bool find_contexts_around(const collector *state, uint32_t fact, uint32_t function,
                                 ifc_indices *found) {
  const ifc_search *search = state->search;
  uint32_t climbed[MOST_CONTEXTS_CLIMBED] = {fact_at(state, fact)->context};
  uint32_t before = found->count;
  for (uint32_t next = 0, count = climbed[0] != 0; next < count; next++) {
    const ifc_context *context = &search->contexts.items[climbed[next]];
    if (edge_at(state, context->edge)->symbol == function) {
      IFC_PUSH(*found, climbed[next]);
      continue;
    }
    for (uint32_t link = context->callers; link && count < MOST_CONTEXTS_CLIMBED;
         link = search->links.items[link].next)
      if ((climbed[count] = fact_at(state, search->links.items[link].fact)->context))
        count++;
  }
  return found->count > before;
}

// A logger may put what it is given into a static buffer, and print that. Gives the contexts in which this
// function writes the global memory that it reads, and whether those are all the writes.
static bool find_own_writes(const collector *state, const route *here, ifc_indices *contexts) {
  uint32_t function = function_of(state, here->edge);
  uint32_t number = here->fact;
  for (unsigned steps = 0; fact_at(state, number)->from.parent && steps < BRIEF_EFFORT; steps++) {
    const ifc_fact *fact = fact_at(state, number);
    if ((state->graph->nodes.items[fact->node].flags & IFC_NODE_GLOBAL) &&
        find_contexts_around(state, fact->from.parent, function, contexts)) {
      bool are_all = true;
      IFC_EACH_ARC (at, state->alternatives, number)
        are_all &= find_contexts_around(
            state, state->search->alternatives.items[state->alternatives.targets[at]].from.parent, function,
            contexts);
      return are_all;
    }
    number = fact->from.parent;
  }
  return false;
}

// A logger that prints from memory which it shares may be printing what any of its callers has given it.
static void stand(collector *state, uint32_t number, ifc_indices *pending) {
  route here = state->routes.items[number];
  const ifc_callers *callers = &state->callers;
  add_leak(state, number);
  uint32_t function = function_of(state, here.edge);
  bool prints_what_is_kept =
      (fact_at(state, here.fact)->flags & IFC_FACT_WIDENED) ||
      (!here.is_in_logger && callers->is_part[function] && state->provenances[here.fact].is_shared);
  IFC_EACH_ARC (logger, callers->loggers, function)
    IFC_EACH_ARC (at, callers->keeping, callers->loggers.targets[logger]) {
      uint32_t context = callers->keeping.targets[at];
      if (prints_what_is_kept || (state->search->contexts.items[context].flags & IFC_FACT_WIDENED))
        push_callers(state, number, context, pending);
    }
}

// Goes back from the sink through each function that only hands the secret on.
static void rise(collector *state, uint32_t first) {
  ifc_indices pending = {0};
  ifc_indices contexts = {0};
  IFC_PUSH(pending, first);
  for (uint32_t next = 0; next < pending.count; next++) {
    uint32_t number = pending.items[next];
    route here = state->routes.items[number];
    if (edge_at(state, here.edge)->flags & IFC_EDGE_UNCHECKED) {
      note_watched(state, here.edge);
      state->first_leak = state->first_leak ? state->first_leak : UINT32_MAX;
      continue;
    }
    contexts.count = 0;
    bool stands = false;
    if (fact_at(state, here.fact)->context)
      IFC_PUSH(contexts, fact_at(state, here.fact)->context);
    else
      stands = !state->callers.services[function_of(state, here.edge)] ||
               !find_own_writes(state, &here, &contexts);
    IFC_EACH (context, contexts)
      stands |= !hands_on(state, &here, *context) || !push_callers(state, number, *context, &pending);
    if (stands)
      stand(state, number, &pending);
  }
  IFC_FREE(contexts);
  IFC_FREE(pending);
}

// A write on its way back from a breach to the store that began it.
typedef struct write {
  uint32_t fact;
  uint32_t caller, call; // the outermost call so far that gave the address to a function that serves others
  uint32_t assignment;   // the last store of a pointer that it has passed
  uint32_t distance;     // at the breach, by this way
} write;

typedef IFC_ARRAY(write) writes;

static void blame_store(collector *state, write at, ifc_derivation from, uint8_t flags) {
  const ifc_fact *fact = fact_at(state, at.fact);
  bool is_left_open = !from.parent && fact->kind == IFC_FACT_OPEN;
  state->leak.is_left_open = !from.parent;
  uint8_t written = fact_at(state, from.parent ? from.parent : at.fact)->distance;
  state->detour = at.distance > written ? at.distance - written : 0;
  state->leak.sink = is_left_open && at.assignment && edge_at(state, from.edge)->role != IFC_ROLE_ARGUMENT
                         ? at.assignment
                         : from.edge;
  if (!edge_at(state, state->leak.sink)->statement && !edge_at(state, state->leak.sink)->symbol && at.call)
    state->leak.sink = at.call;
  uint32_t first = IFC_PUSH(
      state->routes, (route){from.parent ? from.parent : at.fact, state->leak.sink, 0, flags, 0, false});
  // A stream is nearly always public, so it is the secret that is given by mistake.
  bool is_output = fact->kind == IFC_FACT_OUTPUT && !state->search->has_labelled_stream;
  if (at.call && !is_left_open && (!is_output || (edge_at(state, at.call)->flags & IFC_EDGE_UNCHECKED)) &&
      (state->search->judge.principal || at.caller) &&
      !(edge_at(state, from.edge)->flags & IFC_EDGE_UNCHECKED)) {
    route inner = state->routes.items[first];
    uint8_t gained = fact_at(state, inner.fact)->flags &
                     ~state->search->contexts.items[fact_at(state, inner.fact)->context].flags;
    first = IFC_PUSH(state->routes, at.caller ? (route){at.caller, at.call, first, flags | gained, 0, false}
                                              : (route){inner.fact, at.call, 0, flags, 0, false});
  }
  rise(state, first);
}

static write into_callee(const collector *state, write at, ifc_derivation from) {
  const ifc_edge *call = edge_at(state, from.edge);
  bool is_shared = state->graph->nodes.items[call->to].hub;
  bool serves = !is_shared && (state->callers.counts[call->symbol] > 1 ||
                               state->callers.services[call->symbol] == IFC_SERVES_AS_LOGGER);
  if ((edge_at(state, at.call)->flags & IFC_EDGE_UNCHECKED) || (at.call && !is_shared))
    return (write){from.via ? from.via : from.parent, at.caller, at.call, at.assignment, at.distance};
  if (serves || (call->flags & IFC_EDGE_UNCHECKED))
    return (write){from.via ? from.via : from.parent, from.via ? from.parent : 0, from.edge, at.assignment,
                   at.distance};
  return (write){from.via ? from.via : from.parent, 0, 0, at.assignment, at.distance};
}

static void walk_back(collector *state, write at, ifc_derivation from, uint8_t flags, writes *pending) {
  const ifc_search *search = state->search;
  const ifc_edge *edge = edge_at(state, from.edge);
  bool backwards = stores_of(state, at.fact) % 2;
  from.via = from.edge ? from.via : 0;
  if (!from.parent || (!from.via && !stores_of(state, from.parent))) {
    blame_store(state, at, from, flags);
  } else if (from.via ? !stores_of(state, from.parent) : edge->kind == IFC_EDGE_ENTER && backwards) {
    IFC_PUSH(*pending, into_callee(state, at, from));
  } else if (!from.via && fact_at(state, at.fact)->context &&
             edge->kind == (backwards ? IFC_EDGE_LEAVE : IFC_EDGE_ENTER)) {
    for (uint32_t link = search->contexts.items[fact_at(state, at.fact)->context].callers; link;
         link = search->links.items[link].next)
      IFC_PUSH(*pending, (write){search->links.items[link].fact, 0, 0, at.assignment, at.distance});
  } else {
    if (state->graph->nodes.items[fact_at(state, at.fact)->node].flags & IFC_NODE_GLOBAL)
      at.caller = at.call = 0;
    if (!at.assignment && (edge->kind == IFC_EDGE_STORE || edge->kind == IFC_EDGE_TRANSFER))
      at.assignment = from.edge;
    at.fact = from.parent;
    IFC_PUSH(*pending, at);
  }
}

// Each store whose write comes back to the breach is a leak of its own.
static void blame_stores(collector *state, uint32_t fact) {
  writes pending = {0};
  uint8_t flags = fact_at(state, fact)->flags & IFC_FACT_WIDENED;
  IFC_PUSH(pending, (write){.fact = fact, .distance = fact_at(state, fact)->distance});
  for (uint32_t next = 0; next < pending.count; next++) {
    write at = pending.items[next];
    // Past the budget, one call stands for the others.
    uint32_t call = (flags || state->walked.count > state->search->facts.count) &&
                            !(edge_at(state, at.call)->flags & IFC_EDGE_UNCHECKED)
                        ? 0
                        : at.call;
    uint32_t *known =
        ifc_map_at(&state->walked, ifc_mix(fact_at(state, at.fact)->kind == IFC_FACT_OPEN ? at.assignment : 0,
                                           ifc_pair(at.fact, call)));
    if (*known) {
      state->first_leak = state->first_leak || *known > state->leaks->list.count ? state->first_leak : *known;
      continue;
    }
    *known = state->leaks->list.count + 1;
    walk_back(state, at, fact_at(state, at.fact)->from, flags, &pending);
    IFC_EACH_ARC (arc, state->alternatives, at.fact) {
      ifc_alternative other = state->search->alternatives.items[state->alternatives.targets[arc]];
      write longer = at;
      if (other.distance > fact_at(state, at.fact)->distance)
        longer.distance += other.distance - fact_at(state, at.fact)->distance;
      walk_back(state, longer, other.from, flags, &pending);
    }
  }
  IFC_FREE(pending);
}

static void collect(collector *state, ifc_hit hit) {
  const ifc_edge *edge = edge_at(state, hit.edge);
  const ifc_breach *breach = edge->kind == IFC_EDGE_GUARD || !hit.edge ? ifc_breach_at(state->search, hit)
                                                                       : &(ifc_breach){edge->detail, {0}};
  if (edge->kind == IFC_EDGE_WATCH)
    note_watched(state, hit.edge);
  if (!breach ||
      (edge->kind == IFC_EDGE_WATCH && (edge->role != IFC_ROLE_ASSERT || !state->search->judge.principal ||
                                        ifc_covers(&state->search->judge, edge->detail))))
    return;
  state->leak = (ifc_leak){.sink = hit.edge, .principals = state->search->judge.principal, .breach = *breach};
  state->leak.rule = rule_for(state, edge, 0);
  state->first_leak = 0;
  state->detour = 0;
  if (stores_of(state, hit.fact) % 2) {
    state->leak.guard = hit.edge;
    ifc_path_row row = ifc_path_at(&state->search->paths, fact_at(state, hit.fact)->path);
    state->leak.writes_variable =
        edge->symbol && ifc_selector_at(&state->search->paths, row.selector)->is_store;
    blame_stores(state, hit.fact);
  } else {
    ifc_path_row row = ifc_path_at(&state->search->paths, fact_at(state, hit.fact)->path);
    state->leak.hands_over_holder = row.field || row.has_summary;
    rise(state, IFC_PUSH(state->routes, (route){.fact = hit.fact, .edge = hit.edge}));
  }
  if (state->first_leak)
    *ifc_map_at(&state->leak_of_fact, hit.fact) = state->first_leak;
  state->routes.count = 1;
}

void ifc_collect_leaks(ifc_search *search, ifc_leaks *leaks) {
  leaks->is_widened |= search->is_widened;
  if (!search->hits.count)
    return;
  collector state = {search, search->graph, leaks, ifc_find_callers(search),
                     .provenances = ifc_find_provenances(search)};
  ifc_arcs arcs = {0};
  for (uint32_t i = 0; i < search->alternatives.count; i++)
    IFC_PUSH(arcs, (ifc_arc){search->alternatives.items[i].fact, i});
  state.alternatives = ifc_digraph_of(&arcs, search->facts.count);
  IFC_FREE(arcs);
  IFC_PUSH(state.routes, (route){0});
  IFC_EACH (hit, search->hits)
    collect(&state, *hit);
  ifc_callers_free(&state.callers);
  ifc_release(state.provenances);
  ifc_digraph_free(&state.alternatives);
  IFC_FREE(state.routes);
  ifc_map_free(&state.risen);
  ifc_map_free(&state.walked);
  ifc_map_free(&state.leak_of_fact);
}

void ifc_leaks_free(ifc_leaks *leaks) {
  IFC_FREE(leaks->list);
  IFC_FREE(leaks->events);
  ifc_map_free(&leaks->numbers);
  ifc_map_free(&leaks->watched);
}
