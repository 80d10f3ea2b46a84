// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/frame.h"

#include <stdlib.h>
#include <string.h>

// Where the stack pointer is aligned or moved by a variable, a new base starts: FIRST_MOVED plus the number
// of that instruction.
enum { UNKNOWN, NUMBER, ENTRY_STACK, FIRST_MOVED };

typedef struct address {
  uint32_t base;
  int32_t offset;
} address;

typedef struct finder {
  ifc_code code;
  const ifc_blocks *blocks;
  uint32_t width;
  address *entries; // the registers at the start of each block
  bool *is_reached;
  address *now;
  address *places; // by instruction
} finder;

static address moved(address start, int64_t distance) {
  int32_t offset = 0;
  bool fits = start.base && !__builtin_add_overflow(start.offset, distance, &offset);
  return fits ? (address){start.base, offset} : (address){0};
}

static address sum(const finder *state, const ifc_instruction *instruction) {
  address a = instruction->first ? state->now[instruction->first] : (address){NUMBER, 0};
  address b = instruction->second ? state->now[instruction->second] : (address){NUMBER, 0};
  address both = b.base == NUMBER ? moved(a, b.offset) : a.base == NUMBER ? moved(b, a.offset) : (address){0};
  return moved(both, instruction->number);
}

static void step(finder *state, uint32_t number) {
  const ifc_instruction *instruction = &state->code.instructions[number];
  unsigned opcode = instruction->opcode;
  address result = {0};
  if (opcode == IFC_DO_CALL)
    state->places[number] = state->now[IFC_STACK_POINTER];
  else if (opcode == IFC_DO_LOAD || opcode == IFC_DO_STORE)
    state->places[number] = instruction->second ? (address){0} : sum(state, instruction);
  else if (opcode == IFC_DO_ADD || (opcode == IFC_DO_MOVE && instruction->first && !instruction->second))
    result = sum(state, instruction);
  if (opcode == IFC_DO_STORE || instruction->target == IFC_SHARED_REGISTER)
    return;
  if (instruction->target == IFC_STACK_POINTER && result.base < ENTRY_STACK &&
      state->now[IFC_STACK_POINTER].base)
    result = (address){FIRST_MOVED + number, 0};
  state->now[instruction->target] = result;
}

// Compiled code comes to a label with the same depth of stack by every way, unless it has moved the stack
// pointer by a variable. Then nothing from before is found through that pointer, so any one depth will do.
static bool merge(finder *state, uint32_t block) {
  address *entry = state->entries + (size_t)block * state->width;
  if (!state->is_reached[block]) {
    memcpy(entry, state->now, state->width * sizeof *entry);
    return state->is_reached[block] = true;
  }
  bool changed = false;
  for (uint32_t i = 1; i < state->width; i++) {
    address now = state->now[i];
    if (!entry[i].base || (entry[i].base == now.base && entry[i].offset == now.offset) ||
        (i == IFC_STACK_POINTER && now.base && block != state->blocks->anywhere))
      continue;
    entry[i] = (address){0};
    changed = true;
  }
  return changed;
}

static void propagate(finder *state) {
  const ifc_blocks *blocks = state->blocks;
  state->entries = ifc_allocate((size_t)(blocks->anywhere + 1) * state->width, sizeof(address));
  state->is_reached = ifc_allocate(blocks->anywhere + 1, sizeof(bool));
  state->now = ifc_allocate(state->width, sizeof(address));
  state->now[IFC_STACK_POINTER].base = ENTRY_STACK;
  merge(state, 0);
  ifc_worklist list = ifc_start_worklist(blocks);
  for (uint32_t block = 0; ifc_take_work(&list, &block);) {
    memcpy(state->now, state->entries + (size_t)block * state->width, state->width * sizeof(address));
    for (uint32_t i = blocks->starts.items[block]; i < blocks->starts.items[block + 1]; i++)
      step(state, i);
    IFC_EACH_ARC (at, blocks->successors, block)
      if (merge(state, blocks->successors.targets[at]))
        ifc_add_work(&list, blocks->successors.targets[at]);
  }
  ifc_release(state->now);
  ifc_release(state->is_reached);
  ifc_release(state->entries);
}

static uint64_t key_of(address place) {
  return ifc_pair(place.base, (uint32_t)place.offset ^ 1U << 31);
}

// The keys of the first byte of an instruction's part of the frame, and of the byte after it.
static bool bounds_of(const finder *state, uint32_t number, uint64_t bounds[2]) {
  address start = state->places[number];
  address end = moved(start, state->code.instructions[number].size);
  bounds[0] = key_of(start);
  bounds[1] = key_of(end);
  return end.base >= ENTRY_STACK && bounds[0] < bounds[1];
}

static int by_key(const void *left, const void *right) {
  uint64_t a = *(const uint64_t *)left;
  uint64_t b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

// A cell runs from one bound to the next. Gives their number, and in `cells` the one that starts at each
// bound, from 1.
static uint32_t cut(const finder *state, ifc_map *cells) {
  IFC_ARRAY(uint64_t) keys = {0};
  uint64_t bounds[2];
  for (uint32_t i = 0; i < state->code.routine->instruction_count; i++)
    for (int side = 0; side < 2 && bounds_of(state, i, bounds); side++)
      if (!(*ifc_map_at(cells, bounds[side]))++)
        IFC_PUSH(keys, bounds[side]);
  uint32_t count = keys.count;
  if (count)
    qsort(keys.items, count, sizeof *keys.items, by_key);
  for (uint32_t i = 0; i < count; i++)
    *ifc_map_at(cells, keys.items[i]) = i + 1;
  IFC_FREE(keys);
  return count;
}

ifc_frame ifc_find_frame(ifc_code code, const ifc_blocks *blocks, uint64_t budget) {
  uint32_t count = code.routine->instruction_count;
  uint64_t widest = budget / (blocks->anywhere + 1);
  finder state = {code, blocks, code.routine->register_count, .places = ifc_allocate(count, sizeof(address))};
  if (state.width <= widest)
    propagate(&state);
  ifc_map cells = {0};
  ifc_frame frame = {ifc_allocate(count, sizeof(ifc_cells)), .cell_count = cut(&state, &cells)};
  frame.is_past_budget = (uint64_t)state.width + frame.cell_count > widest;
  frame.cell_count = frame.is_past_budget ? 0 : frame.cell_count;
  uint64_t bounds[2];
  for (uint32_t i = 0; i < count && frame.cell_count; i++)
    if (bounds_of(&state, i, bounds)) {
      uint32_t first = ifc_map_get(&cells, bounds[0]);
      frame.cells[i] = (ifc_cells){first - 1, ifc_map_get(&cells, bounds[1]) - first, true,
                                   state.places[i].base == ENTRY_STACK && state.places[i].offset >= 0};
    }
  ifc_map_free(&cells);
  ifc_release(state.places);
  return frame;
}
