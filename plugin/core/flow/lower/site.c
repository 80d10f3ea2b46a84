// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/site.h"

#include "flow/program/format.h"
#include "flow/program/layout.h"

ifc_node ifc_new_node(const ifc_site *site, uint32_t flags) {
  return IFC_PUSH(site->graph->nodes, (ifc_node_row){.flags = flags});
}

uint32_t ifc_flags_for_pointee(const ifc_subject *subject, uint32_t type) {
  unsigned kind = ifc_element_type(subject->program, type)->kind;
  if (!subject->budget.is_large || !type)
    return 0;
  return kind == IFC_TYPE_INTEGER || kind == IFC_TYPE_SCALAR ? IFC_NODE_ARRAY
         : kind == IFC_TYPE_VOID                             ? IFC_NODE_UNTYPED
                                                             : 0;
}

uint32_t ifc_emit(const ifc_site *site, ifc_edge edge, ifc_step step) {
  bool acts_on_target =
      edge.kind == IFC_EDGE_STORE || edge.kind == IFC_EDGE_TRANSFER || edge.kind == IFC_EDGE_SOURCE;
  if (edge.kind != IFC_EDGE_WATCH &&
      (acts_on_target ? !edge.to : !edge.from || (edge.kind < IFC_EDGE_GUARD && !edge.to)))
    return 0;
  edge.flags |= site->flags;
  edge.role = (uint8_t)step.role;
  edge.number = step.number < UINT8_MAX ? (uint8_t)step.number : UINT8_MAX;
  edge.symbol = step.symbol;
  edge.body = site->body;
  edge.statement = site->statement;
  return IFC_PUSH(site->graph->edges, edge);
}

ifc_node ifc_define(const ifc_site *site, ifc_edge edge, ifc_step step) {
  edge.to = edge.from ? ifc_new_node(site, 0) : 0;
  ifc_emit(site, edge, step);
  return edge.to;
}

void ifc_copy(const ifc_site *site, ifc_node from, ifc_node to, ifc_step step) {
  if (from != to)
    ifc_emit(site, (ifc_edge){IFC_EDGE_COPY, .from = from, .to = to}, step);
}

void ifc_flow(const ifc_site *site, ifc_node from, ifc_node to, ifc_step step) {
  if (from != to)
    ifc_emit(site, (ifc_edge){IFC_EDGE_FLOW, .from = from, .to = to}, step);
}

ifc_node ifc_bits_of(const ifc_site *site, ifc_node node, ifc_step step) {
  return ifc_define(site, (ifc_edge){IFC_EDGE_FLOW, .from = node}, step);
}

ifc_node ifc_unlikely(const ifc_site *site, ifc_node node) {
  return ifc_define(site, (ifc_edge){IFC_EDGE_UNLIKELY, .from = node}, IFC_NO_STEP);
}

ifc_node ifc_deciding(const ifc_site *site, ifc_node node, ifc_step step) {
  if (site->subject->options.no_implicit)
    return 0;
  return ifc_define(site, (ifc_edge){IFC_EDGE_FLOW, IFC_EDGE_IMPLICIT, .from = node}, step);
}

ifc_node ifc_either(const ifc_site *site, ifc_node a, ifc_node b) {
  if (!a || !b || a == b)
    return a ? a : b;
  ifc_node either = ifc_new_node(site, 0);
  ifc_copy(site, a, either, IFC_NO_STEP);
  ifc_copy(site, b, either, IFC_NO_STEP);
  return either;
}

ifc_node ifc_labelled_by(const ifc_site *site, ifc_node value, ifc_node added) {
  if (!added || added == value)
    return value;
  ifc_node labelled = ifc_new_node(site, 0);
  ifc_copy(site, value, labelled, IFC_NO_STEP);
  ifc_flow(site, added, labelled, IFC_NO_STEP);
  return labelled;
}

void ifc_plant(const ifc_site *site, ifc_node node, ifc_seed seed, ifc_step step) {
  if (ifc_emit(site, (ifc_edge){IFC_EDGE_SOURCE, .to = node, .detail = ifc_add_seed(site->graph, seed)},
               step))
    site->graph->nodes.items[node].flags |= IFC_NODE_LABELLED;
}

ifc_node ifc_labelled(const ifc_site *site, enum ifc_seed_kind kind, ifc_label label, ifc_source source) {
  ifc_node node = ifc_or_public(label) ? ifc_new_node(site, 0) : 0;
  ifc_plant(site, node, (ifc_seed){kind, label, IFC_UNSAID, 0, source}, IFC_NO_STEP);
  return node;
}

ifc_node ifc_shifted(const ifc_site *site, ifc_node pointer, ifc_shift shift) {
  if (!pointer)
    return 0;
  return ifc_define(site,
                    (ifc_edge){IFC_EDGE_SHIFT, .from = pointer, .detail = ifc_add_shift(site->graph, shift)},
                    IFC_NO_STEP);
}

ifc_node ifc_inside(const ifc_site *site, ifc_node pointer) {
  return ifc_shifted(site, pointer, (ifc_shift){IFC_SHIFT_STRIDE, .bits = IFC_BYTE});
}

ifc_access ifc_access_of_type(const ifc_subject *subject, uint32_t type) {
  int64_t size = ifc_type_at(subject, type)->size;
  ifc_access access = size ? (ifc_access){.end = size} : ifc_access_onwards(IFC_RANGE_ARRAY);
  if (ifc_element_type(subject->program, type)->kind == IFC_TYPE_POINTER)
    access.content = IFC_HOLDS_POINTER;
  else if (!ifc_type_has_pointers(&subject->declarations, type))
    access.content = IFC_HOLDS_DATA;
  return access;
}

ifc_access ifc_access_onwards(enum ifc_range range) {
  return (ifc_access){.end = IFC_ENDLESS, .range = (uint16_t)range};
}

ifc_node ifc_load(const ifc_site *site, ifc_node address, ifc_access access, ifc_step step) {
  if (!address)
    return 0;
  ifc_check_timing(site, address, IFC_TIMING_ADDRESS, 0);
  return ifc_define(
      site, (ifc_edge){IFC_EDGE_LOAD, .from = address, .detail = ifc_add_access(site->graph, access)}, step);
}

static void write(const ifc_site *site, enum ifc_edge_kind kind, ifc_operand address, ifc_access access,
                  ifc_node from, ifc_step step) {
  if (!address.node)
    return;
  uint32_t detail = ifc_add_access(site->graph, access);
  ifc_check_timing(site, address.node, IFC_TIMING_ADDRESS, 0);
  ifc_emit(site, (ifc_edge){kind, .from = from, .to = address.node, .detail = detail}, step);
  ifc_node pc = address.is_own_local ? site->pc : site->effect_pc;
  if (pc)
    ifc_emit(site,
             (ifc_edge){IFC_EDGE_STORE, IFC_EDGE_OF_PC, .from = pc, .to = address.node, .detail = detail},
             step);
}

void ifc_store(const ifc_site *site, ifc_operand address, ifc_access access, ifc_node value, ifc_step step) {
  write(site, IFC_EDGE_STORE, address, access, value, step);
}

void ifc_transfer(const ifc_site *site, ifc_operand to, ifc_node from, ifc_access access, ifc_step step) {
  ifc_check_timing(site, from, IFC_TIMING_ADDRESS, 0);
  write(site, IFC_EDGE_TRANSFER, to, access, from, step);
}

void ifc_overwrite(const ifc_site *site, ifc_operand address, int64_t size) {
  ifc_span span = ifc_span_run(address.offset, size);
  if (address.version_edge && span.end < IFC_ENDLESS)
    site->graph->edges.items[address.version_edge].detail =
        ifc_add_access(site->graph, (ifc_access){.start = span.start, .end = span.end});
}

ifc_node ifc_flattened(const ifc_site *site, ifc_operand value) {
  if (!ifc_type_is_aggregate(site->subject->program, value.type))
    return value.node;
  return ifc_load(site, value.node, ifc_access_of_type(site->subject, value.type), IFC_NO_STEP);
}

ifc_node ifc_reach(const ifc_site *site, ifc_node pointer) {
  ifc_node reach = ifc_define(site, (ifc_edge){IFC_EDGE_COPY, .from = pointer}, IFC_NO_STEP);
  uint32_t access = ifc_add_access(site->graph, ifc_access_onwards(IFC_RANGE_MEMBER));
  ifc_emit(site, (ifc_edge){IFC_EDGE_LOAD, .from = reach, .to = reach, .detail = access}, IFC_NO_STEP);
  return reach;
}

const char *ifc_literal_format(const ifc_site *site, ifc_operand format) {
  if (!format.value)
    return NULL;
  const ifc_outline *outline = &site->subject->outlines[site->body];
  return ifc_format_text(site->subject->program,
                         &outline->body->values.items[ifc_original_value(outline, format.value)]);
}

void ifc_check(const ifc_site *site, ifc_node node, ifc_label bound, ifc_step step) {
  ifc_emit(site, (ifc_edge){IFC_EDGE_CHECK, .from = node, .detail = bound}, step);
}

void ifc_check_pc(const ifc_site *site, ifc_node pc, ifc_label bound, ifc_step step) {
  ifc_emit(site, (ifc_edge){IFC_EDGE_CHECK, IFC_EDGE_OF_PC, .from = pc, .detail = bound}, step);
}

void ifc_check_timing(const ifc_site *site, ifc_node node, enum ifc_timing_cause cause, uint32_t callee) {
  if (site->subject->options.constant_time)
    ifc_check(site, node, IFC_PUBLIC, (ifc_step){IFC_ROLE_TIMING, callee, cause});
}

void ifc_watch(const ifc_site *site, ifc_operand value, bool data_only, ifc_label bound, ifc_step step) {
  bool skips_bits = data_only && ifc_type_at(site->subject, value.type)->kind == IFC_TYPE_POINTER;
  ifc_emit(site,
           (ifc_edge){IFC_EDGE_WATCH, skips_bits ? IFC_EDGE_READS : 0, .from = ifc_flattened(site, value),
                      .detail = bound},
           step);
}

void ifc_note_hatch(const ifc_site *site, enum ifc_hatch_kind kind, uint32_t symbol, ifc_node value,
                    ifc_label kept) {
  if (site->subject->options.audit)
    ifc_watch(site, (ifc_operand){.node = value}, false, kept, (ifc_step){IFC_ROLE_HATCH, symbol, kind});
}
