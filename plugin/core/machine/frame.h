// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the bytes of the stack frame that each instruction touches, by propagating constant offsets from the
// stack pointer, and cuts the frame into cells that are always touched as a whole.
#ifndef IFC_MACHINE_FRAME_H
#define IFC_MACHINE_FRAME_H

#include "machine/blocks.h"

// The cells of a load, of a store, or of the arguments of a call.
typedef struct ifc_cells {
  uint32_t first, count;
  bool is_known;    // the address is a fixed one in the frame
  bool is_incoming; // it is in the caller's part of the stack
} ifc_cells;

typedef struct ifc_frame {
  ifc_cells *cells; // by instruction
  uint32_t cell_count;
  bool is_past_budget;
} ifc_frame;

// No address is known if the blocks times the registers and cells would exceed `budget`.
ifc_frame ifc_find_frame(ifc_code code, const ifc_blocks *blocks, uint64_t budget);

#endif
