// SPDX-License-Identifier: GPL-3.0-or-later
// Positions, and the names that the source has for the things that edges mention.
#ifndef IFC_FLOW_EXPLAIN_WORDS_H
#define IFC_FLOW_EXPLAIN_WORDS_H

#include "flow/explain/leaks.h"

typedef struct ifc_narrator {
  const ifc_subject *subject;
  const ifc_graph *graph;
  const ifc_leaks *leaks;
  ifc_report *report; // which owns the texts
} ifc_narrator;

#define IFC_SAY(narrator, ...) ifc_arena_format(&(narrator)->report->storage, __VA_ARGS__)

static inline const ifc_edge *ifc_edge_at(const ifc_narrator *narrator, uint32_t edge) {
  return &narrator->graph->edges.items[edge];
}

// A remark at an edge's statement, or at the declaration of its symbol if it has none.
ifc_remark ifc_remark_at(const ifc_narrator *narrator, const ifc_edge *edge, const char *text);
// The same at the declaration of a source. `edge` stands in for one that has none.
ifc_remark ifc_remark_at_source(const ifc_narrator *narrator, ifc_source source, const ifc_edge *edge,
                                const char *text);
const char *ifc_label_words(const ifc_narrator *narrator, ifc_label label);
// The name of a symbol in the source; null for the compiler's own.
const char *ifc_source_name(const ifc_subject *subject, uint32_t symbol);
// Such as "'puts'", or "a function pointer" for symbol 0.
const char *ifc_callee_words(const ifc_narrator *narrator, uint32_t function);
// Such as "field 'pin'".
const char *ifc_source_words(const ifc_narrator *narrator, ifc_source source);
// The policy line that gave a source its label, as " by FILE:LINE"; "" if none did.
const char *ifc_policy_words(const ifc_narrator *narrator, ifc_source source);
// What a load or store names, as in "config.user"; null if it has no name.
const char *ifc_place_name(const ifc_narrator *narrator, const ifc_edge *edge);
// A statement in something like C, with nothing in it that depends on where it stands.
const char *ifc_spell_statement(const ifc_narrator *narrator, uint32_t body, uint32_t number);
// A hash of the spelling of the nearest call or store on a line before a statement, or with `direction` 1
// after it.
uint32_t ifc_neighbour_hash(const ifc_narrator *narrator, const ifc_edge *edge, int direction);

#endif
