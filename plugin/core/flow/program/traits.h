// SPDX-License-Identifier: GPL-3.0-or-later
// What each function may do with its parameters and with errno, found from its statements and its callees.
#ifndef IFC_FLOW_PROGRAM_TRAITS_H
#define IFC_FLOW_PROGRAM_TRAITS_H

#include "flow/program/subject.h"

enum { IFC_TRACKED_PARAMETERS = 32 };

// Bit N of a mask stands for the parameter at index N. A function in a cycle of calls may do anything.
typedef struct ifc_traits {
  uint32_t keeps;   // its address may be used after the call
  uint32_t returns; // the same, but only through the result
  uint32_t selects; // a constant there chooses a branch, an index, a size or a callee
  uint32_t cases;   // the most values that it tells apart in one of those
  bool keeps_varargs, uses_errno, writes_errno, has_effects;
} ifc_traits;

// One for each symbol. The caller releases them.
ifc_traits *ifc_find_traits(const ifc_subject *subject);

// For each value of a body, whether the address in it may come to be used through anything but the values
// that are derived from it. A PHI counts as a derivation if `through_phis` says so. The caller releases it.
uint8_t *ifc_find_kept_values(const ifc_subject *subject, const ifc_traits *traits, uint32_t number,
                              bool through_phis);

// Whether a function may come back from one call more than once, as setjmp does.
bool ifc_returns_twice(const ifc_subject *subject, uint32_t function);
// Whether the model's only clause is `return = &errno`.
bool ifc_gives_errno_address(const ifc_model *model);
// Whether the model's result is memory that the call allocates, and nothing else.
bool ifc_model_allocates(const ifc_model *model);

#endif
