// SPDX-License-Identifier: GPL-3.0-or-later
// The basic blocks of a routine, and a worklist for the analyses that run forwards over them.
#ifndef IFC_MACHINE_BLOCKS_H
#define IFC_MACHINE_BLOCKS_H

#include "base/digraph.h"
#include "ir/machine.h"

// A routine with its instructions, which are numbered from 0.
typedef struct ifc_code {
  const ifc_routine *routine;
  const ifc_instruction *instructions;
} ifc_code;

// Block 0 is the entry. The last block, `anywhere`, is empty: it stands between the calls and computed jumps
// and the open labels that they may lead to.
typedef struct ifc_blocks {
  ifc_indices starts; // each block's first instruction, and then the end of the last
  uint32_t anywhere;
  ifc_digraph successors;
} ifc_blocks;

ifc_blocks ifc_find_blocks(ifc_code code);
void ifc_blocks_free(ifc_blocks *blocks);

// Gives the blocks in the order of the code, and starts again while any is waiting.
typedef struct ifc_worklist {
  bool *waits;
  uint32_t size, waiting, next;
} ifc_worklist;

// The entry is waiting.
ifc_worklist ifc_start_worklist(const ifc_blocks *blocks);
void ifc_add_work(ifc_worklist *list, uint32_t block);
// Returns false, and frees the list, when no block is waiting.
bool ifc_take_work(ifc_worklist *list, uint32_t *block);

#endif
