// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/declared.h"

#include "flow/integrity/edges.h"
#include "flow/program/layout.h"

#include <string.h>

enum { MOST_FIRST_MEMBERS = 16 };

static bool is_stream(const ifc_subject *subject, uint32_t type) {
  return !strcmp(ifc_name_text(&subject->program->names, ifc_type_at(subject, type)->name), "_IO_FILE");
}

// An aggregate is held by its address, so its contract is that of a pointer to it that cannot write.
static ifc_contract contract_of(const ifc_subject *subject, const ifc_declared *place, uint32_t type,
                                uint32_t flags) {
  ifc_contract contract = {place->value, place->data, place->pointee, flags, place->source};
  if (ifc_type_is_aggregate(subject->program, type)) {
    contract.type = type;
    contract.flags |= IFC_CONTRACT_READ_ONLY | IFC_CONTRACT_ONE_OBJECT;
  } else if (ifc_type_is_const(subject->program, contract.type)) {
    contract.flags |= IFC_CONTRACT_READ_ONLY;
  }
  if (ifc_type_at(subject, contract.type)->kind == IFC_TYPE_FUNCTION)
    contract.data = IFC_UNSAID; // It is the label of the result.
  if (is_stream(subject, contract.type))
    contract.type = 0;
  return contract;
}

static void guard(const ifc_site *site, ifc_node from, ifc_node to, uint8_t flags, ifc_contract contract,
                  ifc_step step) {
  if (from)
    ifc_emit(site,
             (ifc_edge){IFC_EDGE_GUARD, flags, .from = from, .to = to,
                        .detail = ifc_add_contract(site->graph, contract)},
             step);
}

static ifc_node guard_writes(const ifc_site *site, ifc_node pointer, ifc_contract contract, ifc_step step) {
  ifc_node guarded = ifc_new_node(site, 0);
  guard(site, pointer, guarded, IFC_EDGE_WRITES, contract, step);
  return guarded;
}

static void plant(const ifc_site *site, ifc_node node, enum ifc_seed_kind kind, const ifc_contract *contract,
                  ifc_step step) {
  ifc_plant(site, node, (ifc_seed){kind, contract->data, IFC_UNSAID, contract->type, contract->source}, step);
}

static bool is_plain(const ifc_site *site, const ifc_contract *contract) {
  return !ifc_or_public(contract->data) && ifc_type_is_plain(&site->subject->declarations, contract->type);
}

ifc_operand ifc_admit(const ifc_site *site, ifc_operand value, const ifc_declared *place, ifc_step step) {
  if (!value.node || !ifc_has_label(place))
    return value;
  ifc_node admitted = ifc_new_node(site, 0);
  guard(site, value.node, admitted, IFC_EDGE_READS, contract_of(site->subject, place, value.type, 0), step);
  value.node = admitted;
  return value;
}

ifc_operand ifc_as_declared(const ifc_site *site, ifc_operand value, const ifc_declared *place) {
  if (!ifc_has_label(place))
    return value;
  ifc_contract contract = contract_of(site->subject, place, value.type, 0);
  contract.value = IFC_UNSAID;
  value =
      (ifc_operand){.node = guard_writes(site, value.node, contract, IFC_NO_STEP), value.type, value.value};
  if (ifc_type_is_aggregate(site->subject->program, value.type)) {
    plant(site, value.node, IFC_SEED_OBJECT, &contract, IFC_NO_STEP);
    return value;
  }
  if (ifc_or_public(place->value))
    ifc_plant(site, value.node, (ifc_seed){IFC_SEED_VALUE, place->value, IFC_UNSAID, 0, place->source},
              IFC_NO_STEP);
  if (place->pointee && ifc_or_public(contract.data))
    plant(site, value.node, IFC_SEED_DATA, &contract, IFC_NO_STEP);
  return value;
}

void ifc_expose(const ifc_site *site, ifc_operand value, const ifc_declared *place, uint32_t type,
                enum ifc_seed_kind writes, uint32_t contract_flags, ifc_step step) {
  const ifc_subject *subject = site->subject;
  if (subject->untrusted && place->data != IFC_PUBLIC) // Untrusted data may go anywhere that is not guarded.
    return;
  type = type ? type : value.type;
  if (!ifc_may_be_address(subject, type)) {
    ifc_check(site, value.node, ifc_or_public(place->value), step);
    return;
  }
  ifc_contract contract =
      contract_of(subject, place, type, contract_flags | (subject->untrusted ? 0 : IFC_CONTRACT_EXTERNAL));
  guard(site, value.node, 0, IFC_EDGE_READS, contract, step);
  if (is_plain(site, &contract) || (!place->pointee && !ifc_type_is_aggregate(subject->program, type)))
    return;
  // Whoever has a labelled stream is there to write secrets to it.
  if (is_stream(subject, place->pointee))
    writes = IFC_SEED_WRITTEN;
  else if (contract.flags & IFC_CONTRACT_READ_ONLY)
    writes = IFC_SEED_LEFT_OPEN_BEHIND;
  plant(site, value.node, writes, &contract, step);
}

static ifc_node outside_object(const ifc_site *site, ifc_contract contract) {
  contract.value = IFC_UNSAID;
  contract.flags |= IFC_CONTRACT_EXTERNAL;
  ifc_node object = ifc_new_node(site, IFC_NODE_OBJECT | IFC_NODE_OUTSIDE);
  if (site->subject->untrusted) {
    ifc_furnish(site, object, contract.type);
    return object;
  }
  return guard_writes(site, object, contract, (ifc_step){IFC_ROLE_OBJECT, 0, 0});
}

ifc_operand ifc_from_outside(const ifc_site *site, const ifc_declared *place, uint32_t type,
                             uint32_t contract_flags) {
  ifc_operand value = {.type = type};
  if (type && ifc_type_at(site->subject, type)->kind == IFC_TYPE_VOID)
    return value;
  if (ifc_may_be_address(site->subject, type)) {
    ifc_contract contract = contract_of(site->subject, place, type, contract_flags);
    if (!place->pointee || ifc_type_at(site->subject, place->pointee)->kind != IFC_TYPE_VOID)
      contract.flags &= ~(uint32_t)IFC_CONTRACT_UNTYPED;
    value.node = outside_object(site, contract);
    if (!is_plain(site, &contract) && contract.type) {
      plant(site, value.node, IFC_SEED_REACHABLE, &contract, IFC_NO_STEP);
      plant(site, value.node, IFC_SEED_LEFT_OPEN_BEHIND, &contract, IFC_NO_STEP);
    }
  }
  return ifc_as_declared(site, value, place);
}

ifc_node ifc_outside_memory(const ifc_site *site, ifc_label label, ifc_source source) {
  ifc_contract contract = {.data = label, .source = source};
  ifc_node memory = outside_object(site, contract);
  if (label)
    plant(site, memory, IFC_SEED_DATA, &contract, IFC_NO_STEP);
  return memory;
}

static uint32_t size_in_bytes(const ifc_subject *subject, const ifc_symbol *variable) {
  const ifc_type *type = ifc_type_at(subject, variable->type);
  bool may_be_longer = type->member_count && variable->kind == IFC_SYMBOL_STATIC &&
                       !subject->program->members.items[type->first_member + type->member_count - 1].size;
  return may_be_longer || type->size / IFC_BYTE > UINT32_MAX ? 0 : (uint32_t)(type->size / IFC_BYTE);
}

ifc_node ifc_new_variable(const ifc_site *site, uint32_t symbol) {
  const ifc_subject *subject = site->subject;
  const ifc_symbol *variable = ifc_symbol_at(subject, symbol);
  uint32_t scope = variable->kind == IFC_SYMBOL_STATIC ? IFC_NODE_GLOBAL : 0;
  bool is_public = ifc_is_declared_static(subject, symbol);
  ifc_node node =
      ifc_new_node(site, IFC_NODE_OBJECT | scope | ifc_flags_for_pointee(subject, variable->type) |
                             (is_public ? IFC_NODE_OUTSIDE : 0) |
                             (ifc_holds_any_type(subject->program, variable->type) ? IFC_NODE_POOL : 0));
  site->graph->nodes.items[node].size = size_in_bytes(subject, variable);
  if (subject->untrusted && scope && ifc_others_reach(variable) &&
      !is_stream(subject, ifc_pointee_type(subject, variable->type)))
    ifc_furnish(site, node, variable->type);
  ifc_declared declared = ifc_declared_variable(&subject->declarations, symbol);
  ifc_contract contract = {declared.value, declared.data, variable->type,
                           IFC_CONTRACT_ONE_OBJECT | (is_public ? IFC_CONTRACT_EXTERNAL : 0),
                           declared.source};
  if (ifc_type_at(subject, declared.pointee)->kind == IFC_TYPE_FUNCTION)
    contract.data = IFC_UNSAID;
  bool has_labels = ifc_has_label(&declared) || ifc_type_has_labels(&subject->declarations, variable->type);
  ifc_step step = {IFC_ROLE_OBJECT, symbol, 0};
  if (is_public || has_labels) {
    node = guard_writes(site, node, contract, step);
    site->graph->nodes.items[node].flags |= scope;
  }
  if (has_labels)
    ifc_plant(site, node,
              (ifc_seed){IFC_SEED_OBJECT, contract.data, contract.value, contract.type, contract.source},
              step);
  if (scope && ifc_others_reach(variable) && !is_plain(site, &contract)) {
    plant(site, node, IFC_SEED_REACHABLE, &contract, step);
    plant(site, node, IFC_SEED_LEFT_OPEN_BEHIND, &contract, step);
  }
  if (subject->options.dump)
    ifc_watch(site, (ifc_operand){.node = node}, false, IFC_PUBLIC, (ifc_step){IFC_ROLE_DUMP, symbol, 0});
  return ifc_annotation_of(subject, symbol)->declassify ? ifc_absorbing(site, node, variable->type, symbol)
                                                        : node;
}

ifc_node ifc_static_variable(const ifc_site *site, uint32_t symbol) {
  ifc_site nowhere = {.lowering = site->lowering, .subject = site->subject, .graph = site->graph};
  ifc_node *node = &site->lowering->statics[symbol];
  return *node = *node ? *node : ifc_new_variable(&nowhere, symbol);
}

ifc_node ifc_library_state(const ifc_site *site, const char *name) {
  ifc_node *node = ifc_map_at(&site->lowering->states, ifc_name_of(&site->lowering->state_names, name));
  return *node = *node ? *node : ifc_new_node(site, IFC_NODE_OBJECT | IFC_NODE_GLOBAL | IFC_NODE_POOL);
}

static ifc_node with_fields(const ifc_site *site, ifc_node pointer, uint32_t pointee) {
  ifc_contract contract = {IFC_UNSAID, IFC_UNSAID, pointee, IFC_CONTRACT_ONE_OBJECT, {0}};
  ifc_node typed = guard_writes(site, pointer, contract, IFC_NO_STEP);
  plant(site, typed, IFC_SEED_FIELDS, &contract, IFC_NO_STEP);
  return typed;
}

static bool leads_to_labels(const ifc_subject *subject, uint32_t pointee) {
  return ifc_type_has_labels(&subject->declarations, pointee);
}

ifc_operand ifc_typed(const ifc_site *site, ifc_operand pointer) {
  uint32_t pointee = ifc_pointee_type(site->subject, pointer.type);
  if (leads_to_labels(site->subject, pointee))
    pointer.node = with_fields(site, pointer.node, pointee);
  return pointer;
}

static bool is_fresh(const ifc_site *site, ifc_operand pointer) {
  if (pointer.is_own_local || !pointer.value)
    return pointer.is_own_local;
  const ifc_outline *outline = &site->subject->outlines[site->body];
  const ifc_statement *call = ifc_definer(outline, ifc_original_value(outline, pointer.value));
  uint32_t callee =
      call->operation == IFC_OP_CALL ? ifc_direct_callee(site->subject, outline->body, call) : 0;
  return ifc_model_allocates(site->subject->models[callee]) ||
         (ifc_symbol_at(site->subject, callee)->flags & IFC_SYMBOL_ALLOCATES);
}

static bool begins_with(const ifc_subject *subject, uint32_t outer, uint32_t inner) {
  for (unsigned depth = 0; depth < MOST_FIRST_MEMBERS; depth++) {
    const ifc_type *record = ifc_element_type(subject->program, outer);
    outer = (uint32_t)(record - subject->program->types.items);
    if (ifc_is_same_record(subject, outer, inner))
      return true;
    if (record->kind != IFC_TYPE_STRUCT || !record->member_count)
      break;
    outer = subject->program->members.items[record->first_member].type;
  }
  return false;
}

// Another unit may have got the first member, and handed it back. If `container` is no struct, any may be
// around it.
static ifc_node with_container(const ifc_site *site, ifc_node pointer, uint32_t container) {
  ifc_shift shift = {IFC_SHIFT_CONTAINER, .type = container};
  ifc_node regained = ifc_shifted(site, site->graph->containers, shift);
  return ifc_either(site, pointer,
                    ifc_is_record(site->subject, container) ? regained : ifc_unlikely(site, regained));
}

ifc_node ifc_as_bytes(const ifc_site *site, ifc_operand pointer, uint32_t pointee) {
  bool is_number = ifc_type_at(site->subject, pointee)->size > IFC_BYTE &&
                   !ifc_type_is_aggregate(site->subject->program, pointee);
  return is_number && pointer.node && !pointer.is_own_local ? with_container(site, pointer.node, pointee)
                                                            : pointer.node;
}

ifc_node ifc_copied_as(const ifc_site *site, ifc_operand source, uint32_t type) {
  const ifc_subject *subject = site->subject;
  bool is_other = ifc_is_record(subject, type) &&
                  !ifc_is_same_record(subject, type, ifc_pointee_type(subject, source.type));
  return is_other && source.node && !source.is_own_local ? with_container(site, source.node, type)
                                                         : source.node;
}

ifc_node ifc_converted(const ifc_site *site, ifc_operand pointer, uint32_t pointee) {
  const ifc_subject *subject = site->subject;
  uint32_t before = ifc_pointee_type(subject, pointer.type);
  if (!ifc_type_is_aggregate(subject->program, pointee) ||
      ifc_type_at(subject, before) == ifc_type_at(subject, pointee))
    return pointer.node;
  ifc_node node = pointer.node;
  bool is_same = begins_with(subject, before, pointee);
  if (!node || (is_same && ifc_type_at(subject, before)->member_count))
    return node || pointer.constant.kind == IFC_CONSTANT_INTEGER || !leads_to_labels(subject, pointee)
               ? node
               : with_fields(site, 0, pointee);
  if (!is_same && ifc_is_record(subject, pointee)) {
    if (ifc_is_record(subject, before) && !begins_with(subject, pointee, before))
      node = ifc_shifted(site, node, (ifc_shift){.kind = IFC_SHIFT_RETYPE});
    else if (ifc_is_record(subject, before) || !is_fresh(site, pointer))
      node = with_container(site, node, pointee);
  }
  if (!leads_to_labels(subject, pointee))
    return node;
  node = with_fields(site, node, pointee);
  site->graph->nodes.items[node].flags |= IFC_NODE_CONVERTED;
  ifc_plant(site, node, (ifc_seed){IFC_SEED_CAST, IFC_UNSAID, IFC_UNSAID, pointee, {0}}, IFC_NO_STEP);
  return node;
}

ifc_operand ifc_as_type(const ifc_site *site, ifc_operand value, uint32_t type) {
  if (!type || type == value.type)
    return value;
  value.node = ifc_converted(site, value, ifc_pointee_type(site->subject, type));
  value.type = type;
  return value;
}

ifc_operand ifc_declassified(const ifc_site *site, ifc_operand value, uint32_t symbol) {
  const ifc_subject *subject = site->subject;
  ifc_seed seed = {IFC_SEED_VALUE,
                   ifc_released_label(&subject->declarations, symbol),
                   IFC_UNSAID,
                   0,
                   {IFC_SOURCE_DECLASSIFIED, symbol, 0}};
  ifc_node released = ifc_new_node(site, 0);
  ifc_emit(site, (ifc_edge){IFC_EDGE_RELEASE, .from = value.node, .to = released, .detail = IFC_UNSAID},
           IFC_NO_STEP);
  if (ifc_pointee_type(subject, value.type) || ifc_type_is_aggregate(subject->program, value.type))
    seed.kind = IFC_SEED_DATA;
  if (seed.label)
    ifc_plant(site, released, seed, IFC_NO_STEP);
  return (ifc_operand){.node = released, value.type, value.value};
}

ifc_node ifc_absorbing(const ifc_site *site, ifc_node pointer, uint32_t pointee, uint32_t symbol) {
  ifc_label label = ifc_released_label(&site->subject->declarations, symbol);
  if (label && !ifc_type_is_const(site->subject->program, pointee))
    ifc_plant(site, pointer,
              (ifc_seed){IFC_SEED_WRITTEN, label, IFC_UNSAID, pointee, {IFC_SOURCE_DECLASSIFIED, symbol, 0}},
              IFC_NO_STEP);
  // A declassifier's branches are part of what it computes. A variable lowers no pc.
  bool is_function = ifc_symbol_at(site->subject, symbol)->kind == IFC_SYMBOL_FUNCTION;
  if (label && !is_function)
    ifc_plant(site, pointer,
              (ifc_seed){IFC_SEED_DATA, label, IFC_UNSAID, 0, {IFC_SOURCE_DECLASSIFIED, symbol, 0}},
              IFC_NO_STEP);
  return ifc_define(site, (ifc_edge){IFC_EDGE_ABSORB, is_function ? IFC_EDGE_IMPLICIT : 0, .from = pointer},
                    IFC_NO_STEP);
}
