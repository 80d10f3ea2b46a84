// SPDX-License-Identifier: GPL-3.0-or-later
// The findings of one statement and rule make a group. A group is either shown as an error, or each of its
// findings is folded: into the error of its cause, or into the shown group that it follows from.
#include "report/arrange.h"

#include "report/text.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_UNFOLDED_STATEMENTS = 3, MOST_SINK_NOTES = 8, MOST_STATEMENT_NOTES = 5 };
enum { SHORT_LIST = 25, FEWEST_INDIRECT_ERRORS = 2 };

// A finding with what sorts it.
typedef struct entry {
  const ifc_program *program;
  const ifc_finding *finding;
} entry;

typedef struct group {
  uint32_t first, count; // entries, the nearest first
  bool shown;
  const struct group *walk; // the start of the last walk over hosts that passed it
  struct error *error;      // its own, or the one that its nearest finding is folded into
} group;

typedef struct error {
  const ifc_program *program;
  ifc_finding head;
  const group *group; // null for the error of a cause
  IFC_ARRAY(entry) folded;
} error;

typedef struct cause_state {
  group *host;         // the group at its position, for a cause that is a finding
  uint32_t statements; // at which its findings could be folded
  const ifc_finding *last;
  error *error;              // where there is no host
  bool is_ranked, is_remote; // the errors for nearer causes leave none for a remote one
} cause_state;

typedef struct arranger {
  const ifc_program *program;
  const ifc_report *report;
  bool all;
  entry *entries;
  IFC_ARRAY(group) groups;
  cause_state *causes; // from 1
  IFC_ARRAY(error *) errors;
  error *remainder;            // of all the remote causes
  IFC_ARRAY(ifc_remark) notes; // of the error being worded
  ifc_arrangement result;
} arranger;

static int compare_numbers(uint32_t a, uint32_t b) {
  return (a > b) - (a < b);
}

static int compare_places(const ifc_program *program, const ifc_finding *a, const ifc_finding *b) {
  int order = ifc_position_order(program, a->position, b->position);
  return order ? order : compare_numbers(a->rule, b->rule);
}

static int compare_ranks(const ifc_program *program, const ifc_finding *a, const ifc_finding *b) {
  int order = compare_numbers(a->cause != 0, b->cause != 0);
  order = order ? order : compare_numbers(a->distance, b->distance);
  order = order ? order : compare_places(program, a, b);
  order = order ? order : compare_numbers(a->function, b->function);
  order = order ? order : ifc_position_order(program, a->sink_position, b->sink_position);
  return order ? order : strcmp(a->message, b->message);
}

static int entries_by_rank(const void *left, const void *right) {
  const entry *a = left;
  const entry *b = right;
  int order = compare_ranks(a->program, a->finding, b->finding);
  return order ? order : (a->finding > b->finding) - (a->finding < b->finding);
}

static int compare_groups(const entry *a, const entry *b) {
  int order = compare_places(a->program, a->finding, b->finding);
  return order ? order : compare_numbers(a->finding->function, b->finding->function);
}

static int entries_by_group(const void *left, const void *right) {
  int order = compare_groups(left, right);
  return order ? order : entries_by_rank(left, right);
}

static int errors_by_rank(const void *left, const void *right) {
  const error *a = *(error *const *)left;
  const error *b = *(error *const *)right;
  return compare_ranks(a->program, &a->head, &b->head);
}

static const ifc_finding *member(const arranger *state, const group *of, uint32_t index) {
  return state->entries[of->first + index].finding;
}

static void make_groups(arranger *state) {
  uint32_t count = state->report->findings.count;
  state->entries = ifc_allocate(count, sizeof *state->entries);
  for (uint32_t i = 0; i < count; i++)
    state->entries[i] = (entry){state->program, &state->report->findings.items[i]};
  qsort(state->entries, count, sizeof *state->entries, entries_by_group);
  for (uint32_t first = 0, end = 0; first < count; first = end) {
    while (end < count && !compare_groups(&state->entries[first], &state->entries[end]))
      end++;
    IFC_PUSH(state->groups,
             (group){first, end - first, .shown = state->all || !state->entries[first].finding->cause});
  }
}

static group *find_host(const arranger *state, const ifc_cause *cause) {
  ifc_finding wanted = {.rule = cause->rule, .position = cause->position};
  for (uint32_t low = 0, high = state->groups.count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    int order = compare_places(state->program, member(state, &state->groups.items[middle], 0), &wanted);
    if (!order)
      return &state->groups.items[middle];
    if (order < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return NULL;
}

// Only the nearest causes get errors of their own, so that the list stays short enough to be read.
static void find_remote_causes(arranger *state) {
  IFC_ARRAY(entry) indirect = {0};
  uint32_t errors = 0;
  IFC_EACH (each, state->groups) {
    errors += each->shown && errors < SHORT_LIST - FEWEST_INDIRECT_ERRORS;
    for (uint32_t i = 0; !each->shown && i < each->count; i++)
      IFC_PUSH(indirect, state->entries[each->first + i]);
  }
  if (indirect.count)
    qsort(indirect.items, indirect.count, sizeof *indirect.items, entries_by_rank);
  IFC_EACH (each, indirect) {
    cause_state *cause = &state->causes[each->finding->cause];
    if (cause->host || cause->is_ranked)
      continue;
    cause->is_ranked = true;
    cause->is_remote = errors >= SHORT_LIST;
    errors += cause->statements <= MOST_UNFOLDED_STATEMENTS ? cause->statements : 1;
  }
  IFC_FREE(indirect);
}

// A group is also shown if one of its findings has a cause that is too small to fold.
static void choose_shown(arranger *state) {
  for (uint32_t i = 0; i < state->report->causes.count; i++)
    if (state->report->causes.items[i].is_finding)
      state->causes[i + 1].host = find_host(state, &state->report->causes.items[i]);
  IFC_EACH (each, state->groups)
    for (uint32_t i = 0; !each->shown && i < each->count; i++) {
      const ifc_finding *finding = member(state, each, i);
      cause_state *cause = &state->causes[finding->cause];
      cause->statements +=
          !cause->last || ifc_position_order(state->program, cause->last->position, finding->position);
      cause->last = finding;
    }
  find_remote_causes(state);
  IFC_EACH (each, state->groups)
    for (uint32_t i = 0; !each->shown && i < each->count; i++) {
      const cause_state *cause = &state->causes[member(state, each, i)->cause];
      each->shown = !cause->host && !cause->is_remote && cause->statements <= MOST_UNFOLDED_STATEMENTS;
    }
}

static error *new_error(arranger *state) {
  error *made = ifc_arena_allocate(&state->result.storage, sizeof *made);
  made->program = state->program;
  IFC_PUSH(state->errors, made);
  return made;
}

static void show(arranger *state, group *shown) {
  shown->shown = true;
  shown->error = new_error(state);
  shown->error->group = shown;
}

static error *error_of_cause(arranger *state, cause_state *cause) {
  error **own = cause->is_remote ? &state->remainder : &cause->error;
  if (!cause->host && !*own)
    *own = new_error(state);
  return cause->host ? cause->host->error : *own;
}

// A host may be folded itself, and then takes its followers along. Of hosts that follow from each other in
// a circle, one is shown.
static void follow_hosts(arranger *state, group *start) {
  group *end = start;
  while (!end->error) {
    cause_state *cause = &state->causes[member(state, end, 0)->cause];
    if (end->walk == start)
      show(state, end);
    else if (!cause->host)
      end->error = error_of_cause(state, cause);
    end->walk = start;
    end = end->error ? end : cause->host;
  }
  for (group *next = start; !next->error; next = state->causes[member(state, next, 0)->cause].host)
    next->error = end->error;
}

static void fold(arranger *state) {
  IFC_EACH (each, state->groups)
    if (each->shown)
      show(state, each);
  IFC_EACH (each, state->groups)
    follow_hosts(state, each);
  IFC_EACH (each, state->groups)
    for (uint32_t i = 0; !each->shown && i < each->count; i++) {
      entry folded = state->entries[each->first + i];
      error *into = error_of_cause(state, &state->causes[folded.finding->cause]);
      IFC_PUSH(into->folded, folded);
      state->result.folded++;
    }
}

#define SAY(state, ...) ifc_arena_format(&(state)->result.storage, __VA_ARGS__)

static void add_note(arranger *state, const ifc_finding *at, const char *text) {
  IFC_PUSH(state->notes, (ifc_remark){at->position, at->function, 0, text});
}

static void note_sink(arranger *state, const ifc_finding *head, const ifc_finding *other) {
  const char *source = ifc_text_or_empty(other->source);
  const char *subject = *source && strcmp(source, ifc_text_or_empty(head->source)) != 0 ? source : "it";
  const char *sink = ifc_text_or_empty(other->sink);
  ifc_remark note = ifc_finding_sink(other);
  if (!*source || !*sink)
    note.text = SAY(state, "also: %s", other->message);
  else if (other->rule == IFC_RULE_TIMING)
    note.text = SAY(state, "%s also decides %s here", subject, sink);
  else if (other->rule == IFC_RULE_CALL)
    note.text = SAY(state, "%s also decides whether %s is called here", subject, sink);
  else
    note.text = SAY(state, "%s also flows to %s here", subject, sink);
  IFC_PUSH(state->notes, note);
}

static void word_group(arranger *state, error *worded) {
  const ifc_finding *head = member(state, worded->group, 0);
  worded->head = *head;
  uint32_t further = worded->group->count - 1;
  uint32_t left_out = state->all || further <= MOST_SINK_NOTES ? 0 : further - MOST_SINK_NOTES;
  for (uint32_t i = 1; i <= further - left_out; i++)
    note_sink(state, head, member(state, worded->group, i));
  if (left_out)
    add_note(state, head, SAY(state, "and it reaches %u more sink%s", left_out, ifc_text_plural(left_out)));
  uint32_t count = worded->folded.count;
  if (count)
    add_note(state, head,
             SAY(state, "%u more finding%s from this one, and %s folded", count,
                 count == 1 ? " follows" : "s follow", count == 1 ? "is" : "are"));
  for (uint32_t i = 0; i < head->note_count; i++)
    IFC_PUSH(state->notes, head->notes[i]);
}

static bool has_note_at(const arranger *state, ifc_position position) {
  IFC_EACH (note, state->notes)
    if (!ifc_position_order(state->program, note->position, position))
      return true;
  return false;
}

// It shows the path of the cause's nearest finding, and never of one that merely follows from that.
static void word_cause(arranger *state, error *worded) {
  const ifc_finding *nearest = NULL;
  IFC_EACH (each, worded->folded) {
    if (!nearest && !state->causes[each->finding->cause].host)
      nearest = each->finding;
    if (state->notes.count < MOST_STATEMENT_NOTES && !has_note_at(state, each->finding->position))
      add_note(state, each->finding, SAY(state, "folded: %s", each->finding->message));
  }
  const ifc_cause *cause = &state->report->causes.items[nearest->cause - 1];
  ifc_cause remainder = {
      cause->rule, cause->position, cause->function,
      .message = "more leaks cannot be ruled out, by longer chains of copies or rougher approximations",
      .advice = "settle the other errors first: each that keeps the secret out of shared memory leaves less "
                "to follow"};
  cause = worded == state->remainder ? &remainder : cause;
  ifc_finding *head = &worded->head;
  *head = *nearest;
  head->distance = worded == state->remainder ? UINT32_MAX : head->distance; // It comes last.
  head->rule = cause->rule;
  head->position = cause->position;
  head->function = cause->function;
  head->message = SAY(state, "%s; %u finding%s folded here", cause->message, worded->folded.count,
                      worded->folded.count == 1 ? " is" : "s are");
  if (*ifc_text_or_empty(cause->advice))
    add_note(state, head, cause->advice);
  if (*ifc_text_or_empty(cause->policy))
    add_note(state, head, SAY(state, "this line in the policy would settle it: %s", cause->policy));
}

static ifc_members members_of(arranger *state, const error *whole) {
  uint32_t own_count = whole->group ? whole->group->count : 0;
  uint32_t count = own_count + whole->folded.count;
  const ifc_finding **findings = ifc_arena_allocate(&state->result.storage, count * sizeof *findings);
  for (uint32_t i = 0; i < count; i++)
    findings[i] = i < own_count ? member(state, whole->group, i) : whole->folded.items[i - own_count].finding;
  return (ifc_members){findings, own_count, count};
}

static void word(arranger *state, error *worded) {
  if (worded->folded.count)
    qsort(worded->folded.items, worded->folded.count, sizeof *worded->folded.items, entries_by_rank);
  state->notes.count = 0;
  (worded->group ? word_group : word_cause)(state, worded);
  ifc_remark *notes = ifc_arena_allocate(&state->result.storage, state->notes.count * sizeof *notes);
  for (uint32_t i = 0; i < state->notes.count; i++)
    notes[i] = state->notes.items[i];
  worded->head.notes = notes;
  worded->head.note_count = state->notes.count;
}

ifc_arrangement ifc_arrange(const ifc_program *program, const ifc_report *report, bool all) {
  arranger state = {.program = program, .report = report, .all = all};
  if (!report->findings.count)
    return state.result;
  state.causes = ifc_allocate((size_t)report->causes.count + 1, sizeof *state.causes);
  make_groups(&state);
  choose_shown(&state);
  fold(&state);
  IFC_EACH (each, state.errors)
    word(&state, *each);
  qsort(state.errors.items, state.errors.count, sizeof *state.errors.items, errors_by_rank);
  IFC_EACH (each, state.errors) {
    IFC_PUSH(state.result.errors, (*each)->head);
    IFC_PUSH(state.result.members, members_of(&state, *each));
    IFC_FREE((*each)->folded);
  }
  ifc_release(state.entries);
  ifc_release(state.causes);
  IFC_FREE(state.groups);
  IFC_FREE(state.errors);
  IFC_FREE(state.notes);
  return state.result;
}

void ifc_arrangement_free(ifc_arrangement *arrangement) {
  IFC_FREE(arrangement->errors);
  IFC_FREE(arrangement->members);
  ifc_arena_free(&arrangement->storage);
}
