// SPDX-License-Identifier: GPL-3.0-or-later
// The outline of a body: where each value is defined, and in which order the blocks can run.
#ifndef IFC_FLOW_PROGRAM_OUTLINE_H
#define IFC_FLOW_PROGRAM_OUTLINE_H

#include "base/digraph.h"
#include "ir/ir.h"

enum { IFC_ENTRY_BLOCK = 1 };

typedef struct ifc_outline {
  const ifc_body *body;
  uint32_t *definers; // each value's statement, or 0
  uint32_t *blocks;   // each statement's
  ifc_digraph predecessors;
  ifc_indices order; // all the blocks, each before its successors unless it ends a loop
  bool is_complete;  // the entry leads to every block; otherwise control arrives by ways that are not shown
} ifc_outline;

ifc_digraph ifc_successor_graph(const ifc_body *body);
ifc_outline ifc_outline_of(const ifc_body *body);
void ifc_outline_free(ifc_outline *outline);

// The placeholder statement, which has no operands, for a value that no statement defines.
static inline const ifc_statement *ifc_definer(const ifc_outline *outline, uint32_t value) {
  return &outline->body->statements.items[outline->definers[value]];
}

// Whether a statement only converts or moves the address in its first operand.
static inline bool ifc_derives_address(const ifc_statement *statement) {
  return statement->operand_count &&
         (statement->operation == IFC_OP_COPY ||
          (statement->operation >= IFC_OP_OFFSET && statement->operation <= IFC_OP_BITS));
}

// The value that `value` is a copy of, through any number of conversions.
uint32_t ifc_original_value(const ifc_outline *outline, uint32_t value);

#endif
