// SPDX-License-Identifier: GPL-3.0-or-later
// The analysis on small programs in the flow IR, without GCC. Each shape is built twice: once it leaks, and
// once it differs in one detail and does not.
#include "flow/analyze.h"

#include <stdio.h>

typedef struct builder {
  ifc_program program;
  uint32_t body, line;
  uint32_t integer, pointer, pair; // types
  uint32_t secret, shown;          // symbols
} builder;

static ifc_body *body_of(const builder *code) {
  return &code->program.bodies.items[code->body];
}

static ifc_name name(builder *code, const char *text) {
  return ifc_name_of(&code->program.names, text);
}

static uint32_t value(builder *code, uint32_t kind, uint32_t type, uint32_t symbol, int64_t number) {
  return IFC_PUSH(body_of(code)->values, (ifc_value){kind, type, symbol, number});
}

static uint32_t address(builder *code, uint32_t symbol) {
  return value(code, IFC_VALUE_ADDRESS, code->pointer, symbol, 0);
}

// Adds a statement with one or two operands to the last block, on a line of its own.
static uint32_t add(builder *code, ifc_statement statement, uint32_t result_type, uint32_t first,
                    uint32_t second) {
  ifc_body *body = body_of(code);
  statement.result = result_type ? value(code, IFC_VALUE_COMPUTED, result_type, 0, 0) : 0;
  statement.position = (ifc_position){name(code, "made.c"), ++code->line, 1, 0};
  statement.first_operand = IFC_PUSH(body->lists, first);
  statement.operand_count = second ? 2 : 1;
  if (second)
    IFC_PUSH(body->lists, second);
  IFC_PUSH(body->statements, statement);
  body->blocks.items[body->blocks.count - 1].statement_count++;
  return statement.result;
}

static uint32_t load(builder *code, uint32_t type, uint32_t from) {
  return add(code, (ifc_statement){.operation = IFC_OP_LOAD, .type = type}, type, from, 0);
}

static void store(builder *code, uint32_t type, uint32_t to, uint32_t stored) {
  add(code, (ifc_statement){.operation = IFC_OP_STORE, .type = type}, 0, to, stored);
}

static uint32_t member(builder *code, uint32_t pair, uint32_t index) {
  uint32_t row = code->program.types.items[code->pair].first_member + index;
  return add(code, (ifc_statement){.operation = IFC_OP_MEMBER, .type = code->pair, .number = row},
             code->pointer, pair, 0);
}

// Begins a block that goes on to the next `successors` blocks.
static void block(builder *code, uint32_t successors) {
  ifc_body *body = body_of(code);
  uint32_t number =
      IFC_PUSH(body->blocks, (ifc_block){body->statements.count, 0, body->lists.count, successors, false});
  for (uint32_t i = 1; i <= successors; i++)
    IFC_PUSH(body->lists, number + i);
}

static uint32_t symbol(builder *code, const char *text, uint16_t kind, uint16_t flags, uint32_t type) {
  uint32_t owner = kind == IFC_SYMBOL_AUTOMATIC ? body_of(code)->function : 0;
  return IFC_PUSH(code->program.symbols, (ifc_symbol){kind, flags | IFC_SYMBOL_DEFINED, name(code, text),
                                                      .type = type, .owner = owner});
}

static uint32_t local(builder *code, uint32_t type) {
  return address(code, symbol(code, "local", IFC_SYMBOL_AUTOMATIC, 0, type));
}

// Begins a function from int to int.
static uint32_t function(builder *code, const char *text, uint16_t flags, uint32_t successors) {
  uint32_t parameter = IFC_PUSH(code->program.members, (ifc_member){name(code, "n"), .type = code->integer});
  uint32_t type = IFC_PUSH(code->program.types, (ifc_type){IFC_TYPE_FUNCTION, .target = code->integer,
                                                           .first_member = parameter, .member_count = 1});
  uint32_t made = symbol(code, text, IFC_SYMBOL_FUNCTION, flags, type);
  code->body = ifc_program_add_body(&code->program, made);
  block(code, successors);
  return made;
}

static uint32_t call(builder *code, uint32_t callee, uint32_t argument) {
  return add(code,
             (ifc_statement){.operation = IFC_OP_CALL, .type = code->program.symbols.items[callee].type},
             code->integer, address(code, callee), argument);
}

static uint32_t the_secret(builder *code) {
  return load(code, code->integer, address(code, code->secret));
}

static uint32_t one(builder *code) {
  return value(code, IFC_VALUE_INTEGER, code->integer, 0, 1);
}

// Returns the line on which it does so.
static uint32_t show(builder *code, uint32_t shown) {
  store(code, code->integer, address(code, code->shown), shown);
  return code->line;
}

static void begin(builder *code) {
  ifc_program *program = &code->program;
  ifc_program_init(program, 64);
  code->integer = IFC_PUSH(program->types, (ifc_type){IFC_TYPE_INTEGER, .size = 32});
  code->pointer = IFC_PUSH(program->types, (ifc_type){IFC_TYPE_POINTER, .target = code->integer, .size = 64});
  uint32_t first = IFC_PUSH(program->members, (ifc_member){name(code, "first"), code->integer, .size = 32});
  IFC_PUSH(program->members, (ifc_member){name(code, "second"), code->integer, .offset = 32, .size = 32});
  code->pair = IFC_PUSH(program->types, (ifc_type){IFC_TYPE_STRUCT, .name = name(code, "pair"),
                                                   .first_member = first, .member_count = 2, .size = 64});
  code->secret = symbol(code, "secret", IFC_SYMBOL_STATIC, IFC_SYMBOL_EXPORTED, code->integer);
  code->shown = symbol(code, "shown", IFC_SYMBOL_STATIC, IFC_SYMBOL_EXPORTED, code->integer);
  program->symbols.items[code->secret].annotation =
      IFC_PUSH(program->annotations, (ifc_annotation){.label = name(code, "alice")});
}

static uint32_t fields_stay_apart(builder *code, bool leaks) {
  function(code, "run", IFC_SYMBOL_EXPORTED, 0);
  uint32_t pair = local(code, code->pair);
  uint32_t secret = the_secret(code);
  store(code, code->integer, member(code, pair, 0), secret);
  return show(code, load(code, code->integer, member(code, pair, !leaks)));
}

static uint32_t writes_reach_aliases(builder *code, bool leaks) {
  function(code, "run", IFC_SYMBOL_EXPORTED, 0);
  uint32_t written = local(code, code->integer);
  uint32_t other = local(code, code->integer);
  uint32_t alias = local(code, code->pointer);
  store(code, code->pointer, alias, written);
  uint32_t secret = the_secret(code);
  store(code, code->integer, load(code, code->pointer, alias), secret);
  return show(code, load(code, code->integer, leaks ? written : other));
}

static uint32_t calls_match_returns(builder *code, bool leaks) {
  uint32_t identity = function(code, "identity", 0, 0);
  add(code, (ifc_statement){.operation = IFC_OP_RETURN}, 0,
      value(code, IFC_VALUE_PARAMETER, code->integer, 0, 1), 0);
  function(code, "run", IFC_SYMBOL_EXPORTED, 0);
  uint32_t of_secret = call(code, identity, the_secret(code));
  uint32_t of_public = call(code, identity, value(code, IFC_VALUE_PARAMETER, code->integer, 0, 1));
  return show(code, leaks ? of_secret : of_public);
}

static uint32_t reads_follow_writes(builder *code, bool leaks) {
  function(code, "run", IFC_SYMBOL_EXPORTED, 0);
  uint32_t cell = local(code, code->integer);
  uint32_t secret = the_secret(code);
  store(code, code->integer, cell, leaks ? one(code) : secret);
  store(code, code->integer, cell, leaks ? secret : one(code));
  return show(code, load(code, code->integer, cell));
}

static uint32_t pc_ends_where_branches_meet(builder *code, bool leaks) {
  function(code, "run", IFC_SYMBOL_EXPORTED, 2);
  add(code, (ifc_statement){.operation = IFC_OP_BRANCH}, 0, the_secret(code), 0);
  block(code, 1);
  uint32_t line = leaks ? show(code, one(code)) : 0;
  block(code, 0);
  show(code, one(code));
  return line;
}

typedef struct shape {
  const char *name;
  uint32_t (*build)(builder *code, bool leaks); // gives the line of the leak
  ifc_rule rule;
} shape;

static bool is_judged_right(const shape *tried, bool leaks) {
  builder code = {0};
  begin(&code);
  uint32_t line = tried->build(&code, leaks);
  ifc_policy *policy = ifc_policy_new();
  ifc_report report = {0};
  bool is_right = ifc_policy_finish(policy) && ifc_policy_apply(policy, &code.program);
  ifc_analyze(&code.program, policy, &(ifc_options){0}, &report);
  is_right &= report.findings.count == leaks;
  IFC_EACH (finding, report.findings)
    is_right &= finding->rule == tried->rule && finding->position.line == line;
  ifc_report_free(&report);
  ifc_policy_free(policy);
  ifc_program_free(&code.program);
  return is_right;
}

int main(void) {
  static const shape shapes[] = {
      {"fields stay apart", fields_stay_apart, IFC_RULE_EXPLICIT},
      {"writes reach aliases", writes_reach_aliases, IFC_RULE_EXPLICIT},
      {"calls match returns", calls_match_returns, IFC_RULE_EXPLICIT},
      {"reads follow writes", reads_follow_writes, IFC_RULE_EXPLICIT},
      {"pc ends where branches meet", pc_ends_where_branches_meet, IFC_RULE_IMPLICIT}};
  int status = 0;
  for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
    for (int leaks = 0; leaks < 2; leaks++) {
      bool is_right = is_judged_right(&shapes[i], leaks);
      printf("%s: %s, %s\n", is_right ? "PASS" : "FAIL", shapes[i].name, leaks ? "leaking" : "safe");
      status |= !is_right;
    }
  return status;
}
