// SPDX-License-Identifier: GPL-3.0-or-later
// Carries out a library model for one call.
#include "flow/integrity/edges.h"
#include "flow/integrity/library.h"
#include "flow/integrity/texts.h"
#include "flow/lower/declared.h"
#include "flow/lower/library.h"
#include "flow/program/format.h"
#include "flow/program/layout.h"

#include <string.h>

enum { MOST_CALLBACK_ARGUMENTS = 16 };

typedef struct run {
  const ifc_site *site;
  const ifc_subject *subject;
  ifc_call *call;
  uint32_t callee;
  const ifc_model *model;
  uint32_t rest; // the argument that `...` stands for just now
  bool rest_used, result_assigned;
  ifc_node result, locals[IFC_MODEL_MAX_LOCALS], fresh, opened; // each made when it is first needed
  ifc_step through;
  ifc_node sent; // under integrity: the bits of its output, which may come back as text
} run;

typedef struct memory {
  ifc_operand address;
  ifc_access access;
  uint32_t type; // of the elements, as well as it is known
} memory;

// NOLINTBEGIN(misc-no-recursion): terms nest no deeper than IFC_MODEL_MAX_DEPTH, and callbacks do not nest

static ifc_operand evaluate(run *state, const ifc_term *term);

static ifc_node made(const run *state, ifc_node *node, uint32_t flags) {
  return *node = *node ? *node : ifc_new_node(state->site, flags);
}

static ifc_operand argument(const run *state, uint32_t index) {
  const ifc_call *call = state->call;
  if (index >= call->argument_count && call->counts_differ)
    index = call->argument_count - 1;
  if (index >= call->argument_count)
    return (ifc_operand){0};
  ifc_operand value = call->arguments[index];
  value.node = ifc_flattened(state->site, value);
  return value;
}

// What the function's prototype says that a term leads to; else what the argument's own type says.
static uint32_t element_type(const run *state, const ifc_term *term, ifc_operand address) {
  if (term->kind == IFC_TERM_INSIDE)
    term = term->operand;
  uint32_t declared =
      term->kind == IFC_TERM_PARAMETER
          ? ifc_parameter_type(state->subject, ifc_symbol_at(state->subject, state->callee)->type,
                               (uint32_t)term->number)
          : 0;
  return ifc_pointee_type(state->subject, declared ? declared : address.type);
}

static bool is_integer(ifc_operand value) {
  return value.constant.kind == IFC_CONSTANT_INTEGER;
}

static int64_t count_of(run *state, const ifc_term *term, ifc_operand *address) {
  if (!term || term->kind == IFC_TERM_NUMBER)
    return term ? term->number : 1;
  ifc_operand count = evaluate(state, term);
  if (!state->subject->untrusted) // An untrusted size only chooses how much of the data is meant.
    address->node = ifc_labelled_by(state->site, address->node, count.node);
  return is_integer(count) && count.constant.number >= 0 ? count.constant.number : IFC_ENDLESS;
}

static memory memory_at(const run *state, ifc_operand address, uint32_t type, enum ifc_range range) {
  memory found = {address, ifc_access_onwards(range), type};
  found.access.content = ifc_access_of_type(state->subject, type).content;
  return found;
}

// What a function goes on with when it is given null, as strtok does, has nearly always been left by the same
// caller.
static ifc_node state_named(const run *state, const char *name) {
  ifc_node shared = ifc_library_state(state->site, name);
  bool resumes = false;
  for (const ifc_clause *clause = state->model->clauses; clause; clause = clause->next)
    for (const ifc_term *term = clause->terms; term; term = term->next)
      resumes |= term->kind == IFC_TERM_IF_NULL && term->first->kind == IFC_TERM_STATE;
  if (!resumes)
    return shared;
  ifc_node *own = ifc_map_at(&state->site->lowering->states, ifc_pair(state->site->body + 1, shared));
  *own = *own ? *own : ifc_new_node(state->site, IFC_NODE_OBJECT | IFC_NODE_GLOBAL | IFC_NODE_POOL);
  return ifc_either(state->site, *own, ifc_unlikely(state->site, shared));
}

static memory locate(run *state, const ifc_term *term) {
  const ifc_subject *subject = state->subject;
  if (term->kind == IFC_TERM_STATE)
    return memory_at(state, (ifc_operand){.node = state_named(state, term->name)}, 0, IFC_RANGE_EXACT);
  ifc_operand address = evaluate(state, term->operand);
  uint32_t element = element_type(state, term->operand, address);
  const ifc_type *row = ifc_type_at(subject, element);
  // As `%d` for scanf: that variable, and not the fields after it.
  bool is_one_number = term->kind == IFC_TERM_CONTENTS && term->operand->kind == IFC_TERM_REST &&
                       row->size > IFC_BYTE && !ifc_type_is_aggregate(subject->program, element);
  memory found = memory_at(
      state, address, row->kind == IFC_TYPE_VOID ? ifc_pointee_type(subject, address.type) : element,
      is_one_number || term->in_member || term->operand->kind == IFC_TERM_REACH ? IFC_RANGE_MEMBER
                                                                                : IFC_RANGE_ARRAY);
  if (term->size) {
    found = memory_at(state, address, term->type, IFC_RANGE_EXACT);
    found.address.node = term->offset ? ifc_shifted(state->site, address.node,
                                                    (ifc_shift){IFC_SHIFT_STEP, true, .bits = term->offset})
                                      : address.node;
    found.address.version_edge = 0;
    found.access.end = term->size;
  }
  if (term->kind != IFC_TERM_ELEMENTS)
    return found;
  int64_t count = count_of(state, term->first, &found.address);
  count = ifc_bits_multiply(count, count_of(state, term->second, &found.address));
  bool counts_bytes = element ? row->kind == IFC_TYPE_VOID : term->first->kind != IFC_TERM_NUMBER;
  if (row->size || counts_bytes)
    found.access.end = ifc_bits_multiply(count, counts_bytes ? IFC_BYTE : row->size);
  if (found.access.end < IFC_ENDLESS)
    found.access.range = IFC_RANGE_EXACT;
  if (counts_bytes && found.access.end > ifc_type_at(subject, found.type)->size)
    found.address.node = ifc_as_bytes(state->site, found.address, found.type);
  return found;
}

static ifc_operand read_memory(const run *state, memory place) {
  if (!place.access.end)
    return (ifc_operand){0};
  return (ifc_operand){ifc_load(state->site, place.address.node, place.access, state->through),
                       .type = ifc_pointee_type(state->subject, place.type) ? place.type : 0};
}

static ifc_operand contents(const run *state, ifc_operand address) {
  return read_memory(state, memory_at(state, address, 0, IFC_RANGE_MEMBER));
}

// A va_list is an array that holds the address of the arguments, or on some targets that address itself.
static ifc_operand listed(run *state, const ifc_term *list) {
  ifc_operand address = evaluate(state, list);
  ifc_operand inner = contents(state, address);
  bool is_array = ifc_type_is_aggregate(state->subject->program, element_type(state, list, address));
  return is_array ? contents(state, inner) : inner;
}

static void print_argument(const run *state, ifc_operand value, int letter, ifc_node text) {
  const ifc_subject *subject = state->subject;
  uint32_t pointee = ifc_pointee_type(subject, value.type);
  bool may_count = ifc_type_at(subject, pointee)->kind == IFC_TYPE_INTEGER &&
                   ifc_type_at(subject, pointee)->size > IFC_BYTE &&
                   !ifc_type_is_const(subject->program, pointee);
  if (letter == 'n' || (letter == '?' && may_count))
    ifc_store(state->site, value, memory_at(state, value, pointee, IFC_RANGE_MEMBER).access,
              ifc_deciding(state->site, text, state->through), state->through);
  bool is_text = letter == 's' || letter == 'S' || (letter == '?' && (pointee || !value.type));
  ifc_flow(state->site,
           is_text ? read_memory(state, memory_at(state, value, pointee, IFC_RANGE_ARRAY)).node : value.node,
           text, IFC_NO_STEP);
}

static ifc_node printed(run *state, const ifc_term *term) {
  const ifc_site *site = state->site;
  ifc_operand format = evaluate(state, term->operand);
  ifc_node text = ifc_new_node(site, 0);
  ifc_flow(site, contents(state, format).node, text, IFC_NO_STEP);
  if (term->first && term->first->kind != IFC_TERM_REST) {
    ifc_flow(site, read_memory(state, memory_at(state, listed(state, term->first), 0, IFC_RANGE_ARRAY)).node,
             text, IFC_NO_STEP);
    return text;
  }
  const char *literal = ifc_literal_format(site, format);
  if (!literal) // It may hold `%m`.
    ifc_flow(site, state->call->errno_before, text, IFC_NO_STEP);
  for (uint32_t index = state->model->parameter_count; index < state->call->argument_count; index++)
    print_argument(state, argument(state, index),
                   literal && !state->call->counts_differ
                       ? ifc_format_letter(literal, index - state->model->parameter_count)
                       : '?',
                   text);
  return text;
}

static ifc_node open_stream(run *state) {
  const ifc_declared *destination = &state->call->destination;
  ifc_label label = ifc_or_public(destination->data);
  if (state->opened)
    return state->opened;
  if (state->subject->untrusted) // It keeps what it is sent, as one in memory does.
    return made(state, &state->opened, IFC_NODE_OBJECT);
  bool is_temporary_file = state->model->built_in && !state->model->parameter_count;
  if (label && !is_temporary_file)
    ifc_note_hatch(state->site, IFC_HATCH_STREAM, state->callee,
                   ifc_labelled(state->site, IFC_SEED_VALUE, label, destination->source), IFC_PUBLIC);
  return state->opened = ifc_outside_memory(state->site, label, destination->source);
}

// A function that hands elements to a callback and is told their size, as qsort is, steps by whole elements.
// That keeps the fields of the structs in an array apart.
static int64_t stride_for(const run *state, ifc_operand array) {
  int64_t size =
      ifc_element_type(state->subject->program, ifc_pointee_type(state->subject, array.type))->size;
  bool calls_back = false;
  for (const ifc_clause *clause = state->model->clauses; clause; clause = clause->next)
    calls_back |= clause->kind == IFC_CLAUSE_CALL;
  for (uint32_t i = state->call->argument_count; calls_back && size && i--;)
    if (is_integer(state->call->arguments[i])) // The size comes after the count.
      return ifc_bits_multiply(state->call->arguments[i].constant.number, IFC_BYTE) == size ? size : IFC_BYTE;
  return IFC_BYTE;
}

// Memory that the library gives, which may hold pointers to more of it.
static ifc_node with_what_was_sent(const run *state, ifc_node address) {
  if (state->sent)
    ifc_store(state->site, (ifc_operand){.node = address}, ifc_access_onwards(IFC_RANGE_MEMBER),
              ifc_labelled_by(state->site, address, state->sent), state->through);
  return address;
}

static ifc_operand evaluate(run *state, const ifc_term *term) {
  const ifc_site *site = state->site;
  ifc_operand value = {0};
  if (state->subject->untrusted && ifc_is_input(state->model, term))
    return (ifc_operand){.node = ifc_input_of(site, state->callee)};
  switch (term->kind) {
  case IFC_TERM_PARAMETER:
    return argument(state, (uint32_t)term->number);
  case IFC_TERM_REST:
    state->rest_used = true;
    return argument(state, state->rest);
  case IFC_TERM_NUMBER:
    return value;
  case IFC_TERM_RESULT:
    return (ifc_operand){made(state, &state->result, 0), .type = state->call->result.type};
  case IFC_TERM_LOCAL:
    return (ifc_operand){.node = made(state, &state->locals[term->number], 0)};
  case IFC_TERM_ERRNO:
    return (ifc_operand){.node =
                             ifc_either(site, state->call->errno_before, site->lowering->errno_by_pointer)};
  case IFC_TERM_STATE:
  case IFC_TERM_CONTENTS:
  case IFC_TERM_ELEMENTS:
    return read_memory(state, locate(state, term));
  case IFC_TERM_ADDRESS:
    return term->operand->kind == IFC_TERM_ERRNO ? (ifc_operand){.node = ifc_errno_address(site)}
                                                 : locate(state, term->operand).address;
  case IFC_TERM_INSIDE:
    value = evaluate(state, term->operand);
    return (ifc_operand){
        ifc_shifted(site, value.node, (ifc_shift){IFC_SHIFT_STRIDE, .bits = stride_for(state, value)}),
        .type = value.type, .is_own_local = value.is_own_local};
  case IFC_TERM_REACH:
    return (ifc_operand){.node = ifc_reach(site, evaluate(state, term->operand).node)};
  case IFC_TERM_NEW:
    return (ifc_operand){made(state, &state->fresh, IFC_NODE_OBJECT), .is_own_local = true};
  case IFC_TERM_OPENED:
    return (ifc_operand){.node = open_stream(state)};
  case IFC_TERM_OUTSIDE:
    return (ifc_operand){
        .node = with_what_was_sent(state, ifc_outside_memory(site, IFC_PUBLIC, (ifc_source){0}))};
  case IFC_TERM_PRINTED:
    return (ifc_operand){.node = printed(state, term)};
  case IFC_TERM_LISTED:
    return listed(state, term->operand);
  case IFC_TERM_IF_NULL:
    return evaluate(state, term->operand).constant.kind > IFC_CONSTANT_INTEGER ? value
                                                                               : evaluate(state, term->first);
  case IFC_TERM_IF_WITHIN: {
    ifc_operand tested = evaluate(state, term->operand);
    bool excluded = is_integer(tested) &&
                    (tested.constant.number < term->number || tested.constant.number > term->second->number);
    return excluded ? value : evaluate(state, term->first);
  }
  }
  return value;
}

static ifc_node evaluate_all(run *state, const ifc_term *terms) {
  ifc_node all = 0;
  for (; terms; terms = terms->next)
    all = ifc_either(state->site, all, evaluate(state, terms).node);
  return all;
}

// A model's size is a bound. These functions are sure to write all of it, as programs that wipe a secret
// need.
static bool fills(const run *state) {
  const char *name = ifc_symbol_name(state->subject, state->callee);
  return state->model->built_in && !state->call->is_callback &&
         (strstr(name, "memset") || strstr(name, "bzero") || strstr(name, "memcpy"));
}

static void write_place(run *state, const ifc_term *place, ifc_node value) {
  if (place->kind == IFC_TERM_RESULT || place->kind == IFC_TERM_LOCAL) {
    if (value)
      ifc_copy(state->site, value, evaluate(state, place).node, state->through);
  } else if (place->kind == IFC_TERM_ERRNO) {
    ifc_write_errno(state->site, state->call, ifc_deciding(state->site, value, state->through));
  } else {
    memory target = locate(state, place);
    if (!target.access.end)
      return;
    if (state->subject->untrusted &&
        ifc_is_scanned_number(state->subject, state->subject->models[state->callee], target.type)) {
      ifc_note_hatch(state->site, IFC_HATCH_DECLASSIFIER, state->callee, value, IFC_PUBLIC);
      value = 0;
    } else if (!value && ifc_type_at(state->subject, target.type)->size <= IFC_BYTE) {
      value = state->sent;
    }
    ifc_store(state->site, target.address, target.access, value, state->through);
    if (state->subject->untrusted && !state->call->is_callback)
      ifc_note_text(state->site, state->callee, target.address, value);
    if (fills(state))
      ifc_overwrite(state->site, target.address, target.access.end);
  }
}

static void copy(run *state, const ifc_clause *clause) {
  memory to = locate(state, clause->target);
  memory from = locate(state, clause->terms);
  if (!to.access.end)
    return;
  to.access.keeps_types = ifc_is_same_record(state->subject, from.type, to.type);
  to.access.content = from.access.content;
  ifc_transfer(state->site, to.address, ifc_copied_as(state->site, from.address, to.type), to.access,
               state->through);
  if (fills(state))
    ifc_overwrite(state->site, to.address, to.access.end);
}

// A stream's label lies on its first byte, whatever its type is made of.
static void use_stream(run *state, const ifc_clause *clause) {
  ifc_operand stream = evaluate(state, clause->target);
  ifc_node data = ifc_bits_of(state->site, evaluate_all(state, clause->terms), IFC_NO_STEP);
  if (is_integer(stream)) // As for fflush, null means all streams.
    stream.node = ifc_outside_memory(state->site, IFC_PUBLIC, (ifc_source){0});
  ifc_site output = *state->site;
  output.flags |= IFC_EDGE_TO_STREAM;
  ifc_store(&output, stream, (ifc_access){.end = IFC_BYTE}, data,
            (ifc_step){IFC_ROLE_STREAM, state->callee, 0});
}

static void call_back(run *state, const ifc_clause *clause) {
  const ifc_site *site = state->site;
  if (state->call->is_callback)
    return;
  ifc_operand arguments[MOST_CALLBACK_ARGUMENTS];
  ifc_call callback = {.arguments = arguments,
                       .by_body = true,
                       .is_callback = true,
                       .errno_before = state->call->errno_before};
  for (const ifc_term *term = clause->terms; term && callback.argument_count < MOST_CALLBACK_ARGUMENTS;
       term = term->next)
    arguments[callback.argument_count++] = evaluate(state, term);
  ifc_operand target = evaluate(state, clause->callee);
  ifc_target_list callees = ifc_callees_of(site, target, ifc_pointee_type(state->subject, target.type));
  if (target.value ? ifc_type_is_aggregate(state->subject->program, target.type) : target.node)
    ifc_list_targets_in_library(site->lowering->targets, state->callee,
                                ifc_pointee_type(state->subject, target.type), &callees);
  ifc_lower_indirect_call(site, &callback, &callees,
                          ifc_either(site, target.node, evaluate_all(state, clause->conditions)));
  IFC_FREE(callees);
  state->call->errno_after = ifc_either(site, state->call->errno_after, callback.errno_after);
  if (clause->target)
    write_place(state, clause->target, callback.result.node);
}

static void carry_out(run *state, const ifc_clause *clause) {
  const ifc_site *site = state->site;
  ifc_step output = {IFC_ROLE_OUTPUT, state->callee, 0};
  ifc_declared unlabelled = ifc_undeclared();
  if (ifc_is_guard(clause->target))
    return;
  switch (clause->kind) {
  case IFC_CLAUSE_DERIVE:
    write_place(state, clause->target,
                clause->by_branching ? ifc_deciding(site, evaluate_all(state, clause->terms), state->through)
                                     : ifc_bits_of(site, evaluate_all(state, clause->terms), IFC_NO_STEP));
    break;
  case IFC_CLAUSE_ASSIGN:
    write_place(state, clause->target, evaluate_all(state, clause->terms));
    break;
  case IFC_CLAUSE_COPY:
    copy(state, clause);
    break;
  case IFC_CLAUSE_OUTPUT:
    if (state->subject->untrusted) {
      if (state->sent)
        ifc_flow(site, evaluate_all(state, clause->terms), state->sent, IFC_NO_STEP);
      break;
    }
    ifc_check(site, evaluate_all(state, clause->terms), IFC_PUBLIC, output);
    ifc_check_pc(site, site->effect_pc, IFC_PUBLIC, (ifc_step){IFC_ROLE_EFFECT, state->callee, 0});
    break;
  case IFC_CLAUSE_STREAM:
    use_stream(state, clause);
    break;
  case IFC_CLAUSE_KEEP:
    ifc_expose(site, (ifc_operand){.node = evaluate_all(state, clause->terms)}, &unlabelled, 0,
               IFC_SEED_LEFT_OPEN, 0, output);
    break;
  case IFC_CLAUSE_CALL:
    call_back(state, clause);
    break;
  case IFC_CLAUSE_RELEASE:
    if (state->subject->options.audit)
      ifc_note_hatch(site, IFC_HATCH_DECLASSIFIER, state->callee,
                     ifc_bits_of(site, evaluate_all(state, clause->terms), IFC_NO_STEP), IFC_PUBLIC);
    break;
  case IFC_CLAUSE_TIMING:
    if (state->subject->options.constant_time)
      ifc_check_timing(site, evaluate_all(state, clause->terms), IFC_TIMING_CALL, state->callee);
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

void ifc_lower_by_model(const ifc_site *site, ifc_call *call, uint32_t callee) {
  const ifc_subject *subject = site->subject;
  run state = {
      site, subject, call, callee, subject->models[callee], .through = {IFC_ROLE_LIBRARY, callee, 0}};
  const ifc_body *body = &subject->program->bodies.items[site->body];
  const ifc_statement *statement = site->statement ? &body->statements.items[site->statement] : NULL;
  if (statement && statement->operation == IFC_OP_CALL &&
      ifc_direct_callee(subject, body, statement) == callee)
    state.model = ifc_policy_model_at(subject->policy, state.model, subject->program, body, statement);
  if (subject->untrusted) {
    ifc_check_guards(site, call, callee);
    ifc_apply_parameters(site, call, callee, ifc_symbol_at(subject, callee)->type);
    state.sent = ifc_may_echo(state.model) ? ifc_new_node(site, 0) : 0;
  }
  for (const ifc_clause *clause = state.model->clauses; clause; clause = clause->next) {
    state.rest = state.model->parameter_count;
    state.rest_used = false;
    do
      carry_out(&state, clause);
    while (state.rest_used && ++state.rest < call->argument_count);
  }
  with_what_was_sent(&state, state.fresh);
  call->failing = state.model->fails ? state.model : NULL;
  call->result.node = state.result;
  // A label on the result adds to what the model says.
  ifc_declared declared =
      ifc_declared_result(&subject->declarations, callee, ifc_symbol_at(subject, callee)->type, IFC_UNSAID);
  if (!state.result_assigned && declared.pointee)
    call->result.node = ifc_either(
        site, state.result, ifc_from_outside(site, &declared, call->result.type, IFC_CONTRACT_UNTYPED).node);
  else
    call->result = ifc_as_declared(site, call->result, &declared);
}

// NOLINTEND(misc-no-recursion)
