// SPDX-License-Identifier: GPL-3.0-or-later
// Where the text comes from that a function returns, or writes through a parameter.
#ifndef IFC_CHECK_SUGGEST_SUMMARIES_H
#define IFC_CHECK_SUGGEST_SUMMARIES_H

#include "copies.h"

// A set of these sources, and of parameters.
typedef uint32_t ifc_summary;
enum { IFC_FROM_INPUT = 1, IFC_FROM_ELSEWHERE = 2, IFC_SUMMARISED_PARAMETERS = 30 };

static inline ifc_summary ifc_from_parameter(uint32_t position) {
  return position <= IFC_SUMMARISED_PARAMETERS ? 2U << position : 0;
}

// From the copies of one body, which start at `first`, fills in the summaries of its result and parameters,
// by symbol. A holder that gets input from a temporary becomes input itself.
void ifc_summarise(ifc_copies *copies, uint32_t first, ifc_summary *summaries);

#endif
