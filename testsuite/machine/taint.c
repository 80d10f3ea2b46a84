// SPDX-License-Identifier: GPL-3.0-or-later
// Tests the dataflow over machine code on routines that are written here, as no one compiler makes them all.
#include "machine/taint.h"

#include <stdio.h>

enum { SP = IFC_STACK_POINTER, KEY = IFC_FIRST_REGISTER, OPEN, FP, OUT, REGISTERS };
enum { AMPLE = 1 << 20, LABELS = 3 };

#define MOVE(to, from)                                                                                       \
  { IFC_DO_MOVE, 0, to, from, .number = 0 }
#define ADD(to, from, distance)                                                                              \
  { IFC_DO_ADD, 0, to, from, .number = (distance) }
#define COMPUTE(to, a, b)                                                                                    \
  { IFC_DO_COMPUTE, 0, to, a, b, .number = 0 }
#define SLOT(opcode, value, base, offset, bytes)                                                             \
  { opcode, IFC_ACCESS_SLOT, value, base, .size = (bytes), .number = (offset) }
#define SPILL(...) SLOT(IFC_DO_STORE, __VA_ARGS__)
#define RELOAD(...) SLOT(IFC_DO_LOAD, OUT, __VA_ARGS__)
#define JUST(opcode, label)                                                                                  \
  { IFC_DO_##opcode, .number = (label) }

static int failures;

// KEY is secret on entry. The last instruction jumps on OUT.
static void expect(const char *name, enum ifc_certainty wanted, uint64_t budget, const ifc_instruction *code,
                   uint32_t count) {
  ifc_routine routine = {.instruction_count = count, .label_count = LABELS, .register_count = REGISTERS};
  ifc_hint *hints = ifc_allocate(count, sizeof *hints);
  hints[0].given = (ifc_taint){IFC_SURELY_SECRET, 1};
  bool is_past_budget = false;
  ifc_taint *inputs = ifc_follow_taint((ifc_code){&routine, code}, hints, budget, &is_past_budget);
  bool passed = is_past_budget == (budget != AMPLE) && inputs[count - 1].certainty == wanted &&
                inputs[count - 1].seed == (wanted != IFC_NOT_SECRET);
  (void)printf("%s: %s\n", passed ? "PASS" : "FAIL", name);
  failures += !passed;
  ifc_release(inputs);
  ifc_release(hints);
}

#define EXPECT(name, wanted, budget, ...)                                                                    \
  do {                                                                                                       \
    const ifc_instruction code[] = {                                                                         \
        {IFC_DO_PARAMETER, .target = KEY}, __VA_ARGS__, {IFC_DO_BRANCH, .first = OUT}};                      \
    expect(name, IFC_##wanted##_SECRET, budget, code, sizeof code / sizeof *code);                           \
  } while (0)

static void test_slots(void) {
  EXPECT("a slot is found after a push", SURELY, AMPLE, SPILL(KEY, SP, 8, 8), ADD(SP, SP, -4),
         RELOAD(SP, 12, 8));
  EXPECT("its neighbour is not", NOT, AMPLE, SPILL(KEY, SP, 8, 8), ADD(SP, SP, -8), RELOAD(SP, 8, 8));
  EXPECT("half of a slot stays", SURELY, AMPLE, SPILL(KEY, SP, 0, 8), SPILL(OPEN, SP, 0, 4),
         RELOAD(SP, 0, 8));
  EXPECT("the other half is gone", NOT, AMPLE, SPILL(KEY, SP, 0, 8), SPILL(OPEN, SP, 0, 4), RELOAD(SP, 0, 4));
  EXPECT("a frame pointer outlasts a move of the stack", SURELY, AMPLE, MOVE(FP, SP), SPILL(KEY, SP, -8, 8),
         COMPUTE(SP, SP, OPEN), SPILL(OPEN, SP, -8, 8), RELOAD(FP, -8, 8));
  EXPECT("an offset may come in a register", SURELY, AMPLE, SPILL(KEY, SP, 5000, 8), ADD(FP, 0, 4096),
         {IFC_DO_ADD, 0, FP, SP, FP, .number = 0}, RELOAD(FP, 904, 8));
  EXPECT("an unknown slot may be any", MAYBE, AMPLE, SPILL(KEY, SP, 0, 8), RELOAD(OPEN, 64, 8));
  EXPECT("and so may one that is written", MAYBE, AMPLE, SPILL(KEY, OPEN, 0, 8), RELOAD(SP, 64, 8));
  EXPECT("a pointer that moves in a loop is unknown", MAYBE, AMPLE, SPILL(KEY, SP, 16, 8), MOVE(FP, SP),
         JUST(LABEL, 1), ADD(FP, FP, 8), JUST(GOTO, 1), RELOAD(FP, 0, 8));
}

static void test_control(void) {
  EXPECT("either way may have been taken", SURELY, AMPLE, MOVE(OUT, KEY), JUST(GOTO, 1), MOVE(OUT, OPEN),
         JUST(LABEL, 1));
  EXPECT("nothing passes a stop", NOT, AMPLE, JUST(GOTO, 1), MOVE(OUT, KEY), JUST(STOP, 0), JUST(LABEL, 1));
  EXPECT("a call may lead to an open label", SURELY, AMPLE, MOVE(OUT, KEY), JUST(CALL, 0), MOVE(OUT, OPEN),
         {IFC_DO_LABEL, IFC_LABEL_OPEN, .number = 1});
  EXPECT("but to no other", NOT, AMPLE, MOVE(OUT, KEY), JUST(CALL, 0), MOVE(OUT, OPEN), JUST(LABEL, 1));
  EXPECT("the shared register is never overwritten", MAYBE, AMPLE, MOVE(IFC_SHARED_REGISTER, KEY),
         MOVE(IFC_SHARED_REGISTER, OPEN), MOVE(OUT, IFC_SHARED_REGISTER));
}

static void test_budget(void) {
  for (uint64_t budget = 0; budget < 3 * (uint64_t)REGISTERS; budget += REGISTERS) {
    EXPECT("past the budget, a spill is not lost", MAYBE, budget, SPILL(KEY, SP, 0, 8), JUST(LABEL, 1),
           RELOAD(SP, 0, 8));
    EXPECT("nor is a register", SURELY, budget, JUST(LABEL, 1), MOVE(OUT, FP), MOVE(FP, KEY), JUST(GOTO, 1));
  }
}

int main(void) {
  test_slots();
  test_control();
  test_budget();
  return failures > 0;
}
