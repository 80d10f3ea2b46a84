// SPDX-License-Identifier: GPL-3.0-or-later
// A policy's life: making one, reading files into it, and the questions that it answers.
#include "policy/policy.h"

#include "policy/directive.h"
#include "policy/encoding.h"
#include "policy/spelling.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { MEBIBYTE = 1024 * 1024, LARGEST_FILE = 4 * MEBIBYTE };

ifc_policy *ifc_policy_new(void) {
  ifc_policy *policy = ifc_allocate(1, sizeof *policy);
  policy->lattice = ifc_lattice_new();
  policy->catalog.built_in_text = ifc_builtin_models;
  policy->integrity_catalog.built_in_text = ifc_integrity_models;
  return policy;
}

void ifc_policy_ignore_integrity(ifc_policy *policy) {
  policy->ignores_integrity = true;
}

void ifc_policy_forget_calls(ifc_policy *policy) {
  ifc_map_free(&policy->refined_calls);
  IFC_FREE(policy->refined_models);
  ifc_map_free(&policy->handles);
}

void ifc_policy_free(ifc_policy *policy) {
  if (!policy)
    return;
  ifc_lattice_free(policy->lattice);
  ifc_problems_free(&policy->problems);
  ifc_catalog_free(&policy->catalog);
  ifc_catalog_free(&policy->integrity_catalog);
  ifc_names_free(&policy->words);
  IFC_FREE(policy->label_words);
  IFC_FREE(policy->definitions);
  IFC_FREE(policy->claims);
  IFC_FREE(policy->directives);
  IFC_FREE(policy->allowances);
  IFC_FREE(policy->allowed_names);
  IFC_FREE(policy->entries);
  IFC_FREE(policy->condition_values);
  IFC_FREE(policy->shipped_words);
  ifc_map_free(&policy->used);
  ifc_policy_forget_calls(policy);
  ifc_map_free(&policy->mentioned);
  IFC_FREE(policy->mentioned_patterns);
  ifc_release(policy);
}

bool ifc_policy_read_bytes(ifc_policy *policy, const char *path, const char *bytes, size_t size) {
  size_t problems = policy->problems.total;
  if (size > LARGEST_FILE) {
    IFC_COMPLAIN(&policy->problems, ((ifc_text_place){.file = path}),
                 "a policy file may be at most %d MiB long", LARGEST_FILE / MEBIBYTE);
    return false;
  }
  char *text = ifc_decode_text(&policy->problems, path, bytes, size, false);
  if (text)
    ifc_read_directives(policy, path, text, false);
  ifc_release(text);
  return policy->problems.total == problems;
}

static bool unreadable(ifc_policy *policy, const char *path) {
  IFC_COMPLAIN(&policy->problems, ((ifc_text_place){.file = path}), "cannot read the policy: %s",
               strerror(errno));
  return false;
}

// The file may be a pipe, so its size is known only by reading. Pages that stay untouched cost nothing.
bool ifc_policy_read_file(ifc_policy *policy, const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file)
    return unreadable(policy, path);
  char *bytes = ifc_resize(NULL, LARGEST_FILE + 1, 1);
  size_t size = fread(bytes, 1, LARGEST_FILE + 1, file);
  bool read = ferror(file) ? unreadable(policy, path) : ifc_policy_read_bytes(policy, path, bytes, size);
  ifc_release(bytes);
  (void)fclose(file);
  return read;
}

uint32_t ifc_policy_problem_count(const ifc_policy *policy) {
  return policy->problems.listed.count;
}

const ifc_problem *ifc_policy_problem(const ifc_policy *policy, uint32_t index) {
  return &policy->problems.listed.items[index];
}

ifc_lattice *ifc_policy_lattice(ifc_policy *policy) {
  return policy->lattice;
}

bool ifc_policy_mentions(const ifc_policy *policy, const char *name) {
  if (!policy->directives.count)
    return false;
  if (ifc_map_get(&policy->mentioned, ifc_hash_bytes(name, strlen(name))))
    return true;
  for (uint32_t i = 0; i < policy->mentioned_patterns.count; i++)
    if (ifc_pattern_matches(policy->mentioned_patterns.items[i], name))
      return true;
  return false;
}

// Whether the path of a directive of this kind starts with these names, and ends there unless it may go on.
static bool has_path(const ifc_policy *policy, enum ifc_directive_kind kind, const char *const *names,
                     uint32_t count, bool may_go_on) {
  if (!ifc_policy_mentions(policy, names[count - 1]))
    return false;
  for (uint32_t i = 0; i < policy->directives.count; i++) {
    const ifc_directive *directive = &policy->directives.items[i];
    bool matches =
        directive->kind == kind && (may_go_on ? directive->length >= count : directive->length == count);
    for (uint32_t part = 0; matches && part < count; part++)
      matches = ifc_pattern_matches(directive->path[part], names[part]);
    if (matches)
      return true;
  }
  return false;
}

bool ifc_policy_names_variable(const ifc_policy *policy, const char *function, const char *name,
                               bool has_members) {
  const char *const names[] = {function ? function : name, name};
  return has_path(policy, IFC_DIRECTIVE_VARIABLE, names, function ? 2 : 1, has_members);
}

bool ifc_policy_names_struct(const ifc_policy *policy, const char *name) {
  return has_path(policy, IFC_DIRECTIVE_FIELD, &name, 1, true);
}

const ifc_model *ifc_policy_model(ifc_policy *policy, const char *name, bool system) {
  return ifc_catalog_find(&policy->catalog, &policy->problems, name, system);
}

const ifc_model *ifc_policy_integrity_model(ifc_policy *policy, const char *name) {
  return ifc_catalog_find(&policy->integrity_catalog, &policy->problems, name, true);
}
