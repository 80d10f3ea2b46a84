// SPDX-License-Identifier: GPL-3.0-or-later
// Control dependence, from post-dominators (Ferrante, Ottenstein and Warren, "The Program Dependence Graph
// and Its Use in Optimization", 1987).
//
// Two things differ from the textbook. A path that can only crash, or only end in a call that is itself
// checked against a public pc, does not keep the other paths from meeting. And each turn of a loop that never
// exits counts as a run of its own, so that the branches within it meet too.
#ifndef IFC_FLOW_PROGRAM_CONTROL_H
#define IFC_FLOW_PROGRAM_CONTROL_H

#include "ir/ir.h"

// How a path ends, from the least to the most ordinary.
enum ifc_ending { IFC_ENDS_IN_CRASH = 1, IFC_ENDS_IN_CRASH_OR_NEVER, IFC_ENDS_IN_EXIT, IFC_ENDS_NORMALLY };

typedef struct ifc_dependence {
  uint32_t block, branch; // whether `block` runs depends on the way that `branch` goes
} ifc_dependence;

typedef struct ifc_control {
  IFC_ARRAY(ifc_dependence) dependences; // the direct ones
  uint8_t *best_ending;                  // for each block, the most ordinary ending that it can reach
} ifc_control;

// `endings` has an ifc_ending for each block without successors, and 0 for the others. It is overwritten.
void ifc_control_find(const ifc_body *body, uint8_t *endings, ifc_control *control);
void ifc_control_free(ifc_control *control);

// Whether the branch in `from` had a real alternative to going to `to`.
bool ifc_control_chooses(const ifc_control *control, const ifc_body *body, uint32_t from, uint32_t to);

#endif
