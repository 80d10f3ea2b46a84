// SPDX-License-Identifier: GPL-3.0-or-later
// Address arithmetic: which kind of step a statement takes, from the types around it.
#include "flow/lower/declared.h"
#include "flow/lower/values.h"
#include "flow/program/layout.h"

enum { MOST_TERMS = 4 };

static const ifc_value *value_at(const ifc_values *values, uint32_t number) {
  return &values->body->values.items[number];
}

static ifc_operand moved(const ifc_site *site, ifc_operand base, ifc_shift shift, int64_t bits) {
  base.node = ifc_shifted(site, base.node, shift);
  base.offset = ifc_bits_add(base.offset, bits);
  return base;
}

static ifc_operand strided(const ifc_site *site, ifc_operand base, ifc_shift shift, ifc_node index) {
  base.node = ifc_shifted(site, base.node, shift);
  base.version_edge = 0;
  if (base.node)
    ifc_flow(site, index, base.node, IFC_NO_STEP);
  else
    base.node = ifc_bits_of(site, index, IFC_NO_STEP);
  return base;
}

static bool is_negated(const ifc_values *values, uint32_t value) {
  for (unsigned i = 0; i < MOST_TERMS; i++) {
    const ifc_statement *definer = ifc_definer(values->outline, ifc_original_value(values->outline, value));
    if (definer->operation != IFC_OP_COMPUTE || !definer->operand_count)
      break;
    const uint32_t *operands = ifc_operands(values->body, definer);
    if (definer->number == IFC_OPERATOR_NEGATE ||
        (definer->number == IFC_OPERATOR_MULTIPLY &&
         ifc_as_offset(values->site.subject, value_at(values, operands[definer->operand_count - 1])->number) <
             0))
      return true;
    value = operands[0];
  }
  return false;
}

// The signs of a header before a block: a struct, fresh memory, and a step back by that size somewhere. Two
// will do.
static bool steps_over_header(const ifc_values *values, const ifc_statement *statement, ifc_operand base,
                              int64_t bits) {
  const ifc_subject *subject = values->site.subject;
  uint32_t header = values->survey->values[base.value].used_as;
  header = header ? header : ifc_pointee_type(subject, base.type);
  bool is_fresh =
      ifc_definer(values->outline, ifc_original_value(values->outline, base.value))->operation == IFC_OP_CALL;
  bool is_stepped_over = ifc_map_get(&values->site.lowering->header_sizes, (uint64_t)bits);
  bool is_header = ifc_is_record(subject, header)
                       ? ifc_type_at(subject, header)->size <= bits && (is_fresh || is_stepped_over)
                       : is_fresh && is_stepped_over;
  return is_header && !ifc_is_same_record(subject, header, values->survey->values[statement->result].used_as);
}

static ifc_operand offset_by_constant(const ifc_values *values, const ifc_statement *statement,
                                      ifc_operand base, int64_t bits) {
  const ifc_site *site = &values->site;
  const ifc_value_facts *facts = &values->survey->values[statement->result];
  uint32_t before = ifc_pointee_type(site->subject, base.type);
  if (bits < 0 && facts->used_as && !ifc_is_same_record(site->subject, before, facts->used_as)) {
    ifc_shift shift = {IFC_SHIFT_CONTAINER, false, facts->used_as, bits};
    base = moved(site, base, shift, bits);
    base.node = ifc_either(site, base.node, ifc_shifted(site, site->graph->containers, shift));
    base.type = 0;
    return base;
  }
  if (bits < 0 && facts->used_as && ifc_map_get(&site->lowering->header_sizes, (uint64_t)-bits)) {
    base = moved(site, base, (ifc_shift){IFC_SHIFT_STEP, .bits = bits}, bits);
    base.node = ifc_either(site, base.node,
                           ifc_shifted(site, site->graph->containers,
                                       (ifc_shift){IFC_SHIFT_CONTAINER, false, facts->used_as, bits}));
    return base;
  }
  if (bits > 0 && value_at(values, ifc_operands(values->body, statement)[1])->kind == IFC_VALUE_INTEGER &&
      !ifc_type_has_labels(&site->subject->declarations, before) &&
      steps_over_header(values, statement, base, bits)) {
    if (ifc_map_get(&site->lowering->header_sizes, (uint64_t)bits)) {
      ifc_node *headers = ifc_map_at(&site->graph->headers, (uint64_t)bits);
      *headers = *headers ? *headers : ifc_new_node(site, IFC_NODE_GLOBAL);
      ifc_copy(site, base.node, *headers, IFC_NO_STEP);
    }
    base.type = 0;
    return moved(site, base, (ifc_shift){IFC_SHIFT_BLOCK, .bits = bits}, bits);
  }
  int64_t size = ifc_type_at(site->subject, before)->size;
  int64_t within = size ? bits % size : 0;
  if (bits != within &&
      ifc_type_has_labels(&site->subject->declarations, before)) { // Another element has them too.
    base =
        ifc_typed(site, moved(site, base, (ifc_shift){IFC_SHIFT_STEP, .bits = bits - within}, bits - within));
    site->graph->nodes.items[base.node].flags |= IFC_NODE_CONVERTED;
    bits = within;
  }
  return bits ? moved(site, base, (ifc_shift){IFC_SHIFT_STEP, !facts->is_passed_on, .bits = bits}, bits)
              : base;
}

static ifc_node fixed_address(const ifc_values *values, const ifc_statement *statement, uint32_t integer) {
  return ifc_fixed_address(values, &values->site, integer, value_at(values, statement->result)->type,
                           statement->flags & IFC_STATEMENT_TO_VOLATILE);
}

static ifc_operand offset(const ifc_values *values, const ifc_statement *statement, ifc_operand base,
                          ifc_operand distance) {
  const ifc_site *site = &values->site;
  if (!base.value ||
      (base.constant.kind == IFC_CONSTANT_INTEGER && !base.node)) // as in `(char *)0 + address`
    return (ifc_operand){.node = ifc_either(site, ifc_inside(site, distance.node),
                                            fixed_address(values, statement, distance.value))};
  if (distance.constant.kind == IFC_CONSTANT_INTEGER) {
    int64_t bytes = ifc_as_offset(site->subject, distance.constant.number);
    base = offset_by_constant(values, statement, base, ifc_bits_multiply(bytes, IFC_BYTE));
    base.node = ifc_labelled_by(site, base.node, distance.node);
    return base;
  }
  ifc_shift shift = {IFC_SHIFT_STRIDE,
                     .bits = ifc_bits_multiply(statement->number > 0 ? statement->number : 1, IFC_BYTE)};
  uint32_t container = shift.bits == IFC_BYTE ? values->survey->values[statement->result].used_as : 0;
  uint32_t before = ifc_pointee_type(site->subject, base.type);
  // Bytes that are taken from a struct's address lead out of it, even if the result is never given a type
  // here.
  container =
      !container && shift.bits == IFC_BYTE && ifc_is_record(site->subject, before) ? before : container;
  bool may_be_end =
      ifc_definer(values->outline, ifc_original_value(values->outline, base.value))->operation ==
      IFC_OP_OFFSET;
  if ((container || may_be_end) && is_negated(values, distance.value))
    shift = (ifc_shift){IFC_SHIFT_STRIDE_BACK, false, container, shift.bits};
  if (shift.bits == IFC_BYTE)
    base.node = ifc_as_bytes(site, base, before);
  return strided(site, base, shift, distance.node);
}

static ifc_operand element(const ifc_values *values, const ifc_statement *statement, ifc_operand base,
                           ifc_operand index) {
  const ifc_site *site = &values->site;
  int64_t size = ifc_type_at(site->subject, ifc_type_at(site->subject, statement->type)->target)->size;
  if (!size || index.constant.kind != IFC_CONSTANT_INTEGER)
    return strided(site, base, (ifc_shift){IFC_SHIFT_STRIDE, .bits = size ? size : IFC_BYTE}, index.node);
  int64_t bits = ifc_bits_multiply(ifc_as_offset(site->subject, index.constant.number), size);
  if (bits)
    base = moved(
        site, base,
        (ifc_shift){IFC_SHIFT_STEP, !values->survey->values[statement->result].is_passed_on, .bits = bits},
        bits);
  base.node = ifc_labelled_by(site, base.node, index.node);
  return base;
}

static ifc_operand member(const ifc_values *values, const ifc_statement *statement, ifc_operand base) {
  const ifc_site *site = &values->site;
  int64_t start = site->subject->program->members.items[statement->number].offset;
  if (start < 0)
    return strided(site, base, (ifc_shift){IFC_SHIFT_STRIDE, .bits = IFC_BYTE}, 0);
  bool stays_inside = !values->survey->values[statement->result].is_passed_on;
  return moved(site, base, (ifc_shift){IFC_SHIFT_MEMBER, stays_inside, statement->type, statement->number},
               start);
}

ifc_operand ifc_derived(const ifc_values *values, const ifc_statement *statement, ifc_operand base,
                        ifc_operand distance) {
  const ifc_site *site = &values->site;
  uint32_t type = value_at(values, statement->result)->type;
  if (statement->operation == IFC_OP_COPY) {
    bool is_integer = !ifc_pointee_type(site->subject, base.type);
    ifc_node fixed = is_integer ? fixed_address(values, statement, base.value) : 0;
    base = ifc_as_type(site, base, type);
    base.node = ifc_either(site, base.node, fixed);
    return base;
  }
  if (statement->operation == IFC_OP_OFFSET)
    return ifc_as_type(site, offset(values, statement, base, distance), type);
  if (statement->operation == IFC_OP_BITS) {
    base = moved(site, base, (ifc_shift){IFC_SHIFT_STEP, true, .bits = statement->number}, statement->number);
  } else {
    base.node = ifc_converted(site, base, statement->type);
    base = statement->operation == IFC_OP_MEMBER ? member(values, statement, base)
                                                 : element(values, statement, base, distance);
  }
  base.type = type;
  return base;
}
