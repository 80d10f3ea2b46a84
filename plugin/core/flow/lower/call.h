// SPDX-License-Identifier: GPL-3.0-or-later
// Calls: which rule applies to a callee, and the edges for each.
#ifndef IFC_FLOW_LOWER_CALL_H
#define IFC_FLOW_LOWER_CALL_H

#include "flow/lower/site.h"

typedef struct ifc_call {
  uint32_t type; // of the function, as the caller sees it
  const ifc_operand *arguments;
  uint32_t argument_count;
  bool counts_differ; // the last argument stands for any number of them
  bool by_body;       // it needs no annotation under a secret pc if the body is known
  bool by_macro;      // it is in IFC_CALL
  bool is_callback;   // a library makes it
  ifc_node chain, errno_before;
  ifc_declared destination; // of the result, for a stream that the call opens
  // What lowering the call gives.
  ifc_operand result;
  ifc_node errno_after;
  const ifc_model *failing; // if a failure leaves just `errno_written` in errno
  ifc_node errno_written;
} ifc_call;

void ifc_lower_call(const ifc_site *site, ifc_call *call, ifc_target callee);
// A call of one of several functions, among which the bits of `choice` decide.
void ifc_lower_indirect_call(const ifc_site *site, ifc_call *call, const ifc_target_list *callees,
                             ifc_node choice);
// The functions that an operand may hold, for a call of this type, or of any if that is 0. The caller frees
// them.
ifc_target_list ifc_callees_of(const ifc_site *site, ifc_operand pointer, uint32_t signature);
// A call by another unit, which has the function as a `known_as`. Gives the result.
ifc_operand ifc_call_from_outside(const ifc_site *site, ifc_target callee, ifc_function_type known_as);
// The functions in `pointer` go to a place that makes a promise for them.
void ifc_check_promise(const ifc_site *site, ifc_operand pointer, const ifc_declared *place);

// The call leaves the bits of `value` in errno, with the pc.
void ifc_write_errno(const ifc_site *site, ifc_call *call, ifc_node value);
// The address of errno, for a program that passes it around.
ifc_node ifc_errno_address(const ifc_site *site);
// The addresses in an argument, unless its parameter points to `const`.
ifc_node ifc_writable_argument(const ifc_site *site, const ifc_call *call, uint32_t signature,
                               uint32_t index);

#endif
