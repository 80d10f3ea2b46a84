// SPDX-License-Identifier: GPL-3.0-or-later
// Hubs: the large structs that much of a large program hands around, such as the state of a session. Telling
// their objects apart would take every fact about them through every function, and gain little. All pointers
// to one such struct share a node for what they lead to; each keeps only the label of its own bits.
#ifndef IFC_FLOW_LOWER_HUBS_H
#define IFC_FLOW_LOWER_HUBS_H

#include "flow/lower/site.h"

void ifc_find_hubs(const ifc_site *site);
// Gives a node for a value of `type` that is in `node`. That is `node` itself if the type is no pointer to a
// hub, or if the node is no older than `first_own` and so serves no other value.
ifc_node ifc_share_hub(const ifc_site *site, ifc_node node, uint32_t type, ifc_node first_own);

#endif
