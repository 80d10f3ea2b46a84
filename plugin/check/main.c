// SPDX-License-Identifier: GPL-3.0-or-later
// ifc-check: runs the analysis on the units recorded in a linked program.
//
//     files -> modules -> programs -> policy -> analysis -> results -> baseline -> errors -> messages | files
#define _XOPEN_SOURCE 700
#include "accept.h"
#include "check.h"
#include "inputs.h"
#include "outputs.h"
#include "print.h"
#include "progress.h"

#include <locale.h>
#include <signal.h>

enum { CLEAN, FINDINGS, COULD_NOT_CHECK };

// It shares all but the list of findings with the whole report.
static ifc_report of_chosen_rule(const ifc_report *whole, const ifc_arguments *arguments) {
  ifc_report part = *whole;
  part.findings = (ifc_report){0}.findings;
  IFC_EACH (finding, whole->findings)
    if (!arguments->chosen_rules || arguments->chosen_rules & 1U << finding->rule)
      IFC_PUSH(part.findings, *finding);
  return part;
}

// Returns whether any finding is left that has not been accepted.
static bool present(const ifc_arguments *arguments, ifc_baseline *baseline, ifc_results *results,
                    ifc_console *console) {
  ifc_outcome outcome = {.arguments = arguments, .console = console, .results = results};
  uint32_t found = results->report.findings.count;
  bool accepted = ifc_write_baseline(&outcome, console);
  ifc_acceptance acceptance =
      results->is_analysed ? ifc_hide_accepted(baseline, results, console) : (ifc_acceptance){0};
  ifc_report shown = of_chosen_rule(&results->report, arguments);
  outcome.shown = &shown;
  outcome.hidden = acceptance.hidden;
  outcome.arrangement = ifc_arrange(&results->program, &shown, arguments->all);
  if (results->is_analysed)
    ifc_print_lists(&outcome);
  ifc_print_errors(&outcome, console);
  ifc_write_outputs(&outcome, console);
  if (accepted)
    ifc_print_accepted(found, arguments->new_baseline, console);
  else if (baseline->entries.count && results->is_analysed)
    ifc_print_acceptance(baseline, acceptance, found, console);
  ifc_print_totals(&outcome, console);
  ifc_arrangement_free(&outcome.arrangement);
  IFC_FREE(shown.findings);
  return found > acceptance.hidden && !accepted;
}

static void suggest(const ifc_arguments *arguments, ifc_console *console) {
  ifc_modules modules = ifc_inputs_read(arguments, console);
  ifc_suggest_for_modules(&modules, arguments, stdout, console);
  ifc_inputs_free(&modules);
}

static bool run(const ifc_arguments *arguments, ifc_console *console) {
  ifc_baseline baseline = {0};
  for (uint32_t i = 0; i < arguments->baselines.count; i++)
    ifc_baseline_read(&baseline, arguments->baselines.items[i], console);
  ifc_modules modules = ifc_inputs_read(arguments, console);
  ifc_results results;
  ifc_results_init(&results);
  results.is_analysed = ifc_check_modules(&modules, arguments, console, &results);
  bool findings = present(arguments, &baseline, &results, console);
  ifc_results_free(&results);
  ifc_inputs_free(&modules);
  ifc_baseline_free(&baseline);
  return findings;
}

int main(int count, char **words) {
  (void)setlocale(LC_CTYPE, "C.UTF-8"); // for the widths of characters under a caret
  (void)signal(SIGXFSZ, SIG_IGN);       // so that a write past the limit fails, and is cleaned up
  (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
  ifc_arguments arguments = {.analysis.progress = ifc_is_capable_terminal(stderr) ? ifc_progress_note : NULL};
  ifc_console console;
  bool proceed = ifc_arguments_parse(&arguments, count, words, &console);
  if (proceed && arguments.suggest)
    suggest(&arguments, &console);
  bool findings = proceed && !arguments.suggest && run(&arguments, &console);
  if (fflush(stdout) != 0 || ferror(stdout))
    ifc_say(&console, IFC_FAILURE, IFC_NOWHERE, "cannot write to the standard output");
  int status = findings ? FINDINGS : CLEAN;
  if (ifc_console_failed(&console))
    status = COULD_NOT_CHECK;
  ifc_console_free(&console);
  ifc_arguments_free(&arguments);
  return status;
}
