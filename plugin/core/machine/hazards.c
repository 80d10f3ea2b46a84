// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/hazards.h"

#include "machine/helpers.h"

enum { BUDGET = 1 << 24 }; // of taints for one routine

typedef struct finder {
  ifc_seeding seeding;
  const ifc_machine *machine;
  ifc_map made_up; // the routines that may have parameters of the compiler's making: by name, from 1
  bool is_past_budget;
  bool *waits; // by routine
  ifc_hazards *by_routine;
} finder;

// The check of the source has judged the program's own branches and divisions. So a value that may not be
// secret counts only where the compiler may have added one.
static bool is_hazard(const ifc_hints *hints, ifc_taint taint, uint32_t traits, uint32_t own_trait) {
  bool is_own = traits & own_trait;
  bool is_public = traits & IFC_LOCUS_IN_SOURCE && !(traits & IFC_LOCUS_HANDLES_SECRET);
  if (traits & IFC_LOCUS_UNCHECKED)
    return false;
  if (taint.certainty == IFC_SURELY_SECRET && !ifc_follows_release(hints, traits))
    return true;
  if (taint.certainty == IFC_ALSO_PUBLIC)
    return !is_own && traits & IFC_LOCUS_HANDLES_SECRET;
  // The arms of `?:` may share the position of its test.
  bool may_be_added = taint.certainty == IFC_MAYBE_SECRET && own_trait == IFC_LOCUS_BRANCHES &&
                      traits & IFC_LOCUS_COMPUTES_SECRET && !ifc_follows_release(hints, traits);
  return is_own ? may_be_added : !is_public;
}

static bool is_hazardous(ifc_inquiry *inquiry, const ifc_hints *hints, const ifc_instruction *instruction,
                         ifc_taint taint) {
  uint32_t traits =
      ifc_sum_up(inquiry, instruction->access ? instruction->access : instruction->locus)->traits;
  switch (instruction->opcode) {
  case IFC_DO_LOAD:
  case IFC_DO_STORE:
    // A table of the compiler's may stand for a branch of the source.
    return taint.certainty != IFC_ALSO_PUBLIC &&
           is_hazard(hints, taint, traits,
                     instruction->flags & IFC_ACCESS_OBJECT ? IFC_LOCUS_IN_SOURCE : IFC_LOCUS_BRANCHES);
  case IFC_DO_BRANCH:
    return is_hazard(hints, taint, traits, IFC_LOCUS_BRANCHES);
  case IFC_DO_DIVIDE:
    return is_hazard(hints, taint, traits, IFC_LOCUS_DIVIDES);
  case IFC_DO_CALL:
    return ifc_calls_helper(inquiry->program, instruction) &&
           is_hazard(hints, taint, traits, IFC_LOCUS_DIVIDES);
  default:
    return false;
  }
}

static void hand_over(finder *state, ifc_name callee, uint32_t where, ifc_taint taint) {
  ifc_seeding *seeding = &state->seeding;
  uint32_t routine = ifc_map_get(&state->made_up, callee);
  if (!routine || !taint.certainty)
    return;
  uint32_t *row = ifc_map_at(&seeding->arguments, ifc_pair(callee, where));
  *row = *row ? *row : IFC_PUSH(seeding->handed, IFC_UNTAINTED) + 1;
  ifc_taint *known = &seeding->handed.items[*row - 1];
  // The constants of the call may keep it from some of the callee's code.
  taint = ifc_at_most(taint, IFC_MAYBE_SECRET);
  state->waits[routine - 1] |= taint.certainty > known->certainty;
  *known = ifc_either_taint(*known, taint);
}

// Gives the taint of all the arguments.
static ifc_taint pass_arguments(finder *state, ifc_code code, const ifc_taint *inputs, uint32_t call) {
  ifc_name callee = code.instructions[call].name;
  ifc_taint all = inputs[call];
  hand_over(state, callee, 0, all);
  for (uint32_t i = call; i-- && code.instructions[i].opcode == IFC_DO_ARGUMENT;) {
    hand_over(state, callee, code.instructions[i].first, inputs[i]);
    all = ifc_either_taint(all, inputs[i]);
  }
  return all;
}

static void examine(finder *state, ifc_code code, ifc_hazards *hazards) {
  ifc_hints hints = ifc_find_hints(&state->seeding, code);
  bool is_past_budget = false;
  ifc_taint *inputs = hints.has_secret ? ifc_follow_taint(code, hints.items, BUDGET, &is_past_budget) : NULL;
  state->is_past_budget |= is_past_budget;
  uint32_t locus = 0;
  hazards->count = 0;
  for (uint32_t i = 0; inputs && i < code.routine->instruction_count; i++) {
    const ifc_instruction *instruction = &code.instructions[i];
    locus = instruction->locus ? instruction->locus : locus;
    ifc_taint taint = instruction->opcode == IFC_DO_CALL ? pass_arguments(state, code, inputs, i) : inputs[i];
    if (!taint.certainty || !is_hazardous(&state->seeding.inquiry, &hints, instruction, taint))
      continue;
    ifc_entrance entrance = state->seeding.entrances.items[taint.seed];
    IFC_PUSH(
        *hazards,
        (ifc_hazard){state->machine, code.routine, instruction, locus, entrance,
                     taint.certainty == IFC_SURELY_SECRET &&
                         !state->seeding.inquiry.secrecy->origins.items[entrance.origin].is_past_budget});
  }
  ifc_release(inputs);
  ifc_release(hints.items);
}

static void survey_routines(finder *state) {
  const ifc_instruction *instruction = state->machine->instructions.items;
  for (uint32_t number = 0; number < state->machine->routines.count; number++) {
    const ifc_routine *routine = &state->machine->routines.items[number];
    state->waits[number] = true;
    for (uint32_t i = 0; i < routine->instruction_count; i++, instruction++)
      if (instruction->opcode == IFC_DO_CALL)
        *ifc_map_at(&state->seeding.called, instruction->name) = 1;
      else if (instruction->opcode == IFC_DO_PARAMETER && !instruction->symbol && routine->name)
        *ifc_map_at(&state->made_up, routine->name) = number + 1;
  }
}

// Callees are emitted before their callers, so this goes backwards. Returns whether any routine was waiting.
static bool examine_waiting(finder *state) {
  const ifc_machine *machine = state->machine;
  uint32_t end = machine->instructions.count;
  bool any = false;
  for (uint32_t number = machine->routines.count; number--;) {
    const ifc_routine *routine = &machine->routines.items[number];
    end -= routine->instruction_count;
    if (!state->waits[number] || !routine->instruction_count)
      continue;
    state->waits[number] = false;
    any = true;
    examine(state, (ifc_code){routine, machine->instructions.items + end}, &state->by_routine[number]);
  }
  return any;
}

bool ifc_find_hazards(const ifc_program *program, const ifc_secrecy *secrecy, const ifc_machine *machine,
                      ifc_hazards *hazards) {
  uint32_t count = machine->routines.count;
  finder state = {{.inquiry = ifc_start_inquiry(program, secrecy, machine)},
                  machine,
                  .waits = ifc_allocate(count, sizeof(bool)),
                  .by_routine = ifc_allocate(count, sizeof(ifc_hazards))};
  survey_routines(&state);
  while (examine_waiting(&state))
    ;
  for (uint32_t number = 0; number < count; number++) {
    IFC_EACH (hazard, state.by_routine[number])
      IFC_PUSH(*hazards, *hazard);
    IFC_FREE(state.by_routine[number]);
  }
  ifc_release(state.by_routine);
  ifc_release(state.waits);
  ifc_map_free(&state.made_up);
  ifc_map_free(&state.seeding.called);
  ifc_map_free(&state.seeding.arguments);
  IFC_FREE(state.seeding.handed);
  IFC_FREE(state.seeding.entrances);
  ifc_end_inquiry(&state.seeding.inquiry);
  return state.is_past_budget;
}
