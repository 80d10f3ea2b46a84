// SPDX-License-Identifier: GPL-3.0-or-later
// One finding for each leak, and the causes that many have in common.
#include "flow/explain/causes.h"
#include "flow/explain/explain.h"
#include "flow/explain/message.h"
#include "flow/integrity/wording.h"

#include <stddef.h>

typedef struct reporter {
  const ifc_narrator *narrator;
  ifc_report *report;
  ifc_map causes;
  ifc_map calls, branches; // by statement: from 1, its leak of the rule for calls, and of that for timing
} reporter;

static uint64_t statement_of(const ifc_edge *edge) {
  return ifc_pair(edge->body, edge->statement);
}

static const char *secret_words(const ifc_narrator *narrator, const ifc_leak *leak) {
  return IFC_SAY(narrator, "%s (label '%s')", ifc_source_words(narrator, leak->origin.source),
                 ifc_label_words(narrator, leak->origin.label));
}

static ifc_cause word_cause(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_edge *edge = ifc_edge_at(narrator, leak->cause);
  ifc_remark at =
      leak->cause_kind < IFC_CAUSE_GUESS
          ? ifc_remark_at_source(narrator, leak->origin.source, ifc_edge_at(narrator, leak->start), NULL)
          : ifc_remark_at(narrator, edge, NULL);
  ifc_cause cause = {leak->rule, at.position, at.function, .policy = ""};
  if (leak->rule == IFC_RULE_INTEGRITY)
    return ifc_word_untrusted_cause(narrator, leak, cause);
  const char *secret = secret_words(narrator, leak);
  const char *place = ifc_place_name(narrator, edge);
  switch (leak->cause_kind) {
  case IFC_CAUSE_BUDGET:
    cause.message = IFC_SAY(
        narrator, "%s spreads too widely to be followed closely, so more leaks cannot be ruled out", secret);
    cause.advice = "settle the other errors first: each that keeps the secret out of shared memory leaves "
                   "less to follow";
    return cause;
  case IFC_CAUSE_HOLDER:
    cause.message =
        IFC_SAY(narrator, "%s can be reached from objects that many statements hand to unseen code", secret);
    cause.advice =
        "check that code too, or give its functions models; if the program exports more than unseen "
        "code uses, name what it does use in an 'entry' line";
    return cause;
  case IFC_CAUSE_BRANCH:
    cause.message = IFC_SAY(narrator, "%s decides %s, on which much else depends", secret,
                            edge->role == IFC_ROLE_LIBRARY
                                ? IFC_SAY(narrator, "what %s finds", ifc_callee_words(narrator, edge->symbol))
                                : "this branch");
    cause.advice = "release the condition with IFC_DECLASSIFY if its outcome may be known";
    break;
  case IFC_CAUSE_UNLIKELY:
    cause.message = IFC_SAY(
        narrator, "%s may be reached from here in a way that C allows, but programs seldom use", secret);
    cause.advice =
        "these are leaks only if the memory is also used under another type, or by code that is not checked";
    return cause;
  case IFC_CAUSE_OUTSIDE:
    cause.message =
        IFC_SAY(narrator, "%s may be written to memory that another unit hands over here", secret);
    cause.advice = "if that is the program's own memory, give the function that hands it back a model";
    return cause;
  case IFC_CAUSE_CALLEE:
    cause.message = IFC_SAY(narrator, "%s reaches %s, which has neither a body nor a model", secret,
                            ifc_callee_words(narrator, edge->symbol));
    cause.advice =
        "if it sends nothing anywhere, give it a model, or use the policy that ships for its library";
    break;
  case IFC_CAUSE_GUESS:
    cause.message =
        IFC_SAY(narrator, "%s may reach %s through this pointer, whose target is guessed from its type",
                secret, ifc_callee_words(narrator, edge->symbol));
    cause.advice = "if the pointer never holds that function here, none of these findings is a leak";
    break;
  default:
    cause.message =
        IFC_SAY(narrator, "%s is copied %s%s", secret,
                place          ? IFC_SAY(narrator, "into '%s'", place)
                : edge->symbol ? IFC_SAY(narrator, "by %s", ifc_callee_words(narrator, edge->symbol))
                               : "here",
                leak->cause_kind == IFC_CAUSE_COPY ? ", and spreads from there" : "");
    cause.advice =
        "keep the secret out of memory that other data shares, or allow it there if that is intended";
  }
  cause.policy = ifc_allow_line(narrator, edge, leak->principals);
  return cause;
}

// The leak, from 1, that says all that this one does; 0 if there is none.
static uint32_t leak_behind(const reporter *state, const ifc_leak *leak) {
  const ifc_narrator *narrator = state->narrator;
  if (leak->cause_kind == IFC_CAUSE_BREACH)
    return leak->cause + 1;
  // An unannotated call is the simplest account of all that its callee then does.
  if (leak->rule == IFC_RULE_IMPLICIT)
    return ifc_map_get(&state->calls, statement_of(ifc_edge_at(narrator, leak->place)));
  // So is a branch whose timing is reported, of what depends on it.
  bool by_branch = leak->rule == IFC_RULE_TIMING && leak->cause_kind == IFC_CAUSE_BRANCH;
  return by_branch ? ifc_map_get(&state->branches, statement_of(ifc_edge_at(narrator, leak->cause))) : 0;
}

static uint32_t cause_of(reporter *state, const ifc_leak *leak) {
  const ifc_narrator *narrator = state->narrator;
  const ifc_leak *all = narrator->leaks->list.items;
  uint32_t behind = leak_behind(state, leak);
  // Causes come before what follows from them, but two leaks may have been found in either order.
  for (uint32_t earlier = 0; behind && (earlier = leak_behind(state, &all[behind - 1])) && earlier < behind;)
    behind = earlier;
  behind = behind && &all[behind - 1] != leak ? behind : 0;
  if (!behind && leak->cause_kind <= IFC_CAUSE_BREACH)
    return 0;
  const ifc_edge *edge = ifc_edge_at(narrator, behind ? all[behind - 1].place : leak->cause);
  uint64_t key = behind                                 ? ifc_mix(all[behind - 1].rule, statement_of(edge))
                 : leak->cause_kind == IFC_CAUSE_HOLDER ? ifc_source_key(leak->origin.source)
                 : leak->cause_kind == IFC_CAUSE_BUDGET
                     ? ifc_mix(IFC_RULES, ifc_pair(leak->cause, leak->origin.label))
                     : ifc_mix(IFC_RULES + leak->cause_kind,
                               leak->cause_kind == IFC_CAUSE_CALLEE ? edge->symbol : statement_of(edge));
  uint32_t *number = ifc_map_at(&state->causes, key);
  if (!*number && behind) {
    ifc_remark at = ifc_remark_at(narrator, edge, NULL);
    *number = IFC_PUSH(state->report->causes,
                       (ifc_cause){all[behind - 1].rule, at.position, at.function,
                                   IFC_SAY(narrator, "%s gets out here, and goes on from there",
                                           secret_words(narrator, &all[behind - 1])),
                                   "mend this place, and the others follow", "", true}) +
              1;
  } else if (!*number) {
    *number = IFC_PUSH(state->report->causes, word_cause(narrator, leak)) + 1;
  }
  return *number;
}

static void note_unknown_callee(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_subject *subject = narrator->subject;
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  if (!ifc_is_unknown_callee(subject, sink) || leak->is_left_open ||
      (leak->flags & (IFC_FACT_WIDENED | IFC_FACT_AFTER_BREACH)))
    return;
  ifc_unknown_callee callee = {
      sink->symbol, sink->number <= ifc_signature_of(subject, sink->symbol)->member_count ? sink->number : 0,
      NULL};
  ifc_unknown_callee *known = NULL;
  IFC_EACH (other, narrator->report->unknown_callees)
    known = other->function == callee.function && other->parameter == callee.parameter ? other : known;
  ifc_label before = IFC_PUBLIC;
  if (known)
    (void)ifc_label_parse(subject->lattice, known->label, &before);
  callee.label = ifc_label_words(
      narrator,
      ifc_label_join(subject->lattice, ifc_label_join(subject->lattice, leak->principals, leak->breach.bound),
                     before));
  if (known)
    *known = callee;
  else
    IFC_PUSH(narrator->report->unknown_callees, callee);
}

static void add_finding(reporter *state, const ifc_leak *leak) {
  const ifc_narrator *narrator = state->narrator;
  const ifc_edge *place = ifc_edge_at(narrator, leak->place);
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  ifc_remark *advice = ifc_arena_allocate(&state->report->storage, sizeof *advice);
  *advice = ifc_remark_at(narrator, place, NULL);
  ifc_remark end = ifc_remark_at(narrator, sink, NULL);
  ifc_finding finding = {leak->rule,
                         advice->position,
                         advice->function,
                         .notes = advice,
                         .note_count = 1,
                         .sink_position = end.position,
                         .sink_function = end.function,
                         .statement = ifc_spell_statement(narrator, place->body, place->statement),
                         .before = ifc_neighbour_hash(narrator, place, -1),
                         .after = ifc_neighbour_hash(narrator, place, 1),
                         .is_past_budget = leak->flags & IFC_FACT_WIDENED,
                         .distance = (uint32_t)leak->flags << 8 | leak->distance,
                         .cause = cause_of(state, leak)};
  finding.sink_statement = statement_of(sink) == statement_of(place)
                               ? finding.statement
                               : ifc_spell_statement(narrator, sink->body, sink->statement);
  advice->text = ifc_word_finding(narrator, leak, &finding);
  if (leak->start)
    ifc_tell_steps(narrator, leak, &finding);
  note_unknown_callee(narrator, leak);
  IFC_PUSH(state->report->findings, finding);
}

// A search finds the principals that an assertion lacks. These are the assertions that name too many.
static void add_overstated(reporter *state) {
  const ifc_narrator *narrator = state->narrator;
  ifc_map found = {0};
  for (unsigned reports = 0; reports < 2; reports++)
    for (uint32_t number = 1; number < narrator->graph->edges.count; number++) {
      const ifc_edge *edge = ifc_edge_at(narrator, number);
      if (edge->role != IFC_ROLE_ASSERT || (edge->flags & IFC_EDGE_UNCHECKED))
        continue;
      uint32_t *successor = ifc_map_at(&found, statement_of(edge));
      ifc_label label = ifc_label_join(narrator->subject->lattice, *successor ? *successor - 1 : IFC_PUBLIC,
                                       ifc_map_get(&narrator->leaks->watched, number));
      *successor = label + 1;
      if (reports && label != edge->detail &&
          ifc_label_flows(narrator->subject->lattice, label, edge->detail)) {
        add_finding(state, &(ifc_leak){IFC_RULE_ANNOTATION, number, number, .breach.bound = edge->detail});
        *successor = edge->detail + 1;
      }
    }
  ifc_map_free(&found);
}

static void add_caveat(ifc_report *report, bool applies, const char *text) {
  IFC_EACH (earlier, report->caveats)
    applies &= earlier->text != text;
  if (applies)
    IFC_PUSH(report->caveats, (ifc_remark){.text = text});
}

void ifc_report_findings(const ifc_narrator *narrator) {
  reporter state = {narrator, .report = narrator->report};
  const ifc_leaks *leaks = narrator->leaks;
  for (uint32_t i = leaks->list.count; i--;) {
    const ifc_leak *leak = &leaks->list.items[i];
    if (leak->rule == IFC_RULE_CALL)
      *ifc_map_at(&state.calls, statement_of(ifc_edge_at(narrator, leak->place))) = i + 1;
    else if (leak->rule == IFC_RULE_TIMING && !(leak->flags & IFC_FACT_IMPLICIT))
      *ifc_map_at(&state.branches, statement_of(ifc_edge_at(narrator, leak->sink))) = i + 1;
  }
  IFC_EACH (leak, leaks->list)
    add_finding(&state, leak);
  add_overstated(&state);
  ifc_sort_by_position(narrator->subject->program, state.report->findings.items, state.report->findings.count,
                       sizeof(ifc_finding), offsetof(ifc_finding, position));
  // These cost precision alone, so they matter only where something is found.
  bool has_findings = state.report->findings.count;
  add_caveat(state.report, leaks->is_widened,
             "the budget for facts ran out, so fields and callers were no longer told apart; no leak is "
             "missed by that");
  add_caveat(state.report, leaks->lacks_sinks,
             "the budget for findings at calls of helpers ran out, so further calls have one finding each");
  add_caveat(state.report, has_findings && narrator->graph->lacks_instances,
             "the budget for instances ran out, so some calls were not judged by their constant arguments");
  add_caveat(
      state.report, has_findings && narrator->graph->lacks_versions,
      "the budget for versions ran out, so the order of some writes to local variables was not followed");
  ifc_map_free(&state.causes);
  ifc_map_free(&state.calls);
  ifc_map_free(&state.branches);
}
