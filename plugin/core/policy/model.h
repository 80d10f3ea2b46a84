// SPDX-License-Identifier: GPL-3.0-or-later
// Models: what a function without a body reads, writes, returns, keeps and calls back. docs/models.md has
// the syntax; this is its parsed form. The order of a model's clauses does not matter.
#ifndef IFC_POLICY_MODEL_H
#define IFC_POLICY_MODEL_H

#include <stdbool.h>
#include <stdint.h>

enum { IFC_MODEL_MAX_PARAMETERS = 32, IFC_MODEL_MAX_LOCALS = 8, IFC_MODEL_MAX_DEPTH = 8 };

// A term has a label and may be an address. Those marked as places can also be written.
enum ifc_term_kind {
  IFC_TERM_PARAMETER, // NAME: the argument at `number`, from 0
  IFC_TERM_REST,      // ...: each of the variable arguments
  IFC_TERM_NUMBER,    // 16: the constant `number`
  IFC_TERM_RESULT,    // return: a place
  IFC_TERM_LOCAL,     // $NAME: a place within one call; `number` counts them from 0
  IFC_TERM_ERRNO,     // errno: a place
  IFC_TERM_STATE,     // @NAME: a place that the library keeps between calls, shared by `name`
  IFC_TERM_ADDRESS,   // &@NAME, &errno: the address of `operand`
  IFC_TERM_CONTENTS,  // *T: a place, all from T to the end of its array or object
  IFC_TERM_ELEMENTS,  // T[N], T[N*M]: a place, `first` (times `second`) elements from T
  IFC_TERM_INSIDE,    // T+: an address anywhere in the array or object that T leads into
  IFC_TERM_REACH,     // reach(T): T and every address that can be loaded from there, at any depth
  IFC_TERM_NEW,       // new: the address of this call's fresh memory, whose label is inferred
  IFC_TERM_OPENED,    // opened: a new stream, labelled as the declaration that receives the result
  IFC_TERM_OUTSIDE,   // outside: the address of public memory that the program does not own
  IFC_TERM_PRINTED,   // printed(FORMAT, ...), printed(FORMAT, VA_LIST): the text that printf would make
  IFC_TERM_LISTED,    // listed(VA_LIST): each of the arguments in a va_list
  IFC_TERM_IF_NULL,   // ifnull(PARAMETER, T): `first`, unless the argument `operand` cannot be null
  // ifwithin(PARAMETER, LOW, HIGH, T): `first`, unless the argument `operand` is a constant that is below
  // `number` or above `second->number`. The operand may also be `...`.
  IFC_TERM_IF_WITHIN,
};

// What `ifc_policy_model_at` can find out about a term by looking at one call. Until then the term's kind
// alone gives a safe reading, so the analysis has no need of these.
enum ifc_refinement {
  IFC_REFINE_NONE,
  IFC_REFINE_BYTES,       // bytes(T, N): CONTENTS, with N in `key`
  IFC_REFINE_FIELD,       // T->NAME: CONTENTS, with NAME in `subject`
  IFC_REFINE_SCANNED,     // scanned(FORMAT): OUTSIDE, with the parameter in `key`
  IFC_REFINE_PER_HANDLE,  // per(PARAMETER, @NAME): STATE, with the parameter in `key`
  IFC_REFINE_UNLESS_ALSO, // unlessalso(PARAMETER, N, T): IF_WITHIN any range, with N in `key`
  IFC_REFINE_UNLESS_FROM, // unlessfrom(PARAMETER, FUNCTION, T): likewise, with the function in `subject`
};

typedef struct ifc_term {
  enum ifc_term_kind kind;
  int64_t number;
  const char *name;
  const struct ifc_term *operand; // the T or FORMAT above
  const struct ifc_term *first, *second;
  const struct ifc_term *next; // in a list

  // These narrow a CONTENTS. With `size`, it is just so many bits, from `offset` bits after T, whatever
  // members they cross; `type` is that of what lies there, if known. With `in_member`, as in member(T), it
  // stops at the end of the member, array or variable that T leads to.
  int64_t offset, size;
  uint32_t type;
  bool in_member;

  enum ifc_refinement refinement;
  const struct ifc_term *key;
  const char *subject;
} ifc_term;

enum ifc_clause_kind {
  IFC_CLAUSE_DERIVE, // PLACE <- T, ...: the place's data is computed from the terms; there may be none
  IFC_CLAUSE_ASSIGN, // PLACE = T, ...: as DERIVE, and the place may hold the terms' addresses
  IFC_CLAUSE_COPY,   // copy PLACE, PLACE: from the one term to `target`, field by field
  IFC_CLAUSE_OUTPUT, // output T, ...: a side effect that makes the terms public; there may be none
  IFC_CLAUSE_STREAM, // stream T [<- T, ...]: input or output on the stream `target`, which the terms go to
  IFC_CLAUSE_KEEP,   // keep T, ...: public code has these values from now on, to read, write or call; no side
                     // effect
  IFC_CLAUSE_CALL,   // [PLACE =] call T(T, ...) [when T, ...]: calls `callee`, as often as `conditions` say
  IFC_CLAUSE_TIMING, // timing T, ...: the running time depends on the terms
  IFC_CLAUSE_RELEASE, // release T, ...: no flow; `audit` lists the call as a declassifier of the terms
};

typedef struct ifc_clause {
  enum ifc_clause_kind kind;
  const ifc_term *target, *terms, *callee, *conditions;
  bool by_branching; // PLACE <~ T, ...: a DERIVE whose flow is implicit
  const struct ifc_clause *next;
} ifc_clause;

typedef struct ifc_model {
  uint32_t parameter_count; // not counting `...`
  bool variadic;
  bool crashes;   // crash: ends the program in the way of `abort`
  bool fails;     // fails: a result of null or -1 comes with a new value in errno
  bool is_status; // status: as `fails`, which it sets too, and the only other result is 0
  bool built_in;
  bool refinable; // some term has a refinement
  const ifc_clause *clauses;
} ifc_model;

#endif
