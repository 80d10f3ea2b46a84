// SPDX-License-Identifier: GPL-3.0-or-later
// Takes down what the analysis of the source knows about secrets, before its graph and searches are freed.
#ifndef IFC_MACHINE_HARVEST_H
#define IFC_MACHINE_HARVEST_H

#include "machine/secrecy.h"

// Both do nothing if `secrecy` is null. In harvest-facts.c: for each finished search.
void ifc_harvest_search(ifc_secrecy *secrecy, const ifc_search *search);
// In harvest-graph.c: once, after them.
void ifc_harvest_graph(ifc_secrecy *secrecy, const ifc_subject *subject, const ifc_graph *graph);
// In harvest-releases.c: a step of that.
void ifc_harvest_releases(ifc_secrecy *secrecy, const ifc_subject *subject, const ifc_graph *graph);

#endif
