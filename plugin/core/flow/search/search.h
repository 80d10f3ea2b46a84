// SPDX-License-Identifier: GPL-3.0-or-later
// The search: from the sources of one principal, along the flow graph, to every check that it reaches.
//
// A fact says that an access path leads from a node to the secret, in a context. Calls are matched with their
// returns by tabulation (Reps, Horwitz and Sagiv, "Precise Interprocedural Dataflow Analysis via Graph
// Reachability", 1995): a context is a fact at a port, and what leaves it goes back only to the calls that
// brought that fact. Context 0 holds whatever the callers.
#ifndef IFC_FLOW_SEARCH_SEARCH_H
#define IFC_FLOW_SEARCH_SEARCH_H

#include "flow/search/contracts.h"

// What each kind of step adds to the distance of a fact from its source. The nearest are followed first.
enum {
  IFC_ALIAS_DISTANCE = 1,    // a pointer to the secret is stored
  IFC_COPY_DISTANCE = 2,     // the secret is stored, decides a branch, or goes to a callee that is guessed
  IFC_UNLIKELY_DISTANCE = 9, // memory is used in a way that is allowed, but rare
};

// A path with a store in it is a write that has yet to find its object. Its kind says what happens there.
enum ifc_fact_kind {
  IFC_FACT_SECRET,
  IFC_FACT_EFFECT,  // the pc of a caller: it means nothing to an object that the call itself makes
  IFC_FACT_IMPLIED, // written through a labelled pointer: inferred memory takes the label, other memory
                    // ignores it
  IFC_FACT_OPEN,   // another unit may write it: likewise, but a public variable must not be left open to that
  IFC_FACT_BY_BOX, // written by a black box, which spares what it has only borrowed
  IFC_FACT_BY_PC,  // a pc, which a declassified variable does not lower
  IFC_FACT_OUTPUT, // written to a stream, which only checks it
};

// How a fact came about, from the most telling way to the least. The search finds the most telling first.
enum ifc_fact_flag {
  IFC_FACT_IMPLICIT = 1 << 0,     // it has passed a branch
  IFC_FACT_PC_WRITTEN = 1 << 1,   // it is the starting pc that a callee without a body may write
  IFC_FACT_AFTER_BREACH = 1 << 2, // it has passed a declaration that it does not keep to
  IFC_FACT_WIDENED = 1 << 3,      // the budget had run out
};

// One way to a fact. For a start, `parent` is 0 and `via` is its origin. For a return, `parent` is the
// caller's fact and `via` the one that left the callee. For a member of a summary, `edge` is 0 and `via` made
// it one.
typedef struct ifc_derivation {
  uint32_t parent, edge, via;
} ifc_derivation;

typedef struct ifc_fact {
  ifc_node node;
  ifc_path path;
  uint32_t context;
  uint8_t kind, flags;
  uint8_t distance;
  ifc_derivation from;
} ifc_fact;

typedef struct ifc_origin {
  ifc_source source;
  ifc_label label;
} ifc_origin;

// An item of a list: a fact, and for a caller the edge by which it enters.
typedef struct ifc_link {
  uint32_t fact, edge, next;
} ifc_link;

typedef struct ifc_context {
  uint32_t callers, exits; // lists
  uint32_t edge;           // by which it was first entered
  uint8_t flags, distance; // of the fact that did so
  bool starts_with_store;  // its fact is a write on its way, and no secret that it is given
} ifc_context;

// A fact at a check or a watch, or one that may break the contract of a guard. The edge is 0 for an effect on
// a global object.
typedef struct ifc_hit {
  uint32_t fact, edge;
} ifc_hit;

typedef struct ifc_alternative {
  uint32_t fact;
  ifc_derivation from;
  uint8_t distance;
} ifc_alternative;

// Row 0 of each table is a placeholder.
typedef struct ifc_search {
  const ifc_graph *graph;
  ifc_paths paths;
  ifc_judge judge;
  IFC_ARRAY(ifc_fact) facts;
  IFC_ARRAY(ifc_context) contexts;
  IFC_ARRAY(ifc_link) links;
  IFC_ARRAY(ifc_origin) origins;
  IFC_ARRAY(ifc_hit) hits;
  IFC_ARRAY(ifc_alternative) alternatives; // the other ways to writes, each of which may be a finding
  bool has_labelled_stream, is_widened, has_stopped_short;
} ifc_search;

// A public principal stands for the mark that no effect of a side_effect_free function may bear.
void ifc_search_from_labels(ifc_search *search, const ifc_subject *subject, const ifc_graph *graph,
                            ifc_label principal);
// Null unless the hit breaks the contract of its guard.
const ifc_breach *ifc_breach_at(ifc_search *search, ifc_hit found);
void ifc_search_free(ifc_search *search);

#endif
