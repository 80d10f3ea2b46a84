// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/call.h"

#include "flow/integrity/edges.h"
#include "flow/lower/declared.h"
#include "flow/lower/instances.h"
#include "flow/lower/library.h"

// NOLINTBEGIN(misc-no-recursion): a library calls back, but what it calls does not

void ifc_write_errno(const ifc_site *site, ifc_call *call, ifc_node value) {
  value = ifc_bits_of(site, ifc_either(site, value, site->pc), (ifc_step){IFC_ROLE_ERRNO, 0, 0});
  call->errno_written = ifc_either(site, call->errno_written, value);
  call->errno_after = ifc_either(site, call->errno_after, value);
  ifc_flow(site, value, site->lowering->any_errno, IFC_NO_STEP);
}

// Two objects, so that the labels that errno takes anywhere reach only those who read it through a pointer.
ifc_node ifc_errno_address(const ifc_site *site) {
  ifc_lowering *lowering = site->lowering;
  if (!lowering->errno_address) {
    ifc_site nowhere = {.lowering = lowering, .subject = site->subject, .graph = site->graph};
    ifc_operand read = {.node = ifc_library_state(site, "errno, as read")};
    ifc_node written = ifc_library_state(site, "errno, as written");
    ifc_access all = ifc_access_onwards(IFC_RANGE_EXACT);
    ifc_store(&nowhere, read, all, lowering->any_errno, IFC_NO_STEP);
    ifc_flow(&nowhere, ifc_load(&nowhere, written, all, IFC_NO_STEP), lowering->errno_by_pointer,
             IFC_NO_STEP);
    lowering->errno_address = ifc_either(&nowhere, read.node, written);
    site->graph->nodes.items[lowering->errno_address].flags |= IFC_NODE_GLOBAL;
  }
  return lowering->errno_address;
}

ifc_node ifc_writable_argument(const ifc_site *site, const ifc_call *call, uint32_t signature,
                               uint32_t index) {
  const ifc_subject *subject = site->subject;
  ifc_operand argument = call->arguments[index];
  uint32_t declared = ifc_parameter_type(subject, signature, index);
  const ifc_type *type = ifc_type_at(subject, declared ? declared : argument.type);
  if (ifc_type_is_aggregate(subject->program, argument.type))
    return ifc_flattened(site, argument);
  bool writable = type->kind == IFC_TYPE_VOID ||
                  (type->kind == IFC_TYPE_POINTER && !ifc_type_is_const(subject->program, type->target));
  return writable ? argument.node : 0;
}

static ifc_node writable_arguments(const ifc_site *site, const ifc_call *call, uint32_t signature,
                                   uint32_t count) {
  ifc_node writable = 0;
  for (uint32_t i = 0; i < count && i < call->argument_count; i++)
    writable = ifc_either(site, writable, ifc_writable_argument(site, call, signature, i));
  return writable;
}

static void write_through(const ifc_site *site, uint32_t callee, ifc_node pointers, ifc_node value) {
  ifc_store(site, (ifc_operand){.node = pointers}, ifc_access_onwards(IFC_RANGE_MEMBER), value,
            (ifc_step){IFC_ROLE_LIBRARY, callee, 0});
}

static void check_effect(const ifc_site *site, uint32_t callee, ifc_label bound) {
  ifc_check_pc(site, site->effect_pc, bound, (ifc_step){IFC_ROLE_EFFECT, callee, 0});
}

// With nothing reported, a secret does get into the callee, and may come back out.
static void propagate_unchecked(const ifc_site *site, ifc_call *call, uint32_t callee, uint32_t signature) {
  ifc_node given = 0;
  for (uint32_t i = 0; i < call->argument_count; i++)
    given = ifc_either(site, given, ifc_flattened(site, call->arguments[i]));
  given = ifc_bits_of(site, ifc_reach(site, given), (ifc_step){IFC_ROLE_LIBRARY, callee, 0});
  call->result.node = ifc_labelled_by(site, call->result.node, given);
  write_through(
      site, callee,
      writable_arguments(site, call, signature, ifc_type_at(site->subject, signature)->member_count), given);
}

// Rule 6: a callee without body or model takes and gives what its prototype says.
static void hold_to_prototype(const ifc_site *site, ifc_call *call, uint32_t callee, ifc_function_type type) {
  const ifc_subject *subject = site->subject;
  const ifc_declarations *all = &subject->declarations;
  bool writes_pc = type.promise.pc && !subject->options.no_implicit;
  check_effect(site, callee, type.promise.pc);
  for (uint32_t i = 0; i < call->argument_count; i++) {
    ifc_declared parameter = ifc_declared_parameter(all, callee, type.signature, i + 1);
    ifc_operand argument = call->arguments[i];
    uint32_t declared = ifc_parameter_type(subject, type.signature, i);
    if (!declared && ifc_type_is_plain(all, argument.type)) // The caller's `const` is taken on trust.
      parameter.pointee = ifc_pointee_type(subject, argument.type);
    ifc_check_promise(site, argument, &parameter);
    ifc_expose(site, argument, &parameter, declared, IFC_SEED_WRITTEN,
               writes_pc ? IFC_CONTRACT_PC_WRITTEN : 0, (ifc_step){IFC_ROLE_ARGUMENT, callee, i + 1});
  }
  if (writes_pc)
    ifc_plant(
        site, writable_arguments(site, call, type.signature, UINT32_MAX),
        (ifc_seed){IFC_SEED_PC_WRITTEN, type.promise.pc, IFC_UNSAID, 0, {IFC_SOURCE_STARTING_PC, callee, 0}},
        (ifc_step){IFC_ROLE_LIBRARY, callee, 0});
  ifc_declared result = ifc_declared_result(all, callee, type.signature, type.result);
  // GCC's `malloc` attribute promises that nothing else leads to the result. A struct may be a handle for
  // I/O.
  if ((ifc_symbol_at(subject, callee)->flags & IFC_SYMBOL_ALLOCATES) && !ifc_declares(&result) &&
      ifc_type_at(subject, result.pointee)->kind <= IFC_TYPE_INTEGER)
    call->result.node = ifc_new_node(site, IFC_NODE_OBJECT);
  else if (call->result.type)
    call->result = ifc_from_outside(site, &result, call->result.type, IFC_CONTRACT_UNTYPED);
  if (site->flags & IFC_EDGE_UNCHECKED)
    propagate_unchecked(site, call, callee, type.signature);
}

static ifc_operand admitted_argument(const ifc_site *site, const ifc_call *call, uint32_t callee,
                                     uint32_t signature, uint32_t index) {
  if (ifc_type_is_plain(&site->subject->declarations, signature))
    return call->arguments[index];
  ifc_declared parameter = ifc_declared_parameter(&site->subject->declarations, callee, signature, index + 1);
  ifc_check_promise(site, call->arguments[index], &parameter);
  return ifc_admit(site, call->arguments[index], &parameter,
                   (ifc_step){IFC_ROLE_ARGUMENT, callee, index + 1});
}

static void lower_bodiless(const ifc_site *site, ifc_call *call, uint32_t callee, ifc_function_type type) {
  if (site->subject->untrusted) {
    ifc_apply_parameters(site, call, callee, type.signature);
    ifc_lower_black_box(site, call, callee, type.signature,
                        !(ifc_symbol_at(site->subject, callee)->flags & IFC_SYMBOL_PURE));
    return;
  }
  if (!type.promise.side_effect_free && !ifc_is_black_box(site->subject, callee, call->by_macro)) {
    hold_to_prototype(site, call, callee, type);
    return;
  }
  bool is_pure =
      type.promise.side_effect_free || (ifc_symbol_at(site->subject, callee)->flags & IFC_SYMBOL_PURE);
  if (!is_pure)
    check_effect(site, callee, type.promise.pc);
  for (uint32_t i = 0; i < call->argument_count; i++)
    admitted_argument(site, call, callee, type.signature, i);
  ifc_lower_black_box(site, call, callee, type.signature, !is_pure);
  call->result.node = ifc_labelled_by(site, call->result.node,
                                      ifc_labelled(site, IFC_SEED_VALUE, type.result, (ifc_source){0}));
}

// The variable arguments lie in one object. Pointers have its first slot and narrower values the second,
// since C does not let a callee take one for the other.
static ifc_node pack_varargs(const ifc_site *site, const ifc_call *call, uint32_t first) {
  const ifc_subject *subject = site->subject;
  int64_t slot = subject->program->pointer_size;
  ifc_site unconditional = *site;
  unconditional.pc = unconditional.effect_pc = 0;
  ifc_operand pack = {0};
  for (uint32_t i = first; i < call->argument_count; i++) {
    ifc_operand argument = call->arguments[i];
    if (!argument.node)
      continue;
    pack.node = pack.node ? pack.node : ifc_new_node(site, IFC_NODE_OBJECT);
    ifc_access access = {ifc_may_be_address(subject, argument.type) ? 0 : slot,
                         ifc_pointee_type(subject, argument.type) ? slot : 2 * slot, IFC_RANGE_EXACT,
                         IFC_HOLDS_POINTER, 0};
    ifc_store(&unconditional, pack, access, ifc_flattened(site, argument), IFC_NO_STEP);
  }
  return pack.node;
}

// Rule 5. Gives the pc that the effects of the body are checked against.
static ifc_node check_call_of_body(const ifc_site *site, const ifc_call *call, uint32_t callee,
                                   ifc_promise promise) {
  uint32_t judged_by_body = IFC_SYMBOL_PURE | IFC_SYMBOL_PART | IFC_SYMBOL_SYSTEM;
  if (promise.pc && !promise.side_effect_free)
    check_effect(site, callee, promise.pc);
  if (ifc_promises(promise))
    return 0;
  if (!call->by_body && !site->subject->options.infer_effects &&
      !(ifc_symbol_at(site->subject, callee)->flags & judged_by_body))
    ifc_check_pc(site, ifc_either(site, site->pc, site->starting_pc), IFC_PUBLIC,
                 (ifc_step){IFC_ROLE_EFFECT, callee, 0});
  return site->effect_pc;
}

static void lower_with_body(const ifc_site *site, ifc_call *call, uint32_t callee, ifc_function_type type) {
  const ifc_traits *traits = &site->lowering->traits[callee];
  uint32_t named = ifc_type_at(site->subject, type.signature)->member_count;
  ifc_node *outer = ifc_allocate(IFC_PORT_ARGUMENTS + (size_t)named, sizeof *outer);
  for (uint32_t i = 0;
       i < named && (i < call->argument_count || (call->counts_differ && call->argument_count)); i++)
    outer[IFC_PORT_ARGUMENTS + i] = admitted_argument(site, call, callee, type.signature,
                                                      i < call->argument_count ? i : call->argument_count - 1)
                                        .node;
  outer[IFC_PORT_VARARGS] = pack_varargs(
      site, call, call->counts_differ && named >= call->argument_count ? call->argument_count - 1 : named);
  outer[IFC_PORT_PC] = check_call_of_body(site, call, callee, type.promise);
  outer[IFC_PORT_CHAIN] = call->chain;
  if (ifc_type_at(site->subject, call->result.type)->kind != IFC_TYPE_VOID)
    outer[IFC_PORT_RESULT] = call->result.node = ifc_new_node(site, 0);
  outer[IFC_PORT_ERRNO] = traits->uses_errno ? call->errno_before : 0;
  if (traits->writes_errno)
    outer[IFC_PORT_ERRNO_OUT] = call->errno_after = ifc_new_node(site, 0);

  ifc_node ports =
      ifc_instance_for(site, callee, call->arguments, call->counts_differ ? 0 : call->argument_count);
  ifc_graph *graph = site->graph;
  uint32_t row =
      IFC_PUSH(graph->calls, (ifc_call_row){graph->edges.count, 0, callee, site->body, site->statement});
  for (uint32_t port = 0; port < IFC_PORT_ARGUMENTS + named; port++)
    ifc_emit(
        site,
        port <= IFC_PORT_ERRNO_OUT
            ? (ifc_edge){IFC_EDGE_LEAVE, .from = ports + port, .to = outer[port], .detail = row}
            : (ifc_edge){IFC_EDGE_ENTER, .from = outer[port], .to = ports + port, .detail = row},
        (ifc_step){IFC_ROLE_CALL, callee, port < IFC_PORT_ARGUMENTS ? 0 : port - IFC_PORT_ARGUMENTS + 1});
  graph->calls.items[row].edge_count = graph->edges.count - graph->calls.items[row].first_edge;
  ifc_release(outer);

  if (traits->writes_errno)
    ifc_write_errno(site, call, 0);
  // What a declassifier writes loses its own pc, but not the caller's.
  if (ifc_annotation_of(site->subject, callee)->declassify && !type.promise.side_effect_free &&
      site->effect_pc)
    write_through(site, callee, ifc_reach(site, writable_arguments(site, call, type.signature, UINT32_MAX)),
                  0);
}

// Gives the arguments without what the policy allows this call to have. The caller releases them.
static ifc_operand *allowed_arguments(const ifc_site *site, const ifc_call *call, uint32_t callee) {
  const ifc_subject *subject = site->subject;
  ifc_label allowed = callee && !subject->untrusted
                          ? ifc_policy_allowed(subject->policy, ifc_symbol_name(subject, callee),
                                               ifc_symbol_name(subject, site->function))
                          : IFC_PUBLIC;
  if (!allowed)
    return NULL;
  ifc_operand *arguments = ifc_allocate(call->argument_count, sizeof *arguments);
  ifc_node given = 0;
  // Unseen code may point what it is given at its own memory, and so be written to later.
  bool is_unseen = !subject->models[callee] && !ifc_calls_reach_body(subject, callee) &&
                   !ifc_is_black_box(subject, callee, call->by_macro) &&
                   !ifc_function_promise(&subject->declarations, callee).side_effect_free;
  for (uint32_t i = 0; i < call->argument_count; i++) {
    arguments[i] = call->arguments[i];
    given = subject->options.audit ? ifc_either(site, given, arguments[i].node) : 0;
    arguments[i].node = ifc_define(site,
                                   (ifc_edge){IFC_EDGE_RELEASE, is_unseen ? IFC_EDGE_WRITES : 0,
                                              .from = arguments[i].node, .detail = allowed},
                                   IFC_NO_STEP);
  }
  ifc_note_hatch(site, IFC_HATCH_ALLOW, callee, given, allowed);
  return arguments;
}

static ifc_function_type type_of_callee(const ifc_subject *subject, const ifc_call *call, ifc_target callee) {
  if (callee.function)
    return (ifc_function_type){ifc_symbol_at(subject, callee.function)->type, IFC_UNSAID,
                               ifc_function_promise(&subject->declarations, callee.function)};
  if (ifc_type_at(subject, callee.type.signature)->kind != IFC_TYPE_FUNCTION)
    callee.type.signature = call->type;
  return callee.type;
}

void ifc_lower_call(const ifc_site *site, ifc_call *call, ifc_target callee) {
  const ifc_subject *subject = site->subject;
  ifc_function_type type = type_of_callee(subject, call, callee);
  uint32_t result = ifc_result_type(subject, type.signature);
  call->result = (ifc_operand){.type = result ? result : ifc_result_type(subject, call->type)};
  call->errno_after = call->errno_before;
  const ifc_operand *given = call->arguments;
  ifc_operand *allowed = allowed_arguments(site, call, callee.function);
  call->arguments = allowed ? allowed : given;
  if (subject->models[callee.function])
    ifc_lower_by_model(site, call, callee.function);
  else if (ifc_calls_reach_body(subject, callee.function))
    lower_with_body(site, call, callee.function, type);
  else
    lower_bodiless(site, call, callee.function, type);
  call->arguments = given;
  ifc_release(allowed);
}

static void lower_unlikely_call(const ifc_site *site, ifc_call *call, ifc_target callee) {
  const ifc_operand *given = call->arguments;
  ifc_operand *arguments = ifc_allocate(call->argument_count, sizeof *arguments);
  for (uint32_t i = 0; i < call->argument_count; i++) {
    arguments[i] = given[i];
    arguments[i].node = ifc_unlikely(site, given[i].node);
  }
  call->arguments = arguments;
  ifc_lower_call(site, call, callee);
  call->result.node = ifc_unlikely(site, call->result.node);
  call->arguments = given;
  ifc_release(arguments);
}

void ifc_lower_indirect_call(const ifc_site *site, ifc_call *call, const ifc_target_list *callees,
                             ifc_node choice) {
  ifc_check_timing(site, choice, IFC_TIMING_BRANCH, 0);
  choice = ifc_deciding(site, choice, (ifc_step){IFC_ROLE_BRANCH, 0, 0});
  ifc_site chosen = *site;
  chosen.pc = ifc_either(site, site->pc, choice);
  chosen.effect_pc = ifc_either(site, site->effect_pc, choice);
  call->result =
      (ifc_operand){.node = ifc_new_node(site, 0), .type = ifc_result_type(site->subject, call->type)};
  call->errno_after = call->errno_before;
  ifc_flow(site, choice, call->result.node, IFC_NO_STEP);
  bool has_known_callee = false;
  IFC_EACH (callee, *callees)
    has_known_callee |= callee->function && !callee->is_guessed;
  IFC_EACH (callee, *callees) {
    ifc_call one = *call;
    chosen.flags = site->flags | (callee->is_guessed || callee->is_unlikely ? IFC_EDGE_GUESSED : 0);
    if ((callee->is_unlikely || (callee->is_guessed && (has_known_callee || !callee->function))) &&
        site->subject->budget.is_large)
      lower_unlikely_call(&chosen, &one, *callee);
    else
      ifc_lower_call(&chosen, &one, *callee);
    ifc_copy(site, one.result.node, call->result.node, IFC_NO_STEP);
    call->errno_after = ifc_either(site, call->errno_after, one.errno_after);
  }
}

ifc_target_list ifc_callees_of(const ifc_site *site, ifc_operand pointer, uint32_t signature) {
  ifc_target_list callees = {0};
  if (pointer.constant.kind == IFC_CONSTANT_FUNCTION)
    IFC_PUSH(callees, (ifc_target){.function = (uint32_t)pointer.constant.number});
  else if (pointer.value && pointer.constant.kind != IFC_CONSTANT_INTEGER)
    ifc_list_targets(site->lowering->targets, site->body, pointer.value, signature, &callees);
  return callees;
}

ifc_operand ifc_call_from_outside(const ifc_site *site, ifc_target callee, ifc_function_type known_as) {
  const ifc_subject *subject = site->subject;
  ifc_call call = {
      .type = known_as.signature, .by_body = true, .is_callback = true, .destination = ifc_undeclared()};
  uint32_t own = type_of_callee(subject, &call, callee).signature;
  call.counts_differ = ifc_type_at(subject, own)->flags & IFC_TYPE_VARIADIC;
  call.argument_count = ifc_type_at(subject, own)->member_count + call.counts_differ;
  ifc_operand *arguments = ifc_allocate(call.argument_count, sizeof *arguments);
  for (uint32_t i = 0; i < call.argument_count; i++) {
    ifc_declared parameter = ifc_declared_parameter(&subject->declarations, 0, known_as.signature, i + 1);
    arguments[i] = ifc_from_outside(site, &parameter, ifc_parameter_type(subject, own, i), 0);
  }
  call.arguments = arguments;
  ifc_lower_call(site, &call, callee);
  ifc_release(arguments);
  return call.result;
}

void ifc_check_promise(const ifc_site *site, ifc_operand pointer, const ifc_declared *place) {
  ifc_promise promise = place->promise;
  if (!ifc_promises(promise) || (!promise.side_effect_free && site->subject->options.no_implicit))
    return;
  ifc_target_list callees = ifc_callees_of(site, pointer, place->pointee);
  IFC_EACH (callee, callees) {
    ifc_site supposed = *site;
    supposed.pc = supposed.starting_pc = 0;
    supposed.effect_pc = ifc_new_node(site, 0);
    ifc_plant(site, supposed.effect_pc,
              (ifc_seed){promise.side_effect_free ? IFC_SEED_PURITY : IFC_SEED_PC,
                         promise.pc,
                         IFC_UNSAID,
                         0,
                         {IFC_SOURCE_STARTING_PC, 0, 0}},
              (ifc_step){IFC_ROLE_PROMISE, callee->function, 0});
    ifc_call_from_outside(&supposed, *callee, (ifc_function_type){place->pointee, place->data, promise});
  }
  IFC_FREE(callees);
}

// NOLINTEND(misc-no-recursion)
