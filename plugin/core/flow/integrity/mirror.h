// SPDX-License-Identifier: GPL-3.0-or-later
// Copies of the flow graph with other edges. They keep the numbers of its edges, and share all else with it.
#ifndef IFC_FLOW_INTEGRITY_MIRROR_H
#define IFC_FLOW_INTEGRITY_MIRROR_H

#include "flow/graph/graph.h"
#include "flow/program/subject.h"

// The graph as a demand is followed through it.
ifc_graph ifc_mirror_of(const ifc_subject *subject, const ifc_graph *graph);
// The edges among the nodes that a demand has visited.
ifc_graph ifc_slice_of(const ifc_graph *graph, const uint8_t *visited);
void ifc_graph_copy_free(ifc_graph *copy);

#endif
