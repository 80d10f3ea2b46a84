// SPDX-License-Identifier: GPL-3.0-or-later
// The words of the findings, causes and escape hatches of integrity, which speak of no label.
#ifndef IFC_FLOW_INTEGRITY_WORDING_H
#define IFC_FLOW_INTEGRITY_WORDING_H

#include "flow/explain/words.h"

// As `ifc_word_finding`, whose words for the sink the finding has already.
const char *ifc_word_injection(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding);
// The first step of its path.
const char *ifc_untrusted_origin_words(const ifc_narrator *narrator, ifc_source source);
// Gives a cause, whose place is set, the message and the advice for a leak.
ifc_cause ifc_word_untrusted_cause(const ifc_narrator *narrator, const ifc_leak *leak, ifc_cause cause);
const char *ifc_endorsement_words(const ifc_narrator *narrator, const ifc_edge *hatch);

#endif
