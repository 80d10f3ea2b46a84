// SPDX-License-Identifier: GPL-3.0-or-later
// Tells a leak's path as numbered steps.
#include "flow/explain/message.h"
#include "flow/integrity/wording.h"

enum { SHORT_PATH = 10, LONGEST_PATH = 24, KEPT_AT_EACH_END = 9 };

typedef IFC_ARRAY(ifc_event) events;

static bool is_same_statement(const ifc_edge *a, const ifc_edge *b) {
  return a->body == b->body && a->statement == b->statement;
}

static bool is_assignment(const ifc_narrator *narrator, const ifc_event *event) {
  unsigned role = ifc_edge_at(narrator, event->edge)->role;
  return event->kind == IFC_EVENT_STEP && (role == IFC_ROLE_ASSIGN || role == IFC_ROLE_RETURN);
}

// `next` is the edge of the event after it, or the sink.
static bool is_told(const ifc_narrator *narrator, const ifc_leak *leak, const events *told, ifc_event event,
                    const ifc_edge *next) {
  if (event.kind != IFC_EVENT_STEP || event.approximation)
    return true;
  const ifc_event *latest = told->count ? &told->items[told->count - 1] : NULL;
  const ifc_edge *edge = ifc_edge_at(narrator, event.edge);
  const ifc_edge *before =
      latest && latest->kind == IFC_EVENT_STEP ? ifc_edge_at(narrator, latest->edge) : NULL;
  if (is_same_statement(edge, ifc_edge_at(narrator, leak->sink)) ||
      (before && before->role == edge->role && is_same_statement(before, edge)))
    return false;
  if (edge->role == IFC_ROLE_MERGE)
    return before && before->role == IFC_ROLE_BRANCH && ifc_source_name(narrator->subject, edge->symbol);
  // A read says nothing that the next step does not, when both are on one line.
  if (edge->role == IFC_ROLE_LOAD)
    return ifc_remark_at(narrator, edge, NULL).position.line !=
           ifc_remark_at(narrator, next, NULL).position.line;
  // In a long path, a run of assignments is told by its first.
  return leak->event_count <= SHORT_PATH || !before || !is_assignment(narrator, &event) ||
         !is_assignment(narrator, latest);
}

static events select_events(const ifc_narrator *narrator, const ifc_leak *leak) {
  const ifc_event *all = narrator->leaks->events.items;
  events told = {0};
  for (uint32_t i = leak->first_event + leak->event_count; i-- > leak->first_event;) {
    bool is_last = i == leak->first_event || all[i - 1].kind == IFC_EVENT_GAP;
    if (is_told(narrator, leak, &told, all[i], ifc_edge_at(narrator, is_last ? leak->sink : all[i - 1].edge)))
      IFC_PUSH(told, all[i]);
  }
  return told;
}

// Keeps both ends of a long path, and the steps that rest on an approximation.
static void abridge(events *told) {
  uint32_t count = told->count;
  if (count + 2 <= LONGEST_PATH)
    return;
  told->count = KEPT_AT_EACH_END - 1;
  uint32_t left_out = 0;
  for (uint32_t i = told->count; i < count; i++) {
    ifc_event event = told->items[i];
    if (i + KEPT_AT_EACH_END <= count &&
        (!event.approximation || told->count >= LONGEST_PATH - KEPT_AT_EACH_END)) {
      left_out++;
      continue;
    }
    if (left_out)
      told->items[told->count++] = (ifc_event){IFC_EVENT_GAP, IFC_EXACT, event.depth, left_out};
    left_out = 0;
    told->items[told->count++] = event;
  }
}

static const char *step_words(const ifc_narrator *narrator, const ifc_edge *edge) {
  const char *name = ifc_source_name(narrator->subject, edge->symbol);
  const char *place = ifc_place_name(narrator, edge);
  switch (edge->role) {
  case IFC_ROLE_ASSIGN:
    return name ? IFC_SAY(narrator, "it flows into '%s'", name) : "it flows on";
  case IFC_ROLE_MERGE:
    return IFC_SAY(narrator, "the branch decides the value of '%s'", name ? name : "?:");
  case IFC_ROLE_LOAD:
    return place ? IFC_SAY(narrator, "it is read from '%s'", place) : "it is read here";
  case IFC_ROLE_STORE:
    return place ? IFC_SAY(narrator, "it flows into '%s'", place) : "it flows into memory";
  case IFC_ROLE_BRANCH:
    return "this branch depends on it";
  case IFC_ROLE_RETURN:
    return "it flows into the result";
  case IFC_ROLE_ERRNO:
    return "it decides the value of 'errno'";
  case IFC_ROLE_NONE:
    return "it flows on";
  default:
    return IFC_SAY(narrator, "it passes through %s", ifc_callee_words(narrator, edge->symbol));
  }
}

static const char *event_words(const ifc_narrator *narrator, ifc_event event) {
  if (event.kind == IFC_EVENT_GAP)
    return event.edge ? IFC_SAY(narrator, "... %u more steps ...", event.edge) : "... more steps ...";
  const ifc_edge *edge = ifc_edge_at(narrator, event.edge);
  const char *place = event.kind == IFC_EVENT_ALIAS ? ifc_place_name(narrator, edge) : NULL;
  const char *text = NULL;
  if (event.kind == IFC_EVENT_ENTERS || event.kind == IFC_EVENT_RETURNS)
    text = IFC_SAY(narrator,
                   event.kind == IFC_EVENT_ENTERS ? "it reaches this call of %s" : "it comes back from %s",
                   ifc_callee_words(narrator, edge->symbol));
  else if (event.kind == IFC_EVENT_ALIAS)
    text = place ? IFC_SAY(narrator, "that memory may be what is put in '%s' here", place)
                 : "that memory may be what a pointer is set to here";
  else
    text = step_words(narrator, edge);
  if (event.approximation == IFC_PAST_BUDGET)
    return IFC_SAY(narrator,
                   "%s; from here on the path is not sure, since the budget for telling fields and callers "
                   "apart is spent",
                   text);
  if (event.approximation == IFC_AT_HUB)
    return "it goes into a struct that so much code uses that all its objects are taken for one";
  if (event.approximation == IFC_PAST_MEMBER)
    return IFC_SAY(narrator, "%s, if this access of unknown size runs past the member that it starts in",
                   text);
  if (event.approximation == IFC_UNLIKELY)
    return IFC_SAY(narrator, "%s, if the memory is used here in a way that C allows, but programs seldom do",
                   text);
  return edge->flags & IFC_EDGE_GUESSED
             ? IFC_SAY(narrator, "%s, if the pointer holds that function: only its type says that it may",
                       text)
             : text;
}

static const char *last_words(const ifc_narrator *narrator, const ifc_finding *finding) {
  switch (finding->rule) {
  case IFC_RULE_SIDE_EFFECT:
    return "the side effect is here";
  case IFC_RULE_ANNOTATION:
    return "it reaches the assertion";
  case IFC_RULE_TIMING:
    return IFC_SAY(narrator, "it decides %s", finding->sink);
  case IFC_RULE_INTEGRITY:
    return IFC_SAY(narrator, "it reaches %s, which is guarded", finding->sink);
  case IFC_RULE_CALL:
    return IFC_SAY(narrator, "it decides whether %s is called", finding->sink);
  default:
    return IFC_SAY(narrator, "it reaches %s, which has label '%s'", finding->sink, finding->bound);
  }
}

static const char *first_words(const ifc_narrator *narrator, const ifc_leak *leak) {
  ifc_source source = leak->origin.source;
  if (leak->rule == IFC_RULE_INTEGRITY)
    return ifc_untrusted_origin_words(narrator, source);
  const char *label = ifc_label_words(narrator, leak->origin.label);
  if (source.kind == IFC_SOURCE_STARTING_PC)
    return IFC_SAY(narrator, "%s may be called under a pc of '%s'", ifc_callee_words(narrator, source.symbol),
                   label);
  return IFC_SAY(narrator, "%s has label '%s'%s", ifc_source_words(narrator, source), label,
                 ifc_policy_words(narrator, source));
}

void ifc_tell_steps(const ifc_narrator *narrator, const ifc_leak *leak, ifc_finding *finding) {
  events told = select_events(narrator, leak);
  abridge(&told);
  ifc_remark *remarks = ifc_arena_allocate(&narrator->report->storage, (told.count + 2) * sizeof *remarks);
  uint32_t count = 0;
  int least = 0;
  IFC_EACH (event, told)
    least = event->depth < least ? event->depth : least;
  if (leak->rule != IFC_RULE_SIDE_EFFECT) {
    remarks[count] = ifc_remark_at_source(narrator, leak->origin.source, ifc_edge_at(narrator, leak->start),
                                          first_words(narrator, leak));
    remarks[count++].depth = (uint32_t)((told.count ? told.items->depth : 0) - least);
  }
  IFC_EACH (event, told) {
    const ifc_edge *edge = ifc_edge_at(narrator, event->kind == IFC_EVENT_GAP ? leak->place : event->edge);
    remarks[count] = ifc_remark_at(narrator, edge, event_words(narrator, *event));
    if (count && (event->kind == IFC_EVENT_GAP || (edge->role == IFC_ROLE_MERGE && !event->approximation))) {
      remarks[count].position = remarks[count - 1].position;
      remarks[count].function = remarks[count - 1].function;
    }
    remarks[count++].depth =
        (uint32_t)(event->depth - least < LONGEST_PATH ? event->depth - least : LONGEST_PATH);
  }
  remarks[count] = ifc_remark_at(narrator, ifc_edge_at(narrator, leak->sink), last_words(narrator, finding));
  remarks[count++].depth = (uint32_t)(-least < LONGEST_PATH ? -least : LONGEST_PATH);
  finding->steps = remarks;
  finding->step_count = count > 1 ? count : 0;
  IFC_FREE(told);
}
