// SPDX-License-Identifier: GPL-3.0-or-later
// Follows untrusted data to the guards. Input reaches most of a real program, but few guards take anything
// but literals. So unless the mark is soon followed to its end, the guards ask where their data can come
// from, and it is followed only through that slice of the graph.
#ifndef IFC_FLOW_INTEGRITY_SLICE_H
#define IFC_FLOW_INTEGRITY_SLICE_H

#include "flow/explain/leaks.h"

// A question is asked for each guard, and for each call of a wrapper that hands its text on to one. Where the
// answer is too wide to find, that statement has a leak, with a path only if a source was near.
void ifc_follow_untrusted(const ifc_subject *subject, const ifc_graph *graph, ifc_leaks *leaks);

#endif
