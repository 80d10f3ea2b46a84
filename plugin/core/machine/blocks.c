// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/blocks.h"

static bool has_open_label(ifc_code code) {
  for (uint32_t i = 0; i < code.routine->instruction_count; i++)
    if (code.instructions[i].flags & IFC_LABEL_OPEN)
      return true;
  return false;
}

static bool ends_block(const ifc_instruction *instruction, bool calls_jump) {
  unsigned opcode = instruction->opcode;
  return opcode == IFC_DO_GOTO || opcode == IFC_DO_STOP || (opcode == IFC_DO_BRANCH && instruction->number) ||
         (opcode == IFC_DO_CALL && calls_jump);
}

static void link_block(const ifc_blocks *blocks, ifc_code code, const uint32_t *labelled, uint32_t block,
                       bool calls_jump, ifc_arcs *arcs) {
  uint32_t start = blocks->starts.items[block];
  uint32_t end = blocks->starts.items[block + 1];
  const ifc_instruction *last = start < end ? &code.instructions[end - 1] : &(ifc_instruction){0};
  if (last->opcode != IFC_DO_STOP && block + 1 < blocks->anywhere)
    IFC_PUSH(*arcs, (ifc_arc){block, block + 1});
  if (last->opcode != IFC_DO_STOP && ends_block(last, calls_jump)) {
    uint32_t target = last->opcode == IFC_DO_CALL ? 0 : labelled[last->number];
    IFC_PUSH(*arcs, (ifc_arc){block, target ? target : blocks->anywhere});
  }
  if (start < end && code.instructions[start].flags & IFC_LABEL_OPEN)
    IFC_PUSH(*arcs, (ifc_arc){blocks->anywhere, block});
}

ifc_blocks ifc_find_blocks(ifc_code code) {
  ifc_blocks blocks = {0};
  uint32_t count = code.routine->instruction_count;
  uint32_t *labelled = ifc_allocate((size_t)code.routine->label_count + 1, sizeof *labelled);
  bool calls_jump = has_open_label(code);
  IFC_PUSH(blocks.starts, 0);
  for (uint32_t i = 0; i < count; i++)
    if (code.instructions[i].opcode == IFC_DO_LABEL)
      labelled[code.instructions[i].number] = IFC_PUSH(blocks.starts, i);
    else if (i && ends_block(&code.instructions[i - 1], calls_jump))
      IFC_PUSH(blocks.starts, i);
  blocks.anywhere = IFC_PUSH(blocks.starts, count);
  IFC_PUSH(blocks.starts, count);
  ifc_arcs arcs = {0};
  for (uint32_t block = 0; block < blocks.anywhere; block++)
    link_block(&blocks, code, labelled, block, calls_jump, &arcs);
  blocks.successors = ifc_digraph_of(&arcs, blocks.anywhere + 1);
  IFC_FREE(arcs);
  ifc_release(labelled);
  return blocks;
}

void ifc_blocks_free(ifc_blocks *blocks) {
  IFC_FREE(blocks->starts);
  ifc_digraph_free(&blocks->successors);
}

ifc_worklist ifc_start_worklist(const ifc_blocks *blocks) {
  ifc_worklist list = {ifc_allocate(blocks->anywhere + 1, sizeof(bool)), .size = blocks->anywhere + 1};
  ifc_add_work(&list, 0);
  return list;
}

void ifc_add_work(ifc_worklist *list, uint32_t block) {
  list->waiting += !list->waits[block];
  list->waits[block] = true;
}

bool ifc_take_work(ifc_worklist *list, uint32_t *block) {
  if (!list->waiting) {
    ifc_release(list->waits);
    return false;
  }
  while (!list->waits[list->next])
    list->next = (list->next + 1) % list->size;
  *block = list->next;
  list->waits[*block] = false;
  list->waiting--;
  return true;
}
