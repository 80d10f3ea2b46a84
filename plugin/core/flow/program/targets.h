// SPDX-License-Identifier: GPL-3.0-or-later
// The functions that each pointer may hold, and those whose addresses reach other units.
//
// Addresses of functions are followed through values, calls, variables and fields, with one cell for a field
// in all objects. Where a pointer to a function is read from memory that has no such name, the targets are
// guessed: they are all the functions of a fitting type whose addresses are taken.
#ifndef IFC_FLOW_PROGRAM_TARGETS_H
#define IFC_FLOW_PROGRAM_TARGETS_H

#include "flow/program/subject.h"

// What a declaration says of the function behind a pointer.
typedef struct ifc_function_type {
  uint32_t signature;
  ifc_label result; // may be unsaid
  ifc_promise promise;
} ifc_function_type;

typedef struct ifc_target {
  uint32_t function;      // 0 for one from another unit,
  ifc_function_type type; // of which only this is known
  uint16_t is_guessed;
  // Another unit's function is here only if that unit knows the type behind a `void *`, or if all memory
  // without a name is taken for one.
  uint16_t is_unlikely;
} ifc_target;

typedef IFC_ARRAY(ifc_target) ifc_target_list;

// Other units get a pointer to `target` at a statement, or at none, and may call it as `known_as` allows.
typedef struct ifc_escape {
  ifc_target target;
  ifc_function_type known_as;
  uint32_t body, statement;
} ifc_escape;

typedef struct ifc_targets ifc_targets;

ifc_targets *ifc_find_targets(const ifc_subject *subject);
void ifc_targets_free(ifc_targets *targets);

// These append to the list. A guess must fit `signature`, unless that is 0.
void ifc_list_targets(const ifc_targets *targets, uint32_t body, uint32_t value, uint32_t signature,
                      ifc_target_list *list);
// The functions in the fields of a type.
void ifc_list_targets_within(const ifc_targets *targets, uint32_t type, ifc_target_list *list);
// The functions that the program has given to models which store them.
void ifc_list_targets_in_library(const ifc_targets *targets, uint32_t modelled, uint32_t signature,
                                 ifc_target_list *list);
// Every function that a call of this type could reach, for a pointer of which nothing is known.
void ifc_guess_targets(const ifc_targets *targets, uint32_t signature, ifc_target_list *list);

// Null after the last.
const ifc_escape *ifc_escape_at(const ifc_targets *targets, uint32_t index);

#endif
