// SPDX-License-Identifier: GPL-3.0-or-later
// The transfer rules: what each kind of edge makes of a fact.
#include "flow/search/agenda.h"
#include "flow/search/seeds.h"
#include "flow/search/selectors.h"

// Looking at so many edges costs as much as a fact.
enum { EDGES_FOR_A_FACT = 128 };

struct shifted {
  uint32_t first, second; // selectors; 0 for none
  bool is_unlikely;
};

typedef struct searcher {
  ifc_search *search;
  const ifc_graph *graph;
  ifc_paths *paths;
  ifc_agenda agenda;
  ifc_map contexts;
  ifc_map shifts; // by selector, shift and direction: from 1 into `shifted`
  IFC_ARRAY(struct shifted) shifted;
  uint32_t *accesses[2]; // the selector for each access, as a load and as a store
  bool has_containers, keeps_pc_apart;
  bool is_covered_everywhere; // every label in the program has the principal
  // The fact that is being followed.
  uint32_t number;
  ifc_fact fact;
  ifc_path_row row;
  ifc_selector head;
} searcher;

static const ifc_edge *edge_at(const searcher *state, uint32_t edge) {
  return &state->graph->edges.items[edge];
}

static uint8_t farther(unsigned distance, unsigned more) {
  return distance + more < UINT8_MAX ? (uint8_t)(distance + more) : UINT8_MAX;
}

static unsigned distance_of_call(const ifc_edge *edge) {
  return edge->flags & IFC_EDGE_GUESSED ? IFC_COPY_DISTANCE : 0;
}

static unsigned distance_of_write(const ifc_edge *edge, ifc_path written) {
  return !edge->role ? 0 : written <= IFC_PATH_ANY_DATA ? IFC_COPY_DISTANCE : IFC_ALIAS_DISTANCE;
}

// The fact at hand, carried along an edge.
static ifc_fact carried(const searcher *state, uint32_t edge, ifc_node node, ifc_path path) {
  ifc_fact next = state->fact;
  next.node = node;
  next.path = path;
  next.from = (ifc_derivation){state->number, edge, 0};
  return next;
}

static void carry_far(searcher *state, uint32_t edge, ifc_node node, ifc_path path, bool is_unlikely) {
  ifc_fact next = carried(state, edge, node, path);
  next.distance = farther(next.distance, is_unlikely ? IFC_UNLIKELY_DISTANCE : 0);
  if (node)
    ifc_offer(&state->agenda, next);
}

static void carry(searcher *state, uint32_t edge, ifc_node node, ifc_path path) {
  carry_far(state, edge, node, path, false);
}

static void hit(const searcher *state, uint32_t edge) {
  IFC_PUSH(state->search->hits, (ifc_hit){state->number, edge});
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

static void shift(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_shift *how = ifc_shift_at(state->graph, edge->detail);
  const ifc_fields *fields = &state->search->judge.subject->fields;
  ifc_node node = backwards ? edge->from : edge->to;
  if (!state->row.selector || state->search->is_widened) {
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
static bool is_piece(const searcher *state, const ifc_edge *edge) {
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  return state->row.tail > IFC_PATH_ANY_DATA && !state->search->is_widened &&
         access->end - access->start < state->search->judge.subject->program->pointer_size;
}

// A pointer in a field is seldom copied as text.
static bool is_misplaced(const searcher *state, const ifc_access *access) {
  return state->row.tail > IFC_PATH_ANY_DATA && access->content == IFC_HOLDS_DATA && access->range;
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

static void load(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_path path = state->row.tail;
  if (state->fact.path != IFC_PATH_VALUE && !meets(state, edge, false))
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

// The fact at hand is written by a store or a block copy, and goes back from the address as `path`.
static void start_write(searcher *state, uint32_t number, ifc_path path, unsigned distance) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, edge->to, path);
  next.distance = farther(next.distance, distance);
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
static void write_through(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  if (edge->flags & IFC_EDGE_OF_PC)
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
  } else if ((state->row.tail <= IFC_PATH_ANY_DATA || state->row.tail == state->paths->everything[0]) &&
             state->row.tail && access->content != IFC_HOLDS_POINTER && !(edge->flags & IFC_EDGE_TO_STREAM) &&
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

static void write_from(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *access = ifc_access_at(state->graph, edge->detail);
  if (edge->kind == IFC_EDGE_STORE || state->fact.path == IFC_PATH_VALUE) {
    if (state->fact.path == IFC_PATH_VALUE || !(edge->flags & (IFC_EDGE_OF_PC | IFC_EDGE_TO_STREAM)))
      start_write(state, number, behind_access(state, edge, true, state->fact.path),
                  distance_of_write(edge, state->fact.path));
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
static void pass_version(searcher *state, uint32_t number, ifc_node node) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_access *overwritten =
      edge->detail && !(edge->flags & IFC_EDGE_READS) ? ifc_access_at(state->graph, edge->detail) : NULL;
  if (state->row.selector &&
      (state->head.is_store ||
       (overwritten && ifc_span_is_within(state->head.span, overwritten->start, overwritten->end))))
    return;
  ifc_path path = state->fact.path;
  if (state->row.selector && overwritten && !state->search->is_widened && !state->head.span.stride &&
      state->head.span.start >= overwritten->start && state->head.span.start < overwritten->end) {
    ifc_selector rest = state->head;
    rest.span = ifc_span_clipped(rest.span, overwritten->end, IFC_ENDLESS);
    path = ifc_path_of(state->paths, ifc_add_selector(state->paths, rest), state->row.tail);
  }
  carry(state, number, node, path);
}

static bool can_break(const searcher *state, const ifc_edge *edge, const ifc_contract *contract) {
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

static void guard(searcher *state, uint32_t number, bool backwards) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_contract *contract = ifc_contract_at(state->graph, edge->detail);
  ifc_fact next = carried(state, number, backwards ? edge->from : edge->to, state->fact.path);
  if (edge->flags & (backwards ? IFC_EDGE_WRITES : IFC_EDGE_READS)) {
    bool applies = can_break(state, edge, contract);
    bool is_broken = applies && ifc_breach_at(state->search, (ifc_hit){state->number, number});
    if (is_broken || (applies && state->row.has_summary && !state->search->is_widened))
      hit(state, number);
    // Declarations are believed, even after a breach. Where labels are left to inference, the secret goes on,
    // so that accepting one finding hides no other.
    bool is_believed = !state->search->judge.subject->options.infer_globals && next.kind != IFC_FACT_OUTPUT &&
                       !state->row.has_summary;
    if (is_broken ? !state->search->judge.principal || next.kind == IFC_FACT_OPEN || is_believed
                  : !backwards && is_given_anew(state, contract))
      return;
    state->search->has_labelled_stream |= next.kind == IFC_FACT_OUTPUT && !is_broken && state->head.is_store;
    next.flags |= is_broken && next.kind != IFC_FACT_OUTPUT ? IFC_FACT_AFTER_BREACH : 0;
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
    if (!backwards && state->has_containers && state->row.is_hidden && !state->row.stores &&
        (contract->flags & IFC_CONTRACT_EXTERNAL))
      carry(state, number, state->graph->containers, state->fact.path);
  }
  if (next.node)
    ifc_offer(&state->agenda, next);
}

// A write has come back to its object, and is there for all that are made from the object's address.
static void turn(searcher *state, ifc_node_row object) {
  ifc_selector turned = ifc_selector_turned(state->head, object);
  if (ifc_span_is_empty(turned.span) && !state->search->is_widened)
    return;
  ifc_fact next = carried(state, 0, state->fact.node,
                          ifc_path_of(state->paths, ifc_add_selector(state->paths, turned), state->row.tail));
  ifc_path_row row = ifc_path_at(state->paths, next.path);
  bool is_outside = object.flags & IFC_NODE_OUTSIDE;
  if (!row.stores) {
    if (is_outside
            ? next.kind == IFC_FACT_IMPLIED || next.kind == IFC_FACT_OPEN || next.kind == IFC_FACT_OUTPUT
            : next.kind == IFC_FACT_EFFECT)
      return;
    if (next.kind == IFC_FACT_OUTPUT) // A stream in the program's own memory keeps what it is sent.
      next.path = ifc_path_of(state->paths,
                              ifc_add_selector(state->paths, (ifc_selector){.span = ifc_span_run(0, 0)}),
                              IFC_PATH_VALUE);
    next.kind = IFC_FACT_SECRET;
  }
  ifc_offer(&state->agenda, next);
  next.node = state->graph->containers;
  if (is_outside && state->has_containers && row.is_hidden && !row.stores)
    ifc_offer(&state->agenda, next);
}

// Takes a fact that leaves a context back to one of its callers.
static void give_back(searcher *state, uint32_t exit, ifc_link caller) {
  const ifc_search *search = state->search;
  ifc_fact left = search->facts.items[exit];
  ifc_fact entered = search->facts.items[caller.fact];
  ifc_context context = search->contexts.items[left.context];
  ifc_call_row call = state->graph->calls.items[edge_at(state, caller.edge)->detail];
  for (uint32_t number = call.first_edge; number < call.first_edge + call.edge_count; number++) {
    const ifc_edge *edge = edge_at(state, number);
    if ((edge->kind == IFC_EDGE_LEAVE ? edge->from : edge->to) != left.node)
      continue;
    ifc_offer(&state->agenda,
              (ifc_fact){edge->kind == IFC_EDGE_LEAVE ? edge->to : edge->from,
                         left.path,
                         entered.context,
                         left.kind == IFC_FACT_EFFECT ? entered.kind : left.kind,
                         entered.flags | (left.flags & ~context.flags),
                         farther(entered.distance, left.distance - context.distance + distance_of_call(edge)),
                         {caller.fact, number, exit}});
  }
}

static void enter(searcher *state, uint32_t number, ifc_node port) {
  ifc_search *search = state->search;
  uint32_t flags = state->graph->nodes.items[port].flags;
  ifc_fact next = carried(state, number, port, state->fact.path);
  next.distance = farther(next.distance, distance_of_call(edge_at(state, number)));
  // Past the budget, only the calls of loggers are kept apart, so that a new one is still a new finding.
  if (search->is_widened)
    next.path = ifc_path_widened(state->paths, next.path);
  bool is_apart = !search->is_widened ||
                  (state->fact.context >= state->agenda.first_widened_context && state->fact.context) ||
                  ((flags & IFC_NODE_OF_LOGGER) && !state->row.stores);
  if (!is_apart || (state->graph->nodes.items[port].hub && next.path != IFC_PATH_VALUE)) {
    next.context = 0;
    ifc_offer(&state->agenda, next);
    return;
  }
  if ((flags & IFC_NODE_ARRAY) && !search->is_widened && state->row.selector && !state->row.stores &&
      state->row.tail < IFC_PATH_ANY_DATA && !state->head.range && !ifc_is_field(state->head.field) &&
      state->head.span.end > 0) {
    ifc_selector whole = {.span =
                              ifc_span_between(state->head.span.start < 0 ? -IFC_ENDLESS : 0, IFC_ENDLESS)};
    next.path = ifc_path_of(state->paths, ifc_add_selector(state->paths, whole), state->row.tail);
  }
  next.kind = flags & IFC_NODE_PC ? IFC_FACT_EFFECT : next.kind;
  uint32_t *known = ifc_map_at(&state->contexts, ifc_mix(next.kind, ifc_pair(port, next.path)));
  if (!*known) {
    next.context = *known =
        IFC_PUSH(search->contexts, (ifc_context){0, 0, number, next.flags, next.distance, state->row.stores});
    ifc_offer(&state->agenda, next);
  }
  uint32_t context = *known;
  ifc_link caller = {state->number, number, search->contexts.items[context].callers};
  search->contexts.items[context].callers = IFC_PUSH(search->links, caller);
  for (uint32_t exit = search->contexts.items[context].exits; exit; exit = search->links.items[exit].next)
    give_back(state, search->links.items[exit].fact, caller);
}

static void leave_context(searcher *state) {
  ifc_search *search = state->search;
  uint32_t context = state->fact.context;
  search->contexts.items[context].exits =
      IFC_PUSH(search->links, (ifc_link){state->number, 0, search->contexts.items[context].exits});
  for (uint32_t caller = search->contexts.items[context].callers; caller;
       caller = search->links.items[caller].next)
    give_back(state, state->number, search->links.items[caller]);
}

// What holds whatever the callers goes back to all of them.
static void leave_to(searcher *state, uint32_t number, ifc_node node) {
  ifc_fact next = carried(state, number, node, state->fact.path);
  next.kind = next.kind == IFC_FACT_EFFECT && state->search->judge.principal ? IFC_FACT_SECRET : next.kind;
  next.distance = farther(next.distance, distance_of_call(edge_at(state, number)));
  ifc_offer(&state->agenda, next);
}

static void flow(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  ifc_fact next = carried(state, number, edge->to, IFC_PATH_VALUE);
  if (edge->flags & IFC_EDGE_IMPLICIT) {
    next.flags |= IFC_FACT_IMPLICIT;
    next.distance = farther(next.distance, IFC_COPY_DISTANCE);
  }
  ifc_offer(&state->agenda, next);
}

static bool is_at(const searcher *state, ifc_node node) {
  return node == state->fact.node || ifc_hub_or_self(state->graph, node) == state->fact.node;
}

static void follow_use(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  const ifc_judge *judge = &state->search->judge;
  bool is_value = state->fact.path == IFC_PATH_VALUE;
  switch (edge->kind) {
  case IFC_EDGE_SHIFT:
    shift(state, number, false);
    break;
  case IFC_EDGE_FLOW:
    if (is_value)
      flow(state, number);
    break;
  case IFC_EDGE_LOAD:
    load(state, number);
    break;
  case IFC_EDGE_STORE:
  case IFC_EDGE_TRANSFER:
    if (is_at(state, edge->to))
      write_through(state, number);
    if (is_at(state, edge->from))
      write_from(state, number);
    break;
  case IFC_EDGE_VERSION:
    pass_version(state, number, edge->to);
    break;
  case IFC_EDGE_ENTER:
    enter(state, number, edge->to);
    break;
  case IFC_EDGE_LEAVE:
    leave_to(state, number, edge->to);
    break;
  case IFC_EDGE_RELEASE:
    if (state->row.stores || (edge->detail != IFC_UNSAID && !ifc_covers(judge, edge->detail)))
      carry(state, number, edge->to, state->fact.path);
    break;
  case IFC_EDGE_GUARD:
    guard(state, number, false);
    break;
  case IFC_EDGE_CHECK:
    if (is_value && !ifc_covers(judge, edge->detail))
      hit(state, number);
    break;
  case IFC_EDGE_WATCH:
    if (!state->row.stores && !state->row.is_hidden && !(is_value && (edge->flags & IFC_EDGE_READS)))
      hit(state, number);
    break;
  default:
    carry(state, number, edge->to, state->fact.path);
  }
}

static bool is_of_hub(const searcher *state) {
  return state->row.is_summary && state->paths->summaries.items[state->row.tail].hub;
}

static void follow_definition(searcher *state, uint32_t number) {
  const ifc_edge *edge = edge_at(state, number);
  unsigned kind = state->fact.kind;
  switch (edge->kind) {
  case IFC_EDGE_SHIFT:
    shift(state, number, true);
    break;
  case IFC_EDGE_LOAD:
    // A hub has what is written to it already. Further back there are only its untyped names.
    carry_far(state, number, edge->from, behind_access(state, edge, false, state->fact.path),
              is_of_hub(state));
    break;
  case IFC_EDGE_VERSION:
    pass_version(state, number, edge->from);
    break;
  case IFC_EDGE_ENTER:
    leave_to(state, number, edge->from);
    break;
  case IFC_EDGE_LEAVE:
    enter(state, number, edge->from);
    break;
  case IFC_EDGE_GUARD:
    guard(state, number, true);
    break;
  case IFC_EDGE_ABSORB:
    if (state->row.stores != 1 || !state->search->judge.principal || kind == IFC_FACT_OUTPUT ||
        (!(edge->flags & IFC_EDGE_IMPLICIT) && (kind == IFC_FACT_BY_PC || kind == IFC_FACT_EFFECT)))
      carry(state, number, edge->from, state->fact.path);
    break;
  default:
    if (edge->kind != IFC_EDGE_BORROW || kind != IFC_FACT_BY_BOX)
      carry(state, number, edge->from, state->fact.path);
  }
}

static void take_up(searcher *state, uint32_t number) {
  state->number = state->paths->fact = number;
  state->fact = state->search->facts.items[number];
  state->row = ifc_path_at(state->paths, state->fact.path);
  state->head = state->row.selector ? *ifc_selector_at(state->paths, state->row.selector) : (ifc_selector){0};
}

// A member is as far from the source as the fact that made it one.
static void take_member(searcher *state, uint32_t summary, uint32_t index) {
  ifc_arc member = state->paths->summaries.items[summary].members.items[index];
  ifc_fact adder = state->search->facts.items[state->search->is_widened ? 0 : member.to];
  ifc_fact next = carried(state, 0, state->fact.node, member.from);
  next.from.via = state->search->is_widened ? 0 : member.to;
  next.flags |= adder.flags;
  next.distance = adder.distance > next.distance ? adder.distance : next.distance;
  ifc_offer(&state->agenda, next);
}

static void tell_readers(searcher *state) {
  while (state->paths->news.count) {
    ifc_arc news = state->paths->news.items[--state->paths->news.count];
    for (uint32_t i = 0; i < state->paths->summaries.items[news.from].readers.count; i++) {
      take_up(state, state->paths->summaries.items[news.from].readers.items[i]);
      take_member(state, news.from, news.to);
    }
  }
}

// Whether an edge takes a path along whatever its first selector is.
static bool only_moves(const searcher *state, const ifc_edge *edge, bool backwards) {
  if (edge->kind == IFC_EDGE_LOAD || edge->kind == IFC_EDGE_STORE)
    return backwards || (edge->kind == IFC_EDGE_STORE && !is_at(state, edge->to));
  return edge->kind == IFC_EDGE_COPY || edge->kind == IFC_EDGE_FLOW || edge->kind == IFC_EDGE_ENTER ||
         edge->kind == IFC_EDGE_LEAVE || edge->kind == IFC_EDGE_CHECK ||
         (edge->kind == IFC_EDGE_GUARD && !(edge->flags & (backwards ? IFC_EDGE_WRITES : IFC_EDGE_READS)));
}

// Whether anything at the node depends on what a summary's members are. Elsewhere it travels as one.
static bool looks_into(const searcher *state, const ifc_digraph *edges, bool backwards) {
  ifc_node node = state->fact.node;
  uint32_t flags = state->graph->nodes.items[node].flags;
  if (flags & IFC_NODE_HUB)
    return state->paths->summaries.items[state->row.tail].hub != node;
  bool looks = state->search->is_widened || (backwards && (flags & IFC_NODE_OBJECT));
  for (uint32_t at = edges->first[node]; !looks && at < edges->first[node + 1]; at++)
    looks = !only_moves(state, edge_at(state, edges->targets[at]), backwards);
  return looks;
}

// All the paths at a hub leave it together, as one summary.
static ifc_path summary_of_hub(searcher *state, ifc_node hub, unsigned kind, uint8_t stores, bool is_hidden) {
  ifc_path all = ifc_summary_for(state->paths, ifc_pair(3 + kind, hub), stores, is_hidden, NULL);
  state->paths->summaries.items[ifc_path_at(state->paths, all).tail].hub = hub;
  return all;
}

static void gather_at_hub(searcher *state) {
  ifc_path all =
      summary_of_hub(state, state->fact.node, state->fact.kind, state->row.stores, state->row.is_hidden);
  ifc_add_member(state->paths, all, state->fact.path);
  carry(state, 0, state->fact.node, all);
}

// A hub takes only what lies in its struct. What lies around that is found from the steps back to it.
static bool fits_hub(searcher *state, uint32_t type) {
  ifc_selector within = ifc_selector_in_struct(&state->search->judge.subject->fields, state->head, type);
  ifc_path path = ifc_span_is_empty(within.span)
                      ? 0
                      : ifc_path_of(state->paths, ifc_add_selector(state->paths, within), state->row.tail);
  if (path == state->fact.path)
    return true;
  if (path)
    carry(state, 0, state->fact.node, path);
  if (state->has_containers && (state->head.range || state->head.span.start < 0 || !path) &&
      !ifc_span_is_within(state->head.span, 0, ifc_type_at(state->search->judge.subject, type)->size)) {
    ifc_selector around = state->head;
    around.range = IFC_RANGE_MEMBER;
    carry(state, 0, state->graph->containers,
          ifc_path_of(state->paths, ifc_add_selector(state->paths, around), state->row.tail));
  }
  return false;
}

// An object that a hub stands for has all that the hub has.
static void join_hub(searcher *state) {
  ifc_node hub = state->paths->summaries.items[state->row.tail].hub;
  for (uint8_t stores = 0; stores <= 2; stores += 2) {
    ifc_fact next = carried(state, 0, state->fact.node, 0);
    next.kind = stores ? next.kind : IFC_FACT_SECRET;
    next.path = summary_of_hub(state, hub, next.kind, stores, state->row.is_hidden);
    ifc_offer(&state->agenda, next);
  }
}

static void follow(searcher *state) {
  const ifc_graph *graph = state->graph;
  ifc_node node = state->fact.node;
  ifc_node_row row = graph->nodes.items[node];
  bool backwards = ifc_goes_backwards(state->row);
  const ifc_digraph *edges = backwards ? &graph->definitions : &graph->uses;
  if (backwards && is_of_hub(state) &&
      (row.flags & (IFC_NODE_OBJECT | IFC_NODE_HUB | IFC_NODE_OUTSIDE)) == IFC_NODE_OBJECT &&
      edges->first[node] == edges->first[node + 1]) {
    join_hub(state);
    return;
  }
  if (state->row.is_summary && looks_into(state, edges, backwards)) {
    IFC_PUSH(state->paths->summaries.items[state->row.tail].readers, state->number);
    for (uint32_t i = 0; i < state->paths->summaries.items[state->row.tail].members.count; i++)
      take_member(state, state->row.tail, i);
    return;
  }
  if (state->fact.context && (row.flags & IFC_NODE_PORT) && backwards != !!(row.flags & IFC_NODE_RESULT)) {
    leave_context(state);
    return;
  }
  if (backwards && (row.flags & IFC_NODE_GLOBAL) && !state->search->judge.principal) {
    hit(state, 0);
    return;
  }
  if (backwards && (row.flags & IFC_NODE_OBJECT) && state->row.selector)
    turn(state, row);
  bool is_at_hub = (row.flags & IFC_NODE_HUB) && (state->row.is_summary || !state->search->is_widened);
  if (is_at_hub && state->row.selector && !backwards && !fits_hub(state, row.size))
    return;
  if (is_at_hub && state->row.selector)
    gather_at_hub(state);
  state->agenda.budget -= (edges->first[node + 1] - edges->first[node]) / EDGES_FOR_A_FACT;
  IFC_EACH_ARC (at, *edges, node)
    if (!is_at_hub ||
        only_moves(state, edge_at(state, edges->targets[at]), backwards) == state->row.is_summary)
      (backwards ? follow_definition : follow_use)(state, edges->targets[at]);
}

static void start(searcher *state) {
  ifc_search *search = state->search;
  ifc_starts starts = ifc_find_starts(state->graph, &search->judge);
  IFC_EACH (first, starts) {
    const ifc_edge *edge = edge_at(state, first->edge);
    unsigned kind = ifc_seed_at(state->graph, edge->detail)->kind;
    uint8_t flags = kind == IFC_SEED_PC_WRITTEN ? IFC_FACT_IMPLICIT | IFC_FACT_PC_WRITTEN
                    : kind == IFC_SEED_PC       ? IFC_FACT_IMPLICIT
                                                : 0;
    // A write that a declaration only allows comes after what the program does itself.
    ifc_offer(&state->agenda, (ifc_fact){edge->to,
                                         first->path,
                                         0,
                                         (uint8_t)first->kind,
                                         flags,
                                         ifc_path_at(state->paths, first->path).stores,
                                         {0, first->edge, IFC_PUSH(search->origins, first->origin)}});
  }
  IFC_FREE(starts);
}

void ifc_search_from_labels(ifc_search *search, const ifc_subject *subject, const ifc_graph *graph,
                            ifc_label principal) {
  *search = (ifc_search){.graph = graph,
                         .judge = {.subject = subject, .paths = &search->paths, .principal = principal}};
  ifc_paths_init(&search->paths, subject->budget.exact_depth);
  IFC_PUSH(search->facts, (ifc_fact){0});
  IFC_PUSH(search->contexts, (ifc_context){0});
  IFC_PUSH(search->links, (ifc_link){0});
  IFC_PUSH(search->origins, (ifc_origin){0});
  searcher state = {search,
                    graph,
                    &search->paths,
                    .agenda = {.search = search, .budget = subject->budget.facts},
                    .accesses = {ifc_allocate(graph->accesses.count, sizeof(uint32_t)),
                                 ifc_allocate(graph->accesses.count, sizeof(uint32_t))},
                    .has_containers =
                        graph->uses.first[graph->containers + 1] - graph->uses.first[graph->containers] > 1};
  IFC_EACH (edge, graph->edges)
    state.keeps_pc_apart |= edge->kind == IFC_EDGE_ABSORB && !(edge->flags & IFC_EDGE_IMPLICIT);
  state.is_covered_everywhere = true;
  for (uint32_t annotation = 1; annotation < subject->program->annotations.count; annotation++)
    state.is_covered_everywhere &= ifc_annotation_admits(&subject->declarations, annotation, principal);
  start(&state);
  for (uint32_t number = 0; (number = ifc_next_fact(&state.agenda));) {
    take_up(&state, number);
    follow(&state);
    tell_readers(&state);
  }
  ifc_judge_again(&search->judge);
  ifc_agenda_free(&state.agenda);
  ifc_map_free(&state.contexts);
  ifc_map_free(&state.shifts);
  IFC_FREE(state.shifted);
  ifc_release(state.accesses[false]);
  ifc_release(state.accesses[true]);
}

void ifc_search_free(ifc_search *search) {
  ifc_judge_free(&search->judge);
  ifc_paths_free(&search->paths);
  IFC_FREE(search->facts);
  IFC_FREE(search->contexts);
  IFC_FREE(search->links);
  IFC_FREE(search->origins);
  IFC_FREE(search->hits);
  IFC_FREE(search->alternatives);
}
