// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/constants.h"

#include <string.h>

enum { WIDEST = 64 };

typedef struct propagation {
  const ifc_subject *subject;
  const ifc_body *body;
  ifc_constants found;
  uint8_t *visited; // each block
} propagation;

bool ifc_comparison_holds(int64_t comparison, int64_t a, int64_t b) {
  switch (comparison) {
  case IFC_OPERATOR_EQUAL:
    return a == b;
  case IFC_OPERATOR_UNEQUAL:
    return a != b;
  case IFC_OPERATOR_LESS:
    return a < b;
  case IFC_OPERATOR_AT_LEAST:
    return a >= b;
  case IFC_OPERATOR_GREATER:
    return a > b;
  default:
    return a <= b;
  }
}

// The IR does not say which types are signed, so only a number that means the same either way survives a
// change.
static bool fits(const propagation *state, int64_t number, uint32_t value) {
  const ifc_type *type = ifc_type_at(state->subject, state->body->values.items[value].type);
  return (type->kind == IFC_TYPE_INTEGER || type->kind == IFC_TYPE_POINTER) && type->size > 0 &&
         number >= 0 && (type->size >= WIDEST || number < (int64_t)1 << (type->size - 1));
}

static ifc_constant evaluated(int64_t code, ifc_constant a, ifc_constant b) {
  ifc_constant result = {.kind = IFC_CONSTANT_INTEGER, .is_given = a.is_given | b.is_given};
  bool is_equality = code == IFC_OPERATOR_EQUAL || code == IFC_OPERATOR_UNEQUAL;
  if (is_equality && a.kind > IFC_CONSTANT_INTEGER && b.kind == IFC_CONSTANT_INTEGER && !b.number)
    a = (ifc_constant){.number = 1, .kind = IFC_CONSTANT_INTEGER};
  if (a.kind != IFC_CONSTANT_INTEGER || b.kind != IFC_CONSTANT_INTEGER || a.number < 0 ||
      (b.number < 0 && !is_equality))
    return (ifc_constant){0};
  bool is_known = true;
  if (code >= IFC_OPERATOR_EQUAL && code <= IFC_OPERATOR_AT_MOST)
    result.number = ifc_comparison_holds(code, a.number, b.number);
  else if (code == IFC_OPERATOR_AND)
    result.number = a.number & b.number;
  else if (code == IFC_OPERATOR_OR)
    result.number = a.number | b.number;
  else if (code == IFC_OPERATOR_ADD)
    is_known = !__builtin_add_overflow(a.number, b.number, &result.number);
  else if (code == IFC_OPERATOR_SUBTRACT)
    result.number = a.number - b.number;
  else
    is_known = code == IFC_OPERATOR_MULTIPLY && !__builtin_mul_overflow(a.number, b.number, &result.number);
  return is_known ? result : (ifc_constant){0};
}

static ifc_constant merged(const propagation *state, const ifc_statement *phi, uint32_t block) {
  const uint32_t *operands = ifc_operands(state->body, phi);
  ifc_constant result = {0};
  bool is_given = false;
  for (uint32_t i = 0; i + 1 < phi->operand_count; i += 2) {
    ifc_constant arriving = state->found.values[operands[i]];
    if (!state->visited[operands[i + 1]])
      return (ifc_constant){0};
    if (!ifc_may_pass(&state->found, operands[i + 1], block)) {
      is_given = true;
      continue;
    }
    if (!arriving.kind || (result.kind && (result.kind != arriving.kind || result.number != arriving.number)))
      return (ifc_constant){0};
    result = arriving;
  }
  result.is_given |= is_given;
  return result;
}

// A labelled variable gives its label whatever it holds.
static void set_value(propagation *state, uint32_t value, ifc_constant constant) {
  uint32_t symbol = state->body->values.items[value].symbol;
  if (!value || !constant.kind ||
      (constant.kind == IFC_CONSTANT_INTEGER && !fits(state, constant.number, value)))
    return;
  ifc_declared declared =
      symbol ? ifc_declared_variable(&state->subject->declarations, symbol) : ifc_undeclared();
  if (!ifc_has_label(&declared))
    state->found.values[value] = (ifc_constant){constant.number, constant.kind, constant.is_given, 0};
}

// The position of the successor that a branch takes, or -1.
static int64_t decide(const propagation *state, const ifc_statement *branch) {
  const uint32_t *operands = ifc_operands(state->body, branch);
  const ifc_constant *values = state->found.values;
  if (branch->number != IFC_OPERATOR_SWITCH) {
    ifc_constant holds = branch->operand_count == 2 && branch->number < IFC_OPERATOR_SWITCH
                             ? evaluated(branch->number, values[operands[0]], values[operands[1]])
                             : (ifc_constant){0};
    return holds.is_given ? !holds.number : -1;
  }
  ifc_constant index = branch->operand_count ? values[operands[0]] : (ifc_constant){0};
  if (index.kind != IFC_CONSTANT_INTEGER || !index.is_given)
    return -1;
  for (uint32_t i = 1; i + 2 < branch->operand_count; i += 3) {
    int64_t least = values[operands[i]].number;
    int64_t greatest = values[operands[i + 1]].number;
    if (least <= index.number && (index.number <= greatest || greatest < least)) // An unsigned one may wrap.
      return values[operands[i + 2]].number;
  }
  return 0;
}

static void run_block(propagation *state, uint32_t number) {
  const ifc_block *block = &state->body->blocks.items[number];
  const ifc_constant *values = state->found.values;
  for (uint32_t i = 0; i < block->statement_count; i++) {
    const ifc_statement *statement = &state->body->statements.items[block->first_statement + i];
    const uint32_t *operands = ifc_operands(state->body, statement);
    if (statement->operation == IFC_OP_COPY) {
      set_value(state, statement->result, values[operands[0]]);
    } else if (statement->operation <= IFC_OP_COMPARE && statement->number && statement->operand_count == 2) {
      set_value(state, statement->result,
                evaluated(statement->number, values[operands[0]], values[operands[1]]));
    } else if (statement->operation == IFC_OP_PHI) {
      set_value(state, statement->result, merged(state, statement, number));
    } else if (statement->operation == IFC_OP_BRANCH) {
      int64_t position = decide(state, statement);
      if (position >= 0 && position < block->successor_count)
        state->found.taken[number] = ifc_successors(state->body, block)[position];
    }
  }
}

// Returns false if a block turns out to run after it has been passed over, as a jump into a loop makes it.
static bool run_blocks(propagation *state, const ifc_outline *outline) {
  IFC_EACH (number, outline->order) {
    state->found.runs[*number] |= *number == IFC_ENTRY_BLOCK;
    if (state->found.runs[*number])
      run_block(state, *number);
    state->visited[*number] = true;
    const ifc_block *block = &state->body->blocks.items[*number];
    for (uint32_t i = 0; i < block->successor_count; i++) {
      uint32_t next = ifc_successors(state->body, block)[i];
      if (!ifc_may_pass(&state->found, *number, next))
        continue;
      if (state->visited[next] && !state->found.runs[next])
        return false;
      state->found.runs[next] = true;
    }
  }
  return true;
}

static void start(propagation *state, const ifc_specialisation *call) {
  for (uint32_t number = 1; number < state->body->values.count; number++) {
    const ifc_value *value = &state->body->values.items[number];
    const ifc_symbol *symbol = ifc_symbol_at(state->subject, value->symbol);
    ifc_constant *constant = &state->found.values[number];
    *constant = (ifc_constant){0};
    bool is_address =
        value->kind == IFC_VALUE_ADDRESS && !(symbol->flags & IFC_SYMBOL_WEAK); // That may be null.
    if (value->kind == IFC_VALUE_INTEGER)
      *constant = (ifc_constant){.number = value->number, .kind = IFC_CONSTANT_INTEGER};
    else if (is_address && symbol->kind == IFC_SYMBOL_FUNCTION)
      *constant = (ifc_constant){.number = value->symbol, .kind = IFC_CONSTANT_FUNCTION};
    else if (is_address || value->kind == IFC_VALUE_STRING)
      constant->kind = IFC_CONSTANT_NOT_NULL;
    for (unsigned i = 0; call && value->kind == IFC_VALUE_PARAMETER && i < IFC_MOST_CONSTANT_ARGUMENTS; i++)
      if (call->arguments[i].parameter == value->number)
        set_value(state, number, call->arguments[i]);
  }
}

ifc_constants ifc_propagate_constants(const ifc_subject *subject, const ifc_specialisation *call) {
  const ifc_outline *outline = &subject->outlines[call->body];
  uint32_t blocks = outline->body->blocks.count;
  propagation state = {subject,
                       outline->body,
                       {ifc_allocate(outline->body->values.count, sizeof(ifc_constant)),
                        ifc_allocate(blocks, 1), ifc_allocate(blocks, sizeof(uint32_t))},
                       ifc_allocate(blocks, 1)};
  start(&state, call);
  if (!outline->is_complete || !run_blocks(&state, outline)) {
    start(&state, NULL);
    memset(state.found.runs, true, blocks);
    memset(state.found.taken, 0, blocks * sizeof(uint32_t));
  }
  ifc_release(state.visited);
  return state.found;
}

void ifc_constants_free(ifc_constants *constants) {
  ifc_release(constants->values);
  ifc_release(constants->runs);
  ifc_release(constants->taken);
}
