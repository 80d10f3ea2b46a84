// SPDX-License-Identifier: GPL-3.0-or-later
#include "record/validate.h"

#include "record/rows.h"

#define MALFORMED(cause) "it is malformed: " cause

enum { MAX_NESTING = 1024, MAX_PARAMETERS = 65535, MAX_POINTER_SIZE = 128 };
enum { CASE_OPERANDS = 3 }; // the least value, the greatest, and the successor
static const int64_t max_bits = (int64_t)1 << 56;

// A graph on the nodes below `count`. Node 0 has no edges, and an edge to it leads nowhere.
typedef struct graph {
  uint32_t count;
  // Gives a node's edge of that number, or NO_MORE.
  uint32_t (*edge)(const struct graph *, uint32_t node, uint32_t number);
  const ifc_program *program;
  const ifc_body *body;
  const uint32_t *definitions; // for each value of the body, its statement
} graph;

static const uint32_t NO_MORE = UINT32_MAX;

// Whether the graph has no cycle, and no path of more than `limit` nodes.
static bool is_shallow(const graph *edges, uint32_t limit) {
  static const uint32_t open = UINT32_MAX;
  typedef struct visit {
    uint32_t node, edge, height;
  } visit;
  IFC_ARRAY(visit) stack = {0};
  uint32_t *heights = ifc_allocate(edges->count, sizeof *heights);
  bool shallow = true;
  for (uint32_t root = 1; root < edges->count && shallow; root++) {
    if (!heights[root])
      IFC_PUSH(stack, (visit){.node = root});
    while (stack.count && shallow) {
      visit *top = &stack.items[stack.count - 1];
      heights[top->node] = open;
      uint32_t next = edges->edge(edges, top->node, top->edge);
      if (next == NO_MORE) {
        shallow = top->height < limit;
        heights[top->node] = top->height + 1;
        stack.count--;
      } else if (next && !heights[next]) {
        IFC_PUSH(stack, (visit){.node = next});
      } else {
        shallow = heights[next] != open;
        top->height = heights[next] > top->height ? heights[next] : top->height;
        top->edge++;
      }
    }
  }
  ifc_release(heights);
  IFC_FREE(stack);
  return shallow;
}

static uint32_t part_of_type(const graph *edges, uint32_t node, uint32_t number) {
  const ifc_type *type = &edges->program->types.items[node];
  if (number < type->member_count)
    return edges->program->members.items[type->first_member + number].type;
  return number == type->member_count ? type->target : NO_MORE;
}

static uint32_t part_not_behind_pointer(const graph *edges, uint32_t node, uint32_t number) {
  bool pointer = edges->program->types.items[node].kind == IFC_TYPE_POINTER;
  return pointer ? NO_MORE : part_of_type(edges, node, number);
}

static uint32_t part_not_in_struct(const graph *edges, uint32_t node, uint32_t number) {
  return ifc_has_fields(&edges->program->types.items[node]) ? NO_MORE : part_of_type(edges, node, number);
}

static uint32_t owner_of_symbol(const graph *edges, uint32_t node, uint32_t number) {
  return number ? NO_MORE : edges->program->symbols.items[node].owner;
}

static uint32_t operand_outside_phi(const graph *edges, uint32_t node, uint32_t number) {
  const ifc_statement *statement = &edges->body->statements.items[edges->definitions[node]];
  if (statement->operation == IFC_OP_PHI || number >= statement->operand_count)
    return NO_MORE;
  return ifc_operands(edges->body, statement)[number];
}

static bool is_offset(int64_t bits) {
  return bits >= -max_bits && bits <= max_bits;
}

static bool is_size(int64_t bits) {
  return bits >= 0 && bits <= max_bits;
}

static const char *check_type(const ifc_program *program, const ifc_type *type, bool *taken) {
  if (type->kind >= IFC_TYPE_KINDS || !is_size(type->size))
    return MALFORMED("a type has an unknown kind or an impossible size");
  if (type->target && (type->kind < IFC_TYPE_POINTER || ifc_has_fields(type)))
    return MALFORMED("a type has a target that its kind does not have");
  if (type->member_count && !ifc_has_fields(type) && type->kind != IFC_TYPE_FUNCTION)
    return MALFORMED("a type has members that its kind does not have");
  if ((uint64_t)type->first_member + type->member_count > program->members.count ||
      (type->member_count && !type->first_member))
    return MALFORMED("a type's members are out of range");
  for (uint32_t i = type->first_member; i < type->first_member + type->member_count; i++) {
    if (taken[i])
      return MALFORMED("two types share a member");
    taken[i] = true;
  }
  return NULL;
}

static const char *check_types(const ifc_program *program) {
  const char *fault = NULL;
  bool *taken = ifc_allocate(program->members.count, sizeof *taken);
  for (uint32_t i = 1; i < program->types.count && !fault; i++)
    fault = check_type(program, &program->types.items[i], taken);
  ifc_release(taken);
  if (fault)
    return fault;
  for (uint32_t i = 1; i < program->members.count; i++)
    if (!is_offset(program->members.items[i].offset) || !is_size(program->members.items[i].size))
      return MALFORMED("a member has an impossible offset or size");
  graph contained = {.count = program->types.count, .edge = part_not_behind_pointer, .program = program};
  graph derived = {.count = program->types.count, .edge = part_not_in_struct, .program = program};
  if (!is_shallow(&contained, MAX_NESTING) || !is_shallow(&derived, MAX_NESTING))
    return "a type in it contains itself, or is nested more than 1024 deep";
  return NULL;
}

static const char *check_symbols(const ifc_program *program) {
  for (uint32_t i = 1; i < program->symbols.count; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    bool function = symbol->kind == IFC_SYMBOL_FUNCTION;
    if (symbol->kind >= IFC_SYMBOL_KINDS || symbol->parameter > MAX_PARAMETERS)
      return MALFORMED("a symbol has an unknown kind or an impossible position");
    if (function ? program->types.items[symbol->type].kind != IFC_TYPE_FUNCTION : symbol->body != 0)
      return MALFORMED("a function has no function type, or a variable has a body");
    if (symbol->owner && program->symbols.items[symbol->owner].kind != IFC_SYMBOL_FUNCTION)
      return MALFORMED("a symbol's owner is no function");
    if (symbol->link_name && !function && symbol->kind != IFC_SYMBOL_STATIC)
      return MALFORMED("a local variable has linkage");
  }
  graph owners = {.count = program->symbols.count, .edge = owner_of_symbol, .program = program};
  return is_shallow(&owners, MAX_NESTING) ? NULL : MALFORMED("a function is nested in itself, or too deeply");
}

static bool is_valid_value(const ifc_program *program, const ifc_value *value) {
  unsigned storage = program->symbols.items[value->symbol].kind;
  switch (value->kind) {
  case IFC_VALUE_COMPUTED:
    return storage == IFC_SYMBOL_REGISTER;
  case IFC_VALUE_PARAMETER:
    return storage <= IFC_SYMBOL_AUTOMATIC && value->number >= 0 && value->number <= MAX_PARAMETERS;
  case IFC_VALUE_STRING:
    return !value->symbol && value->number >= 0 && value->number <= program->names.texts.count;
  case IFC_VALUE_ADDRESS:
    return storage != IFC_SYMBOL_REGISTER;
  default:
    return value->kind < IFC_VALUE_KINDS && !value->symbol;
  }
}

static bool has_valid_operands(const ifc_body *body, const ifc_statement *statement) {
  static const struct {
    uint32_t fewest, most;
  } counts[IFC_OPERATIONS] = {
      [IFC_OP_COPY] = {1, 1},     [IFC_OP_COMPUTE] = {0, ~0U}, [IFC_OP_COMPARE] = {0, ~0U},
      [IFC_OP_DIVIDE] = {0, ~0U}, [IFC_OP_OFFSET] = {2, 2},    [IFC_OP_MEMBER] = {1, 1},
      [IFC_OP_ELEMENT] = {2, 2},  [IFC_OP_BITS] = {2, 2},      [IFC_OP_LOAD] = {1, 1},
      [IFC_OP_STORE] = {2, 2},    [IFC_OP_PHI] = {0, ~0U},     [IFC_OP_CALL] = {1, MAX_PARAMETERS},
      [IFC_OP_VA_ARG] = {1, 1},   [IFC_OP_RETURN] = {1, 1},    [IFC_OP_BRANCH] = {0, ~0U},
  };
  uint32_t count = statement->operand_count;
  bool phi = statement->operation == IFC_OP_PHI;
  if (count < counts[statement->operation].fewest || count > counts[statement->operation].most ||
      (phi && count % 2) || (statement->flags & IFC_STATEMENT_CHAIN && count < 2) ||
      (statement->flags & IFC_STATEMENT_TESTS_FAILURE && !count))
    return false;
  for (uint32_t i = 0; i < count; i++)
    if (ifc_operands(body, statement)[i] >= (phi && i % 2 ? body->blocks.count : body->values.count))
      return false;
  return true;
}

static bool suits_its_type(const ifc_program *program, const ifc_body *body, const ifc_statement *statement) {
  const ifc_type *type = ifc_type_resolved(program, statement->type);
  switch (statement->operation) {
  case IFC_OP_MEMBER:
    return ifc_has_fields(type) && statement->number >= type->first_member &&
           statement->number - type->first_member < type->member_count;
  case IFC_OP_ELEMENT:
    return type->kind == IFC_TYPE_ARRAY;
  case IFC_OP_CALL:
    return type->kind == IFC_TYPE_FUNCTION;
  case IFC_OP_BITS: {
    const ifc_value *width = &body->values.items[ifc_operands(body, statement)[1]];
    return width->kind == IFC_VALUE_INTEGER && is_size(width->number);
  }
  default:
    return true;
  }
}

static const char *check_statements(const ifc_program *program, const ifc_body *body, uint32_t *definitions) {
  for (uint32_t i = 1; i < body->statements.count; i++) {
    const ifc_statement *statement = &body->statements.items[i];
    uint32_t result = statement->result;
    if (statement->operation >= IFC_OPERATIONS || !has_valid_operands(body, statement))
      return MALFORMED("a statement has an unknown operation or the wrong operands");
    if (!is_offset(statement->number) || !suits_its_type(program, body, statement))
      return MALFORMED("a statement does not suit its type");
    if (!result)
      continue;
    if (result >= body->values.count || body->values.items[result].kind != IFC_VALUE_COMPUTED ||
        definitions[result])
      return MALFORMED("a statement's result is no value of its own");
    definitions[result] = i;
  }
  graph uses = {body->values.count, operand_outside_phi, program, body, definitions};
  return is_shallow(&uses, UINT32_MAX) ? NULL : MALFORMED("a value is computed from itself");
}

static bool is_valid_case(const ifc_body *body, const ifc_block *block, const uint32_t *operands) {
  for (int i = 0; i < CASE_OPERANDS; i++)
    if (body->values.items[operands[i]].kind != IFC_VALUE_INTEGER)
      return false;
  int64_t successor = body->values.items[operands[CASE_OPERANDS - 1]].number;
  return successor >= 0 && successor < block->successor_count;
}

// The operands are known to be values.
static bool suits_its_operator(const ifc_body *body, const ifc_block *block, const ifc_statement *statement) {
  bool is_branch = statement->operation == IFC_OP_BRANCH;
  bool has_operator =
      is_branch || statement->operation == IFC_OP_COMPUTE || statement->operation == IFC_OP_COMPARE;
  if (!has_operator || statement->number == IFC_OPERATOR_OTHER)
    return true;
  uint32_t count = statement->operand_count;
  if (statement->number != IFC_OPERATOR_SWITCH)
    return !is_branch ||
           (statement->number >= IFC_OPERATOR_EQUAL && statement->number <= IFC_OPERATOR_AT_MOST &&
            count == 2 && block->successor_count >= 2);
  bool valid = is_branch && count % CASE_OPERANDS == 1 && block->successor_count;
  for (uint32_t i = 1; valid && i < count; i += CASE_OPERANDS)
    valid = is_valid_case(body, block, ifc_operands(body, statement) + i);
  return valid;
}

static const char *check_operators(const ifc_body *body) {
  IFC_EACH (block, body->blocks)
    for (uint32_t i = 0; i < block->statement_count; i++)
      if (!suits_its_operator(body, block, &body->statements.items[block->first_statement + i]))
        return MALFORMED("a branch has the wrong operands or successors for its test");
  return NULL;
}

static const char *check_body(const ifc_program *program, const ifc_body *body) {
  if (body->blocks.count < 2)
    return MALFORMED("a body has no entry");
  for (uint32_t index = 1; index < body->blocks.count; index++) {
    const ifc_block *block = &body->blocks.items[index];
    for (uint32_t i = 0; i < block->successor_count; i++)
      if (!ifc_successors(body, block)[i] || ifc_successors(body, block)[i] >= body->blocks.count)
        return MALFORMED("a block's successor is out of range");
  }
  for (uint32_t i = 1; i < body->values.count; i++)
    if (!is_valid_value(program, &body->values.items[i]))
      return MALFORMED("a value does not suit its kind");
  uint32_t *definitions = ifc_allocate(body->values.count, sizeof *definitions);
  const char *fault = check_statements(program, body, definitions);
  ifc_release(definitions);
  return fault ? fault : check_operators(body);
}

const char *ifc_program_validate(const ifc_program *program) {
  if (!program->pointer_size || program->pointer_size > MAX_POINTER_SIZE)
    return MALFORMED("its pointers have an impossible size");
  const char *fault = check_types(program);
  if (!fault)
    fault = check_symbols(program);
  for (uint32_t i = 1; i < program->bodies.count && !fault; i++)
    fault = check_body(program, &program->bodies.items[i]);
  for (uint32_t i = 0; i < program->machines.count && !fault; i++)
    fault = ifc_machine_validate(program, &program->machines.items[i]);
  return fault;
}
