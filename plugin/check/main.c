// SPDX-License-Identifier: GPL-3.0-or-later
// ifc-check: runs the analysis on the units recorded in a linked program.
//
//     files -> modules -> programs -> policy -> analysis -> results -> messages | SARIF | graph | baseline
#define _XOPEN_SOURCE 700
#include "accept.h"
#include "check.h"
#include "graph.h"
#include "inputs.h"
#include "print.h"
#include "progress.h"
#include "report/output-file.h"
#include "report/sarif.h"
#include "report/text.h"

#include <locale.h>
#include <signal.h>
#include <string.h>

enum { CLEAN, FINDINGS, COULD_NOT_CHECK };

typedef struct output {
  void (*write)(const ifc_results *, FILE *);
  const ifc_results *results;
} output;

static void write_output(const void *content, FILE *stream) {
  const output *job = content;
  job->write(job->results, stream);
}

static void write_file(const char *path, output job, ifc_console *console) {
  int error = ifc_output_replace(path, write_output, &job);
  if (error)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = path}, "cannot write it: %s", strerror(error));
}

static void write_sarif(const char *path, const ifc_results *results, ifc_console *console) {
  ifc_sarif *log = ifc_sarif_new();
  ifc_sarif_set_root(log, console->source_root);
  ifc_sarif_add(log, &results->program, &results->report, false);
  for (uint32_t i = 0; i < console->failures.texts.count; i++)
    ifc_sarif_add_failure(log, console->failures.texts.items[i]);
  const char *failure = ifc_sarif_save(log, path);
  if (failure)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = path}, "cannot write it: %s", failure);
  ifc_sarif_free(log);
}

static void print_lists(const ifc_arguments *arguments, const ifc_results *results) {
  ifc_console lists = {.stream = stdout};
  if (arguments->analysis.dump)
    ifc_print_inferred(results, &lists);
  if (arguments->analysis.audit)
    ifc_print_hatches(results, &lists);
  (void)fflush(stdout);
  ifc_console_free(&lists);
}

static void print_acceptance(const ifc_baseline *baseline, ifc_acceptance acceptance, uint32_t left,
                             ifc_console *console) {
  if (acceptance.stale)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE,
            "the baseline has %u line%s that no finding matches; remove them with '--write-baseline'",
            acceptance.stale, ifc_text_plural(acceptance.stale));
  if (baseline->has_version_1)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE,
            "a baseline of version 1 names no statements, so it may hide a new path to an old sink; write it "
            "again with '--write-baseline'");
  ifc_say_line(console, "ifc-check: %u new finding%s, %u hidden by the baseline", left, ifc_text_plural(left),
               acceptance.hidden);
}

// Returns whether any finding is left that has not been accepted.
static bool present(const ifc_arguments *arguments, ifc_baseline *baseline, ifc_results *results,
                    ifc_console *console) {
  print_lists(arguments, results);
  uint32_t found = results->report.findings.count;
  if (arguments->new_baseline && !ifc_console_failed(console))
    write_file(arguments->new_baseline, (output){ifc_baseline_write, results}, console);
  bool accepted = arguments->new_baseline && !ifc_console_failed(console);
  ifc_acceptance acceptance = ifc_hide_accepted(baseline, results, console);
  uint32_t left = found - acceptance.hidden;
  ifc_arrangement arrangement = ifc_arrange(&results->program, &results->report, arguments->all);
  ifc_print_errors(results, &arrangement, console);
  if (arguments->graph)
    write_file(arguments->graph, (output){ifc_graph_write, results}, console);

  if (accepted)
    ifc_say_line(console, "ifc-check: %u finding%s accepted in '%s'", found, ifc_text_plural(found),
                 arguments->new_baseline);
  else if (baseline->entries.count)
    print_acceptance(baseline, acceptance, left, console);
  ifc_print_totals(results, &arrangement, console);
  ifc_arrangement_free(&arrangement);
  return left && !accepted;
}

static bool run(const ifc_arguments *arguments, ifc_console *console) {
  ifc_baseline baseline = {0};
  for (uint32_t i = 0; i < arguments->baselines.count; i++)
    ifc_baseline_read(&baseline, arguments->baselines.items[i], console);
  ifc_modules modules = ifc_inputs_read(arguments, console);
  ifc_results results;
  ifc_results_init(&results);
  bool findings = ifc_check_modules(&modules, arguments, console, &results) &&
                  present(arguments, &baseline, &results, console);
  if (arguments->sarif)
    write_sarif(arguments->sarif, &results, console);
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
  bool findings = ifc_arguments_parse(&arguments, count, words, &console) && run(&arguments, &console);
  if (fflush(stdout) != 0 || ferror(stdout))
    ifc_say(&console, IFC_FAILURE, IFC_NOWHERE, "cannot write to the standard output");
  int status = findings ? FINDINGS : CLEAN;
  if (ifc_console_failed(&console))
    status = COULD_NOT_CHECK;
  ifc_console_free(&console);
  ifc_arguments_free(&arguments);
  return status;
}
