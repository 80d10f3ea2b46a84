// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the holders whose names and types are those of secrets.
#include "evidence.h"
#include "vocabulary.h"

#include <string.h>

static void believe(ifc_holder *holder, ifc_belief belief, const char *reason) {
  holder->belief = belief;
  holder->reason = reason;
}

static void judge_text(ifc_holder *holder, ifc_meaning meaning) {
  holder->is_ambiguous = meaning == IFC_MEANS_AMBIGUOUS;
  if (meaning == IFC_MEANS_SECRET)
    believe(holder, IFC_BELIEF_LIKELY, "named like a secret");
  else if (holder->record && ifc_mentions_secret(holder->record))
    believe(holder, IFC_BELIEF_LIKELY, "the contents of a struct that is named like a secret");
  else if (holder->is_ambiguous || (meaning == IFC_MEANS_KEY && ifc_is_shared(holder)))
    believe(holder, IFC_BELIEF_DOUBTFUL, "its name has other meanings too");
}

// The entry of an account is often called `pw` or `passwd`.
static bool is_object(const ifc_program *program, uint32_t type) {
  const ifc_type *inner = ifc_innermost_type(program, type);
  const char *tag = ifc_name_text(&program->names, inner->name);
  return inner->kind == IFC_TYPE_STRUCT && strcmp(tag, "passwd") != 0 && strcmp(tag, "spwd") != 0;
}

void ifc_judge_by_name(ifc_holders *holders) {
  const ifc_program *program = holders->program;
  IFC_EACH (holder, holders->all) {
    bool is_library_code = holder->kind != IFC_HOLDER_RESULT &&
                           program->symbols.items[holder->function].flags & IFC_SYMBOL_SYSTEM;
    if (holder->kind == IFC_HOLDER_TEMPORARY || !holder->is_used || holder->belief || is_library_code)
      continue;
    ifc_meaning meaning = ifc_meaning_of(ifc_name_text(&program->names, holder->name));
    if (meaning != IFC_MEANS_OTHER && ifc_is_text(program, holder->type))
      judge_text(holder, meaning);
    else if (meaning == IFC_MEANS_SECRET && ifc_is_shared(holder) && is_object(program, holder->type))
      believe(holder, IFC_BELIEF_DOUBTFUL, "named like a secret, but a struct, of which parts may be public");
  }
}
