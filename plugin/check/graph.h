// SPDX-License-Identifier: GPL-3.0-or-later
// The errors as a picture for Graphviz, in columns: the sources, the functions where errors stand, the sinks.
#ifndef IFC_CHECK_GRAPH_H
#define IFC_CHECK_GRAPH_H

#include "outcome.h"

void ifc_graph_write(const ifc_outcome *outcome, FILE *stream);

#endif
