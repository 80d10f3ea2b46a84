// SPDX-License-Identifier: GPL-3.0-or-later
// What the analysis of the source found to be secret, kept for the check of the machine code. That check
// decides nothing about secrets by itself. harvest.h fills this in.
#ifndef IFC_MACHINE_SECRECY_H
#define IFC_MACHINE_SECRECY_H

#include "flow/search/search.h"

// What is asked about a thing, and what that thing's two numbers are.
enum ifc_aspect {
  // A body and a statement.
  IFC_SECRET_RESULT,
  IFC_SECRET_OPERAND,
  IFC_SECRET_BEHIND, // an operand points to a secret
  IFC_SECRET_NEARBY, // a load reads from an object that has one somewhere
  IFC_SECRET_LATER,  // the result is copied to a labelled place, which takes no instruction
  // A body and a parameter's position.
  IFC_SECRET_PARAMETER,
  IFC_SECRET_PARAMETER_LATER,
  // A body, and a function that it calls.
  IFC_SECRET_RETURNED,
  // One number, and 0.
  IFC_SECRET_IN_VARIABLE, // in the variable of that symbol, or behind it if it is a pointer
  IFC_SECRET_IN_MEMBER,
  IFC_SECRET_READ,         // the body loads a secret, or points to one
  IFC_SECRET_POINTER_READ, // it loads a secret pointer
  IFC_SECRET_ANYWHERE,     // it has any secret value
  IFC_ASPECTS
};

// An item of a list: a secret is there in a context of the search. Context 0 holds whatever the callers.
typedef struct ifc_mark {
  uint32_t context, origin, next;
} ifc_mark;

typedef struct ifc_secret {
  ifc_source source;
  ifc_label label;
  bool is_past_budget; // it is found to be there only once fields and callers are no longer told apart
} ifc_secret;

enum ifc_body_trait {
  IFC_BODY_RELEASES = 1 << 0, // it declassifies something
  IFC_BODY_UNEVEN = 1 << 1,   // constant arguments decide which of its statements run
  IFC_BODY_FOLLOWED = 1 << 2, // calls are judged by it, and not by a model or a prototype
};

// All zeroes says that nothing is secret. Row 0 of `marks`, `origins` and `contexts` is a placeholder.
typedef struct ifc_secrecy {
  IFC_ARRAY(ifc_mark) marks;
  IFC_ARRAY(ifc_secret) origins;
  ifc_indices contexts; // for each, the origin that a recursive call brings into it, or 0
  ifc_map arrivals; // by the key of a call and a context that it enters: the marks of what the caller gives
  ifc_map lists[IFC_ASPECTS]; // by a pair of numbers
  ifc_map released;           // the bodies and statements whose result is declassified as it is
  ifc_map released_parameters;
  ifc_map after_release; // those that use what may have been declassified
  uint8_t *traits;       // by body
  IFC_ARRAY(ifc_call_row) calls;
  ifc_digraph calls_in; // from a body to its rows in `calls`
  ifc_map callees;      // by the key of a call and a function that it may enter
} ifc_secrecy;

static inline uint32_t ifc_first_mark(const ifc_secrecy *secrecy, enum ifc_aspect aspect, uint32_t first,
                                      uint32_t second) {
  return ifc_map_get(&secrecy->lists[aspect], ifc_pair(first, second));
}

static inline const ifc_statement *ifc_statement_at(const ifc_program *program, uint32_t body,
                                                    uint32_t statement) {
  return &program->bodies.items[body].statements.items[statement];
}

// 0 if the statement has no such operand.
static inline uint32_t ifc_operand_at(const ifc_program *program, uint32_t body, uint32_t statement,
                                      uint32_t index) {
  const ifc_statement *row = ifc_statement_at(program, body, statement);
  return index < row->operand_count ? ifc_operands(&program->bodies.items[body], row)[index] : 0;
}

static inline uint64_t ifc_call_key(uint32_t body, uint32_t statement, uint32_t entered) {
  return ifc_mix(entered, ifc_pair(body, statement));
}

void ifc_add_mark(ifc_secrecy *secrecy, enum ifc_aspect aspect, uint32_t first, uint32_t second,
                  ifc_mark mark);
void ifc_secrecy_free(ifc_secrecy *secrecy);

#endif
