// SPDX-License-Identifier: GPL-3.0-or-later
// Carries out a library model for one call.
#include "flow/lower/call.h"
#include "flow/lower/declared.h"
#include "flow/lower/format.h"
#include "flow/lower/values.h"

#include <string.h>

enum { BYTE = 8, MAX_CALLBACK_ARGUMENTS = 16 };

typedef struct run {
  const ifc_site *site;
  ifc_call *call;
  uint32_t callee;
  const ifc_model *model;
  uint32_t rest; // the argument that `...` stands for just now
  bool rest_used;
  ifc_operand result, locals[IFC_MODEL_MAX_LOCALS];
  ifc_node fresh, opened;
  bool result_assigned;
  ifc_trail through;
} run;

// NOLINTBEGIN(misc-no-recursion): terms nest no deeper than IFC_MODEL_MAX_DEPTH
static ifc_operand evaluate(run *state, const ifc_term *term);

static ifc_operand argument(const run *state, uint32_t index) {
  const ifc_call *call = state->call;
  if (index >= call->argument_count && call->counts_differ)
    index = call->argument_count - 1;
  return index < call->argument_count ? ifc_flattened(state->site, call->arguments[index]) : (ifc_operand){0};
}

static uint32_t pointee_of(const ifc_analysis *analysis, uint32_t type) {
  const ifc_type *row = ifc_type_at(analysis, type);
  return row->kind == IFC_TYPE_POINTER ? row->target : 0;
}

// What the function's prototype says that a term leads to; else what the argument's own type says.
static uint32_t element_type(const run *state, const ifc_term *term, ifc_operand address) {
  const ifc_analysis *analysis = state->site->analysis;
  const ifc_type *signature = ifc_type_at(analysis, ifc_symbol_at(analysis, state->callee)->type);
  if (term->kind == IFC_TERM_INSIDE)
    term = term->operand;
  if (term->kind == IFC_TERM_PARAMETER && term->number < signature->member_count)
    return pointee_of(analysis,
                      analysis->program->members.items[signature->first_member + term->number].type);
  return pointee_of(analysis, address.type);
}

static int64_t count_of(run *state, const ifc_term *term, ifc_operand *address) {
  if (!term || term->kind == IFC_TERM_NUMBER)
    return term ? term->number : 1;
  ifc_operand count = evaluate(state, term);
  address->label = ifc_join(state->site, address->label, count.label);
  bool known = count.value && count.value->kind == IFC_VALUE_INTEGER && count.value->number >= 0;
  return known ? count.value->number : IFC_ENDLESS;
}

typedef struct memory {
  ifc_operand address;
  int64_t size;
  uint32_t type; // of the elements, as well as it is known
  bool in_member;
} memory;

static memory locate(run *state, const ifc_term *term) {
  ifc_analysis *analysis = state->site->analysis;
  if (term->kind == IFC_TERM_STATE) {
    ifc_description kept = {IFC_OBJECT_STATE, ifc_name_of(&analysis->states, term->name), 0};
    return (memory){{.pointer = ifc_address_of(state->site, kept, 0)}, IFC_ENDLESS, 0, false};
  }
  ifc_operand address = evaluate(state, term->operand);
  uint32_t element = element_type(state, term->operand, address);
  int64_t element_size = ifc_type_at(analysis, element)->size;
  memory found = {.size = IFC_ENDLESS, .type = element, .in_member = term->operand->kind == IFC_TERM_REACH};
  if (ifc_type_at(analysis, element)->kind == IFC_TYPE_VOID)
    found.type = pointee_of(analysis, address.type);
  if (term->kind == IFC_TERM_ELEMENTS) {
    int64_t count =
        ifc_bits_multiply(count_of(state, term->first, &address), count_of(state, term->second, &address));
    bool counts_bytes = element ? ifc_type_at(analysis, element)->kind == IFC_TYPE_VOID
                                : term->first->kind != IFC_TERM_NUMBER;
    if (element_size || counts_bytes)
      found.size = ifc_bits_multiply(count, counts_bytes ? BYTE : element_size);
  } else if (term->operand->kind == IFC_TERM_REST && element_size > BYTE &&
             !ifc_type_is_aggregate(analysis->program, element)) {
    found.in_member = true; // as `%d` for scanf: that variable, and not the fields after it
  }
  found.in_member |= term->in_member;
  if (term->size) {
    address.pointer = ifc_shifted(state->site, address.pointer, (ifc_shift){IFC_SHIFT_STEP, 0, term->offset});
    found = (memory){.size = term->size, .type = term->type};
  }
  found.address = address;
  return found;
}

static ifc_access access_of(const run *state, memory place) {
  ifc_access access = ifc_access_for(state->site->analysis, ifc_span_run(0, place.size), place.type);
  access.flags |= IFC_ACCESS_ADDRESSES | (place.in_member ? IFC_ACCESS_IN_MEMBER : 0);
  return access;
}

static ifc_operand read_memory(const run *state, memory place) {
  if (!place.size)
    return (ifc_operand){0};
  ifc_operand value = ifc_load(state->site, place.address, access_of(state, place), state->through);
  value.type = ifc_type_at(state->site->analysis, place.type)->kind == IFC_TYPE_POINTER ? place.type : 0;
  return value;
}

static ifc_operand contents(const run *state, ifc_operand address) {
  return read_memory(state, (memory){.address = address, .size = IFC_ENDLESS, .in_member = true});
}

// A va_list is an array that holds the address of the arguments, or on some targets that address itself.
static ifc_operand listed(run *state, const ifc_term *list) {
  ifc_operand address = evaluate(state, list);
  ifc_operand inner = contents(state, address);
  bool is_array = ifc_type_is_aggregate(state->site->analysis->program, element_type(state, list, address));
  return is_array ? contents(state, inner) : inner;
}

static ifc_node printed(run *state, const ifc_term *term) {
  const ifc_site *site = state->site;
  ifc_analysis *analysis = site->analysis;
  ifc_operand format = evaluate(state, term->operand);
  ifc_node text = ifc_new_node(site->graph);
  ifc_flow(site, contents(state, format).label, text, 0);
  if (term->first && term->first->kind != IFC_TERM_REST) {
    ifc_flow(site, contents(state, listed(state, term->first)).label, text, 0);
    return text;
  }
  const char *literal = state->call->counts_differ ? NULL : ifc_format_text(analysis->program, format.value);
  if (!ifc_format_text(analysis->program, format.value)) // It may hold `%m`.
    ifc_flow(site, state->call->errno_before, text, 0);
  for (uint32_t index = state->model->parameter_count; index < state->call->argument_count; index++) {
    ifc_operand value = argument(state, index);
    int letter = literal ? ifc_format_letter(literal, index - state->model->parameter_count) : '?';
    const ifc_type *type = ifc_type_at(analysis, value.type);
    const ifc_type *pointee = ifc_type_at(analysis, pointee_of(analysis, value.type));
    bool may_count = pointee->kind == IFC_TYPE_INTEGER && pointee->size > BYTE &&
                     !ifc_type_is_const(analysis->program, type->target);
    if (letter == 'n' || (letter == '?' && may_count))
      ifc_store(site, value, access_of(state, (memory){value, IFC_ENDLESS, type->target, true}),
                (ifc_operand){.label = text}, state->through);
    bool read_as_text =
        letter == 's' || letter == 'S' || (letter == '?' && (type->kind == IFC_TYPE_POINTER || !value.type));
    ifc_flow(site,
             read_as_text ? read_memory(state, (memory){value, IFC_ENDLESS, type->target, false}).label
                          : value.label,
             text, 0);
  }
  return text;
}

static ifc_operand allocate(run *state) {
  if (!state->fresh)
    state->fresh = ifc_address_of(state->site, (ifc_description){.kind = IFC_OBJECT_HEAP}, state->through);
  return (ifc_operand){.pointer = state->fresh};
}

static ifc_operand open_stream(run *state) {
  const ifc_declared *destination = &state->call->destination;
  ifc_label label = ifc_or_public(destination->data);
  if (!state->opened) {
    ifc_trail source =
        label ? destination->source : ifc_step_here(state->site, IFC_STEP_LABELLED_STREAM, state->callee, 0);
    state->opened = ifc_address_of(state->site, (ifc_description){IFC_OBJECT_STREAM, label, 0}, source);
    bool is_temporary_file = state->model->built_in && !state->model->parameter_count;
    if (label && !is_temporary_file)
      ifc_note_hatch(state->site, IFC_HATCH_STREAM, state->callee,
                     (ifc_operand){.label = ifc_source(state->site, label, source)}, IFC_PUBLIC);
  }
  return (ifc_operand){.pointer = state->opened};
}

static bool may_be_null(ifc_operand value) {
  return !value.value || (value.value->kind != IFC_VALUE_ADDRESS && value.value->kind != IFC_VALUE_STRING);
}

static bool is_integer(ifc_operand value) {
  return value.value && value.value->kind == IFC_VALUE_INTEGER;
}

// A function that hands elements to a callback and is told their size, as qsort is, steps by whole elements.
// That keeps the fields of the structs in an array apart.
static int64_t stride_for(const run *state, ifc_operand array) {
  const ifc_analysis *analysis = state->site->analysis;
  uint32_t element = pointee_of(analysis, array.type);
  while (ifc_type_at(analysis, element)->kind == IFC_TYPE_ARRAY)
    element = ifc_type_at(analysis, element)->target;
  int64_t size = ifc_type_at(analysis, element)->size;
  bool calls_back = false;
  for (const ifc_clause *clause = state->model->clauses; clause; clause = clause->next)
    calls_back |= clause->kind == IFC_CLAUSE_CALL;
  for (uint32_t i = state->call->argument_count; calls_back && size && i--;)
    if (is_integer(state->call->arguments[i])) // the size comes after the count
      return ifc_bits_multiply(state->call->arguments[i].value->number, BYTE) == size ? size : BYTE;
  return BYTE;
}

static ifc_operand evaluate(run *state, const ifc_term *term) {
  const ifc_site *site = state->site;
  ifc_operand value = {0};
  switch (term->kind) {
  case IFC_TERM_PARAMETER:
    return argument(state, (uint32_t)term->number);
  case IFC_TERM_REST:
    state->rest_used = true;
    return argument(state, state->rest);
  case IFC_TERM_NUMBER:
    return value;
  case IFC_TERM_RESULT:
    return state->result;
  case IFC_TERM_LOCAL:
    return state->locals[term->number];
  case IFC_TERM_ERRNO:
    return (ifc_operand){.label = ifc_join(site, state->call->errno_before,
                                           ifc_import(site, site->analysis->errno_by_pointer))};
  case IFC_TERM_STATE:
  case IFC_TERM_CONTENTS:
  case IFC_TERM_ELEMENTS:
    return read_memory(state, locate(state, term));
  case IFC_TERM_ADDRESS:
    return term->operand->kind == IFC_TERM_ERRNO ? (ifc_operand){.pointer = ifc_errno_address(site)}
                                                 : locate(state, term->operand).address;
  case IFC_TERM_INSIDE:
    value = evaluate(state, term->operand);
    return (ifc_operand){.pointer = ifc_shifted(site, value.pointer,
                                                (ifc_shift){IFC_SHIFT_STRIDE, 0, stride_for(state, value)}),
                         .label = value.label,
                         .type = value.type};
  case IFC_TERM_REACH:
    value = evaluate(state, term->operand);
    return (ifc_operand){.pointer = ifc_reach(site, value.pointer).pointer, .label = value.label};
  case IFC_TERM_NEW:
    return allocate(state);
  case IFC_TERM_OPENED:
    return open_stream(state);
  case IFC_TERM_OUTSIDE:
    return (ifc_operand){.pointer = ifc_public_memory(site)};
  case IFC_TERM_PRINTED:
    return (ifc_operand){.label = printed(state, term)};
  case IFC_TERM_LISTED:
    return listed(state, term->operand);
  case IFC_TERM_IF_NULL:
    return may_be_null(evaluate(state, term->operand)) ? evaluate(state, term->first) : value;
  case IFC_TERM_IF_WITHIN: {
    ifc_operand tested = evaluate(state, term->operand);
    bool excluded = is_integer(tested) &&
                    (tested.value->number < term->number || tested.value->number > term->second->number);
    return excluded ? value : evaluate(state, term->first);
  }
  }
  return value;
}
// NOLINTEND(misc-no-recursion)

static ifc_operand evaluate_all(run *state, const ifc_term *terms, bool with_addresses) {
  ifc_operand all = {0};
  for (; terms; terms = terms->next) {
    ifc_operand value = evaluate(state, terms);
    all.label = ifc_join(state->site, all.label, value.label);
    all.pointer = with_addresses ? ifc_union(state->site, all.pointer, value.pointer) : 0;
  }
  return all;
}

// A model's size is a bound. These functions are sure to write all of it, as programs that wipe a secret
// need.
static bool fills(const run *state) {
  const ifc_analysis *analysis = state->site->analysis;
  const char *name = ifc_name_text(&analysis->program->names, ifc_symbol_at(analysis, state->callee)->name);
  return state->model->built_in && (strstr(name, "memset") || strstr(name, "bzero"));
}

static void write_place(run *state, const ifc_term *place, ifc_operand value) {
  if (place->kind == IFC_TERM_RESULT) {
    ifc_assign(state->site, value, state->result, 0);
  } else if (place->kind == IFC_TERM_LOCAL) {
    ifc_assign(state->site, value, state->locals[place->number], 0);
  } else if (place->kind == IFC_TERM_ERRNO) {
    ifc_write_errno(state->site, state->call, value.label);
  } else {
    memory target = locate(state, place);
    ifc_access access = access_of(state, target);
    access.flags |= target.size < IFC_ENDLESS && fills(state) ? IFC_ACCESS_OVERWRITES : 0;
    if (target.size)
      ifc_store(state->site, target.address, access, value, state->through);
  }
}

static void copy(run *state, const ifc_clause *clause) {
  const ifc_analysis *analysis = state->site->analysis;
  memory to = locate(state, clause->target);
  memory from = locate(state, clause->terms);
  uint32_t type = ifc_type_at(analysis, from.type)->size == to.size ? from.type : to.type;
  // Padding in one type may be data in the other.
  bool same = ifc_type_at(analysis, from.type) == ifc_type_at(analysis, to.type) ||
              !ifc_type_is_aggregate(analysis->program, type);
  if (to.size)
    ifc_copy_memory(state->site, to.address, from.address, to.size, same ? type : 0, state->through);
}

// A stream's label lies on its first byte, whatever its type is made of.
static void use_stream(run *state, const ifc_clause *clause) {
  ifc_access first_byte = {.span = ifc_add_span(state->site->analysis, ifc_span_run(0, BYTE))};
  ifc_operand stream = evaluate(state, clause->target);
  if (stream.value && stream.value->kind == IFC_VALUE_INTEGER) // As for fflush, null means all streams.
    stream.pointer = ifc_public_memory(state->site);
  ifc_store(state->site, stream, first_byte, evaluate_all(state, clause->terms, false),
            ifc_step_here(state->site, IFC_STEP_STREAM, state->callee, 0));
}

static void call_back(run *state, const ifc_clause *clause) {
  ifc_operand arguments[MAX_CALLBACK_ARGUMENTS];
  ifc_call callback = {.arguments = arguments, .errno_before = state->call->errno_before};
  for (const ifc_term *term = clause->terms; term && callback.argument_count < MAX_CALLBACK_ARGUMENTS;
       term = term->next)
    arguments[callback.argument_count++] = evaluate(state, term);
  ifc_operand target = evaluate(state, clause->callee);
  target.label = ifc_join(state->site, target.label, evaluate_all(state, clause->conditions, false).label);
  ifc_lower_indirect_call(state->site, &callback, target,
                          IFC_BY_BODY | IFC_CALLBACK |
                              (clause->callee->kind == IFC_TERM_PARAMETER ? 0 : IFC_GUESSED));
  state->call->errno_after = ifc_join(state->site, state->call->errno_after, callback.errno_after);
  if (clause->target)
    write_place(state, clause->target, callback.result);
}

static void carry_out(run *state, const ifc_clause *clause) {
  const ifc_site *site = state->site;
  switch (clause->kind) {
  case IFC_CLAUSE_DERIVE:
  case IFC_CLAUSE_ASSIGN:
    write_place(state, clause->target, evaluate_all(state, clause->terms, clause->kind == IFC_CLAUSE_ASSIGN));
    break;
  case IFC_CLAUSE_COPY:
    copy(state, clause);
    break;
  case IFC_CLAUSE_OUTPUT:
    ifc_check(site, evaluate_all(state, clause->terms, false).label, IFC_PUBLIC,
              ifc_step_here(site, IFC_STEP_OUTPUT, state->callee, 0));
    ifc_check_effect(site, IFC_PUBLIC, ifc_step_here(site, IFC_STEP_EFFECT, state->callee, 0));
    break;
  case IFC_CLAUSE_STREAM:
    use_stream(state, clause);
    break;
  case IFC_CLAUSE_KEEP: {
    ifc_declared unlabelled = ifc_undeclared();
    ifc_admit(site, evaluate_all(state, clause->terms, true), &unlabelled, 0, IFC_CONTRACT_EXTERNAL,
              ifc_step_here(site, IFC_STEP_OUTPUT, state->callee, 0));
    break;
  }
  case IFC_CLAUSE_CALL:
    call_back(state, clause);
    break;
  case IFC_CLAUSE_RELEASE:
    ifc_note_hatch(site, IFC_HATCH_DECLASSIFIER, state->callee, evaluate_all(state, clause->terms, false),
                   IFC_PUBLIC);
    break;
  case IFC_CLAUSE_TIMING:
    if (site->analysis->options.constant_time)
      ifc_check_timing(site, evaluate_all(state, clause->terms, false).label, IFC_TIMING_CALL, state->callee);
    break;
  }
  bool assigns = clause->kind == IFC_CLAUSE_ASSIGN || clause->kind == IFC_CLAUSE_CALL;
  state->result_assigned |= assigns && clause->target && clause->target->kind == IFC_TERM_RESULT;
}

bool ifc_model_opens(const ifc_model *model) {
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next)
    for (const ifc_term *term = clause->terms; term; term = term->next)
      if (term->kind == IFC_TERM_OPENED)
        return true;
  return false;
}

bool ifc_model_lasts(const ifc_model *model) {
  bool has_state = false;
  bool writes_memory = false;
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next) {
    enum ifc_term_kind target = clause->target ? clause->target->kind : IFC_TERM_NUMBER;
    has_state |= clause->kind == IFC_CLAUSE_STREAM || target == IFC_TERM_STATE;
    writes_memory |= target == IFC_TERM_CONTENTS || target == IFC_TERM_ELEMENTS;
  }
  return !model->built_in || (has_state && writes_memory);
}

void ifc_lower_by_model(const ifc_site *site, ifc_call *call, uint32_t callee, const ifc_model *model) {
  ifc_analysis *analysis = site->analysis;
  const ifc_body *body = &analysis->program->bodies.items[site->body];
  const ifc_statement *statement = &body->statements.items[site->statement];
  if (statement->operation == IFC_OP_CALL && ifc_direct_callee(analysis, body, statement) == callee)
    model = ifc_policy_model_at(analysis->policy, model, analysis->program, body, statement);
  run state = {.site = site, .call = call, .callee = callee, .model = model, .result = ifc_new_operand(site)};
  state.through = ifc_step_here(site, IFC_STEP_LIBRARY, callee, 0);
  state.result.type = call->result.type;
  for (unsigned i = 0; i < IFC_MODEL_MAX_LOCALS; i++)
    state.locals[i] = ifc_new_operand(site);
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next) {
    state.rest = model->parameter_count;
    state.rest_used = false;
    do
      carry_out(&state, clause);
    while (state.rest_used && ++state.rest < call->argument_count);
  }
  call->fails = model->fails;

  // A label on the result adds to what the model says.
  ifc_declared declared =
      ifc_declared_result(&analysis->types, callee, ifc_symbol_at(analysis, callee)->type, IFC_UNSAID);
  if (ifc_declares(&declared) || (!state.result_assigned && declared.pointee))
    ifc_deliver(site, call, ifc_from_outside(site, &declared, call->result.type, true), state.through);
  ifc_deliver(site, call, state.result, state.through);
}
