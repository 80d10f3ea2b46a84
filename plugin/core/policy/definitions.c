// SPDX-License-Identifier: GPL-3.0-or-later
// Gives the words of a policy's labels their meaning, once all files are read. A definition may use words
// that are defined later, so definitions are settled depth first.
#include "policy/directive.h"
#include "policy/lattice.h"

#include <string.h>

enum progress { WAITING, STARTED, SETTLED };

typedef struct definition_state {
  enum progress progress;
  uint32_t words_seen;
} definition_state;

typedef struct resolution {
  ifc_policy *policy;
  ifc_map first_definition; // the address of a word -> definition + 1
  definition_state *states;
  ifc_indices stack;
} resolution;

static uint32_t definition_of(const resolution *resolver, const char *word) {
  return ifc_map_get(&resolver->first_definition, (uintptr_t)word);
}

static void resolve(ifc_policy *policy, ifc_written_label *written) {
  for (uint32_t i = 0; i < written->word_count && !ifc_problems_full(&policy->problems); i++) {
    const ifc_label_word *word = &policy->label_words.items[written->first_word + i];
    ifc_label label = IFC_PUBLIC;
    const char *cause = ifc_label_parse(policy->lattice, word->text, &label);
    if (cause)
      ifc_problems_add(&policy->problems, word->place, cause);
    written->label = ifc_label_join(policy->lattice, written->label, label);
  }
}

// Every word that the definition uses has been settled.
static void settle(resolution *resolver, uint32_t index) {
  ifc_policy *policy = resolver->policy;
  ifc_label_definition *definition = &policy->definitions.items[index];
  const char *name = definition->name.text;
  const ifc_label_definition *first = &policy->definitions.items[definition_of(resolver, name) - 1];
  resolver->states[index].progress = SETTLED;
  resolve(policy, &definition->parts);
  if (first != definition) {
    if (first->principal != definition->principal || first->parts.label != definition->parts.label)
      IFC_COMPLAIN(&policy->problems, definition->name.place, "the label '%s' is declared otherwise at %s:%u",
                   name, first->name.place.file, first->name.place.line);
    return;
  }
  // A principal past the limit stays a name, so that its uses are not reported too.
  ifc_lattice_add_name(policy->lattice, name, definition->parts.label);
  const char *cause = definition->principal
                          ? ifc_lattice_add_principal(policy->lattice, name, definition->parts.label)
                          : NULL;
  if (cause)
    ifc_problems_add(&policy->problems, definition->name.place, cause);
}

static void start(resolution *resolver, uint32_t index) {
  if (resolver->states[index].progress != WAITING)
    return;
  resolver->states[index].progress = STARTED;
  IFC_PUSH(resolver->stack, index);
}

static void settle_with_dependencies(resolution *resolver, uint32_t root) {
  ifc_policy *policy = resolver->policy;
  start(resolver, root);
  while (resolver->stack.count) {
    uint32_t index = resolver->stack.items[resolver->stack.count - 1];
    const ifc_written_label *parts = &policy->definitions.items[index].parts;
    if (resolver->states[index].words_seen == parts->word_count) {
      resolver->stack.count--;
      settle(resolver, index);
      continue;
    }
    const ifc_label_word *word =
        &policy->label_words.items[parts->first_word + resolver->states[index].words_seen++];
    uint32_t used = definition_of(resolver, word->text);
    if (used && resolver->states[used - 1].progress == STARTED) {
      IFC_COMPLAIN(&policy->problems, word->place, "the label '%s' is defined in terms of itself",
                   word->text);
      ifc_lattice_add_name(policy->lattice, word->text, IFC_PUBLIC);
    } else if (used) {
      start(resolver, used - 1);
    }
  }
}

// A shipped policy's labels mean what the user declares, and else are principals that need no declaration.
static void add_shipped_principals(const resolution *resolver) {
  ifc_policy *policy = resolver->policy;
  ifc_map added = {0};
  for (uint32_t i = 0; i < policy->shipped_words.count; i++) {
    const char *word = policy->label_words.items[policy->shipped_words.items[i]].text;
    if (!definition_of(resolver, word) && strcmp(word, "public") != 0 &&
        !(*ifc_map_at(&added, (uintptr_t)word))++)
      ifc_lattice_add_principal(policy->lattice, word, IFC_PUBLIC);
  }
  ifc_map_free(&added);
}

static void settle_definitions(ifc_policy *policy) {
  uint32_t count = policy->definitions.count;
  resolution resolver = {.policy = policy, .states = ifc_allocate(count, sizeof *resolver.states)};
  for (uint32_t i = 0; i < count; i++) {
    const ifc_label_definition *definition = &policy->definitions.items[i];
    uint32_t *first = ifc_map_at(&resolver.first_definition, (uintptr_t)definition->name.text);
    if (!*first)
      *first = i + 1;
    if (definition->principal)
      ifc_lattice_close(policy->lattice);
  }
  add_shipped_principals(&resolver);
  // Plain principals go first, so that a slip in any other definition can suggest them.
  for (uint32_t i = 0; i < count; i++)
    if (!policy->definitions.items[i].parts.word_count &&
        definition_of(&resolver, policy->definitions.items[i].name.text) == i + 1)
      settle_with_dependencies(&resolver, i);
  for (uint32_t i = 0; i < count; i++)
    settle_with_dependencies(&resolver, i);
  ifc_map_free(&resolver.first_definition);
  ifc_release(resolver.states);
  IFC_FREE(resolver.stack);
}

bool ifc_policy_finish(ifc_policy *policy) {
  size_t problems = policy->problems.total;
  settle_definitions(policy);
  for (uint32_t i = 0; i < policy->claims.count; i++)
    for (int slot = 0; slot < IFC_SLOTS; slot++)
      resolve(policy, &policy->claims.items[i].labels[slot]);
  for (uint32_t i = 0; i < policy->allowances.count; i++)
    resolve(policy, &policy->allowances.items[i].label);
  return policy->problems.total == problems;
}
