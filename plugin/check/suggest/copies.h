// SPDX-License-Identifier: GPL-3.0-or-later
// Which holder's text is copied to which. This is a sketch that guides a guess: it ignores order, indirect
// calls and most aliases, and the analysis does not use it.
#ifndef IFC_CHECK_SUGGEST_COPIES_H
#define IFC_CHECK_SUGGEST_COPIES_H

#include "base/digraph.h"
#include "holders.h"
#include "policy/policy.h"

typedef enum ifc_copy_kind {
  IFC_COPY_WITHIN, // a function; also from a call's argument to its result, by the callee's summary
  IFC_COPY_ENTERS, // from an argument to a parameter
  IFC_COPY_LEAVES, // from a result, or a parameter that is written through, to the caller
} ifc_copy_kind;

typedef struct ifc_copy {
  uint32_t from, to;
  ifc_copy_kind kind;
} ifc_copy;

// A direct call, whose arguments are `first` and those after it in `arguments`.
typedef struct ifc_call {
  uint32_t callee, first, count;
  ifc_position position;
} ifc_call;

typedef struct ifc_argument {
  uint32_t holder;
  uint32_t memory;  // the holder that it was derived from, which a write through it changes
  int64_t constant; // 0 if it is none
} ifc_argument;

typedef struct ifc_copies {
  ifc_holders *holders;
  IFC_ARRAY(ifc_copy) all;
  ifc_digraph into, out_of; // from a holder to positions in `all`
  IFC_ARRAY(ifc_call) calls;
  IFC_ARRAY(ifc_argument) arguments;
} ifc_copies;

// Also adds the fields and temporaries to `holders`, and marks what is used and what is input.
ifc_copies ifc_find_copies(ifc_holders *holders, ifc_policy *models);
void ifc_copies_free(ifc_copies *copies);

// Does nothing if either holder is 0.
void ifc_add_copy(ifc_copies *copies, uint32_t from, uint32_t to, ifc_copy_kind kind);

#endif
