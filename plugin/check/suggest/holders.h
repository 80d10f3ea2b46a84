// SPDX-License-Identifier: GPL-3.0-or-later
// Holders: the variables, parameters, results and fields that a policy line could label.
#ifndef IFC_CHECK_SUGGEST_HOLDERS_H
#define IFC_CHECK_SUGGEST_HOLDERS_H

#include "ir/ir.h"

typedef enum ifc_holder_kind {
  IFC_HOLDER_TEMPORARY, // no policy can name it
  IFC_HOLDER_LOCAL,
  IFC_HOLDER_PARAMETER,
  IFC_HOLDER_RESULT,
  IFC_HOLDER_GLOBAL,
  IFC_HOLDER_FIELD,
} ifc_holder_kind;

typedef enum ifc_belief {
  IFC_BELIEF_NONE,
  IFC_BELIEF_DOUBTFUL,
  IFC_BELIEF_LIKELY,
  IFC_BELIEF_LABELLED, // by the source or by a policy
} ifc_belief;

// A pointer and what it leads to are one holder, and so is a field in all objects.
typedef struct ifc_holder {
  ifc_holder_kind kind;
  ifc_name name;
  uint32_t type;
  uint32_t function;  // of a local, a parameter or a result
  const char *record; // of a field: the start of its directive, such as "field account"
  ifc_position position;
  bool is_used;
  bool is_input;     // data from outside is read into it
  bool is_ambiguous; // its name may be that of a secret
  ifc_belief belief;
  const char *reason;
} ifc_holder;

// The holder of a symbol has the symbol's number; that of a function is its result.
typedef struct ifc_holders {
  const ifc_program *program;
  IFC_ARRAY(ifc_holder) all;
  const char **records; // by type
  ifc_names field_names;
  ifc_map fields;     // by name in `field_names`
  ifc_map members;    // the same, by type and member
  ifc_map parameters; // by function and position
  ifc_arena storage;
} ifc_holders;

void ifc_holders_init(ifc_holders *holders, const ifc_program *program);
void ifc_holders_free(ifc_holders *holders);

uint32_t ifc_new_temporary(ifc_holders *holders);
uint32_t ifc_field_holder(ifc_holders *holders, uint32_t record, uint32_t member);

// What stands before the colon in a policy line, such as "variable log_in.phrase".
const char *ifc_holder_directive(ifc_holders *holders, uint32_t holder);

// The type behind all aliases, arrays and pointers.
const ifc_type *ifc_innermost_type(const ifc_program *program, uint32_t type);
// Whether the type is an array of bytes or a pointer to bytes or to `void`, at any depth.
bool ifc_is_text(const ifc_program *program, uint32_t type);

static inline bool ifc_is_secret(const ifc_holder *holder) {
  return holder->belief >= IFC_BELIEF_LIKELY;
}

// Whether it outlives calls, so that any function may read what any other wrote.
static inline bool ifc_is_shared(const ifc_holder *holder) {
  return holder->kind >= IFC_HOLDER_GLOBAL;
}

#endif
