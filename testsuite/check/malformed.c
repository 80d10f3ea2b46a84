// SPDX-License-Identifier: GPL-3.0-or-later
// Breaks each promise of the IR in turn, and expects the reader to refuse the record for that cause.
#include "record/record.h"

#include <stdio.h>
#include <string.h>

// The rows of: struct node { struct node *next; }; void walk(struct node *p) { loop: p = p->next; goto loop;
// }
enum { NODE = 1, POINTER, FUNCTION };
enum { NEXT = 1, PARAMETER_ROW };
enum { WALK = 1, VARIABLE };
enum { GIVEN = 1, CURRENT, FIELD, LOADED };
enum { PHI = 1, MEMBER, LOAD };
enum { PHI_OPERANDS = 1, MEMBER_OPERAND = 5, LOAD_OPERAND, SUCCESSOR };

static ifc_program program;
static ifc_body *body;
static int failures;

static void build(void) {
  static const uint32_t lists[] = {GIVEN, 1, LOADED, 2, CURRENT, FIELD, 2};
  ifc_program_init(&program, 64);
  IFC_PUSH(program.types, (ifc_type){IFC_TYPE_STRUCT, .first_member = NEXT, .member_count = 1, .size = 64});
  IFC_PUSH(program.types, (ifc_type){IFC_TYPE_POINTER, .target = NODE, .size = 64});
  IFC_PUSH(program.types, (ifc_type){IFC_TYPE_FUNCTION, .first_member = PARAMETER_ROW, .member_count = 1});
  IFC_PUSH(program.members, (ifc_member){.type = POINTER, .size = 64});
  IFC_PUSH(program.members, (ifc_member){.type = POINTER});
  IFC_PUSH(program.symbols,
           (ifc_symbol){IFC_SYMBOL_FUNCTION, .name = ifc_name_of(&program.names, "walk"), .type = FUNCTION});
  IFC_PUSH(program.symbols,
           (ifc_symbol){IFC_SYMBOL_REGISTER, .type = POINTER, .owner = WALK, .parameter = 1});
  uint32_t index = ifc_program_add_body(&program, WALK);
  body = &program.bodies.items[index];
  IFC_PUSH(body->values, (ifc_value){IFC_VALUE_PARAMETER, POINTER, VARIABLE, 1});
  for (int value = CURRENT; value <= LOADED; value++)
    IFC_PUSH(body->values, (ifc_value){.type = POINTER});
  for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
    IFC_PUSH(body->lists, lists[i]);
  IFC_PUSH(body->statements, (ifc_statement){IFC_OP_PHI, 0, CURRENT, 0, PHI_OPERANDS, 4, .number = 0});
  IFC_PUSH(body->statements,
           (ifc_statement){IFC_OP_MEMBER, 0, FIELD, NODE, MEMBER_OPERAND, 1, .number = NEXT});
  IFC_PUSH(body->statements, (ifc_statement){IFC_OP_LOAD, 0, LOADED, POINTER, LOAD_OPERAND, 1, .number = 0});
  IFC_PUSH(body->blocks, (ifc_block){PHI, 0, SUCCESSOR, 1, false});
  IFC_PUSH(body->blocks, (ifc_block){PHI, 3, SUCCESSOR, 1, false});
}

static void nest(int depth) {
  for (uint32_t target = 0; depth--;)
    target = IFC_PUSH(program.types, (ifc_type){IFC_TYPE_ALIAS, .target = target});
}

// Ends the loop's block with a branch on a value. Further operands are integers, the last of them `last`.
static void branch(enum ifc_operator test, uint32_t count, int64_t last) {
  uint32_t first = IFC_PUSH(body->lists, LOADED);
  for (uint32_t i = 1; i < count; i++) {
    uint32_t value =
        IFC_PUSH(body->values, (ifc_value){IFC_VALUE_INTEGER, .number = i + 1 < count ? 0 : last});
    IFC_PUSH(body->lists, value);
  }
  IFC_PUSH(body->statements, (ifc_statement){IFC_OP_BRANCH, 0, 0, 0, first, count, .number = test});
  body->blocks.items[2].statement_count++;
}

// Gives the function a routine of one label, and returns the machine IR.
static ifc_machine *compile(void) {
  ifc_machine machine = {.state = IFC_MACHINE_COMPLETE};
  IFC_PUSH(machine.loci, (ifc_locus){0});
  IFC_PUSH(machine.loci, (ifc_locus){.function = WALK, .statement = MEMBER, .statement_count = 2});
  IFC_PUSH(machine.routines, (ifc_routine){0, WALK, 1, 1, IFC_FIRST_REGISTER});
  IFC_PUSH(machine.instructions, (ifc_instruction){IFC_DO_LABEL, .locus = 1, .number = 1});
  IFC_PUSH(machine.merged, WALK);
  IFC_PUSH(program.machines, machine);
  return program.machines.items;
}

// With a null cause, the record must be accepted, and must be written again as it was.
static void expect(const char *change, const char *cause) {
  ifc_bytes bytes = {0};
  ifc_bytes again = {0};
  ifc_record_write(&program, (ifc_origin){"", ""}, &bytes);
  ifc_program_free(&program);
  ifc_origin origin;
  const char *given =
      ifc_record_read(&(ifc_record_cursor){bytes.items, bytes.items + bytes.count}, &program, &origin);
  if (!given) {
    ifc_record_write(&program, origin, &again);
    ifc_program_free(&program);
  }
  bool passed = cause ? given && strstr(given, cause)
                      : again.count == bytes.count && !memcmp(again.items, bytes.items, bytes.count);
  (void)printf("%s: %s: %s\n", passed ? "PASS" : "FAIL", change, given ? given : "accepted");
  failures += !passed;
  IFC_FREE(bytes);
  IFC_FREE(again);
}

#define EXPECT(cause, change) (build(), (void)(change), expect(#change, cause))

static void break_machine_code(void) {
  EXPECT(NULL, compile());
  EXPECT("out of range", compile()->state = IFC_MACHINE_STATES);
  EXPECT("does not have", compile()->loci.items[1].statement_count = 3);
  EXPECT("does not have", compile()->loci.items[1].function = VARIABLE);
  EXPECT("does not have", compile()->loci.items[1].caller = 1);
  EXPECT("does not have", compile()->loci.items[1].continues = true);
  EXPECT("is no function", compile()->merged.items[0] = VARIABLE);
  EXPECT("impossible sizes", compile()->routines.items->instruction_count = 2);
  EXPECT("impossible sizes", compile()->routines.items->label_count = 2);
  EXPECT("impossible sizes", compile()->routines.items->register_count = IFC_MAX_REGISTERS + 1);
  EXPECT("to no routine", compile()->routines.count = 0);
  EXPECT("an instruction is", compile()->instructions.items->opcode = IFC_OPCODES);
  EXPECT("an instruction is", compile()->instructions.items->second = IFC_FIRST_REGISTER);
  EXPECT("an instruction is", compile()->instructions.items->access = 2);
  EXPECT("an instruction is", compile()->instructions.items->number = 2);
  EXPECT("an instruction is", compile()->instructions.items->number = 0);
}

int main(void) {
  break_machine_code();
  EXPECT(NULL, nest(1024));
  EXPECT(NULL, program.members.items[NEXT].offset = -(1LL << 56));
  EXPECT("nested more than", nest(1025));
  EXPECT("impossible size", program.pointer_size = 0);
  EXPECT("out of range", program.types.items[NODE].name = 2);
  EXPECT("out of range", program.types.items[NODE].annotation = 1);
  EXPECT("out of range", program.types.items[POINTER].target = FUNCTION + 1);
  EXPECT("out of range", program.types.items[FUNCTION].member_count = 2);
  EXPECT("out of range", program.symbols.items[WALK].position.file = 2);
  EXPECT("unknown kind", program.types.items[NODE].kind = IFC_TYPE_KINDS);
  EXPECT("impossible size", program.types.items[NODE].size = (1LL << 56) + 1);
  EXPECT("impossible offset", program.members.items[NEXT].offset = INT64_MIN);
  EXPECT("share a member", program.types.items[FUNCTION].first_member = NEXT);
  EXPECT("contains itself", program.members.items[NEXT].type = NODE);
  EXPECT("contains itself", program.types.items[POINTER].target = POINTER);
  EXPECT("contains itself", program.types.items[POINTER].target = FUNCTION);
  EXPECT("unknown kind", program.symbols.items[VARIABLE].kind = IFC_SYMBOL_KINDS);
  EXPECT("no function type", program.symbols.items[WALK].type = NODE);
  EXPECT("nested in itself", program.symbols.items[WALK].owner = WALK);
  EXPECT("owner is no function", program.symbols.items[WALK].owner = VARIABLE);
  EXPECT("has a body", body->function = VARIABLE);
  EXPECT("two bodies", ifc_program_add_body(&program, WALK));
  EXPECT("no entry", ifc_program_add_body(&program, 0));
  EXPECT("suit its kind", body->values.items[GIVEN].kind = IFC_VALUE_KINDS);
  EXPECT("suit its kind", body->values.items[GIVEN].kind = IFC_VALUE_ADDRESS);
  EXPECT("suit its kind", (body->values.items[GIVEN] = (ifc_value){IFC_VALUE_STRING, .number = 2}));
  EXPECT("unknown operation", body->statements.items[LOAD].operation = IFC_OPERATIONS);
  EXPECT("wrong operands", body->statements.items[LOAD].operand_count = 2);
  EXPECT("wrong operands", body->statements.items[PHI].operand_count = 3);
  EXPECT("wrong operands", body->lists.items[PHI_OPERANDS + 1] = 3);
  EXPECT("wrong operands", body->lists.items[LOAD_OPERAND] = LOADED + 1);
  EXPECT("suit its type", body->statements.items[MEMBER].number = PARAMETER_ROW);
  EXPECT("suit its type", body->statements.items[LOAD].operation = IFC_OP_CALL);
  EXPECT("no value of its own", body->statements.items[LOAD].result = FIELD);
  EXPECT("no value of its own", body->statements.items[LOAD].result = GIVEN);
  EXPECT("computed from itself", body->lists.items[MEMBER_OPERAND] = LOADED);
  EXPECT("successor", body->lists.items[SUCCESSOR] = 0);
  EXPECT("successor", body->lists.items[SUCCESSOR] = 3);
  EXPECT(NULL, branch(IFC_OPERATOR_SWITCH, 7, 0));
  EXPECT("for its test", branch(IFC_OPERATOR_SWITCH, 0, 0));
  EXPECT("for its test", branch(IFC_OPERATOR_SWITCH, 3, 0));
  EXPECT("for its test", branch(IFC_OPERATOR_SWITCH, 7, 1));
  EXPECT("for its test", branch(IFC_OPERATOR_SWITCH, 4, -1));
  EXPECT("for its test", (branch(IFC_OPERATOR_SWITCH, 4, 0), body->lists.items[SUCCESSOR + 2] = GIVEN));
  EXPECT("for its test", branch(IFC_OPERATOR_LESS, 2, 0));
  EXPECT("for its test", branch(IFC_OPERATOR_NEGATE, 1, 0));
  return failures > 0;
}
