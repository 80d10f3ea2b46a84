// SPDX-License-Identifier: GPL-3.0-or-later
// What the searches leave for the report: each leak with its place and its path, and what the watches
// measured.
#ifndef IFC_FLOW_EXPLAIN_LEAKS_H
#define IFC_FLOW_EXPLAIN_LEAKS_H

#include "flow/search/search.h"

enum ifc_event_kind {
  IFC_EVENT_STEP,
  IFC_EVENT_ALIAS, // a write is found to reach memory through this assignment of a pointer
  IFC_EVENT_ENTERS,
  IFC_EVENT_RETURNS,
  IFC_EVENT_THROUGH, // a call whose inside is not told
  IFC_EVENT_GAP,     // `edge` steps are left out
};

enum ifc_approximation {
  IFC_EXACT,
  IFC_PAST_MEMBER, // an access of unknown size is taken to run past the end of a member
  IFC_UNLIKELY,    // memory is taken to be used in a way that programs seldom do
  IFC_AT_HUB,      // what is written to one object of a large struct is taken to be in all
  IFC_PAST_BUDGET,
};

typedef struct ifc_event {
  uint8_t kind, approximation;
  int16_t depth; // of calls, from that of the last event
  uint32_t edge;
} ifc_event;

enum ifc_cause_kind {
  IFC_DIRECT,
  IFC_CAUSE_BREACH, // the leak of that number, from which this one follows
  IFC_CAUSE_BUDGET, // of the whole search, or of the question at that edge
  IFC_CAUSE_HOLDER, // many statements hand over an object that leads to the source
  // For these the cause is an edge.
  IFC_CAUSE_GUESS,    // a call whose target is guessed
  IFC_CAUSE_UNLIKELY, // a step that programs seldom take
  IFC_CAUSE_OUTSIDE,  // where memory that is written to has come from another unit
  IFC_CAUSE_CALLEE,   // a function without body or model, which copies of the secret reach
  IFC_CAUSE_BRANCH,
  IFC_CAUSE_COPY,       // where the secret enters memory that much else reads
  IFC_CAUSE_FIRST_READ, // the same, for the one statement that is not folded with the rest
};

// One statement, sink and rule. Each of the three is an edge; `guard` is the declaration that a write breaks.
typedef struct ifc_leak {
  ifc_rule rule;
  uint32_t place, sink, guard;
  uint32_t start; // the edge of the source
  ifc_origin origin;
  ifc_label principals; // all that arrive
  ifc_breach breach;
  uint8_t flags, distance; // as in ifc_fact
  uint8_t distance_at_place;
  bool is_left_open;    // nothing is written yet, but another unit may
  bool writes_variable; // the write lands in the variable of `guard` itself, and not behind it
  enum ifc_cause_kind cause_kind;
  uint32_t cause;
  uint32_t shared_step;   // the branch or copy on the way to `place` that other leaks may have passed too
  uint32_t logged;        // the call of a logger on that way
  bool hands_over_holder; // the sink gets no more than an object from which the secret can be reached
  uint32_t fact;          // at `place`; the lower its number, the nearer it is to the source
  uint32_t first_event, event_count; // between the source and the sink, from the last
} ifc_leak;

// All zeroes is an empty collection.
typedef struct ifc_leaks {
  IFC_ARRAY(ifc_leak) list;
  IFC_ARRAY(ifc_event) events;
  ifc_map numbers;
  ifc_map watched; // by edge: the label measured there or, for one in IFC_UNCHECKED, that it keeps from being
                   // reported
  bool is_widened, lacks_sinks; // a budget ran out
} ifc_leaks;

// Adds what a finished search has found.
void ifc_collect_leaks(ifc_search *search, ifc_leaks *leaks);
void ifc_leaks_free(ifc_leaks *leaks);

#endif
