// SPDX-License-Identifier: GPL-3.0-or-later
// Which functions serve others than those who give them the secret, and so are not where a leak is mended.
#ifndef IFC_FLOW_EXPLAIN_CALLERS_H
#define IFC_FLOW_EXPLAIN_CALLERS_H

#include "flow/search/search.h"

enum ifc_service {
  IFC_SERVES_NONE,
  IFC_SERVES_AS_STEP,   // all its callers serve others
  IFC_SERVES_OTHERS,    // some caller gives it no secret
  IFC_SERVES_AS_LOGGER, // it is variadic, or takes a va_list
};

typedef struct ifc_callers {
  uint8_t *services; // by symbol
  uint8_t *has_public_caller;
  uint32_t *counts;     // by symbol: the statements that call it, and one for other units
  uint8_t *is_checked;  // by context: some chain of calls reaches it outside IFC_UNCHECKED
  uint8_t *has_own_use; // by context: the secret goes on to a function that is no logger
  uint8_t *is_part;     // by symbol: it is a logger, or only loggers call it
  // From each function to the loggers that it works for, and from those to the contexts in which
  // they keep what they are asked to print in memory that outlives the call.
  ifc_digraph loggers, keeping;
} ifc_callers;

ifc_callers ifc_find_callers(const ifc_search *search);
// Whether anything of the secret goes back to the callers: then the function has a use of its own for it.
bool ifc_gives_back(const ifc_search *search, const ifc_context *context);
void ifc_callers_free(ifc_callers *callers);

#endif
