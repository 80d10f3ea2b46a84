// SPDX-License-Identifier: GPL-3.0-or-later
// The words of a finding: what flows where, by which steps, and how to mend it.
#ifndef IFC_FLOW_EXPLAIN_MESSAGE_H
#define IFC_FLOW_EXPLAIN_MESSAGE_H

#include "flow/explain/words.h"

// Gives the finding its message, source, sink and labels, and returns the advice. Its function is set
// already.
const char *ifc_word_finding(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding);
// In steps.c: gives it its numbered steps.
void ifc_tell_steps(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding);
// The policy line that allows the principals into the call at an edge; "" if the edge is at no such call.
const char *ifc_allow_line(const ifc_narrator *narrator, const ifc_edge *call, ifc_label principals);

#endif
