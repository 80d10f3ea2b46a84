// SPDX-License-Identifier: GPL-3.0-or-later
// How far from each address the program goes. Where a pointer to a member is never used to reach the rest of
// its struct, the search need not carry that rest along with it.
#ifndef IFC_FLOW_GRAPH_EXTENTS_H
#define IFC_FLOW_GRAPH_EXTENTS_H

#include "flow/graph/graph.h"
#include "flow/program/fields.h"

// Sets `stays_inside` on the shifts to such members.
void ifc_confine_members(ifc_graph *graph, const ifc_fields *fields);

#endif
