// SPDX-License-Identifier: GPL-3.0-or-later
// Constant propagation through one body, for calls that give it constant arguments: which blocks can run, and
// which values are known (after Wegman and Zadeck, "Constant Propagation with Conditional Branches", 1991).
//
// Only a branch on something that comes from an argument is decided. The verdict on `int debug = 0; if
// (debug)` would otherwise depend on how much GCC has folded.
#ifndef IFC_FLOW_PROGRAM_CONSTANTS_H
#define IFC_FLOW_PROGRAM_CONSTANTS_H

#include "flow/program/subject.h"

enum ifc_constant_kind {
  IFC_NOT_CONSTANT,
  IFC_CONSTANT_INTEGER,
  IFC_CONSTANT_FUNCTION, // `number` is the symbol
  IFC_CONSTANT_NOT_NULL, // the address of a variable or a literal
};

typedef struct ifc_constant {
  int64_t number;
  uint16_t kind;
  uint16_t is_given;  // it depends on an argument
  uint32_t parameter; // of an argument: its position, from 1
} ifc_constant;

enum { IFC_MOST_CONSTANT_ARGUMENTS = 4 };

// A function, with the arguments that it is specialised on.
typedef struct ifc_specialisation {
  uint64_t body;
  ifc_constant arguments[IFC_MOST_CONSTANT_ARGUMENTS];
} ifc_specialisation;

typedef struct ifc_constants {
  ifc_constant *values;
  uint8_t *runs;   // each block
  uint32_t *taken; // each block's only successor that can be taken, or 0
} ifc_constants;

ifc_constants ifc_propagate_constants(const ifc_subject *subject, const ifc_specialisation *call);
void ifc_constants_free(ifc_constants *constants);

// Whether control can pass along an edge. Block 0 stands for the ways that the body does not show.
static inline bool ifc_may_pass(const ifc_constants *constants, uint32_t from, uint32_t to) {
  return !from || (constants->runs[from] && (!constants->taken[from] || constants->taken[from] == to));
}

// Whether a comparison holds for two numbers.
bool ifc_comparison_holds(int64_t comparison, int64_t a, int64_t b);

#endif
