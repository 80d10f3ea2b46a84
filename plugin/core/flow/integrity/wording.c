// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/wording.h"

#include "flow/integrity/library.h"

#include <string.h>

static const struct {
  const char *guard, *remedy;
} remedies[] = {
    {"format", "write the format as a literal, and give the text as an argument for \"%s\""},
    {"command", "run a fixed program with execv or posix_spawn, and give it the text as an argument"},
    {"program", "choose the program from a fixed list"},
    {"file", "choose the library from a fixed list"},
};

// "format" and so on; null for a place that is only declared to be guarded.
static const char *kind_of_guard(const ifc_narrator *narrator, const ifc_edge *sink) {
  const ifc_subject *subject = narrator->subject;
  if (sink->role == IFC_ROLE_OUTPUT)
    return ifc_guarded_as(subject->models[sink->symbol], sink->number - 1U);
  if (sink->role != IFC_ROLE_ARGUMENT || sink->kind != IFC_EDGE_GUARD)
    return NULL;
  const ifc_program *program = subject->program;
  uint32_t parameter = ifc_contract_at(narrator->graph, sink->detail)->source.member;
  uint32_t flags = program->annotations.items[program->members.items[parameter].annotation].flags;
  return flags & IFC_ANNOTATED_FORMAT ? "format" : NULL;
}

static const char *remedy_for(const char *guard) {
  for (size_t i = 0; guard && i < sizeof remedies / sizeof *remedies; i++)
    if (!strcmp(guard, remedies[i].guard))
      return remedies[i].remedy;
  return "keep this text fixed, and give the data apart from it, as a bound value or an argument";
}

static const char *untrusted_words(const ifc_narrator *narrator, ifc_source source) {
  const char *words = ifc_source_words(narrator, source);
  return source.kind == IFC_SOURCE_INPUT ? IFC_SAY(narrator, "untrusted %s", words)
                                         : IFC_SAY(narrator, "untrusted data from %s", words);
}

static const char *guarded_place_words(const ifc_narrator *narrator, const ifc_edge *guard) {
  const ifc_contract *contract = ifc_contract_at(narrator->graph, guard->detail);
  const ifc_program *program = narrator->subject->program;
  const ifc_type *type = &program->types.items[contract->type];
  while (!type->name && type->target)
    type = &program->types.items[type->target];
  if (contract->source.kind)
    return ifc_source_words(narrator, contract->source);
  return type->name ? IFC_SAY(narrator, "a guarded field of '%s'", ifc_name_text(&program->names, type->name))
                    : "a guarded field";
}

const char *ifc_word_injection(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding) {
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const char *guard = kind_of_guard(narrator, sink);
  if (guard)
    finding->sink = IFC_SAY(narrator, "the %s of %s", guard, ifc_callee_words(narrator, sink->symbol));
  else if (sink->kind == IFC_EDGE_GUARD && (sink->flags & IFC_EDGE_WRITES)) // No write is known.
    finding->sink = guarded_place_words(narrator, sink);
  finding->source = ifc_source_words(narrator, leak->origin.source);
  finding->label = ifc_label_words(narrator, narrator->subject->untrusted);
  finding->bound = "guarded";
  if (!leak->start) {
    finding->source = "untrusted data";
    finding->message =
        IFC_SAY(narrator, "untrusted data cannot be ruled out at %s, which has too many origins to follow",
                finding->sink);
  } else
    finding->message = IFC_SAY(narrator, "%s reaches %s%s", untrusted_words(narrator, leak->origin.source),
                               finding->sink, guard ? "" : ", which is guarded");
  return IFC_SAY(narrator,
                 "%s; or, if the data has been checked or quoted, pass it through IFC_ENDORSE, or name the "
                 "function that gives it back in the policy line 'endorse function NAME'",
                 remedy_for(guard));
}

const char *ifc_untrusted_origin_words(const ifc_narrator *narrator, ifc_source source) {
  if (source.kind == IFC_SOURCE_INPUT)
    return IFC_SAY(narrator, "%s gives data from outside, which is untrusted",
                   ifc_callee_words(narrator, source.symbol));
  return IFC_SAY(narrator, "%s is untrusted%s", ifc_source_words(narrator, source),
                 ifc_policy_words(narrator, source));
}

ifc_cause ifc_word_untrusted_cause(const ifc_narrator *narrator, const ifc_leak *leak, ifc_cause cause) {
  const char *data = untrusted_words(narrator, leak->origin.source);
  ifc_remark at = {0};
  cause.advice = "look at each with the option 'all', and endorse the data where it is checked or quoted";
  switch (leak->cause_kind) {
  case IFC_CAUSE_BUDGET:
    at = ifc_remark_at(narrator, ifc_edge_at(narrator, leak->place), NULL);
    cause.position = at.position;
    cause.function = at.function;
    cause.message = "untrusted data spreads too widely to be followed closely, so it cannot be ruled out at "
                    "more guarded arguments";
    break;
  case IFC_CAUSE_UNLIKELY:
    cause.message = IFC_SAY(
        narrator, "%s may be reached from here in a way that C allows, but programs seldom use", data);
    break;
  case IFC_CAUSE_GUESS:
    cause.message =
        IFC_SAY(narrator, "%s may reach %s through this pointer, whose target is guessed from its type", data,
                ifc_callee_words(narrator, ifc_edge_at(narrator, leak->cause)->symbol));
    break;
  default:
    cause.message = IFC_SAY(narrator, "%s passes here, and goes on to guarded arguments", data);
  }
  return cause;
}

const char *ifc_endorsement_words(const ifc_narrator *narrator, const ifc_edge *hatch) {
  if (hatch->number == IFC_HATCH_DECLASSIFY)
    return "IFC_ENDORSE";
  return IFC_SAY(narrator,
                 narrator->subject->models[hatch->symbol] ? "parsing of a number by %s" : "endorsement by %s",
                 ifc_callee_words(narrator, hatch->symbol));
}
