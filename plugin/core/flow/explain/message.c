// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/message.h"

#include "flow/integrity/wording.h"

#include <string.h>

static const char *target_name(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_edge *guard = ifc_edge_at(narrator, leak->guard);
  return guard->role == IFC_ROLE_OBJECT && leak->writes_variable
             ? ifc_source_name(narrator->subject, guard->symbol)
             : NULL;
}

static const char *memory_words(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const char *place = sink->role == IFC_ROLE_STORE ? ifc_place_name(narrator, sink) : NULL;
  const char *variable = target_name(narrator, leak);
  bool direct = place && variable && !strncmp(place, variable, strlen(variable)) &&
                strchr(".", place[strlen(variable)]);
  if (place && (!variable || direct))
    return IFC_SAY(narrator, "'%s'", place);
  const char *target = variable ? IFC_SAY(narrator, "'%s'", variable) : "memory";
  if (!variable && leak->breach.source.kind && leak->breach.bound)
    target = ifc_source_words(narrator, leak->breach.source);
  if (place)
    return IFC_SAY(narrator, "%s, written as '%s'", target, place);
  return sink->role == IFC_ROLE_LIBRARY
             ? IFC_SAY(narrator, "%s, written by %s", target, ifc_callee_words(narrator, sink->symbol))
             : target;
}

static const char *sink_words(const ifc_narrator *narrator, const ifc_leak *leak) {
  static const char *const timed[] = {[IFC_TIMING_BRANCH] = "a branch",
                                      [IFC_TIMING_ADDRESS] = "an address",
                                      [IFC_TIMING_DIVISION] = "an operand of a division"};
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const char *callee = ifc_callee_words(narrator, sink->symbol);
  const char *variable = ifc_source_name(narrator->subject, sink->symbol);
  switch (sink->role) {
  case IFC_ROLE_ASSIGN:
    return variable ? IFC_SAY(narrator, "'%s'", variable) : "the result of IFC_RELABEL";
  case IFC_ROLE_RETURN:
    return IFC_SAY(narrator, "the result of %s", callee);
  case IFC_ROLE_HELD:
    return IFC_SAY(narrator, "other units that call %s through this pointer", callee);
  case IFC_ROLE_ARGUMENT:
    return IFC_SAY(narrator, "argument %u of %s", sink->number, callee);
  case IFC_ROLE_STREAM:
    return leak->rule == IFC_RULE_CALL ? callee : IFC_SAY(narrator, "the stream of %s", callee);
  case IFC_ROLE_TIMING:
    return sink->number == IFC_TIMING_CALL ? IFC_SAY(narrator, "the running time of %s", callee)
                                           : timed[sink->number];
  case IFC_ROLE_ASSERT:
    return "IFC_ASSERT_LABEL";
  case IFC_ROLE_OUTPUT:
  case IFC_ROLE_EFFECT:
  case IFC_ROLE_CALL:
    return callee;
  default:
    return memory_words(narrator, leak);
  }
}

const char *ifc_allow_line(const ifc_narrator *narrator, const ifc_edge *call, ifc_label principals) {
  const ifc_subject *subject = narrator->subject;
  uint32_t caller = subject->program->bodies.items[call->body].function;
  bool is_call = call->role == IFC_ROLE_CALL || call->role == IFC_ROLE_LIBRARY ||
                 call->role == IFC_ROLE_ARGUMENT || call->role == IFC_ROLE_OUTPUT ||
                 call->role == IFC_ROLE_STREAM;
  if (!is_call || !call->symbol || !caller || (call->flags & IFC_EDGE_OF_PC))
    return "";
  return IFC_SAY(narrator, "allow %s to %s in %s", ifc_label_words(narrator, principals),
                 ifc_symbol_name(subject, call->symbol), ifc_symbol_name(subject, caller));
}

static const char *needed_label(const ifc_narrator *narrator, const ifc_leak *leak) {
  return ifc_label_words(narrator, ifc_label_join(narrator->subject->lattice,
                                                  ifc_label_join(narrator->subject->lattice, leak->principals,
                                                                 ifc_or_public(leak->origin.label)),
                                                  leak->breach.bound));
}

static const char *call_advice(const ifc_narrator *narrator, const ifc_leak *leak,
                               const ifc_finding *finding) {
  uint32_t callee = ifc_edge_at(narrator, leak->sink)->symbol;
  if (narrator->subject->models[callee])
    return IFC_SAY(narrator,
                   "%s has an effect that others can see: move the call out of the branch, or release the "
                   "condition with IFC_DECLASSIFY",
                   finding->sink);
  return IFC_SAY(narrator,
                 "declare %s IFC_SIDE_EFFECT_FREE or IFC_PC_LABEL(\"%s\") if it keeps that promise%s; "
                 "otherwise move the call out of the branch, or release the condition with IFC_DECLASSIFY",
                 callee ? finding->sink : "the pointer", needed_label(narrator, leak),
                 !leak->breach.bound && ifc_calls_reach_body(narrator->subject, callee)
                     ? ", or use the option 'infer-effects'"
                     : "");
}

// `allow` acts on arguments, so it does nothing about a secret that the callee fetches itself.
static bool is_given_at_place(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_edge *place = ifc_edge_at(narrator, leak->place);
  bool is_given = place->role != IFC_ROLE_CALL;
  for (uint32_t i = 0; i < leak->event_count && !is_given; i++) {
    const ifc_event *event = &narrator->leaks->events.items[leak->first_event + i];
    const ifc_edge *edge = ifc_edge_at(narrator, event->kind == IFC_EVENT_GAP ? leak->place : event->edge);
    is_given =
        event->kind != IFC_EVENT_RETURNS && edge->body == place->body && edge->statement == place->statement;
  }
  return is_given;
}

// Whoever labels with a policy does not mean to edit the source.
static const char *policy_advice(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const char *allow = leak->rule == IFC_RULE_EXPLICIT && is_given_at_place(narrator, leak)
                          ? ifc_allow_line(narrator, ifc_edge_at(narrator, leak->place), leak->principals)
                          : "";
  const char *variable = target_name(narrator, leak);
  uint32_t owner = ifc_symbol_at(narrator->subject, ifc_edge_at(narrator, leak->guard)->symbol)->owner;
  if (variable && !leak->breach.bound)
    return IFC_SAY(
        narrator,
        "leave the secret out or, if '%s' is meant to hold it, add the policy line 'variable %s%s%s: %s'",
        variable, ifc_symbol_name(narrator->subject, owner), owner ? "." : "", variable,
        needed_label(narrator, leak));
  if (*allow)
    return IFC_SAY(narrator, "leave the secret out or, if it is meant to go there, add the policy line '%s'",
                   allow);
  if (sink->role == IFC_ROLE_RETURN && !leak->breach.bound)
    return IFC_SAY(
        narrator,
        "other units can call %s: if it is meant to give the secret, add the policy line 'result %s: %s'",
        ifc_callee_words(narrator, sink->symbol), ifc_symbol_name(narrator->subject, sink->symbol),
        needed_label(narrator, leak));
  return NULL;
}

static const char *flow_advice(const ifc_narrator *narrator, const ifc_leak *leak,
                               const ifc_finding *finding) {
  const ifc_subject *subject = narrator->subject;
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const ifc_edge *guard = ifc_edge_at(narrator, leak->guard);
  const char *by_policy =
      *ifc_policy_words(narrator, leak->origin.source) ? policy_advice(narrator, leak) : NULL;
  const char *needed = needed_label(narrator, leak);
  const char *callee = ifc_callee_words(narrator, sink->symbol);
  const char *otherwise = leak->rule == IFC_RULE_EXPLICIT
                              ? "release it with IFC_DECLASSIFY if that is intended"
                              : "release the condition with IFC_DECLASSIFY if that is intended";
  if (by_policy)
    return by_policy;
  if (sink->role == IFC_ROLE_OUTPUT)
    return IFC_SAY(narrator, "others can see what %s is given: leave the secret out, or %s", finding->sink,
                   otherwise);
  if (sink->role == IFC_ROLE_HELD)
    return IFC_SAY(narrator,
                   "give the function pointer IFC_LABEL(\"%s\"), so that the result keeps its label", needed);
  if (sink->role == IFC_ROLE_STREAM)
    return IFC_SAY(narrator,
                   "leave the secret out, write to a stream that is declared IFC_LABEL(\"%s\") where it is "
                   "opened, or %s",
                   needed, otherwise);
  if (sink->role == IFC_ROLE_ARGUMENT &&
      (ifc_symbol_at(subject, sink->symbol)->flags & IFC_SYMBOL_REPLACEABLE))
    return IFC_SAY(narrator,
                   "another definition can replace %s, so its body does not count: make it static or hidden, "
                   "give the parameter IFC_LABEL(\"%s\"), or %s",
                   callee, needed, otherwise);
  if (sink->role == IFC_ROLE_ARGUMENT)
    return IFC_SAY(
        narrator,
        "if %s may be trusted with the secret, give the parameter IFC_LABEL(\"%s\")%s; otherwise leave the "
        "secret out, or %s",
        callee, needed, ifc_calls_reach_body(subject, sink->symbol) ? "" : " or wrap the call in IFC_CALL",
        otherwise);
  if (sink->role == IFC_ROLE_RETURN && !leak->breach.bound)
    return IFC_SAY(narrator,
                   "other units can call %s: declare it IFC_LABEL(\"%s\"), keep it to this unit, or %s",
                   callee, needed, otherwise);
  if (sink->role == IFC_ROLE_ASSIGN && !ifc_source_name(subject, sink->symbol))
    return IFC_SAY(narrator,
                   "IFC_RELABEL only raises a label: raise it to \"%s\", or lower it with IFC_DECLASSIFY_TO",
                   needed);
  if (guard->role == IFC_ROLE_OBJECT && !leak->writes_variable)
    return IFC_SAY(
        narrator,
        "other units can read this memory: give the parameter, result or variable that leads to it "
        "IFC_LABEL(\"%s\"), or %s",
        needed, otherwise);
  bool by_pointer =
      leak->guard && !guard->role && ifc_contract_at(narrator->graph, guard->detail)->data != IFC_UNSAID;
  return IFC_SAY(narrator, "give %s IFC_LABEL(\"%s\"), or %s",
                 by_pointer ? "the pointer that leads there" : "the destination", needed, otherwise);
}

static const char *word_broken_promise(const ifc_narrator *narrator, const ifc_leak *leak,
                                       ifc_finding *finding) {
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const ifc_edge *start = ifc_edge_at(narrator, leak->start);
  if (start->role == IFC_ROLE_PROMISE) {
    finding->sink = ifc_callee_words(narrator, start->symbol);
    finding->message = IFC_SAY(
        narrator, "%s may have side effects, but is stored in a side_effect_free pointer", finding->sink);
    return "store a function that is IFC_SIDE_EFFECT_FREE, or take the annotation off the pointer";
  }
  const char *function = ifc_callee_words(narrator, finding->function);
  if (sink->role == IFC_ROLE_STORE || sink->role == IFC_ROLE_LIBRARY)
    finding->message =
        IFC_SAY(narrator, "side_effect_free function %s writes to %s", function, finding->sink);
  else
    finding->message = IFC_SAY(narrator, "side_effect_free function %s calls %s, which may have side effects",
                               function, ifc_callee_words(narrator, sink->symbol));
  return IFC_SAY(narrator,
                 "%s may write only its own locals and memory that it allocates: remove the effect, or "
                 "declare it IFC_PC_LABEL instead",
                 function);
}

static const char *word_left_open(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding) {
  const char *variable = target_name(narrator, leak);
  const char *target = variable ? IFC_SAY(narrator, "'%s'", variable) : "the memory that it is given";
  const ifc_edge *sink = ifc_edge_at(narrator, leak->sink);
  const char *place = ifc_place_name(narrator, sink);
  finding->sink = place                            ? IFC_SAY(narrator, "'%s'", place)
                  : sink->role == IFC_ROLE_LIBRARY ? ifc_callee_words(narrator, sink->symbol)
                                                   : finding->sink;
  finding->source = variable ? IFC_SAY(narrator, "what another unit writes to '%s'", variable)
                             : "what another unit writes through a labelled pointer";
  finding->message = IFC_SAY(narrator, "%s (label '%s') lets another unit write to %s (label '%s')",
                             finding->sink, finding->label, target, finding->bound);
  return IFC_SAY(narrator, "give %s the label '%s', pass a copy, or make the pointer lead to const", target,
                 finding->label);
}

const char *ifc_word_finding(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding) {
  finding->source = finding->label = finding->bound = "";
  finding->sink = sink_words(narrator, leak);
  if (leak->rule == IFC_RULE_INTEGRITY)
    return ifc_word_injection(narrator, leak, finding);
  if (leak->rule == IFC_RULE_SIDE_EFFECT)
    return word_broken_promise(narrator, leak, finding);
  finding->source = ifc_source_words(narrator, leak->origin.source);
  finding->label = ifc_label_words(narrator, leak->origin.label);
  finding->bound = ifc_label_words(narrator, leak->breach.bound);
  if (leak->is_left_open && leak->origin.source.kind != IFC_SOURCE_DECLASSIFIED &&
      leak->origin.source.kind != IFC_SOURCE_STARTING_PC)
    return word_left_open(narrator, leak, finding);
  const char *from = IFC_SAY(narrator, "%s (label '%s')", finding->source, finding->label);
  const char *to = IFC_SAY(narrator, "%s (label '%s')", finding->sink, finding->bound);
  bool by_branch = leak->origin.source.kind != IFC_SOURCE_STARTING_PC;
  // A baseline must tell when another secret comes to take the same way.
  finding->label =
      ifc_label_words(narrator, ifc_label_join(narrator->subject->lattice, ifc_or_public(leak->origin.label),
                                               leak->principals));
  switch (leak->rule) {
  case IFC_RULE_ANNOTATION:
    finding->message = IFC_SAY(narrator, "the expression has label '%s', not the asserted '%s'",
                               ifc_label_words(narrator, ifc_map_get(&narrator->leaks->watched, leak->sink)),
                               finding->bound);
    return "correct the assertion, or the flow that gives the expression its label";
  case IFC_RULE_TIMING:
    finding->message = IFC_SAY(
        narrator, "%s decides %s, %s 'public'", from, finding->sink,
        ifc_edge_at(narrator, leak->sink)->number == IFC_TIMING_CALL ? "which is" : "whose timing is");
    return "compute with masks over all the data instead, or release the value with IFC_DECLASSIFY if it may "
           "be known";
  case IFC_RULE_CALL:
    finding->message =
        IFC_SAY(narrator, "call of %s depends on %s%s", to, by_branch ? "a branch on " : "", from);
    return call_advice(narrator, leak, finding);
  default:
    finding->message = IFC_SAY(narrator, "%s flows to %s%s", from, to,
                               leak->rule == IFC_RULE_IMPLICIT && by_branch ? " through a branch" : "");
    return flow_advice(narrator, leak, finding);
  }
}
