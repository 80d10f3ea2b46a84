// SPDX-License-Identifier: GPL-3.0-or-later
// Lowering: from the flow IR to the flow graph.
//
// A function is lowered once for each set of constant arguments that chooses among its ways, once more if
// other units can call it, and at least once. Every check of the contract becomes an edge.
#ifndef IFC_FLOW_LOWER_LOWER_H
#define IFC_FLOW_LOWER_LOWER_H

#include "flow/graph/graph.h"
#include "flow/program/subject.h"

// Gives a finished graph, which the caller frees.
void ifc_lower_program(const ifc_subject *subject, ifc_graph *graph);

#endif
