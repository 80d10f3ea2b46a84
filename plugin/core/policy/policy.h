// SPDX-License-Identifier: GPL-3.0-or-later
// Policies: labels, annotations and models that are given in files and applied to the flow IR.
#ifndef IFC_POLICY_POLICY_H
#define IFC_POLICY_POLICY_H

#include "ir/ir.h"
#include "policy/label.h"
#include "policy/model.h"

// A mistake in a policy, or a disagreement between annotations. `line` is 0 when it concerns the whole file.
typedef struct ifc_problem {
  const char *file;
  uint32_t line, column;
  const char *message;
} ifc_problem;

typedef struct ifc_policy ifc_policy;

// A policy that has only the built-in models. Making one costs next to nothing.
ifc_policy *ifc_policy_new(void);
void ifc_policy_free(ifc_policy *policy);
// The `untrusted`, `guarded` and `endorse` lines that are read from now on are only parsed.
void ifc_policy_ignore_integrity(ifc_policy *policy);

// These add to the policy's problems, and return false if they added any.
bool ifc_policy_read_file(ifc_policy *policy, const char *path);
bool ifc_policy_read_bytes(ifc_policy *policy, const char *path, const char *bytes, size_t size);
// Checks the label names that the files use. Call it once, after the last file.
bool ifc_policy_finish(ifc_policy *policy);
// Writes the directives into the program's annotations.
bool ifc_policy_apply(ifc_policy *policy, ifc_program *program);
// The same for a whole program, where `entry` lines hold too: to a single unit, the others are unseen code.
bool ifc_policy_apply_whole(ifc_policy *policy, ifc_program *program);
// After that, for all the programs: each directive that matched nothing is a problem.
bool ifc_policy_check_matched(ifc_policy *policy, const ifc_program *program);

uint32_t ifc_policy_problem_count(const ifc_policy *policy);
const ifc_problem *ifc_policy_problem(const ifc_policy *policy, uint32_t index);

// The names that `use` takes: the first for null, and null after the last.
const char *ifc_next_shipped_policy(const char *name);
// Whether a policy that `use` has read gives this label.
bool ifc_policy_ships_label(const ifc_policy *policy, const char *label);

ifc_lattice *ifc_policy_lattice(ifc_policy *policy);

// Whether a directive might annotate something of this name: a variable, function, struct tag or typedef.
// It lets the compiler skip units that the policy does not touch.
bool ifc_policy_mentions(const ifc_policy *policy, const char *name);
// These are narrower, to keep only labelled constants from folding. The first is about a variable that is
// local to `function`, or at file scope if that is null; the second is about the fields of a tag or typedef.
bool ifc_policy_names_variable(const ifc_policy *policy, const char *function, const char *name,
                               bool has_members);
bool ifc_policy_names_struct(const ifc_policy *policy, const char *name);

// The principals that `allow` lines release at calls of `callee` in `caller`.
ifc_label ifc_policy_allowed(ifc_policy *policy, const char *callee, const char *caller);

// The model for a function, or null. The user's models come first. Shipped and built-in ones apply only where
// `system` says that the function is the library's own. They also answer to `__builtin_` and similar
// spellings.
const ifc_model *ifc_policy_model(ifc_policy *policy, const char *name, bool system);
// The model as it applies to one direct call, with what the call's own text settles: constant sizes, members'
// offsets, which handle is meant. It lives as long as the policy. For any other call, use the model as it is.
const ifc_model *ifc_policy_model_at(ifc_policy *policy, const ifc_model *model, const ifc_program *program,
                                     const ifc_body *body, const ifc_statement *call);
// It remembers calls by their addresses, until this says that the program or its models are others.
void ifc_policy_forget_calls(ifc_policy *policy);
// The model in attrs/integrity.ifc, or null.
const ifc_model *ifc_policy_integrity_model(ifc_policy *policy, const char *name);

#endif
