// SPDX-License-Identifier: GPL-3.0-or-later
// Turns the program's statements into constraints on where the addresses of functions go.
#include "flow/program/layout.h"
#include "flow/program/target-sets.h"

// How a type can carry the address of a function.
enum carrier { NOT_AT_ALL, FUNCTION_POINTER, UNTYPED, IN_FIELDS };

typedef struct place {
  uint32_t cell, type;
} place;

typedef struct site {
  uint32_t body, statement;
} site;

enum action_kind {
  CALL,       // the statement calls what arrives
  CALL_BACK,  // the statement's model may call it
  ESCAPE,     // other units get it, as `known_as`
  SHARE_TYPE, // if it is from outside, so is an object of `type`
};

typedef struct action {
  enum action_kind kind;
  site at;
  uint32_t type;
  ifc_function_type known_as;
  bool is_unlikely;
} action;

typedef struct builder {
  ifc_targets *sets;
  const ifc_subject *subject;
  IFC_ARRAY(action) actions;
  ifc_map done;
  bool library_calls_held;
  bool is_unlikely; // the token at hand is, and so is all that follows from it
} builder;

static ifc_token outside(bool is_unlikely) {
  return (ifc_token){IFC_TOKEN_OUTSIDE, {.is_unlikely = is_unlikely}};
}

enum once { ACTION_TAKEN, TYPES_LINKED, FUNCTION_EXPORTED, ADDRESS_TAKEN, FIELDS_LENT, CELL_STORED };

static bool first_time(builder *state, enum once what, uint64_t key) {
  return !(*ifc_map_at(&state->done, ifc_mix(what, key)))++;
}

static enum carrier carrier_of(const ifc_subject *subject, uint32_t type) {
  const ifc_type *row = ifc_element_type(subject->program, type);
  unsigned pointee = row->kind == IFC_TYPE_POINTER ? ifc_type_at(subject, row->target)->kind : IFC_TYPE_KINDS;
  if (pointee == IFC_TYPE_FUNCTION)
    return FUNCTION_POINTER;
  if (ifc_type_leads_to_function(&subject->declarations, type))
    return IN_FIELDS;
  bool is_wide = row->kind == IFC_TYPE_INTEGER && row->size >= subject->program->pointer_size;
  return pointee == IFC_TYPE_VOID || is_wide ? UNTYPED : NOT_AT_ALL;
}

static bool has_cell(const ifc_subject *subject, uint32_t type) {
  enum carrier carrier = carrier_of(subject, type);
  return carrier == FUNCTION_POINTER || carrier == UNTYPED;
}

static place value_place(const builder *state, uint32_t body, uint32_t value) {
  return (place){value ? state->sets->values[body] + value : 0,
                 state->subject->program->bodies.items[body].values.items[value].type};
}

static void when(builder *state, uint32_t cell, action what) {
  ifc_add_link(state->sets, cell, IFC_PUSH(state->actions, what), IFC_LINK_ACTION);
}

// The cell that holds IFC_TOKEN_OUTSIDE once other units can reach an object of the type, or behind it.
static uint32_t type_cell(builder *state, uint32_t type) {
  const ifc_type *row = ifc_element_type(state->subject->program, type);
  if (row->kind == IFC_TYPE_POINTER && ifc_is_record(state->subject, row->target))
    row = ifc_type_at(state->subject, row->target);
  type = (uint32_t)(row - state->subject->program->types.items);
  if (!state->sets->cells[state->sets->types + type].links)
    when(state, state->sets->types + type, (action){.kind = SHARE_TYPE, .type = type});
  return state->sets->types + type;
}

static void assign(builder *state, place from, place to) {
  enum carrier source = carrier_of(state->subject, from.type);
  enum carrier target = source ? carrier_of(state->subject, to.type) : NOT_AT_ALL;
  if (!target || !from.cell || !to.cell)
    return;
  if (source == IN_FIELDS && target == IN_FIELDS) {
    uint32_t before = type_cell(state, from.type);
    uint32_t after = type_cell(state, to.type);
    if (before != after && first_time(state, TYPES_LINKED, ifc_pair(before, after)))
      ifc_add_link(state->sets, before, after, IFC_LINK_OUTSIDE);
  } else if (source == IN_FIELDS) {
    ifc_add_token(state->sets, to.cell, (ifc_token){IFC_TOKEN_OBJECT, {.type.signature = from.type}});
  } else if (target == IN_FIELDS) {
    ifc_add_link(state->sets, from.cell, type_cell(state, to.type), IFC_LINK_CAST);
  } else {
    ifc_add_link(state->sets, from.cell, to.cell, IFC_LINK_COPY);
  }
}

static ifc_function_type function_type_of(const ifc_declared *declared) {
  return (ifc_function_type){declared->pointee, declared->data, declared->promise};
}

// A unit that has an object only as `void *` seldom knows its type.
static ifc_token known_outside_as(const builder *state, const ifc_declared *declared) {
  return outside(
      state->is_unlikely ||
      (declared->pointee && ifc_type_at(state->subject, declared->pointee)->kind == IFC_TYPE_VOID));
}

static void come_from_outside(builder *state, place to, const ifc_declared *declared) {
  enum carrier carrier = carrier_of(state->subject, to.type);
  if (carrier == FUNCTION_POINTER)
    ifc_add_token(state->sets, to.cell,
                  (ifc_token){.target = {0, function_type_of(declared), false, state->is_unlikely}});
  else if (carrier == IN_FIELDS)
    ifc_add_token(state->sets, type_cell(state, to.type), known_outside_as(state, declared));
  else if (carrier && declared->pointee)
    ifc_add_token(state->sets, to.cell, outside(state->is_unlikely));
}

static void go_outside(builder *state, place from, const ifc_declared *declared, site at) {
  if (carrier_of(state->subject, from.type) == IN_FIELDS)
    ifc_add_token(state->sets, type_cell(state, from.type), known_outside_as(state, declared));
  else if (has_cell(state->subject, from.type))
    when(state, from.cell,
         (action){ESCAPE, at, 0, function_type_of(declared),
                  state->is_unlikely || from.cell == IFC_CELL_UNNAMED ||
                      carrier_of(state->subject, from.type) == UNTYPED});
}

static void share_place(builder *state, place shared, const ifc_declared *declared, site at) {
  if (!ifc_type_is_const(state->subject->program, shared.type))
    come_from_outside(state, shared, declared);
  go_outside(state, shared, declared, at);
}

static uint32_t field_cell(const builder *state, uint32_t record, uint32_t member) {
  const ifc_type *row = ifc_type_at(state->subject, record);
  return row->kind == IFC_TYPE_UNION ? ifc_union_cell(state->sets, row)
                                     : state->sets->members + ifc_field_of(&state->subject->fields, member);
}

// The functions in a struct that the program never writes, such as a plugin's table, can only be another
// unit's.
static bool is_filled_by_program(const builder *state, uint32_t type) {
  const ifc_type *row = ifc_type_at(state->subject, type);
  for (uint32_t i = 0; ifc_is_record(state->subject, type) && i < row->member_count; i++)
    if (ifc_map_get(&state->done, ifc_mix(CELL_STORED, field_cell(state, type, row->first_member + i))))
      return true;
  return false;
}

static void share_type(builder *state, uint32_t type) {
  const ifc_subject *subject = state->subject;
  const ifc_type *row = ifc_type_at(subject, type);
  bool is_unlikely = state->is_unlikely;
  bool is_own = is_filled_by_program(state, type);
  if (row->kind == IFC_TYPE_POINTER) {
    ifc_declared declared = ifc_declared_place(&subject->declarations, 0, row->target, IFC_UNSAID);
    share_place(state, (place){IFC_CELL_UNNAMED, row->target}, &declared, (site){0});
  }
  for (uint32_t i = 0; ifc_is_record(subject, type) && i < row->member_count; i++) {
    uint32_t member = row->first_member + i;
    place field = {field_cell(state, type, member), subject->program->members.items[member].type};
    ifc_declared declared = ifc_declared_field(&subject->declarations, type, member, NULL);
    state->is_unlikely = is_unlikely && (is_own || carrier_of(subject, field.type) != FUNCTION_POINTER);
    if (field.cell != IFC_CELL_UNNAMED || carrier_of(subject, field.type) != UNTYPED)
      share_place(state, field, &declared, (site){0});
  }
}

static place parameter_place(const builder *state, uint32_t function, uint32_t index) {
  const ifc_type *signature = ifc_signature_of(state->subject, function);
  if (index >= signature->member_count)
    return (place){IFC_CELL_VARARGS, 0};
  uint32_t member = signature->first_member + index;
  return (place){state->sets->members + member, state->subject->program->members.items[member].type};
}

static place result_place(const builder *state, uint32_t function) {
  return (place){state->sets->symbols + function, ifc_signature_of(state->subject, function)->target};
}

static void export_function(builder *state, uint32_t function) {
  const ifc_declarations *all = &state->subject->declarations;
  uint32_t type = ifc_symbol_at(state->subject, function)->type;
  if (!ifc_has_body(state->subject, function) ||
      !first_time(state, FUNCTION_EXPORTED, ifc_pair(state->is_unlikely, function)))
    return;
  for (uint32_t i = 0; i < ifc_signature_of(state->subject, function)->member_count; i++) {
    ifc_declared declared = ifc_declared_parameter(all, function, type, i + 1);
    come_from_outside(state, parameter_place(state, function, i), &declared);
  }
  ifc_declared result = ifc_declared_result(all, function, type, IFC_UNSAID);
  go_outside(state, result_place(state, function), &result, (site){0});
}

// The cell of the variable or field that an address names.
static uint32_t cell_behind(const builder *state, uint32_t body, uint32_t address) {
  const ifc_subject *subject = state->subject;
  const ifc_outline *outline = &subject->outlines[body];
  const ifc_statement *definer = ifc_definer(outline, address);
  for (; definer->operation == IFC_OP_ELEMENT; definer = ifc_definer(outline, address))
    address = ifc_operands(outline->body, definer)[0];
  const ifc_value *value = &outline->body->values.items[address];
  if (value->kind == IFC_VALUE_ADDRESS &&
      ifc_symbol_at(subject, value->symbol)->kind != IFC_SYMBOL_FUNCTION &&
      has_cell(subject, ifc_symbol_at(subject, value->symbol)->type))
    return state->sets->symbols + value->symbol;
  if (definer->operation == IFC_OP_MEMBER &&
      has_cell(subject, subject->program->members.items[definer->number].type))
    return field_cell(state, definer->type, (uint32_t)definer->number);
  return IFC_CELL_UNNAMED;
}

static uint32_t prefix_cell(const builder *state, uint32_t cell) {
  const ifc_targets *sets = state->sets;
  bool is_field = cell > sets->members && cell < sets->prefixes;
  return is_field ? sets->prefixes + ifc_field_prefix(&state->subject->fields, cell - sets->members) : 0;
}

static void add_load(builder *state, site at, const ifc_statement *load, uint32_t address) {
  place result = value_place(state, at.body, load->result);
  uint32_t cell = cell_behind(state, at.body, address);
  assign(state, (place){cell, load->type}, result);
  if (carrier_of(state->subject, load->type) != FUNCTION_POINTER &&
      carrier_of(state->subject, result.type) != FUNCTION_POINTER)
    return;
  ifc_add_link(state->sets, cell == IFC_CELL_UNNAMED ? IFC_CELL_ALL_TAKEN : IFC_CELL_STORED_ANYWHERE,
               result.cell, IFC_LINK_GUESS);
  ifc_add_link(state->sets, prefix_cell(state, cell), result.cell, IFC_LINK_GUESS);
  if (cell == IFC_CELL_UNNAMED)
    ifc_add_link(state->sets, value_place(state, at.body, address).cell, result.cell, IFC_LINK_OUTSIDE);
}

static void add_store(builder *state, site at, const ifc_statement *store, const uint32_t *operands) {
  if (!has_cell(state->subject, store->type))
    return;
  place value = value_place(state, at.body, operands[1]);
  uint32_t cell = cell_behind(state, at.body, operands[0]);
  assign(state, value, (place){cell, store->type});
  *ifc_map_at(&state->done, ifc_mix(CELL_STORED, cell)) = true;
  bool is_anywhere = cell == IFC_CELL_UNNAMED &&
                     ifc_definer(&state->subject->outlines[at.body], operands[0])->operation != IFC_OP_MEMBER;
  if (is_anywhere || carrier_of(state->subject, value.type) == FUNCTION_POINTER)
    ifc_add_link(state->sets, value.cell, is_anywhere ? IFC_CELL_STORED_ANYWHERE : prefix_cell(state, cell),
                 IFC_LINK_GUESS);
}

// From now on the place may be read and written through an address that does not name it.
static void note_address_taken(builder *state, uint32_t body, uint32_t address) {
  const ifc_value *value = &state->subject->program->bodies.items[body].values.items[address];
  if (value->kind == IFC_VALUE_ADDRESS &&
      ifc_symbol_at(state->subject, value->symbol)->kind == IFC_SYMBOL_FUNCTION) {
    ifc_token function = {.target.function = value->symbol};
    ifc_add_token(state->sets, value_place(state, body, address).cell, function);
    ifc_add_token(state->sets, IFC_CELL_ALL_TAKEN, function);
    return;
  }
  uint32_t cell = cell_behind(state, body, address);
  uint32_t pointee = ifc_pointee_type(state->subject, value->type);
  if (cell == IFC_CELL_UNNAMED || !ifc_element_type(state->subject->program, pointee)->target ||
      !first_time(state, ADDRESS_TAKEN, cell))
    return;
  ifc_add_link(state->sets, cell, IFC_CELL_UNNAMED, IFC_LINK_COPY);
  ifc_add_link(state->sets, IFC_CELL_UNNAMED, cell,
               carrier_of(state->subject, pointee) == FUNCTION_POINTER ? IFC_LINK_GUESS : IFC_LINK_COPY);
}

static void call_unseen(builder *state, site at, const ifc_statement *call, uint32_t callee,
                        uint32_t signature) {
  const ifc_subject *subject = state->subject;
  const ifc_body *body = &subject->program->bodies.items[at.body];
  for (uint32_t i = 1; i < call->operand_count; i++) {
    uint32_t argument = ifc_operands(body, call)[i];
    ifc_declared declared = ifc_declared_parameter(&subject->declarations, callee, signature, i);
    go_outside(state, value_place(state, at.body, argument), &declared, at);
    uint32_t pointee = ifc_pointee_type(subject, body->values.items[argument].type);
    ifc_declared inner = ifc_declared_place(&subject->declarations, 0, pointee, IFC_UNSAID);
    if (inner.pointee && has_cell(subject, pointee))
      share_place(state, (place){cell_behind(state, at.body, argument), pointee}, &inner, at);
  }
  ifc_declared result = ifc_declared_result(&subject->declarations, callee, signature, IFC_UNSAID);
  if (call->result && !(ifc_symbol_at(subject, callee)->flags & IFC_SYMBOL_ALLOCATES))
    come_from_outside(state, value_place(state, at.body, call->result), &result);
}

typedef struct library_habits {
  bool keeps, calls_back, stores, returns_own;
} library_habits;

static library_habits habits_of(const ifc_model *model) {
  library_habits habits = {.calls_back = !model, .returns_own = true};
  for (const ifc_clause *clause = model ? model->clauses : NULL; clause; clause = clause->next) {
    bool to_result = clause->target && clause->target->kind == IFC_TERM_RESULT;
    habits.keeps |= clause->kind == IFC_CLAUSE_KEEP;
    habits.calls_back |= clause->kind == IFC_CLAUSE_CALL;
    habits.stores |= clause->kind == IFC_CLAUSE_ASSIGN && !to_result;
    if (to_result && clause->kind == IFC_CLAUSE_ASSIGN && clause->terms)
      habits.returns_own = clause->terms->kind == IFC_TERM_OUTSIDE;
  }
  return habits;
}

// A model may find the functions that it calls in the structs that an argument leads to.
static void lend_fields(builder *state, uint32_t type, uint32_t cell) {
  const ifc_subject *subject = state->subject;
  ifc_indices pending = {0};
  IFC_PUSH(pending, type);
  while (pending.count) {
    const ifc_type *row = ifc_element_type(subject->program, pending.items[--pending.count]);
    uint32_t next = (uint32_t)(row - subject->program->types.items);
    if (!first_time(state, FIELDS_LENT, ifc_pair(cell, next)))
      continue;
    if (row->kind == IFC_TYPE_POINTER)
      IFC_PUSH(pending, row->target);
    for (uint32_t i = 0; ifc_is_record(subject, next) && i < row->member_count; i++) {
      uint32_t held = subject->program->members.items[row->first_member + i].type;
      if (cell == IFC_CELL_LIBRARY ? carrier_of(subject, held) == FUNCTION_POINTER : has_cell(subject, held))
        ifc_add_link(state->sets, field_cell(state, next, row->first_member + i), cell, IFC_LINK_GUESS);
      IFC_PUSH(pending, held);
    }
  }
  IFC_FREE(pending);
}

static bool some_model_calls_what_it_holds(const ifc_subject *subject) {
  for (uint32_t symbol = 1; symbol < subject->program->symbols.count; symbol++)
    for (const ifc_clause *clause = subject->models[symbol] ? subject->models[symbol]->clauses : NULL; clause;
         clause = clause->next)
      if (clause->kind == IFC_CLAUSE_CALL && clause->callee->kind != IFC_TERM_PARAMETER)
        return true;
  return false;
}

// Whether the library only hands the argument back, so that the functions in it are of no concern.
static bool is_only_held(const builder *state, uint32_t callee, uint32_t index) {
  const ifc_subject *subject = state->subject;
  uint32_t pointee =
      ifc_pointee_type(subject, ifc_parameter_type(subject, ifc_symbol_at(subject, callee)->type, index));
  return !state->library_calls_held && pointee && ifc_type_at(subject, pointee)->kind == IFC_TYPE_VOID;
}

// A model or black box may return any of its arguments, and hand any to the functions among them.
static void call_library(builder *state, site at, const ifc_statement *call, uint32_t callee) {
  const ifc_subject *subject = state->subject;
  const ifc_body *body = &subject->program->bodies.items[at.body];
  library_habits habits = habits_of(subject->models[callee]);
  ifc_declared unlabelled = ifc_undeclared();
  place result = value_place(state, at.body, call->result);
  for (uint32_t i = 1; i < call->operand_count; i++) {
    place argument = value_place(state, at.body, ifc_operands(body, call)[i]);
    if (habits.calls_back && subject->models[callee])
      lend_fields(state, argument.type, state->sets->symbols + callee);
    else if (habits.stores && carrier_of(subject, argument.type) == IN_FIELDS &&
             !is_only_held(state, callee, i - 1))
      lend_fields(state, argument.type, IFC_CELL_LIBRARY);
    if (!carrier_of(subject, argument.type))
      continue;
    if (habits.keeps)
      go_outside(state, argument, &unlabelled, at);
    if (habits.stores && has_cell(subject, argument.type))
      ifc_add_link(state->sets, argument.cell, IFC_CELL_LIBRARY, IFC_LINK_GUESS);
    if (habits.calls_back && carrier_of(subject, argument.type) == FUNCTION_POINTER)
      when(state, argument.cell, (action){.kind = CALL_BACK, .at = at});
    if (ifc_pointee_type(subject, result.type))
      assign(state, argument, result);
  }
  if (!ifc_pointee_type(subject, result.type) || !has_cell(subject, result.type))
    return;
  ifc_declared declared =
      ifc_declared_result(&subject->declarations, callee, ifc_symbol_at(subject, callee)->type, IFC_UNSAID);
  if (habits.returns_own && (subject->models[callee] || carrier_of(subject, result.type) == FUNCTION_POINTER))
    come_from_outside(state, result, &declared);
  else
    ifc_add_link(state->sets, IFC_CELL_LIBRARY, result.cell, IFC_LINK_GUESS);
}

static void add_call(builder *state, site at, ifc_target target) {
  const ifc_subject *subject = state->subject;
  const ifc_body *body = &subject->program->bodies.items[at.body];
  const ifc_statement *call = &body->statements.items[at.statement];
  uint32_t callee = target.function;
  if (!ifc_calls_reach_body(subject, callee)) {
    if (subject->models[callee] || target.type.promise.side_effect_free ||
        ifc_is_black_box(subject, callee, call->flags & IFC_STATEMENT_BLACK_BOX))
      call_library(state, at, call, callee);
    else
      call_unseen(state, at, call, callee,
                  callee ? ifc_symbol_at(subject, callee)->type : target.type.signature);
    return;
  }
  for (uint32_t i = 1; i < call->operand_count; i++) {
    place argument = value_place(state, at.body, ifc_operands(body, call)[i]);
    place parameter = parameter_place(state, callee, i - 1);
    if (parameter.type)
      assign(state, argument, parameter);
    else if (has_cell(subject, argument.type))
      ifc_add_link(state->sets, argument.cell, IFC_CELL_VARARGS, IFC_LINK_GUESS);
  }
  assign(state, result_place(state, callee), value_place(state, at.body, call->result));
}

static void add_call_back(builder *state, site at, uint32_t callee) {
  const ifc_body *body = &state->subject->program->bodies.items[at.body];
  const ifc_statement *call = &body->statements.items[at.statement];
  for (uint32_t index = 0; index < ifc_signature_of(state->subject, callee)->member_count; index++)
    for (uint32_t i = 1; i < call->operand_count; i++) {
      place argument = value_place(state, at.body, ifc_operands(body, call)[i]);
      if (carrier_of(state->subject, argument.type) != FUNCTION_POINTER)
        assign(state, argument, parameter_place(state, callee, index));
    }
}

static void add_escape(builder *state, const action *taken, ifc_token token) {
  if (token.kind == IFC_TOKEN_OBJECT)
    ifc_add_token(state->sets, type_cell(state, token.target.type.signature), outside(true));
  if (token.kind != IFC_TOKEN_TARGET ||
      !ifc_target_fits(state->subject, &token.target, taken->known_as.signature))
    return;
  token.target.is_unlikely = state->is_unlikely;
  IFC_PUSH(state->sets->escapes,
           (ifc_escape){token.target, taken->known_as, taken->at.body, taken->at.statement});
  export_function(state, token.target.function);
}

static void act(void *context, uint32_t number, ifc_token token) {
  builder *state = context;
  action taken = state->actions.items[number];
  if (!first_time(state, ACTION_TAKEN,
                  ifc_pair(number, ifc_pool_find(&state->sets->tokens, &token, sizeof token))))
    return;
  state->is_unlikely = token.target.is_guessed || token.target.is_unlikely || taken.is_unlikely;
  if (taken.kind == SHARE_TYPE) {
    share_type(state, taken.type);
  } else if (taken.kind == ESCAPE) {
    add_escape(state, &taken, token);
  } else if (taken.kind == CALL_BACK) {
    if (token.target.function)
      add_call_back(state, taken.at, token.target.function);
  } else if (token.kind == IFC_TOKEN_OUTSIDE) {
    add_call(state, taken.at, (ifc_target){.type.signature = taken.type});
  } else if (token.kind == IFC_TOKEN_TARGET && ifc_target_fits(state->subject, &token.target, taken.type)) {
    add_call(state, taken.at, token.target);
  }
}

static void add_statement(builder *state, site at) {
  const ifc_subject *subject = state->subject;
  const ifc_body *body = &subject->program->bodies.items[at.body];
  const ifc_statement *statement = &body->statements.items[at.statement];
  const uint32_t *operands = ifc_operands(body, statement);
  place result = value_place(state, at.body, statement->result);
  switch (statement->operation) {
  case IFC_OP_COPY:
  case IFC_OP_COMPUTE:
  case IFC_OP_OFFSET:
  case IFC_OP_PHI:
    for (uint32_t i = 0; i < statement->operand_count; i += statement->operation == IFC_OP_COMPUTE ? 1 : 2)
      assign(state, value_place(state, at.body, operands[i]), result);
    break;
  case IFC_OP_MEMBER:
    assign(state, value_place(state, at.body, operands[0]),
           (place){result.cell, ifc_type_leads_to_function(&subject->declarations, statement->type)
                                    ? statement->type
                                    : 0});
    break;
  case IFC_OP_LOAD:
    add_load(state, at, statement, operands[0]);
    break;
  case IFC_OP_STORE:
    add_store(state, at, statement, operands);
    break;
  case IFC_OP_VA_ARG:
    if (has_cell(subject, result.type))
      ifc_add_link(state->sets, IFC_CELL_VARARGS, result.cell, IFC_LINK_GUESS);
    break;
  case IFC_OP_RETURN:
    assign(state, value_place(state, at.body, operands[0]), result_place(state, body->function));
    break;
  case IFC_OP_CALL:
    if (ifc_direct_callee(subject, body, statement))
      add_call(state, at, (ifc_target){.function = ifc_direct_callee(subject, body, statement)});
    else
      when(state, value_place(state, at.body, operands[0]).cell, (action){CALL, at, .type = statement->type});
    break;
  default:
    break;
  }
}

static void add_body(builder *state, uint32_t number) {
  const ifc_body *body = &state->subject->program->bodies.items[number];
  for (uint32_t i = 1; i < body->values.count; i++) {
    const ifc_value *value = &body->values.items[i];
    if (value->kind == IFC_VALUE_PARAMETER && value->number)
      assign(state, parameter_place(state, body->function, (uint32_t)value->number - 1),
             value_place(state, number, i));
  }
  for (uint32_t index = 1; index < body->statements.count; index++) {
    const ifc_statement *statement = &body->statements.items[index];
    bool names_place =
        statement->operation == IFC_OP_ELEMENT || statement->operation == IFC_OP_LOAD ||
        statement->operation == IFC_OP_STORE || statement->operation == IFC_OP_MEMBER ||
        (statement->operation == IFC_OP_CALL && ifc_direct_callee(state->subject, body, statement));
    for (uint32_t i = names_place; i < statement->operand_count;
         i += statement->operation == IFC_OP_PHI ? 2 : 1)
      note_address_taken(state, number, ifc_operands(body, statement)[i]);
    add_statement(state, (site){number, index});
  }
}

ifc_targets *ifc_find_targets(const ifc_subject *subject) {
  const ifc_program *program = subject->program;
  builder state = {.sets = ifc_allocate(1, sizeof(ifc_targets)),
                   .subject = subject,
                   .library_calls_held = some_model_calls_what_it_holds(subject)};
  ifc_target_sets_init(state.sets, subject);
  for (uint32_t body = 1; body < program->bodies.count; body++)
    if (!program->bodies.items[body].function || ifc_has_body(subject, program->bodies.items[body].function))
      add_body(&state, body);
  for (uint32_t number = 1; number < program->symbols.count; number++) {
    const ifc_symbol *symbol = &program->symbols.items[number];
    if (symbol->kind == IFC_SYMBOL_FUNCTION && ifc_others_reach(symbol)) {
      export_function(&state, number);
    } else if (symbol->kind == IFC_SYMBOL_STATIC && ifc_others_reach(symbol)) {
      ifc_declared declared = ifc_declared_variable(&subject->declarations, number);
      share_place(&state, (place){state.sets->symbols + number, symbol->type}, &declared, (site){0});
    }
  }
  ifc_solve_target_sets(state.sets, act, &state);
  IFC_FREE(state.actions);
  ifc_map_free(&state.done);
  return state.sets;
}
