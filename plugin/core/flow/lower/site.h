// SPDX-License-Identifier: GPL-3.0-or-later
// Adding the edges of one statement: the small operations that all lowering is made of.
#ifndef IFC_FLOW_LOWER_SITE_H
#define IFC_FLOW_LOWER_SITE_H

#include "flow/graph/graph.h"
#include "flow/program/constants.h"
#include "flow/program/targets.h"
#include "flow/program/traits.h"

// What lasts while a program is lowered.
typedef struct ifc_lowering {
  const ifc_subject *subject;
  ifc_graph *graph;
  const ifc_traits *traits;
  const ifc_targets *targets;
  struct ifc_instances *instances;
  ifc_map header_sizes; // in bits: the program steps back by these from a block to a struct before it
  ifc_map hubs;
  ifc_node *statics;     // by symbol
  ifc_names state_names; // of what the library keeps between calls
  ifc_map states;
  ifc_node any_errno;        // every label that errno ever takes
  ifc_node errno_by_pointer; // what is written to errno through a pointer that has been passed around
  ifc_node errno_address;
  struct {
    uint32_t body, statement, address; // the last is a value
    ifc_node contents;
  } latest_text; // see integrity/texts.h
  bool follows_pc;
} ifc_lowering;

// The statement that edges are added for.
typedef struct ifc_site {
  ifc_lowering *lowering;
  const ifc_subject *subject;
  ifc_graph *graph;
  uint32_t function, body, statement;
  uint8_t flags;        // for every edge
  ifc_node pc;          // from the function's own branches
  ifc_node starting_pc; // from its `pc_label`
  ifc_node effect_pc;   // both of those, and the pc of its callers
} ifc_site;

// A value. One of aggregate type is the address of its contents, and the label of its bits holds for them
// all.
typedef struct ifc_operand {
  ifc_node node;
  uint32_t type;     // 0 when unknown
  uint32_t value;    // its number in the body, or 0
  bool is_own_local; // it leads into a local of this very call, which no caller sees
  ifc_constant constant;
  // For the only use that a statement makes of a local object with versions, at a known offset.
  uint32_t version_edge;
  int64_t offset;
} ifc_operand;

// The part that an edge plays in the source.
typedef struct ifc_step {
  enum ifc_role role;
  uint32_t symbol, number;
} ifc_step;

#define IFC_NO_STEP ((ifc_step){IFC_ROLE_NONE, 0, 0})

uint32_t ifc_flags_for_pointee(const ifc_subject *subject, uint32_t type);
ifc_node ifc_new_node(const ifc_site *site, uint32_t flags);
// Gives the edge's number, or 0 if it would have no effect.
uint32_t ifc_emit(const ifc_site *site, ifc_edge edge, ifc_step step);
// Adds an edge to a new node, and gives that node, or 0 if nothing can arrive there.
ifc_node ifc_define(const ifc_site *site, ifc_edge edge, ifc_step step);
void ifc_copy(const ifc_site *site, ifc_node from, ifc_node to, ifc_step step);
void ifc_flow(const ifc_site *site, ifc_node from, ifc_node to, ifc_step step);
// The bits of a node without its addresses, or with `deciding` as they decide a branch.
ifc_node ifc_bits_of(const ifc_site *site, ifc_node node, ifc_step step);
ifc_node ifc_deciding(const ifc_site *site, ifc_node node, ifc_step step);
// A node with all that two hold.
ifc_node ifc_unlikely(const ifc_site *site, ifc_node node);
ifc_node ifc_either(const ifc_site *site, ifc_node a, ifc_node b);
// `value` with the label of the bits of `added` too.
ifc_node ifc_labelled_by(const ifc_site *site, ifc_node value, ifc_node added);
void ifc_plant(const ifc_site *site, ifc_node node, ifc_seed seed, ifc_step step);
// A new node whose bits have a label; 0 for a public one.
ifc_node ifc_labelled(const ifc_site *site, enum ifc_seed_kind kind, ifc_label label, ifc_source source);

ifc_node ifc_shifted(const ifc_site *site, ifc_node pointer, ifc_shift shift);
// Anywhere in the array or object.
ifc_node ifc_inside(const ifc_site *site, ifc_node pointer);

// An access of a value of `type`, and one of all from an address on.
ifc_access ifc_access_of_type(const ifc_subject *subject, uint32_t type);
ifc_access ifc_access_onwards(enum ifc_range range);
ifc_node ifc_load(const ifc_site *site, ifc_node address, ifc_access access, ifc_step step);
void ifc_store(const ifc_site *site, ifc_operand address, ifc_access access, ifc_node value, ifc_step step);
void ifc_transfer(const ifc_site *site, ifc_operand to, ifc_node from, ifc_access access, ifc_step step);
// The statement leaves nothing of what the first `size` bits at the address held.
void ifc_overwrite(const ifc_site *site, ifc_operand address, int64_t size);
// An aggregate as one scalar; other values unchanged.
ifc_node ifc_flattened(const ifc_site *site, ifc_operand value);
// Every address that can be reached from `pointer`, and the label of all that lies there.
ifc_node ifc_reach(const ifc_site *site, ifc_node pointer);

// The text of a literal that holds a '%', "" for any other literal, and null for what is no literal.
const char *ifc_literal_format(const ifc_site *site, ifc_operand format);

void ifc_check(const ifc_site *site, ifc_node node, ifc_label bound, ifc_step step);
void ifc_check_pc(const ifc_site *site, ifc_node pc, ifc_label bound, ifc_step step);
void ifc_check_timing(const ifc_site *site, ifc_node node, enum ifc_timing_cause cause, uint32_t callee);
// Measures the label of a value and of its data. With `data_only`, that of a pointer's own bits is left out.
void ifc_watch(const ifc_site *site, ifc_operand value, bool data_only, ifc_label bound, ifc_step step);
// Notes an escape hatch for `audit`, which lets go of whatever `value` has beyond `kept`.
void ifc_note_hatch(const ifc_site *site, enum ifc_hatch_kind kind, uint32_t symbol, ifc_node value,
                    ifc_label kept);

#endif
