// SPDX-License-Identifier: GPL-3.0-or-later
// Access paths: the loads and stores that lead from a value to a secret.
//
// A path is a selector followed by a shorter path, down to IFC_PATH_VALUE. Equal paths have the same number.
// A path with an even number of stores travels forwards, from a value to those that are made from it. One
// with an odd number travels backwards, to where the address came from. docs/architecture.md has the rules.
//
// Paths stay finite by widening. Past a depth, the rest of a path is replaced with a *summary*, which stands
// for every rest that has been put behind the same field.
#ifndef IFC_FLOW_SEARCH_PATHS_H
#define IFC_FLOW_SEARCH_PATHS_H

#include "flow/graph/graph.h"
#include "flow/program/subject.h"

typedef uint32_t ifc_path;

enum {
  IFC_PATH_VALUE, // the value's own bits are secret
  // These are only tails. They stand behind a labelled pointer, so what is written there takes the label.
  IFC_PATH_DATA,     // secret bits
  IFC_PATH_ANY_DATA, // those if it is read as data, and a pointer to the same if as a pointer
};

typedef struct ifc_selector {
  ifc_span span;
  int64_t drift;  // the constant step that it has taken, unless another has undone it
  uint32_t field; // what was accessed there; see fields.h
  uint8_t is_store;
  // Backwards: the ifc_range of the access. Forwards: if not 0, it lies outside the member that the pointer
  // was taken from, and accesses of this range or a narrower one do not reach it.
  uint8_t range;
  uint8_t exits;       // how many members it lies outside of
  uint8_t is_labelled; // backwards: it was written as a field whose label allows that
} ifc_selector;

typedef struct ifc_path_row {
  uint32_t selector; // 0 for a summary and for the ends
  ifc_path tail;     // for a summary, its number
  uint32_t field;    // the first that it names, or that the members of its summary do
  uint8_t stores;    // 0 or 1; else 2 if even and 3 if odd
  uint8_t depth;
  bool is_summary, has_summary;
  bool is_hidden; // a selector in it lies outside its pointer's member
} ifc_path_row;

typedef struct ifc_summary {
  ifc_arcs members;    // from each path to the fact that added it
  ifc_node hub;        // if it stands for all that is at a hub
  ifc_indices readers; // for the search
} ifc_summary;

typedef struct ifc_paths {
  const ifc_subject *subject;
  ifc_pool selectors;
  IFC_ARRAY(ifc_path_row) rows;
  IFC_ARRAY(ifc_summary) summaries;
  ifc_map numbers, summary_numbers, memberships;
  ifc_arcs news;          // from summaries to the indices of members that their readers have not been told of
  uint32_t fact;          // that is being followed
  ifc_path everything[4]; // by `stores`: the summary of all such paths, once it is needed
} ifc_paths;

void ifc_paths_init(ifc_paths *paths, const ifc_subject *subject);
void ifc_paths_free(ifc_paths *paths);

static inline ifc_path_row ifc_path_at(const ifc_paths *paths, ifc_path path) {
  return paths->rows.items[path];
}

static inline const ifc_selector *ifc_selector_at(const ifc_paths *paths, uint32_t selector) {
  return &((const ifc_selector *)paths->selectors.records)[selector];
}

static inline bool ifc_goes_backwards(ifc_path_row row) {
  return row.stores % 2;
}

uint32_t ifc_add_selector(ifc_paths *paths, ifc_selector selector);
ifc_path ifc_path_of(ifc_paths *paths, uint32_t selector, ifc_path tail);
// All the data that a pointer leads to, at any depth if that may hold pointers.
ifc_path ifc_path_to_data(ifc_paths *paths, bool has_pointers);
// The summary with this key, for members that have so many stores. `is_new` may be null.
ifc_path ifc_summary_for(ifc_paths *paths, uint64_t key, uint8_t stores, bool is_hidden, bool *is_new);
void ifc_add_member(ifc_paths *paths, ifc_path summary, ifc_path member);
void ifc_summarise_everything(ifc_paths *paths);

#endif
