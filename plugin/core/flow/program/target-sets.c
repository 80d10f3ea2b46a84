// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/target-sets.h"

#include "flow/program/layout.h"

void ifc_target_sets_init(ifc_targets *sets, const ifc_subject *subject) {
  const ifc_program *program = subject->program;
  *sets = (ifc_targets){.subject = subject, .symbols = IFC_FIXED_CELLS};
  sets->members = sets->symbols + program->symbols.count;
  sets->prefixes = sets->members + program->members.count;
  sets->types = sets->prefixes + program->members.count;
  sets->values = ifc_allocate(program->bodies.count, sizeof *sets->values);
  uint32_t count = sets->types + program->types.count;
  for (uint32_t body = 1; body < program->bodies.count; body++) {
    sets->values[body] = count;
    count += program->bodies.items[body].values.count;
  }
  sets->cells = ifc_allocate(count, sizeof *sets->cells);
  IFC_PUSH(sets->items, (ifc_list_item){0});
}

void ifc_targets_free(ifc_targets *targets) {
  ifc_release(targets->values);
  ifc_release(targets->cells);
  IFC_FREE(targets->items);
  IFC_FREE(targets->pending);
  IFC_FREE(targets->late);
  IFC_FREE(targets->escapes);
  ifc_pool_free(&targets->tokens);
  ifc_map_free(&targets->held);
  ifc_release(targets);
}

ifc_token ifc_token_at(const ifc_targets *sets, uint32_t token) {
  return ((const ifc_token *)sets->tokens.records)[token];
}

static void hold(ifc_targets *sets, uint32_t cell, uint32_t number) {
  if (!cell || (*ifc_map_at(&sets->held, ifc_pair(cell, number)))++)
    return;
  struct ifc_cell *lists = &sets->cells[cell];
  lists->tokens = IFC_PUSH(sets->items, (ifc_list_item){number, 0, lists->tokens});
  IFC_PUSH(sets->pending, (ifc_arc){cell, number});
}

void ifc_add_token(ifc_targets *sets, uint32_t cell, ifc_token token) {
  token.target.is_unlikely |=
      cell == IFC_CELL_UNNAMED && token.kind != IFC_TOKEN_OBJECT && !token.target.function;
  hold(sets, cell, ifc_pool_add(&sets->tokens, &token, sizeof token));
}

void ifc_add_link(ifc_targets *sets, uint32_t from, uint32_t to, enum ifc_link_kind kind) {
  if (!from || (kind != IFC_LINK_ACTION && (!to || to == from)))
    return;
  struct ifc_cell *lists = &sets->cells[from];
  lists->links = IFC_PUSH(sets->items, (ifc_list_item){to, kind, lists->links});
  for (uint32_t item = lists->tokens; item; item = sets->items.items[item].next)
    IFC_PUSH(sets->late, (ifc_arc){lists->links, sets->items.items[item].number});
}

static void pass(ifc_targets *sets, ifc_list_item link, uint32_t number,
                 void (*act)(void *, uint32_t, ifc_token), void *context) {
  ifc_token token = ifc_token_at(sets, number);
  bool stays_as_it_is =
      link.kind == IFC_LINK_COPY ||
      (link.kind == IFC_LINK_GUESS && token.kind == IFC_TOKEN_TARGET && token.target.is_guessed);
  if (stays_as_it_is && link.number != IFC_CELL_UNNAMED) {
    hold(sets, link.number, number);
    return;
  }
  token.target.is_guessed |= link.kind == IFC_LINK_GUESS;
  token.target.is_unlikely |= link.kind == IFC_LINK_CAST;
  if (link.kind == IFC_LINK_ACTION)
    act(context, link.number, token);
  else if (link.kind == IFC_LINK_COPY ||
           token.kind == (link.kind == IFC_LINK_GUESS ? IFC_TOKEN_TARGET : IFC_TOKEN_OUTSIDE))
    ifc_add_token(sets, link.number, token);
}

void ifc_solve_target_sets(ifc_targets *sets, void (*act)(void *, uint32_t, ifc_token), void *context) {
  while (sets->pending.count || sets->late.count) {
    if (sets->late.count) {
      ifc_arc next = sets->late.items[--sets->late.count];
      pass(sets, sets->items.items[next.from], next.to, act, context);
      continue;
    }
    ifc_arc next = sets->pending.items[--sets->pending.count];
    for (uint32_t link = sets->cells[next.from].links; link; link = sets->items.items[link].next)
      pass(sets, sets->items.items[link], next.to, act, context);
  }
}

// Programs do mix pointers to void with others, and integers with each other.
static bool may_stand_for(const ifc_subject *subject, uint32_t a, uint32_t b) {
  const ifc_type *first = ifc_type_at(subject, a);
  const ifc_type *second = ifc_type_at(subject, b);
  if (first->kind != IFC_TYPE_POINTER || second->kind != IFC_TYPE_POINTER)
    return first->kind == second->kind;
  first = ifc_type_at(subject, first->target);
  second = ifc_type_at(subject, second->target);
  return first->kind == IFC_TYPE_VOID || second->kind == IFC_TYPE_VOID ||
         (first->kind == second->kind && (first->kind < IFC_TYPE_STRUCT || first->name == second->name));
}

bool ifc_target_fits(const ifc_subject *subject, const ifc_target *target, uint32_t signature) {
  uint32_t own = target->function ? ifc_symbol_at(subject, target->function)->type : target->type.signature;
  const ifc_type *callee = ifc_type_at(subject, own);
  const ifc_type *call = ifc_type_at(subject, signature);
  if (!target->is_guessed || call->kind != IFC_TYPE_FUNCTION || callee->kind != IFC_TYPE_FUNCTION ||
      ((call->flags | callee->flags) & IFC_TYPE_UNPROTOTYPED))
    return true;
  bool fits = call->member_count == callee->member_count &&
              (ifc_type_at(subject, call->target)->kind == IFC_TYPE_VOID ||
               may_stand_for(subject, call->target, callee->target));
  for (uint32_t i = 0; fits && i < call->member_count; i++)
    fits = may_stand_for(subject, ifc_parameter_type(subject, signature, i),
                         ifc_parameter_type(subject, own, i));
  return fits;
}

static void list_cell(const ifc_targets *sets, uint32_t cell, uint32_t signature, bool guesses,
                      ifc_target_list *list) {
  for (uint32_t item = sets->cells[cell].tokens; item; item = sets->items.items[item].next) {
    ifc_token token = ifc_token_at(sets, sets->items.items[item].number);
    ifc_token certain = token;
    certain.target.is_guessed = certain.target.is_unlikely = false;
    bool is_repeat =
        (token.target.is_guessed || token.target.is_unlikely) &&
        ifc_map_get(&sets->held, ifc_pair(cell, ifc_pool_find(&sets->tokens, &certain, sizeof certain)));
    token.target.is_guessed |= guesses;
    if (token.kind == IFC_TOKEN_OUTSIDE && signature && !is_repeat)
      IFC_PUSH(*list, (ifc_target){0, {signature, IFC_UNSAID, {0}}, false, token.target.is_unlikely});
    else if (token.kind == IFC_TOKEN_TARGET && !is_repeat &&
             ifc_target_fits(sets->subject, &token.target, signature))
      IFC_PUSH(*list, token.target);
  }
}

void ifc_list_targets(const ifc_targets *targets, uint32_t body, uint32_t value, uint32_t signature,
                      ifc_target_list *list) {
  list_cell(targets, targets->values[body] + value, signature, false, list);
}

uint32_t ifc_union_cell(const ifc_targets *sets, const ifc_type *record) {
  const ifc_program *program = sets->subject->program;
  for (uint32_t i = 0; i < record->member_count; i++)
    if (ifc_type_is_aggregate(program, program->members.items[record->first_member + i].type))
      return IFC_CELL_UNNAMED;
  return record->member_count ? sets->members + ifc_field_of(&sets->subject->fields, record->first_member)
                              : IFC_CELL_UNNAMED;
}

void ifc_list_targets_within(const ifc_targets *targets, uint32_t type, ifc_target_list *list) {
  const ifc_subject *subject = targets->subject;
  ifc_indices pending = {0};
  ifc_map seen = {0};
  IFC_PUSH(pending, type);
  for (uint32_t next = 0; next < pending.count; next++) {
    const ifc_type *record = ifc_element_type(subject->program, pending.items[next]);
    if (record->kind == IFC_TYPE_POINTER || record->kind == IFC_TYPE_UNION)
      list_cell(targets, record->kind == IFC_TYPE_UNION ? ifc_union_cell(targets, record) : IFC_CELL_UNNAMED,
                0, true, list);
    for (uint32_t i = 0; record->kind == IFC_TYPE_STRUCT && i < record->member_count; i++) {
      uint32_t member = record->first_member + i;
      uint32_t inner = subject->program->members.items[member].type;
      if (ifc_member_is_field(subject->program, member))
        list_cell(targets, targets->members + ifc_field_of(&subject->fields, member), 0, false, list);
      else if (ifc_type_leads_to_function(&subject->declarations, inner) && !(*ifc_map_at(&seen, inner))++)
        IFC_PUSH(pending, inner);
    }
  }
  IFC_FREE(pending);
  ifc_map_free(&seen);
}

void ifc_list_targets_in_library(const ifc_targets *targets, uint32_t modelled, uint32_t signature,
                                 ifc_target_list *list) {
  list_cell(targets, targets->symbols + modelled, 0, true, list);
  list_cell(targets, IFC_CELL_LIBRARY, signature, true, list);
}

void ifc_guess_targets(const ifc_targets *targets, uint32_t signature, ifc_target_list *list) {
  list_cell(targets, IFC_CELL_ALL_TAKEN, signature, true, list);
}

const ifc_escape *ifc_escape_at(const ifc_targets *targets, uint32_t index) {
  return index < targets->escapes.count ? &targets->escapes.items[index] : NULL;
}
