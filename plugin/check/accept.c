// SPDX-License-Identifier: GPL-3.0-or-later
// An entry accepts one finding; in version 1, the findings whose paths pass one statement. Matching goes in
// rounds from the best likeness to the least, so that what is left over is what is new.
#include "accept.h"

#include "report/text.h"

typedef struct matching {
  ifc_baseline *baseline;
  ifc_results *results;
  ifc_console *console;
  bool *hidden;    // by finding
  bool *used;      // by entry
  ifc_map waiting; // by likeness: the first entry of a list, from 1, or END
  uint32_t *next;  // by entry: the next in its list, likewise
  ifc_map matched; // by key: how many findings it has accepted
  ifc_map passed;  // version 1: the statements that have taken an entry, by key and position
} matching;

static const uint32_t END = UINT32_MAX;

// What must be equal in a round, besides the key.
enum { BEFORE = 1 << 0, AFTER = 1 << 1, SOURCE = 1 << 2 };
// A round for the direct findings, which an entry that was merely not ruled out does not accept.
enum { DIRECT = 1 << 3 };

static ifc_name likeness(matching *match, ifc_entry entry, unsigned compared) {
  char text[64];
  (void)snprintf(text, sizeof text, "%u %u %u %u", entry.key, compared & BEFORE ? entry.before : 0,
                 compared & AFTER ? entry.after : 0, compared & SOURCE ? entry.source : 0);
  return ifc_name_of(&match->baseline->names, text);
}

static void start_round(matching *match, unsigned compared) {
  ifc_map_free(&match->waiting);
  for (uint32_t i = 0; i < match->baseline->entries.count; i++) {
    if (match->used[i] || ((compared & DIRECT) && match->baseline->entries.items[i].is_past_budget))
      continue;
    uint32_t *first =
        ifc_map_at(&match->waiting, likeness(match, match->baseline->entries.items[i], compared));
    match->next[i] = *first ? *first : END;
    *first = i + 1;
  }
}

// Null if there is none left.
static const ifc_entry *take_entry(matching *match, ifc_entry wanted, unsigned compared) {
  ifc_name list = likeness(match, wanted, compared);
  uint32_t first = ifc_map_get(&match->waiting, list);
  if (!first || first == END)
    return NULL;
  *ifc_map_at(&match->waiting, list) = match->next[first - 1];
  match->used[first - 1] = true;
  ++*ifc_map_at(&match->matched, wanted.key);
  return &match->baseline->entries.items[first - 1];
}

static void note_twins(ifc_report *report, ifc_finding *finding, uint32_t twins) {
  ifc_remark *notes = ifc_arena_allocate(&report->storage, (finding->note_count + 1) * sizeof *notes);
  for (uint32_t i = 0; i < finding->note_count; i++)
    notes[i] = finding->notes[i];
  notes[finding->note_count++] = (ifc_remark){
      finding->position, finding->function, 0,
      ifc_arena_format(&report->storage,
                       "the baseline hides %u like this; if this one is old, the new one is among those",
                       twins)};
  finding->notes = notes;
}

static void match_version_2(matching *match) {
  static const unsigned rounds[] = {DIRECT | BEFORE | AFTER, BEFORE | AFTER, DIRECT | BEFORE, BEFORE,
                                    DIRECT | AFTER,          AFTER,          DIRECT,          0};
  ifc_report *report = &match->results->report;
  ifc_entry *wanted = ifc_allocate(report->findings.count, sizeof *wanted);
  for (uint32_t i = 0; i < report->findings.count; i++)
    wanted[i] =
        ifc_baseline_entry(match->baseline, &match->results->program, &report->findings.items[i], false);
  for (size_t round = 0; round < sizeof rounds / sizeof *rounds; round++) {
    start_round(match, rounds[round]);
    for (uint32_t i = 0; i < report->findings.count; i++)
      if (!match->hidden[i] && !report->findings.items[i].cause == !!(rounds[round] & DIRECT))
        match->hidden[i] = take_entry(match, wanted[i], rounds[round]);
  }
  for (uint32_t i = 0; i < report->findings.count; i++)
    if (!match->hidden[i] && ifc_map_get(&match->matched, wanted[i].key))
      note_twins(report, &report->findings.items[i], ifc_map_get(&match->matched, wanted[i].key));
  ifc_release(wanted);
}

// Whether an entry of version 1 accepts the finding as one that used to stand at that step.
static bool accepts_at(matching *match, const ifc_finding *finding, ifc_remark step, unsigned compared) {
  ifc_finding former = *finding;
  former.position = step.position;
  former.function = step.function;
  ifc_entry wanted = ifc_baseline_entry(match->baseline, &match->results->program, &former, true);
  uint64_t statement = ifc_mix(ifc_mix(ifc_mix(0, likeness(match, wanted, SOURCE)), step.position.file),
                               ifc_pair(step.position.line, step.position.column));
  if (ifc_map_get(&match->passed, statement))
    return true;
  const ifc_entry *entry = take_entry(match, wanted, compared);
  if (!entry)
    return false;
  *ifc_map_at(&match->passed, statement) = 1;
  if (entry->source != wanted.source)
    ifc_say(match->console, IFC_WARNING, ifc_place_of(&match->results->program, finding->position),
            "the baseline hides this flow from %s by a line for %s, which has the same label and sink",
            ifc_text_or_empty(finding->source), ifc_name_text(&match->baseline->names, entry->source));
  return true;
}

// In each function, the statement that counts is the last, which leads on to the sink.
static bool accepts_on_path(matching *match, const ifc_finding *finding, unsigned compared) {
  ifc_map visited = {0};
  *ifc_map_at(&visited, finding->function) = 1;
  bool accepted = false;
  for (uint32_t i = finding->step_count; i-- && !accepted;)
    if (finding->steps[i].function && !(*ifc_map_at(&visited, finding->steps[i].function))++)
      accepted = accepts_at(match, finding, finding->steps[i], compared);
  ifc_map_free(&visited);
  return accepted;
}

// A finding names only its nearest source, which may not be the one that version 1 chose.
static void match_version_1(matching *match) {
  static const struct {
    unsigned compared;
    bool on_path;
  } rounds[] = {{SOURCE, false}, {SOURCE, true}, {0, false}, {0, true}};
  const ifc_report *report = &match->results->report;
  for (size_t round = 0; round < sizeof rounds / sizeof *rounds; round++) {
    unsigned compared = rounds[round].compared;
    start_round(match, compared);
    for (uint32_t i = 0; i < report->findings.count; i++) {
      const ifc_finding *finding = &report->findings.items[i];
      ifc_remark own = {.position = finding->position, .function = finding->function};
      if (!match->hidden[i])
        match->hidden[i] = rounds[round].on_path ? accepts_on_path(match, finding, compared)
                                                 : accepts_at(match, finding, own, compared);
    }
  }
}

ifc_acceptance ifc_hide_accepted(ifc_baseline *baseline, ifc_results *results, ifc_console *console) {
  ifc_acceptance outcome = {0};
  uint32_t entries = baseline->entries.count;
  if (!entries)
    return outcome;
  ifc_report *report = &results->report;
  matching match = {baseline,
                    results,
                    console,
                    ifc_allocate(report->findings.count, sizeof(bool)),
                    ifc_allocate(entries, sizeof(bool)),
                    .next = ifc_allocate(entries, sizeof(uint32_t))};
  match_version_2(&match);
  if (baseline->has_version_1)
    match_version_1(&match);
  for (uint32_t i = 0; i < report->findings.count; i++) {
    report->findings.items[i - outcome.hidden] = report->findings.items[i];
    outcome.hidden += match.hidden[i];
  }
  report->findings.count -= outcome.hidden;
  // Several findings of version 1 may have become one.
  for (uint32_t i = 0; i < entries; i++) {
    const ifc_entry *entry = &baseline->entries.items[i];
    outcome.stale += entry->is_version_1 ? !ifc_map_get(&match.matched, entry->key) : !match.used[i];
  }
  ifc_release(match.hidden);
  ifc_release(match.used);
  ifc_release(match.next);
  ifc_map_free(&match.waiting);
  ifc_map_free(&match.matched);
  ifc_map_free(&match.passed);
  return outcome;
}
