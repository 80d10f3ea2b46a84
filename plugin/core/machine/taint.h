// SPDX-License-Identifier: GPL-3.0-or-later
// Follows secrets through the registers and the stack slots of one routine, on every path. It is told where
// they enter, and knows nothing of the source.
#ifndef IFC_MACHINE_TAINT_H
#define IFC_MACHINE_TAINT_H

#include "machine/blocks.h"

// How sure it is that a value is secret. The surer, the fewer instructions may use it.
enum ifc_certainty {
  IFC_NOT_SECRET,
  IFC_ALSO_PUBLIC,  // the source has the same bits under two labels, as before and after a declassification
  IFC_MAYBE_SECRET, // something is approximated
  IFC_SURELY_SECRET
};

// `seed` is the caller's number for where the secret entered. Of equally sure ones, the first is kept.
typedef struct ifc_taint {
  uint32_t certainty : 2, seed : 30;
} ifc_taint;

#define IFC_UNTAINTED ((ifc_taint){0})

static inline ifc_taint ifc_either_taint(ifc_taint a, ifc_taint b) {
  return b.certainty > a.certainty ? b : a;
}

static inline ifc_taint ifc_at_most(ifc_taint taint, enum ifc_certainty certainty) {
  taint.certainty = taint.certainty < certainty ? taint.certainty : certainty;
  return taint;
}

enum ifc_hint_flag {
  IFC_HINT_RELEASES = 1 << 0,  // the source takes what the instruction gives for public
  IFC_HINT_CONFIRMS = 1 << 1,  // the source computes with a secret here
  IFC_HINT_PASSES_ON = 1 << 2, // a call that the source does not have: its result is made from its arguments
};

// What the source says of an instruction.
typedef struct ifc_hint {
  ifc_taint given;    // to its result
  ifc_taint unplaced; // to that of a load, unless its address is a fixed one in the frame
  ifc_taint passed;   // what its slot holds on entry, if the caller put it there
  uint32_t flags;
} ifc_hint;

// Gives, for each instruction, the taint of its registers a and b; for a call, that of its arguments on the
// stack. `budget` bounds the memory, in taints: past it, stack slots are not told apart. The caller releases
// the array.
ifc_taint *ifc_follow_taint(ifc_code code, const ifc_hint *hints, uint64_t budget, bool *is_past_budget);

#endif
