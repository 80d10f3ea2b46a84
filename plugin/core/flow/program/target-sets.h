// SPDX-License-Identifier: GPL-3.0-or-later
// The inclusion constraints behind targets.h, and their solver. Private to this folder.
#ifndef IFC_FLOW_PROGRAM_TARGET_SETS_H
#define IFC_FLOW_PROGRAM_TARGET_SETS_H

#include "flow/program/targets.h"

enum ifc_token_kind {
  IFC_TOKEN_TARGET,
  IFC_TOKEN_OBJECT,  // an untyped pointer to an object of `target.type.signature`, which holds functions
  IFC_TOKEN_OUTSIDE, // an untyped pointer from another unit
};

// What a cell may hold.
typedef struct ifc_token {
  uint32_t kind;
  ifc_target target;
} ifc_token;

enum ifc_link_kind {
  IFC_LINK_COPY,
  IFC_LINK_GUESS,   // passes targets alone, as guesses
  IFC_LINK_OUTSIDE, // passes IFC_TOKEN_OUTSIDE alone
  IFC_LINK_CAST,    // likewise, and makes it unlikely
  IFC_LINK_ACTION,  // `to` is the number of an action to take for each token
};

enum {
  IFC_CELL_UNNAMED = 1, // memory that is reached by no name: unions, and places whose address is passed on
  IFC_CELL_STORED_ANYWHERE, // functions that are written through such an address, and so may be in any field
  IFC_CELL_ALL_TAKEN,
  IFC_CELL_VARARGS,
  IFC_CELL_LIBRARY,
  IFC_FIXED_CELLS
};

typedef struct ifc_list_item {
  uint32_t number, kind, next;
} ifc_list_item;

struct ifc_targets {
  const ifc_subject *subject;
  // Where each kind of cell starts. A function's own cell is its result, and its parameters are members.
  uint32_t symbols, members, prefixes, types, *values;
  struct ifc_cell {
    uint32_t tokens, links;
  } * cells;                      // the first item of each list
  IFC_ARRAY(ifc_list_item) items; // of both kinds of list
  ifc_pool tokens;
  ifc_map held;
  ifc_arcs pending; // from cells to their new tokens
  ifc_arcs late;    // from new links to the tokens that came before them
  IFC_ARRAY(ifc_escape) escapes;
};

void ifc_target_sets_init(ifc_targets *sets, const ifc_subject *subject);
ifc_token ifc_token_at(const ifc_targets *sets, uint32_t token);
// Cell 0 takes no tokens and no links.
// The members of a union share a cell, which is their own unless a struct or array overlaps them.
uint32_t ifc_union_cell(const ifc_targets *sets, const ifc_type *record);
void ifc_add_token(ifc_targets *sets, uint32_t cell, ifc_token token);
void ifc_add_link(ifc_targets *sets, uint32_t from, uint32_t to, enum ifc_link_kind kind);
// Passes tokens along links until none is new. `act` may add both.
void ifc_solve_target_sets(ifc_targets *sets, void (*act)(void *, uint32_t action, ifc_token), void *context);
bool ifc_target_fits(const ifc_subject *subject, const ifc_target *target, uint32_t signature);

#endif
