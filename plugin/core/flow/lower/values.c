// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/values.h"

#include "flow/lower/call.h"
#include "flow/lower/declared.h"
#include "flow/lower/hubs.h"
#include "flow/program/format.h"

enum { HORIZON = 256 }; // of statements that are searched for a declaration

static bool is_named(const ifc_symbol *symbol) {
  return symbol->name && !(symbol->flags & IFC_SYMBOL_ARTIFICIAL);
}

// Nothing can be learnt from it, or done to it.
static bool is_inert(const ifc_subject *subject, const ifc_symbol *symbol) {
  return symbol->kind == IFC_SYMBOL_FUNCTION ||
         (symbol->kind == IFC_SYMBOL_STATIC && (symbol->flags & IFC_SYMBOL_READ_ONLY) &&
          !symbol->annotation && ifc_type_is_plain(&subject->declarations, symbol->type) &&
          !ifc_type_has_pointers(&subject->declarations, symbol->type));
}

static void mention(const ifc_site *site, uint32_t value, ifc_node node) {
  if (site->subject->options.secrecy)
    IFC_PUSH(site->graph->mentions, (ifc_mention){site->body, site->statement, value, node});
}

static void set_up(ifc_values *values, uint32_t number) {
  ifc_site site = values->site;
  site.flags = 0; // Later statements use the value too.
  const ifc_value *value = &values->body->values.items[number];
  const ifc_symbol *symbol = ifc_symbol_at(site.subject, value->symbol);
  ifc_value_state *state = &values->states[number];
  state->is_set = true;
  if (value->kind == IFC_VALUE_ADDRESS && !is_inert(site.subject, symbol)) {
    state->is_own_local = symbol->kind == IFC_SYMBOL_AUTOMATIC;
    state->node = state->is_own_local ? ifc_new_variable(&site, value->symbol)
                                      : ifc_static_variable(&site, value->symbol);
  } else if (value->kind == IFC_VALUE_INTEGER) {
    state->node = ifc_fixed_address(values, &site, number, value->type, false);
  } else if (value->kind == IFC_VALUE_VARARGS) {
    state->node = values->varargs;
  } else if (values->outline->definers[number]) { // It is defined later, in a loop.
    state->node = ifc_share_hub(&site, ifc_new_node(&site, 0), value->type, 0);
  } else if (value->kind == IFC_VALUE_COMPUTED && value->symbol) {
    ifc_declared declared = ifc_declared_variable(&site.subject->declarations, value->symbol);
    state->node = ifc_as_declared(&site, (ifc_operand){.type = value->type}, &declared).node;
  }
}

static ifc_operand version_for_statement(ifc_values *values, uint32_t object) {
  const ifc_value *start = &values->body->values.items[object];
  if (!values->states[object].is_set)
    set_up(values, object);
  bool is_variable = start->kind == IFC_VALUE_ADDRESS;
  ifc_node_row like = is_variable ? values->site.graph->nodes.items[values->states[object].node]
                                  : (ifc_node_row){.flags = IFC_NODE_OBJECT};
  ifc_operand address = ifc_next_version(&values->versions, &values->site, object, values->block, like);
  if (values->site.subject->options.dump)
    ifc_watch(&values->site, address, false, IFC_PUBLIC, (ifc_step){IFC_ROLE_DUMP, start->symbol, 0});
  address.is_own_local = true;
  return address;
}

// A value that a loop leaves behind tells when the loop was left.
static ifc_node with_pc_of_loop(const ifc_values *values, uint32_t number, ifc_node node) {
  uint32_t block = values->outline->blocks[values->outline->definers[number]];
  if (block == values->block || ifc_runs_within(values->survey, values->block, block))
    return node;
  return ifc_labelled_by(&values->site, node, values->pcs[block]);
}

// NOLINTNEXTLINE(misc-no-recursion): the survey keeps derivations short
ifc_operand ifc_operand_of(ifc_values *values, uint32_t number) {
  const ifc_value *value = &values->body->values.items[number];
  const ifc_value_state *state = &values->states[number];
  const ifc_value_facts *facts = &values->survey->values[number];
  ifc_operand operand = {0};
  if (!number)
    return operand;
  if (facts->object == number) {
    operand = version_for_statement(values, number);
  } else if (facts->object) {
    const ifc_statement *definer = ifc_definer(values->outline, number);
    const uint32_t *operands = ifc_operands(values->body, definer);
    ifc_operand base = ifc_operand_of(values, operands[0]);
    operand = ifc_derived(values, definer, base,
                          ifc_operand_of(values, definer->operand_count > 1 ? operands[1] : 0));
  } else if (value->kind == IFC_VALUE_STRING) {
    if (ifc_format_has(ifc_format_text(values->site.subject->program, value), 'm'))
      operand.node = values->errno_now; // Whoever prints it will read errno.
  } else if (state->is_errno) {
    operand.node = ifc_errno_address(&values->site);
  } else {
    if (!state->is_set)
      set_up(values, number);
    operand.node = facts->varies ? with_pc_of_loop(values, number, state->node) : state->node;
    operand.is_own_local = state->is_own_local;
  }
  operand.type = value->type;
  operand.value = number;
  operand.constant = values->constants.values[number];
  mention(&values->site, number, operand.node);
  return operand;
}

void ifc_note_assignment(const ifc_site *site, uint32_t symbol, ifc_operand value) {
  const ifc_declarations *all = &site->subject->declarations;
  const ifc_annotation *annotation = ifc_annotation_of(site->subject, symbol);
  if (annotation->flags & IFC_ANNOTATED_ASSERT)
    ifc_watch(site, value, true, ifc_or_public(ifc_own_label(all, symbol)),
              (ifc_step){IFC_ROLE_ASSERT, symbol, 0});
  if (annotation->declassify)
    ifc_note_hatch(site, IFC_HATCH_DECLASSIFY, symbol, value.node, ifc_released_label(all, symbol));
}

static ifc_operand into_variable(const ifc_site *site, uint32_t symbol, ifc_operand contents, bool assigned) {
  const ifc_annotation *annotation = ifc_annotation_of(site->subject, symbol);
  ifc_step step = {IFC_ROLE_ASSIGN, symbol, 0};
  ifc_declared declared = ifc_declared_variable(&site->subject->declarations, symbol);
  if (!assigned)
    return ifc_as_declared(site, contents, &declared);
  ifc_note_assignment(site, symbol, contents);
  if (annotation->declassify)
    contents = ifc_declassified(site, contents, symbol);
  ifc_check_promise(site, contents, &declared);
  if (!ifc_has_label(&declared)) {
    if (is_named(ifc_symbol_at(site->subject, symbol)))
      contents.node = ifc_define(site, (ifc_edge){IFC_EDGE_COPY, .from = contents.node}, step);
    return contents;
  }
  if (declared.value != IFC_UNSAID && !(annotation->flags & IFC_ANNOTATED_RELABEL))
    ifc_check_pc(site, site->pc, declared.value, step);
  return ifc_as_declared(site, ifc_admit(site, contents, &declared, step), &declared);
}

// GCC leaves `(char *)object + bytes` the type of the object's address.
static bool leads_inside(const ifc_values *values, uint32_t number) {
  const ifc_subject *subject = values->site.subject;
  const ifc_value *value = &values->body->values.items[number];
  const ifc_statement *definer = ifc_definer(values->outline, number);
  if (definer->operation != IFC_OP_OFFSET || value->symbol)
    return false;
  const ifc_value *distance = &values->body->values.items[ifc_operands(values->body, definer)[1]];
  int64_t size = ifc_type_at(subject, ifc_pointee_type(subject, value->type))->size / IFC_BYTE;
  int64_t step =
      distance->kind == IFC_VALUE_INTEGER ? ifc_as_offset(subject, distance->number) : definer->number;
  return size && (step % size || (!step && distance->kind != IFC_VALUE_INTEGER));
}

void ifc_set_value(ifc_values *values, uint32_t number, ifc_operand contents, bool assigned) {
  const ifc_site *site = &values->site;
  const ifc_value *value = &values->body->values.items[number];
  ifc_value_state *state = &values->states[number];
  if (!number)
    return;
  contents = ifc_as_type(site, contents, value->type);
  uint32_t type = leads_inside(values, number) ? 0 : value->type;
  contents.node = ifc_share_hub(site, contents.node, type, values->first_own);
  if (value->symbol)
    contents = into_variable(site, value->symbol, contents, assigned);
  contents.node = ifc_share_hub(site, contents.node, type, values->first_own);
  mention(site, number, contents.node);
  if (site->subject->options.dump && contents.node)
    ifc_watch(site, contents, false, IFC_PUBLIC, (ifc_step){IFC_ROLE_DUMP, value->symbol, 0});
  if (values->survey->values[number].object == number)
    ifc_start_versions(&values->versions, number, values->block,
                       contents.node ? contents.node : ifc_new_node(site, 0));
  if (state->is_set)
    ifc_copy(site, contents.node, state->node, IFC_NO_STEP);
  else
    *state = (ifc_value_state){contents.node, true, false, contents.is_own_local};
}

ifc_declared ifc_declared_at(const ifc_values *values, uint32_t address) {
  const ifc_declarations *all = &values->site.subject->declarations;
  for (unsigned depth = 0; depth < HORIZON; depth++) {
    const ifc_value *value = &values->body->values.items[address];
    const ifc_statement *definer = ifc_definer(values->outline, address);
    if (value->symbol)
      return ifc_declared_variable(all, value->symbol);
    if (!definer->operand_count || definer->operation == IFC_OP_CALL || definer->operation == IFC_OP_PHI)
      break;
    if (definer->operation == IFC_OP_MEMBER) {
      ifc_declared field = ifc_declared_field(all, definer->type, (uint32_t)definer->number, NULL);
      if (ifc_declares(&field))
        return field;
    }
    address = ifc_operands(values->body, definer)[0];
  }
  return ifc_undeclared();
}

ifc_declared ifc_destination(const ifc_values *values, uint32_t result) {
  const ifc_body *body = values->body;
  const ifc_subject *subject = values->site.subject;
  uint32_t first = values->site.statement;
  for (uint32_t number = first; result && number < body->statements.count && number - first < HORIZON;
       number++) {
    const ifc_symbol *variable = ifc_symbol_at(subject, body->values.items[result].symbol);
    if (variable->name || variable->annotation)
      break;
    const ifc_statement *use = &body->statements.items[number];
    const uint32_t *operands = ifc_operands(body, use);
    if (use->operation == IFC_OP_STORE && operands[1] == result)
      return ifc_declared_at(values, operands[0]);
    if (use->operation == IFC_OP_RETURN && operands[0] == result)
      return ifc_declared_result(&subject->declarations, body->function,
                                 ifc_symbol_at(subject, body->function)->type, IFC_UNSAID);
    for (uint32_t i = 0;
         i < use->operand_count && (use->operation == IFC_OP_COPY || use->operation == IFC_OP_PHI); i += 2)
      if (operands[i] == result)
        result = use->result;
  }
  uint32_t last = body->values.items[result].symbol;
  return last ? ifc_declared_variable(&subject->declarations, last) : ifc_undeclared();
}
