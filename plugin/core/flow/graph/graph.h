// SPDX-License-Identifier: GPL-3.0-or-later
// The flow graph: the program as the search sees it. Lowering writes it, and the later stages only read it.
//
// A node is a value, or the address of an object. An edge is one way in which a value is made from another,
// or is checked. Node 0 holds nothing, and has no edges. docs/architecture.md gives the meaning of each edge.
#ifndef IFC_FLOW_GRAPH_GRAPH_H
#define IFC_FLOW_GRAPH_GRAPH_H

#include "base/digraph.h"
#include "flow/program/declarations.h"

typedef uint32_t ifc_node;

enum ifc_node_flag {
  IFC_NODE_OBJECT = 1 << 0,     // the address of an object: what is written through it can be read through it
  IFC_NODE_GLOBAL = 1 << 1,     // the same in every call
  IFC_NODE_OUTSIDE = 1 << 2,    // an object that is there before the call and after it
  IFC_NODE_PORT = 1 << 3,       // a parameter or result, inside its function
  IFC_NODE_RESULT = 1 << 4,     // a port that leads out
  IFC_NODE_LABELLED = 1 << 5,   // a source has it
  IFC_NODE_POOL = 1 << 6,       // an object that may hold any type
  IFC_NODE_CONVERTED = 1 << 7,  // a pointer that has just been given a type with labelled fields
  IFC_NODE_PC = 1 << 8,         // the port for the pc of the callers
  IFC_NODE_ERRNO = 1 << 9,      // the port for their errno
  IFC_NODE_HUB = 1 << 10,       // it stands for all the pointers to one large struct
  IFC_NODE_OF_LOGGER = 1 << 11, // the port for variable arguments
  IFC_NODE_ARRAY = 1 << 12,     // a pointer to numbers, among which the secret ones are not told apart
  IFC_NODE_UNTYPED = 1 << 13,   // the port for a `void *`
};

typedef struct ifc_node_row {
  uint32_t flags;
  uint32_t size; // of an object, in bytes, or 0 when unknown; for a hub, its type
  ifc_node hub;  // if not 0, the node that stands for this one in all but the label of its own bits
} ifc_node_row;

enum ifc_edge_kind {
  IFC_EDGE_COPY,
  IFC_EDGE_SHIFT,    // `to` is the address `from`, moved; detail: ifc_shift
  IFC_EDGE_FLOW,     // `to` is computed from the bits of `from`, and is no address
  IFC_EDGE_LOAD,     // to = *from; detail: ifc_access
  IFC_EDGE_STORE,    // *to = from; likewise
  IFC_EDGE_TRANSFER, // *to = *from, field by field; likewise
  IFC_EDGE_VERSION,  // the same local object, later; detail: the ifc_access that overwrites it in between, or
                     // 0
  IFC_EDGE_ENTER,    // from an argument to a port; detail: ifc_call_row
  IFC_EDGE_LEAVE,    // from a port to a result; likewise
  IFC_EDGE_RELEASE,  // a copy through which the principals in detail, or all if it is unsaid, cannot be read
  IFC_EDGE_ABSORB,   // a copy through which no secret is written; a pc is, unless the edge is implicit
  IFC_EDGE_BORROW,   // a copy through which no black box writes
  IFC_EDGE_UNLIKELY, // a copy that the program may make, but seldom does
  IFC_EDGE_GUARD,    // a copy, or an end if `to` is 0, where what passes must keep the ifc_contract in detail
  IFC_EDGE_SOURCE,   // `to` gets a label; detail: ifc_seed
  IFC_EDGE_CHECK,    // the bits of `from` must flow to the label in detail
  IFC_EDGE_WATCH,    // the label of `from` is measured, to be compared with the one in detail
  IFC_EDGE_DEMAND,   // only in the graph of search/demand.h, which says what passes it
};

enum ifc_edge_flag {
  IFC_EDGE_IMPLICIT = 1 << 0,  // what passes it decides a branch
  IFC_EDGE_UNCHECKED = 1 << 1, // inside IFC_UNCHECKED
  IFC_EDGE_OF_PC = 1 << 2,     // a store or check of the pc
  IFC_EDGE_TO_STREAM = 1 << 3, // a store that is output
  IFC_EDGE_BY_BOX = 1 << 4,    // a store by a black box
  IFC_EDGE_GUESSED = 1 << 5,   // part of a call whose target is guessed from its type
  IFC_EDGE_READS = 1 << 6,     // a guard of what can be read through the value; a watch of that alone; a
  // version that its statement reads, and so does not overwrite
  IFC_EDGE_WRITES = 1 << 7, // a guard of what is written through it; a release of that too
};

// What an edge is in the source, for messages.
enum ifc_role {
  IFC_ROLE_NONE,
  IFC_ROLE_ASSIGN, // to `symbol`
  IFC_ROLE_MERGE,  // into `symbol`, where branches meet
  IFC_ROLE_LOAD,
  IFC_ROLE_STORE,
  IFC_ROLE_BRANCH,
  IFC_ROLE_CALL,    // of `symbol`
  IFC_ROLE_RETURN,  // from `symbol`
  IFC_ROLE_LIBRARY, // `symbol`, a model or black box, passes it on or writes it
  IFC_ROLE_ERRNO,
  IFC_ROLE_ARGUMENT, // `number`, from 1, of `symbol`, or of an unknown function if that is 0
  IFC_ROLE_OUTPUT,   // of `symbol`
  IFC_ROLE_STREAM,   // `symbol` does input or output on a stream
  IFC_ROLE_EFFECT,   // `symbol` is called
  IFC_ROLE_HELD,     // other units get a pointer to `symbol`, and so its result
  IFC_ROLE_PROMISE,  // `symbol` is stored in a pointer that makes a promise
  IFC_ROLE_TIMING,   // `number` is an ifc_timing_cause
  IFC_ROLE_OBJECT,   // the variable `symbol`, or memory from outside if that is 0
  IFC_ROLE_HATCH,    // `number` is an ifc_hatch_kind
  IFC_ROLE_ASSERT,   // IFC_ASSERT_LABEL
  IFC_ROLE_DUMP,     // `symbol`, or any value if that is 0
};

enum ifc_timing_cause { IFC_TIMING_BRANCH, IFC_TIMING_ADDRESS, IFC_TIMING_DIVISION, IFC_TIMING_CALL };

enum ifc_hatch_kind {
  IFC_HATCH_DECLASSIFY,
  IFC_HATCH_DECLASSIFIER,
  IFC_HATCH_UNCHECKED,
  IFC_HATCH_CALL,
  IFC_HATCH_TRUSTED,
  IFC_HATCH_PURE,
  IFC_HATCH_STREAM,
  IFC_HATCH_ALLOW,
};

typedef struct ifc_edge {
  uint8_t kind, flags, role;
  uint8_t number; // saturated
  ifc_node from, to;
  uint32_t detail;
  uint32_t symbol;
  uint32_t body, statement; // the statement is 0 for a declaration
} ifc_edge;

// How far an access with no fixed end, or a pointer that moves by variable steps, may go.
enum ifc_range {
  IFC_RANGE_EXACT,  // wherever its offsets say
  IFC_RANGE_ARRAY,  // not out of an array that is a member, nor from a block back into its header
  IFC_RANGE_MEMBER, // not out of any member
};

enum ifc_access_content { IFC_HOLDS_ANYTHING, IFC_HOLDS_DATA, IFC_HOLDS_POINTER };

typedef struct ifc_access {
  int64_t start, end;
  uint16_t range, content;
  uint32_t
      keeps_types; // a transfer between objects of one type; a store of a pointer that says what it leads to
} ifc_access;

enum ifc_shift_kind {
  IFC_SHIFT_MEMBER,      // to `member` of the struct or union `type`
  IFC_SHIFT_STEP,        // by `bits`
  IFC_SHIFT_STRIDE,      // by any multiple of `bits`
  IFC_SHIFT_STRIDE_BACK, // likewise, and perhaps out of an array or a block; to the struct `type`, if not 0
  IFC_SHIFT_BLOCK,       // by `bits`, from a header to the block after it
  IFC_SHIFT_CONTAINER, // by `bits`, from a member or block back to the struct `type` that it is in or behind
  IFC_SHIFT_RETYPE,    // nowhere, but the pointer is now taken to lead to an unrelated struct
};

typedef struct ifc_shift {
  uint16_t kind;
  uint16_t stays_inside; // the result is not used to reach beyond its member or element
  uint32_t type;
  int64_t bits; // for a member, its row
} ifc_shift;

enum ifc_contract_flag {
  IFC_CONTRACT_EXTERNAL = 1 << 0,   // other units reach it, so what is left unsaid is public
  IFC_CONTRACT_READ_ONLY = 1 << 1,  // whoever is given the pointer may not write through it
  IFC_CONTRACT_UNTYPED = 1 << 2,    // from another unit as `void *`: a cast may give it labelled fields
  IFC_CONTRACT_CALLERS = 1 << 3,    // a caller's memory, which it may go on to read as public
  IFC_CONTRACT_PC_WRITTEN = 1 << 4, // the callee's own starting pc may be in it
  IFC_CONTRACT_PURE = 1 << 5,       // only a side_effect_free promise is checked: nothing may be written
  IFC_CONTRACT_ONE_OBJECT = 1 << 6, // nothing counts that lies beyond one `type`
};

// What a value, and the memory that it leads to at any depth, must keep to.
typedef struct ifc_contract {
  // Either may be unsaid. For a guard of writes, `value` is that of the pointers in a `type`.
  ifc_label value, data;
  uint32_t type; // of what it leads to
  uint32_t flags;
  ifc_source source;
} ifc_contract;

enum ifc_seed_kind {
  IFC_SEED_VALUE,  // the bits of the node have the label
  IFC_SEED_PC,     // likewise, but only for effects that outlive the call
  IFC_SEED_PURITY, // the same for a mark that no effect may bear; it has no label
  IFC_SEED_DATA,   // all the data that it leads to has the label
  IFC_SEED_OBJECT, // it leads to a `type`, which has the label as a whole, if that is said, and those of its
                   // fields
  IFC_SEED_FIELDS, // the same for the fields alone, unless the pointer has been declassified
  IFC_SEED_REACHABLE,        // and for the fields of all that can be reached
  IFC_SEED_CAST,             // the labelled fields of `type` are laid over memory that may have other names
  IFC_SEED_LEFT_OPEN,        // another unit may write to whatever is labelled there
  IFC_SEED_LEFT_OPEN_BEHIND, // the same, but only behind the pointers there
  IFC_SEED_WRITTEN,          // it does write there
  IFC_SEED_PC_WRITTEN,       // it writes the label of its starting pc
};

typedef struct ifc_seed {
  uint32_t kind;
  ifc_label label;
  ifc_label address; // of an object that is a pointer: the label of its own bits
  uint32_t type;
  ifc_source source;
} ifc_seed;

// The ENTER and LEAVE edges of one call are adjacent.
typedef struct ifc_call_row {
  uint32_t first_edge, edge_count;
  uint32_t callee, body, statement;
} ifc_call_row;

// A statement uses or defines an SSA value, which has this node in one instance of the body.
typedef struct ifc_mention {
  uint32_t body, statement, value;
  ifc_node node;
} ifc_mention;

typedef struct ifc_graph {
  IFC_ARRAY(ifc_node_row) nodes;
  IFC_ARRAY(ifc_edge) edges;
  IFC_ARRAY(ifc_call_row) calls;
  IFC_ARRAY(ifc_mention) mentions; // only for the option `secrecy`
  ifc_pool accesses, shifts, contracts, seeds;
  // The structs around members that other units have been given. It leads to each step back from a member.
  ifc_node containers;
  ifc_map headers; // by their size in bits: a node that is made from every header that a block is made from
  uint32_t first_uncalled_edge;         // those from here on are of code that no entry leads to
  bool lacks_instances, lacks_versions; // a budget ran out
  // From `ifc_graph_finish`. For each node, the edges that use it, and those that define it as an address.
  ifc_digraph uses, definitions;
} ifc_graph;

static inline ifc_node ifc_hub_or_self(const ifc_graph *graph, ifc_node node) {
  return graph->nodes.items[node].hub ? graph->nodes.items[node].hub : node;
}

void ifc_graph_init(ifc_graph *graph);
void ifc_graph_finish(ifc_graph *graph);
void ifc_graph_free(ifc_graph *graph);

// For each pool, ifc_add_NAME gives a record its number and ifc_NAME_at gives it back.
#define IFC_POOL_FUNCTIONS(name, pool)                                                                       \
  static inline uint32_t ifc_add_##name(ifc_graph *graph, ifc_##name record) {                               \
    return ifc_pool_add(&graph->pool, &record, sizeof record);                                               \
  }                                                                                                          \
  static inline const ifc_##name *ifc_##name##_at(const ifc_graph *graph, uint32_t number) {                 \
    return &((const ifc_##name *)graph->pool.records)[number];                                               \
  }

IFC_POOL_FUNCTIONS(access, accesses)
IFC_POOL_FUNCTIONS(shift, shifts)
IFC_POOL_FUNCTIONS(contract, contracts)
IFC_POOL_FUNCTIONS(seed, seeds)

#endif
