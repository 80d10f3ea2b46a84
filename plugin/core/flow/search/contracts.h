// SPDX-License-Identifier: GPL-3.0-or-later
// Whether an access path keeps to a contract: whether the place that it ends in is declared to hold the
// secret.
#ifndef IFC_FLOW_SEARCH_CONTRACTS_H
#define IFC_FLOW_SEARCH_CONTRACTS_H

#include "flow/program/layout.h"
#include "flow/program/subject.h"
#include "flow/search/paths.h"

// The label that the secret did not flow to, and the declaration that gave it.
typedef struct ifc_breach {
  ifc_label bound;
  ifc_source source;
} ifc_breach;

// Judges paths for one principal. All zeroes but the first three is one that has judged none.
typedef struct ifc_judge {
  const ifc_subject *subject;
  ifc_paths *paths;
  ifc_label principal;
  ifc_pool contracts;
  ifc_map verdicts;
  ifc_map layout_numbers; // by contract and span: from 1 into `layouts`
  IFC_ARRAY(ifc_pieces) layouts;
  IFC_ARRAY(ifc_breach) breaches;
  ifc_breach latest;
} ifc_judge;

// Null if the path keeps the contract. A summary that gains members may break it later: see
// `ifc_judge_again`.
const ifc_breach *ifc_judge_path(ifc_judge *judge, ifc_path path, ifc_contract contract);
// Forgets the verdicts so far.
void ifc_judge_again(ifc_judge *judge);
void ifc_judge_free(ifc_judge *judge);

// Whether the label is said, and has the principal.
static inline bool ifc_covers(const ifc_judge *judge, ifc_label label) {
  return judge->principal && label != IFC_UNSAID && label &&
         ifc_label_flows(judge->subject->lattice, judge->principal, label);
}

#endif
