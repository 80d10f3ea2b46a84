// SPDX-License-Identifier: GPL-3.0-or-later
// Black boxes: callees that may mix all that they are given, and are trusted to send it nowhere else.
#include "flow/integrity/edges.h"
#include "flow/lower/declared.h"
#include "flow/lower/library.h"
#include "flow/program/layout.h"

#include <string.h>

enum { CALLBACK_ARGUMENTS = 8 };

typedef struct box {
  ifc_site site;
  ifc_call *call;
  uint32_t callee, signature;
  ifc_step through;
  ifc_node given; // the addresses in its arguments
  ifc_node reach; // those that it can reach, with the label of all there
  ifc_node label; // that label alone
} box;

static enum ifc_hatch_kind hatch_kind(const ifc_annotation *annotation, const ifc_call *call) {
  if (annotation->declassify)
    return IFC_HATCH_DECLASSIFIER;
  if (annotation->flags & IFC_ANNOTATED_TRUSTED)
    return IFC_HATCH_TRUSTED;
  return call->by_macro ? IFC_HATCH_CALL : IFC_HATCH_PURE;
}

// It may call the functions that it is given, or finds in the memory that it is given, with anything that it
// holds, as often as that decides.
// NOLINTNEXTLINE(misc-no-recursion): what a library calls does not call back
static void call_back(const box *state) {
  const ifc_site *site = &state->site;
  ifc_target_list callees = {0};
  ifc_node given = state->reach;
  if (site->subject->untrusted && !state->callee && site->subject->budget.is_large &&
      !state->call->is_callback && !ifc_share_callbacks(site, state->call, &given))
    return;
  for (uint32_t i = 0; i < state->call->argument_count && !state->call->is_callback; i++) {
    ifc_operand argument = state->call->arguments[i];
    uint32_t pointee = ifc_pointee_type(site->subject, argument.type);
    ifc_target_list direct = ifc_callees_of(site, argument, 0);
    IFC_EACH (callee, direct)
      if (!callee->is_guessed || ifc_type_at(site->subject, pointee)->kind == IFC_TYPE_FUNCTION)
        IFC_PUSH(callees, *callee);
    IFC_FREE(direct);
    if (ifc_type_leads_to_function(&site->subject->declarations, argument.type))
      ifc_list_targets_within(site->lowering->targets, pointee ? pointee : argument.type, &callees);
  }
  if (!callees.count)
    return;
  ifc_operand arguments[CALLBACK_ARGUMENTS];
  for (unsigned i = 0; i < CALLBACK_ARGUMENTS; i++)
    arguments[i] = (ifc_operand){.node = given};
  ifc_call callback = {.arguments = arguments,
                       .argument_count = CALLBACK_ARGUMENTS,
                       .by_body = true,
                       .is_callback = true,
                       .errno_before = state->call->errno_before};
  ifc_lower_indirect_call(site, &callback, &callees, state->label);
  ifc_copy(site, callback.result.node, given, state->through);
  state->call->errno_after = callback.errno_after;
  IFC_FREE(callees);
}

static void gather(box *state) {
  const ifc_site *site = &state->site;
  state->given = ifc_new_node(site, 0);
  state->reach = ifc_reach(site, state->given);
  state->label = ifc_bits_of(site, state->reach, state->through);
  for (uint32_t i = 0; i < state->call->argument_count; i++) {
    ifc_operand argument = state->call->arguments[i];
    if (ifc_may_be_address(site->subject, argument.type))
      ifc_copy(site, ifc_flattened(site, argument), state->given, IFC_NO_STEP);
    else
      ifc_flow(site, argument.node, state->reach, IFC_NO_STEP);
    ifc_declared parameter =
        ifc_declared_parameter(&site->subject->declarations, state->callee, state->signature, i + 1);
    if (!site->subject->untrusted) // That has been written through the parameter alone.
      ifc_flow(site, ifc_labelled(site, IFC_SEED_VALUE, parameter.data, parameter.source), state->reach,
               IFC_NO_STEP);
  }
}

// The addresses that it leaves in memory must not let it write to what it was given as const.
static ifc_node borrowed(const ifc_site *site, ifc_node pointer) {
  return ifc_define(site, (ifc_edge){IFC_EDGE_BORROW, .from = pointer}, IFC_NO_STEP);
}

// The program can read the pointers of a type that it knows. Of other memory only the box can, and for that
// `hidden` leads to everything.
static void leave_pointers(const box *state, ifc_operand target, uint32_t type, ifc_node visible,
                           ifc_node hidden) {
  const ifc_subject *subject = state->site.subject;
  if (!ifc_type_at(subject, type)->size) {
    ifc_store(&state->site, target, ifc_access_onwards(IFC_RANGE_MEMBER), hidden, state->through);
    return;
  }
  // With a label on the whole, each pointer is a piece of its own.
  ifc_declared whole = {.value = IFC_UNSAID, .data = IFC_PUBLIC};
  ifc_pieces pieces = ifc_pieces_at(&subject->declarations, type, whole, ifc_span_everything());
  IFC_EACH (piece, pieces) {
    bool is_opaque = !ifc_type_at(subject, piece->declared.pointee)->size &&
                     ifc_is_record(subject, piece->declared.pointee);
    ifc_access access = {piece->span.start, piece->span.end, IFC_RANGE_EXACT, IFC_HOLDS_POINTER, 0};
    if (piece->is_pointer || piece->is_blurred)
      ifc_store(&state->site, target, access, is_opaque ? hidden : visible, state->through);
  }
  IFC_FREE(pieces);
}

static void write_arguments(box *state, ifc_node addresses, ifc_node label, ifc_node hidden) {
  const ifc_site *site = &state->site;
  ifc_access onwards = ifc_access_onwards(IFC_RANGE_MEMBER);
  ifc_node visible = ifc_either(site, borrowed(site, addresses), hidden);
  ifc_node holders = 0;
  state->site.flags |= IFC_EDGE_BY_BOX;
  for (uint32_t i = 0; i < state->call->argument_count; i++) {
    ifc_operand target = {.node = ifc_writable_argument(site, state->call, state->signature, i)};
    uint32_t type = ifc_pointee_type(site->subject, state->call->arguments[i].type);
    if (!ifc_type_has_pointers(&site->subject->declarations, type)) {
      ifc_store(site, target, onwards, label, state->through);
    } else if (target.node) {
      holders = ifc_either(site, holders, target.node);
      leave_pointers(state, target, type, visible, hidden);
    }
  }
  // Only the addresses count: that some of what it reaches is secret is in `label` already.
  ifc_node reached =
      ifc_define(site, (ifc_edge){IFC_EDGE_RELEASE, .from = ifc_reach(site, holders), .detail = IFC_UNSAID},
                 IFC_NO_STEP);
  ifc_store(site, (ifc_operand){.node = reached}, onwards, label, state->through);
  state->site.flags &= ~IFC_EDGE_BY_BOX;
}

static bool is_number(const ifc_subject *subject, uint32_t type) {
  return !ifc_type_has_pointers(&subject->declarations, type) &&
         !ifc_type_is_aggregate(subject->program, type);
}

// A target's numerical built-in is one instruction, and so no more than arithmetic.
static bool lower_instruction(const ifc_site *site, ifc_call *call, uint32_t callee) {
  const ifc_symbol *symbol = ifc_symbol_at(site->subject, callee);
  const char *name = ifc_symbol_name(site->subject, callee);
  bool is_instruction = !symbol->annotation && (symbol->flags & IFC_SYMBOL_SYSTEM) &&
                        !strncmp(name, "__builtin_", strlen("__builtin_")) &&
                        is_number(site->subject, call->result.type);
  for (uint32_t i = 0; i < call->argument_count; i++)
    is_instruction &= is_number(site->subject, call->arguments[i].type);
  for (uint32_t i = 0; is_instruction && i < call->argument_count; i++)
    call->result.node = ifc_either(site, call->result.node, call->arguments[i].node);
  if (is_instruction && (strstr(name, "div") || strstr(name, "sqrt")))
    ifc_check_timing(site, call->result.node, IFC_TIMING_DIVISION, 0);
  return is_instruction;
}

// NOLINTNEXTLINE(misc-no-recursion): what a library calls does not call back
void ifc_lower_black_box(const ifc_site *site, ifc_call *call, uint32_t callee, uint32_t signature,
                         bool writes) {
  if (!writes && lower_instruction(site, call, callee))
    return;
  const ifc_subject *subject = site->subject;
  const ifc_annotation *annotation = ifc_annotation_of(subject, callee);
  box state = {*site, call, callee, signature, .through = {IFC_ROLE_LIBRARY, callee, 0}};
  gather(&state);
  call_back(&state);
  ifc_check_timing(site, state.label, IFC_TIMING_CALL, callee);
  ifc_label released = ifc_or_public(ifc_released_label(&subject->declarations, callee));
  bool is_trusted = writes || (callee && !(annotation->flags & IFC_ANNOTATED_SIDE_EFFECT_FREE));
  if (annotation->declassify || (is_trusted && !subject->untrusted))
    ifc_note_hatch(site, hatch_kind(annotation, call), callee, state.label, released);

  ifc_operand made = {.node = ifc_new_node(site, IFC_NODE_OBJECT), .is_own_local = true};
  ifc_node addresses = annotation->declassify ? 0 : ifc_inside(site, state.reach);
  ifc_node hidden =
      annotation->declassify ? made.node : ifc_either(site, borrowed(site, state.given), made.node);
  ifc_node label = annotation->declassify ? ifc_labelled(site, IFC_SEED_VALUE, released,
                                                         (ifc_source){IFC_SOURCE_DECLASSIFIED, callee, 0})
                                          : state.label;
  bool gives_address =
      ifc_may_be_address(subject, call->result.type) && ifc_type_at(subject, call->result.type)->kind;
  if (writes || gives_address)
    ifc_store(site, made, ifc_access_onwards(IFC_RANGE_MEMBER), ifc_labelled_by(site, hidden, label),
              state.through);
  if (writes)
    write_arguments(&state, addresses, label, hidden);

  // A number has the label already. Were it behind the number too, one leak would show at each later use.
  if (gives_address && !annotation->declassify && is_number(subject, call->result.type)) {
    made.node = ifc_new_node(site, IFC_NODE_OBJECT);
    ifc_edge only_addresses = {IFC_EDGE_RELEASE, .from = hidden, .detail = IFC_UNSAID};
    ifc_store(site, made, ifc_access_onwards(IFC_RANGE_MEMBER), ifc_define(site, only_addresses, IFC_NO_STEP),
              state.through);
  }

  bool allocates = ifc_symbol_at(subject, callee)->flags & IFC_SYMBOL_ALLOCATES;
  call->result.node =
      allocates ? made.node
                : ifc_labelled_by(site, gives_address ? ifc_either(site, addresses, made.node) : 0, label);
  // What a checked unit returns is public memory, unless it says that the memory is fresh.
  ifc_declared declared = ifc_declared_result(&subject->declarations, callee, signature, IFC_UNSAID);
  if ((!writes && !allocates) || ifc_declares(&declared))
    call->result.node =
        ifc_either(site, call->result.node,
                   ifc_from_outside(site, &declared, call->result.type, IFC_CONTRACT_UNTYPED).node);
}
