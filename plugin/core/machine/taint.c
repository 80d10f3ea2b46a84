// SPDX-License-Identifier: GPL-3.0-or-later
// A forward dataflow analysis (Kildall, "A Unified Approach to Global Program Optimization", 1973). The
// memory of the source's objects is not part of its state: the hints say what a load from there gives.
#include "machine/taint.h"

#include "machine/frame.h"

#include <string.h>

// After the registers, and before the cells. Slots and temporaries each have two of these.
enum {
  ARGUMENTS, // of the call that is being made
  ANY_SLOT,  // all that has been stored in one
  LOST_SLOT, // what has been stored in one that is not known
  ANY_TEMPORARY,
  LOST_TEMPORARY,
  SUMMARIES
};

typedef struct follower {
  ifc_code code;
  const ifc_hint *hints;
  ifc_blocks blocks;
  ifc_frame frame;
  uint32_t width;
  bool has_one_state; // past the budget, all blocks share it
  ifc_taint *entries; // the state at the start of each block
  ifc_taint *now, *summaries, *cells;
  ifc_taint *inputs;
} follower;

static void add_taint(ifc_taint *place, ifc_taint more) {
  *place = ifc_either_taint(*place, more);
}

static ifc_taint in_cells(const follower *state, ifc_cells cells) {
  ifc_taint taint = IFC_UNTAINTED;
  for (uint32_t i = 0; i < cells.count; i++)
    add_taint(&taint, state->cells[cells.first + i]);
  return taint;
}

static ifc_taint load(const follower *state, uint32_t number) {
  unsigned flags = state->code.instructions[number].flags;
  ifc_cells cells = state->frame.cells[number];
  const ifc_hint *hint = &state->hints[number];
  if (flags & (IFC_ACCESS_OBJECT | IFC_ACCESS_CONSTANT | IFC_ACCESS_BY_ASM))
    return hint->unplaced;
  const ifc_taint *any = &state->summaries[flags & IFC_ACCESS_SLOT ? ANY_SLOT : ANY_TEMPORARY];
  const ifc_taint *lost = any + 1;
  if (cells.is_known)
    return ifc_either_taint(in_cells(state, cells), ifc_at_most(*lost, IFC_MAYBE_SECRET));
  return ifc_either_taint(hint->unplaced,
                          ifc_at_most(ifc_either_taint(*any, hint->passed), IFC_MAYBE_SECRET));
}

static void store(const follower *state, uint32_t number) {
  const ifc_instruction *instruction = &state->code.instructions[number];
  ifc_cells cells = state->frame.cells[number];
  ifc_taint value = state->now[instruction->target];
  for (ifc_taint *cell = state->cells + cells.first; cell < state->cells + cells.first + cells.count; cell++)
    *cell = instruction->flags & IFC_ACCESS_PARTLY ? ifc_either_taint(*cell, value) : value;
  if (instruction->flags & IFC_ACCESS_OBJECT)
    return;
  ifc_taint *any = &state->summaries[instruction->flags & IFC_ACCESS_SLOT ? ANY_SLOT : ANY_TEMPORARY];
  add_taint(any, value);
  if (!cells.is_known)
    add_taint(any + 1, value);
}

static void call(const follower *state, uint32_t number) {
  ifc_cells cells = state->frame.cells[number];
  ifc_taint on_stack = cells.is_known                          ? in_cells(state, cells)
                       : state->code.instructions[number].size ? state->summaries[ANY_TEMPORARY]
                                                               : IFC_UNTAINTED;
  // The padding among the arguments holds whatever was there before.
  state->inputs[number] = ifc_at_most(on_stack, IFC_MAYBE_SECRET);
  add_taint(&state->summaries[ARGUMENTS], state->inputs[number]);
  if (!(state->hints[number].flags & IFC_HINT_PASSES_ON))
    state->summaries[ARGUMENTS] = IFC_UNTAINTED;
  // A result that is too large for the registers is written to a temporary.
  add_taint(&state->summaries[LOST_TEMPORARY],
            ifc_either_taint(state->summaries[ARGUMENTS], state->hints[number].given));
}

static ifc_taint result_of(const follower *state, uint32_t number) {
  switch (state->code.instructions[number].opcode) {
  case IFC_DO_LOAD:
    return ifc_either_taint(load(state, number), ifc_at_most(state->inputs[number], IFC_ALSO_PUBLIC));
  case IFC_DO_RESULT:
    return ifc_at_most(state->summaries[ARGUMENTS], IFC_MAYBE_SECRET);
  default:
    return state->inputs[number];
  }
}

static void define(const follower *state, uint32_t number) {
  uint32_t target = state->code.instructions[number].target;
  const ifc_hint *hint = &state->hints[number];
  ifc_taint result = ifc_either_taint(result_of(state, number), hint->given);
  if (hint->flags & IFC_HINT_RELEASES)
    result = ifc_at_most(result, IFC_ALSO_PUBLIC);
  else if (hint->flags & IFC_HINT_CONFIRMS && result.certainty == IFC_ALSO_PUBLIC)
    result.certainty = IFC_MAYBE_SECRET;
  if (target == IFC_SHARED_REGISTER)
    add_taint(&state->now[target], ifc_at_most(result, IFC_MAYBE_SECRET));
  else if (target > IFC_SHARED_REGISTER) // A secret size of the frame is a finding in the source.
    state->now[target] = result;
}

static void step(const follower *state, uint32_t number) {
  const ifc_instruction *instruction = &state->code.instructions[number];
  unsigned before = number ? instruction[-1].opcode : IFC_DO_LABEL;
  if ((instruction->opcode == IFC_DO_ARGUMENT || instruction->opcode == IFC_DO_CALL) &&
      before != IFC_DO_ARGUMENT)
    state->summaries[ARGUMENTS] = IFC_UNTAINTED;
  state->inputs[number] = ifc_either_taint(state->now[instruction->first], state->now[instruction->second]);
  if (instruction->opcode == IFC_DO_STORE)
    store(state, number);
  else if (instruction->opcode == IFC_DO_ARGUMENT)
    add_taint(&state->summaries[ARGUMENTS], state->inputs[number]);
  else if (instruction->opcode == IFC_DO_CALL)
    call(state, number);
  else
    define(state, number);
}

static ifc_taint *entry_of(const follower *state, uint32_t block) {
  return state->entries + (state->has_one_state ? 0 : (size_t)block * state->width);
}

static bool merge(const follower *state, uint32_t block) {
  ifc_taint *entry = entry_of(state, block);
  bool changed = false;
  for (uint32_t i = 0; i < state->width; i++)
    if (state->now[i].certainty > entry[i].certainty) {
      entry[i] = state->now[i];
      changed = true;
    }
  return changed;
}

// A slot that the routine has not yet written holds what the caller passed, if anything.
static void receive_arguments(const follower *state) {
  for (uint32_t number = 0; number < state->code.routine->instruction_count; number++) {
    const ifc_instruction *instruction = &state->code.instructions[number];
    ifc_cells cells = state->frame.cells[number];
    bool is_named = instruction->opcode == IFC_DO_LOAD && instruction->symbol;
    for (uint32_t i = 0; i < cells.count && (is_named || cells.is_incoming); i++)
      add_taint(&state->cells[cells.first + i], state->hints[number].passed);
  }
  merge(state, 0);
}

static void add_all_blocks(const follower *state, ifc_worklist *list) {
  for (uint32_t block = 0; block <= state->blocks.anywhere; block++)
    ifc_add_work(list, block);
}

static void propagate(const follower *state) {
  const ifc_blocks *blocks = &state->blocks;
  ifc_worklist list = ifc_start_worklist(blocks);
  add_all_blocks(state, &list);
  for (uint32_t block = 0; ifc_take_work(&list, &block);) {
    memcpy(state->now, entry_of(state, block), state->width * sizeof *state->now);
    for (uint32_t i = blocks->starts.items[block]; i < blocks->starts.items[block + 1]; i++)
      step(state, i);
    if (state->has_one_state && merge(state, 0))
      add_all_blocks(state, &list);
    IFC_EACH_ARC (at, blocks->successors, block)
      if (merge(state, blocks->successors.targets[at]))
        ifc_add_work(&list, blocks->successors.targets[at]);
  }
}

ifc_taint *ifc_follow_taint(ifc_code code, const ifc_hint *hints, uint64_t budget, bool *is_past_budget) {
  follower state = {code, hints, .blocks = ifc_find_blocks(code)};
  state.frame = ifc_find_frame(code, &state.blocks, budget);
  *is_past_budget = state.frame.is_past_budget;
  state.width = code.routine->register_count + SUMMARIES + state.frame.cell_count;
  size_t states = (size_t)state.blocks.anywhere + 1;
  state.has_one_state = states * code.routine->register_count > budget;
  state.entries = ifc_allocate((state.has_one_state ? 1 : states) * state.width, sizeof(ifc_taint));
  state.now = ifc_allocate(state.width, sizeof(ifc_taint));
  state.summaries = state.now + code.routine->register_count;
  state.cells = state.summaries + SUMMARIES;
  state.inputs = ifc_allocate(code.routine->instruction_count, sizeof(ifc_taint));
  receive_arguments(&state);
  propagate(&state);
  ifc_release(state.now);
  ifc_release(state.entries);
  ifc_release(state.frame.cells);
  ifc_blocks_free(&state.blocks);
  return state.inputs;
}
