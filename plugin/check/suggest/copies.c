// SPDX-License-Identifier: GPL-3.0-or-later
// Callees are read before their callers, so that a call can use a summary and callers do not mix.
#include "copies.h"

#include "modelled.h"
#include "summaries.h"

enum { MOST_STEPS = 32 };

typedef struct reader {
  ifc_copies *copies;
  ifc_holders *holders;
  const ifc_program *program;
  ifc_policy *models;
  ifc_summary *summaries; // by symbol

  const ifc_body *body;
  uint32_t *definers;    // by value
  uint32_t *temporaries; // by value
  ifc_map states;
} reader;

void ifc_add_copy(ifc_copies *copies, uint32_t from, uint32_t to, ifc_copy_kind kind) {
  if (from && to && from != to)
    IFC_PUSH(copies->all, (ifc_copy){from, to, kind});
}

// Integers count because text is also copied a character at a time.
static uint32_t if_carrier(const reader *read, uint32_t holder) {
  ifc_holder *row = &read->holders->all.items[holder];
  uint16_t kind = ifc_innermost_type(read->program, row->type)->kind;
  row->is_used = true;
  return kind == IFC_TYPE_INTEGER || kind == IFC_TYPE_VOID ? holder : 0;
}

static bool is_named(const reader *read, const ifc_value *value) {
  return read->holders->all.items[value->symbol].kind != IFC_HOLDER_TEMPORARY;
}

static bool keeps_holder(const ifc_statement *statement) {
  return statement->operand_count &&
         (statement->operation == IFC_OP_COPY ||
          (statement->operation >= IFC_OP_OFFSET && statement->operation <= IFC_OP_LOAD));
}

// The holder that a value was read from. With `to_memory`, local pointers are followed to what they lead
// into.
static uint32_t holder_of(reader *read, uint32_t value, bool to_memory) {
  uint32_t named = 0;
  for (int step = 0; value && step < MOST_STEPS; step++) {
    const ifc_value *row = &read->body->values.items[value];
    const ifc_statement *definer = &read->body->statements.items[read->definers[value]];
    if (row->kind == IFC_VALUE_ADDRESS || row->kind == IFC_VALUE_PARAMETER)
      return if_carrier(read, row->symbol);
    if (row->kind != IFC_VALUE_COMPUTED)
      break;
    named = is_named(read, row) ? if_carrier(read, row->symbol) : named;
    if (is_named(read, row) && !to_memory)
      break;
    if (definer->operation == IFC_OP_MEMBER)
      return if_carrier(read, ifc_field_holder(read->holders, definer->type, (uint32_t)definer->number));
    if (keeps_holder(definer) || (to_memory && definer->operation == IFC_OP_PHI && definer->operand_count)) {
      value = ifc_operands(read->body, definer)[0];
    } else if (named || (definer->operation != IFC_OP_CALL && definer->operation != IFC_OP_PHI)) {
      break;
    } else {
      if (!read->temporaries[value])
        read->temporaries[value] = ifc_new_temporary(read->holders);
      return read->temporaries[value];
    }
  }
  return named;
}

static void apply_summary(const reader *read, const ifc_call *call, uint32_t inner, uint32_t outer) {
  ifc_summary sources = outer ? read->summaries[inner] : 0;
  read->holders->all.items[outer].is_input |= (sources & IFC_FROM_INPUT) != 0;
  for (uint32_t i = 0; i < call->count; i++)
    if (sources & ifc_from_parameter(i + 1))
      ifc_add_copy(read->copies, read->copies->arguments.items[call->first + i].holder, outer,
                   IFC_COPY_WITHIN);
}

static void enter(const reader *read, const ifc_call *call, uint32_t result) {
  apply_summary(read, call, call->callee, result);
  for (uint32_t i = 0; i < call->count; i++) {
    ifc_argument argument = read->copies->arguments.items[call->first + i];
    uint32_t parameter = ifc_map_get(&read->holders->parameters, ifc_pair(call->callee, i + 1));
    ifc_add_copy(read->copies, argument.holder, parameter, IFC_COPY_ENTERS);
    if (read->summaries[parameter])
      ifc_add_copy(read->copies, parameter, argument.memory, IFC_COPY_LEAVES);
    apply_summary(read, call, parameter, argument.memory);
  }
}

static void read_call(reader *read, const ifc_statement *statement, uint32_t callee) {
  ifc_copies *copies = read->copies;
  ifc_call call = {callee, copies->arguments.count, statement->operand_count - 1, statement->position};
  for (uint32_t i = 1; i < statement->operand_count; i++) {
    uint32_t value = ifc_operands(read->body, statement)[i];
    const ifc_value *row = &read->body->values.items[value];
    IFC_PUSH(copies->arguments, (ifc_argument){holder_of(read, value, false), holder_of(read, value, true),
                                               row->kind == IFC_VALUE_INTEGER ? row->number : 0});
  }
  IFC_PUSH(copies->calls, call);
  uint32_t result = holder_of(read, statement->result, false);
  ifc_add_copy(copies, if_carrier(read, callee), result, IFC_COPY_LEAVES);
  const ifc_symbol *symbol = &read->program->symbols.items[callee];
  const ifc_model *model = ifc_policy_model(read->models, ifc_name_text(&read->program->names, symbol->name),
                                            symbol->flags & IFC_SYMBOL_SYSTEM);
  if (model)
    ifc_add_modelled_copies(copies, model, &call, result, &read->states);
  else if (symbol->body)
    enter(read, &call, result);
}

static void read_statement(reader *read, const ifc_statement *statement) {
  const uint32_t *operands = ifc_operands(read->body, statement);
  uint32_t callee = ifc_named_callee(read->program, read->body, statement);
  uint32_t from = 0;
  uint32_t to = 0;
  if (callee) {
    read_call(read, statement, callee);
  } else if (statement->operation == IFC_OP_PHI) {
    to = holder_of(read, statement->result, false);
    for (uint32_t i = 0; i < statement->operand_count; i += 2)
      ifc_add_copy(read->copies, holder_of(read, operands[i], false), to, IFC_COPY_WITHIN);
  } else if (statement->operation == IFC_OP_STORE) {
    from = holder_of(read, operands[1], false);
    to = holder_of(read, operands[0], true);
  } else if (statement->operation == IFC_OP_RETURN && statement->operand_count) {
    from = holder_of(read, operands[0], false);
    to = if_carrier(read, read->body->function);
  } else if (keeps_holder(statement)) {
    from =
        statement->operation == IFC_OP_MEMBER
            ? if_carrier(read, ifc_field_holder(read->holders, statement->type, (uint32_t)statement->number))
            : holder_of(read, operands[0], false);
    to = holder_of(read, statement->result, false);
  }
  ifc_add_copy(read->copies, from, to, IFC_COPY_WITHIN);
}

static void read_body(reader *read, const ifc_body *body) {
  uint32_t first_copy = read->copies->all.count;
  read->body = body;
  read->definers = ifc_allocate(body->values.count, sizeof(uint32_t));
  read->temporaries = ifc_allocate(body->values.count, sizeof(uint32_t));
  for (uint32_t i = 1; i < body->statements.count; i++)
    read->definers[body->statements.items[i].result] = i;
  for (uint32_t i = 1; i < body->statements.count; i++)
    read_statement(read, &body->statements.items[i]);
  ifc_summarise(read->copies, first_copy, read->summaries);
  ifc_release(read->definers);
  ifc_release(read->temporaries);
  ifc_map_free(&read->states);
}

static ifc_indices callees_first(const ifc_program *program) {
  ifc_arcs arcs = {0};
  for (uint32_t i = 1; i < program->bodies.count; i++) {
    const ifc_body *body = &program->bodies.items[i];
    IFC_EACH (statement, body->statements) {
      uint32_t callee = program->symbols.items[ifc_named_callee(program, body, statement)].body;
      if (callee)
        IFC_PUSH(arcs, (ifc_arc){i, callee});
    }
  }
  ifc_digraph calls = ifc_digraph_of(&arcs, program->bodies.count);
  uint8_t *seen = ifc_allocate(program->bodies.count, 1);
  ifc_indices order = {0};
  for (uint32_t i = 1; i < program->bodies.count; i++)
    ifc_digraph_postorder(&calls, i, seen, &order);
  ifc_release(seen);
  ifc_digraph_free(&calls);
  IFC_FREE(arcs);
  return order;
}

static ifc_digraph index_of(const ifc_copies *copies, bool by_target) {
  ifc_arcs arcs = {0};
  for (uint32_t i = 0; i < copies->all.count; i++)
    IFC_PUSH(arcs, (ifc_arc){by_target ? copies->all.items[i].to : copies->all.items[i].from, i});
  ifc_digraph index = ifc_digraph_of(&arcs, copies->holders->all.count);
  IFC_FREE(arcs);
  return index;
}

ifc_copies ifc_find_copies(ifc_holders *holders, ifc_policy *models) {
  const ifc_program *program = holders->program;
  ifc_copies copies = {.holders = holders};
  reader read = {.copies = &copies,
                 .holders = holders,
                 .program = program,
                 .models = models,
                 .summaries = ifc_allocate(program->symbols.count, sizeof(ifc_summary))};
  ifc_indices order = callees_first(program);
  for (uint32_t i = 0; i < order.count; i++)
    read_body(&read, &program->bodies.items[order.items[i]]);
  IFC_FREE(order);
  ifc_release(read.summaries);
  copies.into = index_of(&copies, true);
  copies.out_of = index_of(&copies, false);
  return copies;
}

void ifc_copies_free(ifc_copies *copies) {
  IFC_FREE(copies->all);
  IFC_FREE(copies->calls);
  IFC_FREE(copies->arguments);
  ifc_digraph_free(&copies->into);
  ifc_digraph_free(&copies->out_of);
}
