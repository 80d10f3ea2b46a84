// SPDX-License-Identifier: GPL-3.0-or-later
// Arithmetic, loads, stores, variable arguments and call statements.
#include "flow/lower/declared.h"
#include "flow/lower/hubs.h"
#include "flow/lower/library.h"
#include "flow/lower/values.h"
#include "flow/program/format.h"

enum { STORE_HORIZON = 6 }; // of statements between a result and its store

static const ifc_value *value_at(const ifc_values *values, uint32_t number) {
  return &values->body->values.items[number];
}

static void lower_derivation(ifc_values *values, const ifc_statement *statement, const uint32_t *operands) {
  ifc_value_state *result = &values->states[statement->result];
  if (values->survey->values[statement->result].object) // It is derived anew for each use.
    return;
  if (statement->operation == IFC_OP_COPY && values->states[operands[0]].is_errno && !result->is_set &&
      !ifc_symbol_at(values->site.subject, value_at(values, statement->result)->symbol)->annotation) {
    result->is_errno = statement->result;
    return;
  }
  ifc_operand base = ifc_operand_of(values, operands[0]);
  ifc_operand distance = ifc_operand_of(values, statement->operand_count > 1 ? operands[1] : 0);
  ifc_set_value(values, statement->result, ifc_derived(values, statement, base, distance), true);
}

// As `*a ^= *b`, by which two objects can be swapped.
static bool is_stored_back(const ifc_values *values, const ifc_statement *statement,
                           const uint32_t *operands) {
  const ifc_body *body = values->body;
  const ifc_statement *store = statement + 1;
  for (const ifc_statement *end = body->statements.items + body->statements.count;
       store < end && store < statement + STORE_HORIZON; store++)
    if (store->operation == IFC_OP_STORE &&
        ifc_original_value(values->outline, ifc_operands(body, store)[1]) == statement->result)
      return ifc_definer(values->outline, ifc_original_value(values->outline, operands[0]))->operation ==
                 IFC_OP_LOAD &&
             ifc_definer(values->outline, ifc_original_value(values->outline, operands[1]))->operation ==
                 IFC_OP_LOAD;
  return false;
}

// Whether an address may survive the arithmetic. Hashes and ciphers would hide few, at great cost.
static bool keeps_address(const ifc_values *values, const ifc_statement *statement,
                          const uint32_t *operands) {
  const ifc_subject *subject = values->site.subject;
  uint32_t type = value_at(values, statement->result)->type;
  if (statement->operation == IFC_OP_COMPARE || values->survey->values[statement->result].is_address_math)
    return statement->operation != IFC_OP_COMPARE;
  bool mixes =
      statement->operation == IFC_OP_COMPUTE && statement->number == IFC_OPERATOR_OTHER &&
      statement->operand_count == 2 && value_at(values, operands[1])->kind != IFC_VALUE_INTEGER &&
      ifc_type_at(subject, type)->kind == IFC_TYPE_INTEGER &&
      ifc_type_at(subject, value_at(values, operands[1])->type)->size == ifc_type_at(subject, type)->size;
  return mixes ? is_stored_back(values, statement, operands) : ifc_may_be_address(subject, type);
}

// What is left of an address leads anywhere in its array or object.
static void lower_arithmetic(ifc_values *values, const ifc_statement *statement, const uint32_t *operands) {
  const ifc_site *site = &values->site;
  ifc_operand result = {.type = value_at(values, statement->result)->type};
  bool is_address = keeps_address(values, statement, operands);
  // An address that is cut into pieces or disguised may be whole again, and then step back out of its array.
  bool is_cut = values->survey->values[statement->result].is_address_math &&
                statement->operation == IFC_OP_COMPUTE && statement->number != IFC_OPERATOR_ADD;
  ifc_shift step = {is_cut ? IFC_SHIFT_STRIDE_BACK : IFC_SHIFT_STRIDE, .bits = IFC_BYTE};
  uint32_t anywhere = is_address ? ifc_add_shift(site->graph, step) : 0;
  for (uint32_t i = 0; i < statement->operand_count; i++) {
    if (statement->operation == IFC_OP_COMPARE && values->survey->values[operands[i]].object == operands[i])
      continue;
    ifc_node operand = ifc_flattened(site, ifc_operand_of(values, operands[i]));
    result.node = result.node || !operand ? result.node : ifc_new_node(site, 0);
    ifc_emit(site,
             (ifc_edge){is_address ? IFC_EDGE_SHIFT : IFC_EDGE_FLOW, .from = operand, .to = result.node,
                        .detail = anywhere},
             IFC_NO_STEP);
  }
  if (statement->operation == IFC_OP_DIVIDE)
    ifc_check_timing(site, result.node, IFC_TIMING_DIVISION, 0);
  ifc_set_value(values, statement->result, result, true);
}

static ifc_access access_through(const ifc_values *values, uint32_t address, uint32_t type) {
  const ifc_statement *definer = ifc_definer(values->outline, address);
  ifc_access access = ifc_access_of_type(values->site.subject, type);
  int64_t bits = 0;
  if (definer->operation == IFC_OP_BITS)
    bits = value_at(values, ifc_operands(values->body, definer)[1])->number;
  else if (definer->operation == IFC_OP_MEMBER && !values->survey->values[address].is_passed_on)
    bits = values->site.subject->program->members.items[definer->number].size;
  if (bits && (bits < access.end || definer->operation == IFC_OP_BITS))
    access.end = bits;
  return access;
}

static ifc_operand address_of(ifc_values *values, uint32_t number, uint32_t type) {
  ifc_operand address = ifc_operand_of(values, number);
  address.node = ifc_converted(&values->site, address, type);
  return address;
}

static bool is_same_place(const ifc_values *values, uint32_t a, uint32_t b) {
  for (unsigned depth = 0; a != b && depth < STORE_HORIZON; depth++) {
    const ifc_statement *first = ifc_definer(values->outline, a);
    const ifc_statement *second = ifc_definer(values->outline, b);
    if (first->operation != second->operation || first->number != second->number ||
        (first->operation != IFC_OP_MEMBER && first->operation != IFC_OP_LOAD))
      return false;
    a = ifc_operands(values->body, first)[0];
    b = ifc_operands(values->body, second)[0];
  }
  return a == b;
}

// GCC carries out `a->x = a->y = NULL` by reading `a->y` back.
static bool rereads_null(const ifc_values *values, const ifc_statement *load, uint32_t address) {
  const ifc_statement *first =
      &values->body->statements.items[values->body->blocks.items[values->block].first_statement];
  const ifc_statement *store = load;
  while (store > first && store->operation != IFC_OP_STORE && store->operation != IFC_OP_CALL &&
         load - store < STORE_HORIZON)
    store--;
  if (store->operation != IFC_OP_STORE || store->position.line != load->position.line ||
      value_at(values, load->result)->symbol || !ifc_pointee_type(values->site.subject, load->type))
    return false;
  const uint32_t *operands = ifc_operands(values->body, store);
  ifc_constant stored = values->constants.values[operands[1]];
  return stored.kind == IFC_CONSTANT_INTEGER && !stored.number && is_same_place(values, address, operands[0]);
}

static void lower_load(ifc_values *values, const ifc_statement *statement, uint32_t address) {
  const ifc_site *site = &values->site;
  ifc_step step = {IFC_ROLE_LOAD, 0, 0};
  ifc_operand loaded = {.type = statement->type};
  if (values->states[address].is_errno)
    loaded.node =
        ifc_bits_of(site, ifc_either(site, values->errno_now, site->lowering->errno_by_pointer), step);
  else if (rereads_null(values, statement, address))
    values->constants.values[statement->result] = (ifc_constant){.kind = IFC_CONSTANT_INTEGER};
  else if (ifc_type_is_aggregate(site->subject->program, statement->type))
    loaded.node = address_of(values, address, statement->type).node;
  else
    loaded.node = ifc_load(site, ifc_operand_of(values, address).node,
                           access_through(values, address, statement->type), step);
  loaded.node = ifc_share_hub(site, loaded.node, loaded.type, values->first_own);
  ifc_set_value(values, statement->result, ifc_typed(site, loaded), true);
}

// GCC folds a short memcpy into the load and store of one integer. Gives the address that was loaded from.
static uint32_t folded_copy_source(const ifc_values *values, const ifc_statement *store, uint32_t value) {
  const ifc_subject *subject = values->site.subject;
  const ifc_statement *load = ifc_definer(values->outline, value);
  const ifc_type *type = ifc_type_at(subject, store->type);
  if (load->operation != IFC_OP_LOAD || value_at(values, value)->symbol || type->kind == IFC_TYPE_POINTER ||
      type->size <= IFC_BYTE || ifc_type_at(subject, load->type) != type)
    return 0;
  for (const ifc_statement *between = load; between != store; between++)
    if (between > store || between->operation == IFC_OP_STORE || between->operation == IFC_OP_CALL)
      return 0;
  uint32_t source = ifc_operands(values->body, load)[0];
  uint32_t held = ifc_pointee_type(subject, value_at(values, source)->type);
  bool is_whole = ifc_definer(values->outline, source)->operation != IFC_OP_BITS &&
                  !values->states[source].is_errno &&
                  values->outline->blocks[load - values->body->statements.items] == values->block;
  return is_whole && (ifc_type_is_aggregate(subject->program, held) ||
                      ifc_type_at(subject, held)->size < type->size)
             ? source
             : 0;
}

static void lower_store(ifc_values *values, const ifc_statement *statement, const uint32_t *operands) {
  ifc_site site = values->site;
  ifc_operand value = ifc_as_type(&site, ifc_operand_of(values, operands[1]), statement->type);
  if (values->states[operands[0]].is_errno) {
    ifc_call assignment = {0};
    ifc_write_errno(&site, &assignment, value.node);
    values->errno_now = assignment.errno_written;
    return;
  }
  uint32_t variable =
      value_at(values, operands[0])->kind == IFC_VALUE_ADDRESS ? value_at(values, operands[0])->symbol : 0;
  ifc_note_assignment(&site, variable, value);
  if (ifc_annotation_of(site.subject, variable)->flags & IFC_ANNOTATED_RELABEL)
    site.pc = site.effect_pc = 0;
  if (ifc_type_at(site.subject, ifc_pointee_type(site.subject, statement->type))->kind == IFC_TYPE_FUNCTION) {
    ifc_declared declared = ifc_declared_at(values, operands[0]);
    ifc_check_promise(&site, value, &declared);
  }
  ifc_access access = access_through(values, operands[0], statement->type);
  ifc_operand address = address_of(values, operands[0], statement->type);
  ifc_step step = {IFC_ROLE_STORE, 0, 0};
  uint32_t source = access.end == ifc_type_at(site.subject, statement->type)->size
                        ? folded_copy_source(values, statement, operands[1])
                        : 0;
  bool is_aggregate = ifc_type_is_aggregate(site.subject->program, statement->type);
  access.keeps_types =
      is_aggregate ||
      ifc_type_at(site.subject, ifc_pointee_type(site.subject, statement->type))->size > IFC_BYTE;
  if (is_aggregate)
    ifc_transfer(&site, address, value.node, access, step);
  else if (source)
    ifc_transfer(
        &site, address,
        ifc_copied_as(&site, ifc_operand_of(values, source), ifc_pointee_type(site.subject, address.type)),
        (ifc_access){.end = access.end}, step);
  else
    ifc_store(&site, address, access, value.node, step);
  ifc_overwrite(&site, address, access.end);
}

// See `pack_varargs` for the slots.
static ifc_node any_vararg(const ifc_site *site, ifc_node varargs, uint32_t type) {
  int64_t slot = site->subject->program->pointer_size;
  ifc_access access = ifc_access_of_type(site->subject, type);
  access.start = ifc_may_be_address(site->subject, type) ? 0 : slot;
  access.end = ifc_pointee_type(site->subject, type) ? slot : 2 * slot;
  return ifc_load(site, varargs, access, IFC_NO_STEP);
}

static void lower_va_arg(ifc_values *values, const ifc_statement *statement, uint32_t address) {
  const ifc_site *site = &values->site;
  ifc_operand list = ifc_operand_of(values, address);
  ifc_access cursor = {.end = site->subject->program->pointer_size, .content = IFC_HOLDS_POINTER};
  ifc_operand value = {.type = value_at(values, statement->result)->type};
  value.node = any_vararg(site, ifc_load(site, list.node, cursor, IFC_NO_STEP), value.type);
  ifc_store(site, list, cursor, 0, (ifc_step){IFC_ROLE_STORE, 0, 0}); // It moves on.
  if (ifc_type_is_aggregate(site->subject->program, value.type)) {
    ifc_operand copy = {.node = ifc_new_node(site, IFC_NODE_OBJECT), .is_own_local = true};
    ifc_store(site, copy, ifc_access_of_type(site->subject, value.type), value.node, IFC_NO_STEP);
    value.node = copy.node;
  }
  ifc_set_value(values, statement->result, ifc_typed(site, value), true);
}

// A `%n` that reaches printf through the program's own variadic function writes through an argument.
static void write_counts(const ifc_site *site, const ifc_call *call, uint32_t callee) {
  uint32_t first = ifc_type_at(site->subject, call->type)->member_count;
  const char *format =
      first && first < call->argument_count ? ifc_literal_format(site, call->arguments[first - 1]) : NULL;
  if (!format || !ifc_format_has(format, 'n'))
    return;
  ifc_step step = {IFC_ROLE_LIBRARY, callee, 0};
  ifc_node printed = 0;
  for (uint32_t i = first; i < call->argument_count; i++)
    if (ifc_format_letter(format, i - first) == 'n')
      ifc_store(site, call->arguments[i], (ifc_access){.end = IFC_BYTE}, ifc_deciding(site, printed, step),
                step);
    else
      printed = ifc_either(site, printed, ifc_reach(site, call->arguments[i].node));
}

static ifc_declared declared_for_pointer(const ifc_values *values, uint32_t pointer) {
  for (;; pointer = ifc_operands(values->body, ifc_definer(values->outline, pointer))[0]) {
    const ifc_statement *definer = ifc_definer(values->outline, pointer);
    ifc_declared declared = ifc_declared_at(values, pointer);
    if (ifc_declares(&declared) || definer->operation != IFC_OP_COPY || !definer->operand_count)
      return declared;
  }
}

static void call_through_pointer(ifc_values *values, ifc_call *call, uint32_t number) {
  const ifc_site *site = &values->site;
  ifc_operand pointer = ifc_operand_of(values, number);
  ifc_declared declared = declared_for_pointer(values, number);
  bool is_declared = ifc_type_at(site->subject, declared.pointee)->kind == IFC_TYPE_FUNCTION;
  ifc_target_list callees = ifc_callees_of(site, pointer, call->type);
  bool is_null = pointer.constant.kind == IFC_CONSTANT_INTEGER && !pointer.constant.number;
  if (!callees.count && !is_null && pointer.constant.kind == IFC_CONSTANT_INTEGER)
    IFC_PUSH(callees, (ifc_target){.type = {call->type, IFC_UNSAID, {0}}});
  else if (!callees.count && !is_null)
    ifc_guess_targets(site->lowering->targets, call->type, &callees);
  // What was stored in the pointer has been held to its promise.
  call->by_body = is_declared && ifc_promises(declared.promise);
  IFC_EACH (callee, callees)
    if (call->by_body && !callee->function)
      callee->type.promise = declared.promise;
  ifc_lower_indirect_call(site, call, &callees, pointer.node);
  IFC_FREE(callees);
  if (is_declared && ifc_or_public(declared.data)) {
    ifc_declared result = ifc_declared_result(&site->subject->declarations, 0, call->type, declared.data);
    result.source = declared.source;
    call->result = ifc_as_declared(site, call->result, &result);
  }
}

static void lower_call(ifc_values *values, const ifc_statement *statement, const uint32_t *operands) {
  const ifc_site *site = &values->site;
  const ifc_subject *subject = site->subject;
  uint32_t callee = ifc_direct_callee(subject, values->body, statement);
  const ifc_model *model = subject->models[callee];
  if (ifc_gives_errno_address(model) && !values->states[statement->result].is_set) {
    values->states[statement->result].is_errno = statement->result;
    return;
  }
  ifc_operand *arguments = ifc_allocate(statement->operand_count, sizeof *arguments);
  ifc_call call = {statement->type, arguments, .by_macro = statement->flags & IFC_STATEMENT_BLACK_BOX,
                   .errno_before = values->errno_now, .destination = ifc_undeclared()};
  for (uint32_t i = 1; i < statement->operand_count; i++) {
    ifc_operand *argument = &arguments[call.argument_count++];
    *argument = ifc_operand_of(values, operands[i]);
    argument->node = ifc_as_type(site, *argument, ifc_parameter_type(subject, statement->type, i - 1)).node;
  }
  if ((statement->flags & IFC_STATEMENT_CHAIN) && call.argument_count)
    call.chain = arguments[--call.argument_count].node;
  if ((call.counts_differ = statement->flags & IFC_STATEMENT_VA_PACK))
    arguments[call.argument_count++] = (ifc_operand){.node = any_vararg(site, values->varargs, 0)};
  if (!model)
    write_counts(site, &call, callee);
  else if (ifc_pointee_type(subject, value_at(values, statement->result)->type) && ifc_model_opens(model))
    call.destination = ifc_destination(values, statement->result);
  if (callee)
    ifc_lower_call(site, &call, (ifc_target){.function = callee});
  else
    call_through_pointer(values, &call, operands[0]);
  ifc_release(arguments);
  if (!values->outline->is_complete || (model && ifc_returns_twice(subject, callee)))
    call.errno_after = ifc_either(site, call.errno_after, site->lowering->any_errno);
  values->errno_after_call = values->errno_now = call.errno_after;
  values->failing = call.failing;
  values->failing_result = statement->result;
  values->errno_on_failure = call.failing ? ifc_either(site, call.errno_written, site->pc) : 0;
  if (statement->result)
    ifc_set_value(values, statement->result, ifc_typed(site, call.result), true);
}

void ifc_lower_statement(ifc_values *values, const ifc_statement *statement) {
  const uint32_t *operands = ifc_operands(values->body, statement);
  if (ifc_derives_address(statement))
    lower_derivation(values, statement, operands);
  else if (statement->operation == IFC_OP_LOAD)
    lower_load(values, statement, operands[0]);
  else if (statement->operation == IFC_OP_STORE)
    lower_store(values, statement, operands);
  else if (statement->operation == IFC_OP_CALL)
    lower_call(values, statement, operands);
  else if (statement->operation == IFC_OP_VA_ARG)
    lower_va_arg(values, statement, operands[0]);
  else
    lower_arithmetic(values, statement, operands);
}
