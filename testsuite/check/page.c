// SPDX-License-Identifier: GPL-3.0-or-later
// Writes "made.html", "made.dot" and "made.sarif" for a report of 5,000 findings about "made.c": 1,000 direct
// ones, each in a function of its own, and a flood. Then the flood grows, and goes to "flood.sarif" and, with
// `--all`, to "all.sarif".
#include "../../plugin/check/outputs.h"
#include "../../plugin/check/print.h"
#include "made-report.h"

enum { DIRECT = 1000, FINDINGS = 5000, FLOOD = 5100, LONG_PATH = 200 };

static const char markup[] = "</script><img src=x onerror=\"document.title='broken'\"><!--";

static void add_findings(made_report *made) {
  IFC_PUSH(made->report.causes, (ifc_cause){.position = at_line(made, 2),
                                            .message = "'key' enters 'packet'",
                                            .advice = "allow it",
                                            .policy = "allow A to put"});
  for (uint32_t i = 0; i < FINDINGS; i++) {
    ifc_finding *finding = add_flow(made, 3 + i, i ? "'puts'" : markup);
    const char *name = ifc_arena_format(&made->report.storage, "function_%u", i);
    finding->function =
        IFC_PUSH(made->program.symbols,
                 (ifc_symbol){IFC_SYMBOL_FUNCTION, .name = ifc_name_of(&made->program.names, name)});
    ifc_remark *steps = ifc_arena_allocate(&made->report.storage, 2 * sizeof *steps);
    steps[0] = (ifc_remark){at_line(made, 1), 0, 0, "it has a label"};
    steps[1] = (ifc_remark){finding->position, finding->function, 0, "it arrives"};
    finding->steps = steps;
    finding->step_count = 2;
    finding->cause = i >= DIRECT;
    finding->rule = i == 1 ? IFC_RULE_TIMING : IFC_RULE_EXPLICIT;
    finding->source = i == 2 ? "'pin'" : finding->source;
  }
}

// Some findings come nearer than the rest, and have long paths.
static void write_flood(ifc_outcome *outcome, ifc_arguments *arguments, ifc_report *report,
                        ifc_console *console) {
  ifc_remark *steps = ifc_arena_allocate(&report->storage, LONG_PATH * sizeof *steps);
  for (uint32_t i = 0; i < LONG_PATH; i++)
    steps[i] = report->findings.items[0].steps[0];
  IFC_EACH (finding, report->findings)
    finding->distance = 1;
  while (report->findings.count < FLOOD) {
    ifc_finding near = report->findings.items[FINDINGS - 1];
    near.message = "a near one";
    near.distance = 0;
    near.steps = steps;
    near.step_count = LONG_PATH;
    IFC_PUSH(report->findings, near);
  }
  *arguments = (ifc_arguments){.files = arguments->files, .sarif = "flood.sarif"};
  ifc_write_outputs(outcome, console);
  report->findings.count = FINDINGS + 1;
  *arguments = (ifc_arguments){.files = arguments->files, .sarif = "all.sarif", .all = true};
  ifc_write_outputs(outcome, console);
}

int main(void) {
  made_report made = new_report();
  add_findings(&made);
  IFC_PUSH(made.report.hatches, (ifc_hatch){at_line(&made, 4), 0, "IFC_UNCHECKED", "A"});
  IFC_PUSH(made.report.caveats, (ifc_remark){at_line(&made, 5), 0, 0, "too many paths"});
  ifc_results results;
  ifc_results_init(&results);
  ifc_results_add(&results, &made.program, &made.report);
  results.is_analysed = true;
  const char *file = "made";
  ifc_arguments arguments = {
      .files = {&file, 1, 1}, .html = "made.html", .graph = "made.dot", .sarif = "made.sarif"};
  ifc_console console = {.stream = stdout, .source_root = ""};
  ifc_outcome outcome = {&arguments, &console, &results, &results.report,
                         .arrangement = ifc_arrange(&results.program, &results.report, false)};
  ifc_write_outputs(&outcome, &console);
  ifc_print_totals(&outcome, &console);
  ifc_arrangement_free(&outcome.arrangement);
  write_flood(&outcome, &arguments, &results.report, &console);
  ifc_console_free(&console);
  ifc_results_free(&results);
  free_report(&made);
  return 0;
}
