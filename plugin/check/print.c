// SPDX-License-Identifier: GPL-3.0-or-later
#include "print.h"

#include "report/text.h"
#include "shipped.h"

static void print_path(const ifc_results *results, const ifc_finding *finding, ifc_console *console) {
  const ifc_remark *steps = finding->steps;
  uint32_t function = finding->function;
  for (uint32_t i = 0; i < finding->step_count; i++) {
    ifc_place place = ifc_place_of(&results->program, steps[i].position);
    if (steps[i].function && steps[i].function != function)
      ifc_say(console, IFC_NOTE, place, "(%u) in '%s': %s", (unsigned)i + 1,
              ifc_results_function(results, steps[i].function), steps[i].text);
    else
      ifc_say(console, IFC_NOTE, place, "(%u) %s", (unsigned)i + 1, steps[i].text);
    function = steps[i].function ? steps[i].function : function;
  }
}

// A function's line, and in a comment the alternative for the first of its parameters that got a secret.
// A shipped model is better than either.
ifc_names ifc_unknown_callee_lines(const ifc_results *results) {
  ifc_names lines = {0};
  ifc_map listed = {0};
  ifc_arena arena = {0};
  ifc_libraries libraries = {0};
  IFC_EACH (callee, results->report.unknown_callees) {
    const char *name = ifc_results_function(results, callee->function);
    if (!*name || (*ifc_map_at(&listed, callee->function))++)
      continue;
    const ifc_library *library = ifc_library_of(&libraries, &results->program, callee->function, false);
    if (library) {
      ifc_name_of(&lines, ifc_arena_format(&arena, "use %s", library->name));
      continue;
    }
    const char *otherwise =
        ifc_arena_format(&arena, "    # or, if it may keep or send them: parameter %s.%u: %s", name,
                         (unsigned)callee->parameter, callee->label);
    ifc_name_of(&lines,
                ifc_arena_format(&arena, "function %s: trusted%s", name, callee->parameter ? otherwise : ""));
  }
  ifc_libraries_free(&libraries);
  ifc_map_free(&listed);
  ifc_arena_free(&arena);
  return lines;
}

static void print_unknown_callees(const ifc_results *results, ifc_console *console) {
  ifc_names lines = ifc_unknown_callee_lines(results);
  if (lines.texts.count)
    ifc_say(
        console, IFC_NOTE, IFC_NOWHERE,
        "secrets reach functions that have no body and no model; for each that only computes with them, add "
        "its line to the policy, which lets the check follow the secret further:");
  IFC_EACH (line, lines.texts)
    ifc_say_line(console, "    %s", *line);
  ifc_names_free(&lines);
}

static void print_remarks(const ifc_results *results, const ifc_remark *remarks, uint32_t count,
                          ifc_console *console) {
  for (uint32_t i = 0; i < count; i++)
    ifc_say(console, IFC_NOTE, ifc_place_of(&results->program, remarks[i].position), "%s", remarks[i].text);
}

void ifc_print_errors(const ifc_outcome *outcome, ifc_console *console) {
  const ifc_results *results = outcome->results;
  const ifc_finding *last = &(ifc_finding){0};
  IFC_EACH (finding, outcome->arrangement.errors) {
    ifc_place place = ifc_place_of(&results->program, finding->position);
    if (finding->function != last->function ||
        (finding->function && finding->position.file != last->position.file))
      ifc_say_heading(console, place.file, ifc_results_function(results, finding->function));
    ifc_say(console, IFC_FINDING, place, "%s [%s]", finding->message, ifc_rule_name(finding->rule));
    print_path(results, finding, console);
    print_remarks(results, finding->notes, finding->note_count, console);
    last = finding;
  }
  if (outcome->arrangement.errors.count)
    print_unknown_callees(results, console);
  print_remarks(results, results->report.caveats.items, results->report.caveats.count, console);
}

void ifc_print_accepted(uint32_t found, const char *path, ifc_console *console) {
  ifc_say_line(console, "ifc-check: %u finding%s accepted in '%s'", found, ifc_text_plural(found), path);
}

void ifc_print_acceptance(const ifc_baseline *baseline, ifc_acceptance acceptance, uint32_t found,
                          ifc_console *console) {
  if (acceptance.stale)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE,
            "the baseline has %u line%s that no finding matches; remove them with '--write-baseline'",
            acceptance.stale, ifc_text_plural(acceptance.stale));
  if (baseline->has_version_1)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE,
            "a baseline of version 1 names no statements, so it may hide a new path to an old sink; write it "
            "again with '--write-baseline'");
  bool is_rough = false;
  IFC_EACH (entry, baseline->entries)
    is_rough |= entry->is_past_budget;
  if (is_rough)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE,
            "the baseline was written after a budget ran out, so it may hide a new leak that is far from its "
            "source and goes through a wrapper; settle the flood, and write it again");
  uint32_t left = found - acceptance.hidden;
  ifc_say_line(console, "ifc-check: %u new finding%s, %u hidden by the baseline", left, ifc_text_plural(left),
               acceptance.hidden);
}

void ifc_print_totals(const ifc_outcome *outcome, ifc_console *console) {
  uint32_t errors = outcome->arrangement.errors.count;
  uint32_t folded = outcome->arrangement.folded;
  uint32_t budgets = outcome->shown->caveats.count;
  uint32_t others = outcome->results->report.findings.count - outcome->shown->findings.count;
  if (others)
    ifc_say_line(console, "ifc-check: %u finding%s of other rules not shown", others,
                 ifc_text_plural(others));
  if (!errors && !budgets)
    return;
  const char *ran_out = budgets ? ifc_arena_format(&console->storage, "%u budget%s ran out, as noted above",
                                                   budgets, ifc_text_plural(budgets))
                                : "no budget ran out";
  ifc_say_line(console, "ifc-check: %u error%s, %u folded finding%s%s; %s", errors, ifc_text_plural(errors),
               folded, ifc_text_plural(folded), folded ? " ('--all' unfolds them)" : "", ran_out);
}

static void print_hatches(const ifc_results *results, ifc_console *console) {
  for (uint32_t i = 0; i < results->report.hatches.count; i++) {
    const ifc_hatch *hatch = &results->report.hatches.items[i];
    ifc_say(console, IFC_NOTE, ifc_place_of(&results->program, hatch->position),
            *hatch->dropped ? "escape hatch: %s; it drops '%s'" : "escape hatch: %s; no secret reaches it%s",
            hatch->what, hatch->dropped);
  }
  if (!results->report.hatches.count)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE, "there are no escape hatches");
}

void ifc_print_lists(const ifc_outcome *outcome) {
  const ifc_results *results = outcome->results;
  ifc_console lists = {.stream = stdout};
  print_remarks(results, results->report.inferred.items, results->report.inferred.count, &lists);
  if (outcome->arguments->audit)
    print_hatches(results, &lists);
  (void)fflush(stdout);
  ifc_console_free(&lists);
}
