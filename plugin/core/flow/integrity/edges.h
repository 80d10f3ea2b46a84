// SPDX-License-Identifier: GPL-3.0-or-later
// The edges that lowering adds only while untrusted data is followed.
#ifndef IFC_FLOW_INTEGRITY_EDGES_H
#define IFC_FLOW_INTEGRITY_EDGES_H

#include "flow/lower/call.h"

// A node whose bits are untrusted, because `callee` has read them here.
ifc_node ifc_input_of(const ifc_site *site, uint32_t callee);
// Checks the arguments that a model guards.
void ifc_check_guards(const ifc_site *site, const ifc_call *call, uint32_t callee);
// For a callee whose body is not followed: checks its guarded parameters, and writes through the untrusted
// ones.
void ifc_apply_parameters(const ifc_site *site, const ifc_call *call, uint32_t callee, uint32_t signature);
// Most calls through a pointer may reach an unknown function, and if each called back, that would be most of
// the graph. So those with arguments of the same types call back together. This joins what one call can reach
// to theirs, and replaces it with that. Returns false if their callbacks have been added already.
bool ifc_share_callbacks(const ifc_site *site, const ifc_call *call, ifc_node *reach);
// Gives the pointers in an object from another unit something to lead to, so that what is written through one
// can be read through it. A secret has no need of that, since it must not be written there.
void ifc_furnish(const ifc_site *site, ifc_node object, uint32_t type);

#endif
