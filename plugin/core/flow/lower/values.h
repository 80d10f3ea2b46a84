// SPDX-License-Identifier: GPL-3.0-or-later
// The SSA values of the instance that is being lowered, and the addresses that are derived from them.
#ifndef IFC_FLOW_LOWER_VALUES_H
#define IFC_FLOW_LOWER_VALUES_H

#include "flow/lower/survey.h"
#include "flow/lower/versions.h"

typedef struct ifc_value_state {
  ifc_node node;
  bool is_set;
  bool is_errno; // the address of errno, fresh from the library
  bool is_own_local;
} ifc_value_state;

typedef struct ifc_values {
  ifc_site site;
  const ifc_body *body;
  const ifc_outline *outline;
  const ifc_survey *survey;
  ifc_constants constants;
  ifc_value_state *states;
  ifc_versions versions;
  uint32_t block;
  ifc_node first_own; // of the nodes that the statement has added
  ifc_node *pcs;      // of each block, from the function's own branches
  ifc_node varargs;   // the function's
  ifc_node errno_now; // at the statement
  // The latest call that sets errno when it fails, while nothing else has touched errno.
  const ifc_model *failing;
  uint32_t failing_result;
  ifc_node errno_on_failure, errno_after_call;
} ifc_values;

ifc_operand ifc_operand_of(ifc_values *values, uint32_t number);
// Gives a value its contents. `assigned` says that the program assigns to the value's variable here, so that
// the variable's annotations apply; else the contents have passed them before.
void ifc_set_value(ifc_values *values, uint32_t number, ifc_operand contents, bool assigned);
// What is declared for the variable or field that an address names.
ifc_declared ifc_declared_at(const ifc_values *values, uint32_t address);
// The declaration that the result of the current statement first arrives at.
ifc_declared ifc_destination(const ifc_values *values, uint32_t result);
// The annotations of a variable that act when it is given a value: IFC_ASSERT_LABEL and declassification.
void ifc_note_assignment(const ifc_site *site, uint32_t symbol, ifc_operand value);

// In addresses.c. The result of a COPY, OFFSET, MEMBER, ELEMENT or BITS, given its first operand and its
// second.
ifc_operand ifc_derived(const ifc_values *values, const ifc_statement *statement, ifc_operand base,
                        ifc_operand distance);

// In fixed-addresses.c. The memory outside the program that `integer` may name as a pointer of `type`, or 0.
// A pointer to something volatile is taken to name some unless it is seen to come from another pointer.
ifc_node ifc_fixed_address(const ifc_values *values, const ifc_site *site, uint32_t integer, uint32_t type,
                           bool is_volatile);

// In statements.c. Any statement but a PHI, a return or a branch.
void ifc_lower_statement(ifc_values *values, const ifc_statement *statement);

#endif
