// SPDX-License-Identifier: GPL-3.0-or-later
// The search the other way round: from a check, to all that could bring it a mark.
//
// It has the same rules. Only the empty path differs: it says that the bits of a value are asked for, and
// counts as a store. So it goes back to where the value came from; a load that it passes goes back to its
// object, and from there forwards to the stores. That visits the nodes of every explicit flow to the check.
#ifndef IFC_FLOW_SEARCH_DEMAND_H
#define IFC_FLOW_SEARCH_DEMAND_H

#include "flow/search/paths.h"

// The detail of an IFC_EDGE_DEMAND.
enum ifc_demand_kind {
  IFC_DEMAND_BITS,      // in place of a flow
  IFC_DEMAND_NO_READS,  // a copy through which no mark is read: an endorsement, or a guard of its own
  IFC_DEMAND_NO_WRITES, // one through which none is written
};

// What is asked for at a check, guard or watch, which says that itself. At an argument or a port, it is the
// text that this selector reads.
typedef struct ifc_question {
  uint32_t at; // an edge, or a port
  ifc_selector text;
} ifc_question;

typedef IFC_ARRAY(ifc_question) ifc_questions;

typedef struct ifc_answer {
  bool is_whole;          // or else the subject's budget for facts has run out
  ifc_indices visited;    // nodes, if it is whole
  ifc_indices to_sources; // otherwise those on the ways to the nearest sources
  ifc_questions left;     // at the parameters of the function that has asked, for its callers to answer
  ifc_indices to_callers; // the nodes on the ways to those
} ifc_answer;

// `mirror` is the graph with the edges above, and otherwise only copies, accesses and calls. The questions
// are all those of one statement. The subject's budget stops short.
ifc_answer ifc_search_demand(const ifc_subject *subject, const ifc_graph *graph, const ifc_graph *mirror,
                             const ifc_questions *questions);
void ifc_answer_free(ifc_answer *answer);

#endif
