// SPDX-License-Identifier: GPL-3.0-or-later
#include "print.h"

#include "report/text.h"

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
static void print_unknown_callees(const ifc_results *results, ifc_console *console) {
  const ifc_report *report = &results->report;
  if (!report->unknown_callees.count)
    return;
  ifc_say(
      console, IFC_NOTE, IFC_NOWHERE,
      "secrets reach functions that have no body and no model; for each that only computes with them, add "
      "its line to the policy:");
  bool *shown = ifc_allocate(results->program.symbols.count, sizeof *shown);
  for (uint32_t i = 0; i < report->unknown_callees.count; i++) {
    const ifc_unknown_callee *callee = &report->unknown_callees.items[i];
    const char *name = ifc_results_function(results, callee->function);
    if (shown[callee->function] || !*name)
      continue;
    shown[callee->function] = true;
    if (callee->parameter)
      ifc_say_line(console,
                   "    function %s: trusted    # or, if it may keep or send them: parameter %s.%u: %s", name,
                   name, (unsigned)callee->parameter, callee->label);
    else
      ifc_say_line(console, "    function %s: trusted", name);
  }
  ifc_release(shown);
}

static void print_remarks(const ifc_results *results, const ifc_remark *remarks, uint32_t count,
                          ifc_console *console) {
  for (uint32_t i = 0; i < count; i++)
    ifc_say(console, IFC_NOTE, ifc_place_of(&results->program, remarks[i].position), "%s", remarks[i].text);
}

void ifc_print_errors(const ifc_results *results, const ifc_arrangement *arrangement, ifc_console *console) {
  const ifc_finding *last = &(ifc_finding){0};
  IFC_EACH (finding, arrangement->errors) {
    ifc_place place = ifc_place_of(&results->program, finding->position);
    if (finding->function != last->function ||
        (finding->function && finding->position.file != last->position.file))
      ifc_say_heading(console, place.file, ifc_results_function(results, finding->function));
    ifc_say(console, IFC_FINDING, place, "%s [%s]", finding->message, ifc_rule_name(finding->rule));
    print_path(results, finding, console);
    print_remarks(results, finding->notes, finding->note_count, console);
    last = finding;
  }
  if (results->report.findings.count)
    print_unknown_callees(results, console);
  print_remarks(results, results->report.caveats.items, results->report.caveats.count, console);
}

void ifc_print_totals(const ifc_results *results, const ifc_arrangement *arrangement, ifc_console *console) {
  uint32_t errors = arrangement->errors.count;
  uint32_t folded = arrangement->folded;
  uint32_t budgets = results->report.caveats.count;
  if (!errors && !budgets)
    return;
  const char *ran_out = budgets ? ifc_arena_format(&console->storage, "%u budget%s ran out, as noted above",
                                                   budgets, ifc_text_plural(budgets))
                                : "no budget ran out";
  ifc_say_line(console, "ifc-check: %u error%s, %u folded finding%s%s; %s", errors, ifc_text_plural(errors),
               folded, ifc_text_plural(folded), folded ? " ('--all' unfolds them)" : "", ran_out);
}

void ifc_print_hatches(const ifc_results *results, ifc_console *console) {
  for (uint32_t i = 0; i < results->report.hatches.count; i++) {
    const ifc_hatch *hatch = &results->report.hatches.items[i];
    ifc_say(console, IFC_NOTE, ifc_place_of(&results->program, hatch->position),
            *hatch->dropped ? "escape hatch: %s; it drops '%s'" : "escape hatch: %s; no secret reaches it%s",
            hatch->what, hatch->dropped);
  }
  if (!results->report.hatches.count)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE, "there are no escape hatches");
}

void ifc_print_inferred(const ifc_results *results, ifc_console *console) {
  print_remarks(results, results->report.inferred.items, results->report.inferred.count, console);
}
