// SPDX-License-Identifier: GPL-3.0-or-later
// A policy as its files gave it: what the reader fills in and the other parts work from. Private to this
// folder.
#ifndef IFC_POLICY_DIRECTIVE_H
#define IFC_POLICY_DIRECTIVE_H

#include "policy/catalog.h"
#include "policy/policy.h"
#include "policy/problems.h"

enum { IFC_MOST_PATH_PARTS = 8 };

typedef struct ifc_label_word {
  const char *text;
  ifc_text_place place;
} ifc_label_word;

// A label as it was written: a run of the policy's `label_words`, or none. `ifc_policy_finish` sets `label`.
typedef struct ifc_written_label {
  uint32_t first_word, word_count;
  ifc_label label;
} ifc_written_label;

// `label NAME`, `label NAME > LABEL` or `label NAME = LABEL`.
typedef struct ifc_label_definition {
  ifc_label_word name;
  bool principal;
  ifc_written_label parts;
} ifc_label_definition;

enum ifc_directive_kind {
  IFC_DIRECTIVE_VARIABLE,
  IFC_DIRECTIVE_FIELD,
  IFC_DIRECTIVE_PARAMETER,
  IFC_DIRECTIVE_RESULT,
  IFC_DIRECTIVE_FUNCTION,
  IFC_DIRECTIVE_KINDS
};

// The labels that an annotation can hold.
enum ifc_slot { IFC_SLOT_LABEL, IFC_SLOT_ADDRESS, IFC_SLOT_PC, IFC_SLOT_DECLASSIFY, IFC_SLOTS };

// What a line says about the things that it names.
typedef struct ifc_claims {
  ifc_written_label labels[IFC_SLOTS];
  uint32_t flags; // those of an annotation
  // `when POSITION is VALUES`: a position from 1, or 0, and a run of the policy's `condition_values`.
  uint32_t condition, first_value, value_count;
} ifc_claims;

// A line that names several things is one directive for each.
typedef struct ifc_directive {
  enum ifc_directive_kind kind;
  ifc_text_place place;
  const char *path[IFC_MOST_PATH_PARTS]; // the patterns between the dots, and indices such as "[3]"
  uint32_t length;
  const char *text;  // the whole path
  uint32_t position; // of a parameter that is given by number, from 1
  uint32_t claims;
  bool wild;        // some part has a wildcard
  bool indexed;     // some part is an index
  bool optional;    // from a `library` file
  bool matched;     // it has annotated something
  bool reported;    // it has had its one problem
  const char *miss; // why it matched nothing, where the first part of its path did
} ifc_directive;

// A name or pattern in an `allow` or `entry` line.
typedef struct ifc_listed_name {
  const char *pattern;
  ifc_text_place place;
  bool matched;
} ifc_listed_name;

typedef IFC_ARRAY(ifc_listed_name) ifc_listed_names;

// `allow LABEL to CALLEES in CALLERS`. Its names are a run of the policy's `allowed_names`, callees first.
typedef struct ifc_allowance {
  ifc_written_label label;
  uint32_t first_name, callee_count, caller_count;
  bool optional; // from a `library` file
} ifc_allowance;

struct ifc_policy {
  ifc_lattice *lattice;
  ifc_problems problems;
  ifc_catalog catalog, integrity_catalog;
  bool ignores_integrity;
  ifc_names words;
  IFC_ARRAY(ifc_label_word) label_words;
  IFC_ARRAY(ifc_label_definition) definitions;
  IFC_ARRAY(ifc_claims) claims;
  IFC_ARRAY(ifc_directive) directives;
  IFC_ARRAY(ifc_allowance) allowances;
  ifc_listed_names allowed_names, entries;
  IFC_ARRAY(int64_t) condition_values;
  ifc_map used;              // the shipped policies that `use` lines have named
  ifc_indices shipped_words; // the rows of `label_words` that those policies added
  ifc_map refined_calls;     // the address of a call -> its row of `refined_models` + 1
  IFC_ARRAY(const ifc_model *) refined_models;
  ifc_map handles;   // the address of a symbol -> 2 if it is a private handle, else 1
  ifc_map mentioned; // the hashes of names without wildcards
  IFC_ARRAY(const char *) mentioned_patterns; // the other names
};

// Whether the path starts with a tag or typedef.
static inline bool ifc_starts_at_type(const ifc_directive *directive) {
  return directive->kind == IFC_DIRECTIVE_FIELD ||
         (directive->kind == IFC_DIRECTIVE_PARAMETER && directive->length > 2);
}

static inline bool ifc_is_index(const char *part) {
  return *part == '[';
}

// Adds the lines of a decoded file to the policy.
void ifc_read_directives(ifc_policy *policy, const char *path, const char *text, bool shipped);
// Reads a `use` line, from just after that word, and the policies that it names.
void ifc_read_use(ifc_policy *policy, ifc_scanner *scanner);

// Marks the names in `allow` lines that match a call of the program. The others are problems in the end.
void ifc_match_allowances(ifc_policy *policy, const ifc_program *program);
void ifc_check_allowances(ifc_policy *policy, const ifc_program *program);
// Likewise for `entry` lines, which also take effect.
void ifc_apply_entries(ifc_policy *policy, ifc_program *program);
void ifc_check_entries(ifc_policy *policy, const ifc_program *program);

#endif
