// SPDX-License-Identifier: GPL-3.0-or-later
// `use NAME`: the policies for libraries that are compiled into the checker.
#include "policy/directive.h"
#include "policy/nearest.h"
#include "policy/spelling.h"

#include <string.h>

// The name and the text of each file of attrs/policies/, each with a NUL after it. The build generates it.
extern const char ifc_shipped_policies[];

static const char *after(const char *text) {
  return text + strlen(text) + 1;
}

const char *ifc_next_shipped_policy(const char *name) {
  name = name ? after(after(name)) : ifc_shipped_policies;
  return *name ? name : NULL;
}

bool ifc_policy_ships_label(const ifc_policy *policy, const char *label) {
  for (uint32_t i = 0; i < policy->shipped_words.count; i++)
    if (!strcmp(policy->label_words.items[policy->shipped_words.items[i]].text, label))
      return true;
  return false;
}

static void fail_unknown(ifc_scanner *scanner, const char *word, ifc_text_place place) {
  ifc_nearest nearest = {.word = word};
  const char *choices = NULL;
  for (const char *name = ifc_shipped_policies; *name; name = after(after(name))) {
    ifc_nearest_offer(&nearest, name);
    choices = ifc_arena_format(&scanner->problems->texts, "%s %s%s", choices ? choices : "; there are", name,
                               *after(after(name)) ? "," : "");
  }
  IFC_SCAN_FAIL(scanner, place, "no policy '%s' ships with the checker%s", word,
                ifc_problems_hint(scanner->problems, nearest.best, choices));
}

// NOLINTBEGIN(misc-no-recursion): each policy is read once.

static void use(ifc_policy *policy, ifc_scanner *scanner) {
  ifc_text_place place = ifc_scan_place(scanner);
  const char *word = ifc_scan_expect_word(scanner, IFC_LABEL_MARKS, "a policy's name");
  const char *name = ifc_shipped_policies;
  while (*name && strcmp(name, word) != 0)
    name = after(after(name));
  if (!*name) {
    fail_unknown(scanner, word, place);
  } else if (!(*ifc_map_at(&policy->used, (uintptr_t)name))++) {
    uint32_t first = policy->label_words.count;
    ifc_read_directives(policy, ifc_arena_format(&policy->words.storage, "%s.policy", name), after(name),
                        true);
    for (uint32_t i = first; i < policy->label_words.count; i++)
      IFC_PUSH(policy->shipped_words, i);
  }
}

void ifc_read_use(ifc_policy *policy, ifc_scanner *scanner) {
  do
    use(policy, scanner);
  while (ifc_scan_mark(scanner, ","));
}

// NOLINTEND(misc-no-recursion)
