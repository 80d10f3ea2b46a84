// SPDX-License-Identifier: GPL-3.0-or-later
// The facts that a search starts from: what each source says of one principal, as access paths.
#ifndef IFC_FLOW_SEARCH_SEEDS_H
#define IFC_FLOW_SEARCH_SEEDS_H

#include "flow/search/search.h"

typedef struct ifc_start {
  uint32_t edge;
  ifc_path path;
  enum ifc_fact_kind kind;
  ifc_origin origin;
} ifc_start;

typedef IFC_ARRAY(ifc_start) ifc_starts;

// A public principal stands for the mark that no effect of a side_effect_free function may bear.
ifc_starts ifc_find_starts(const ifc_graph *graph, const ifc_judge *judge);

#endif
