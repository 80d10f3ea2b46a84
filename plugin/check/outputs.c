// SPDX-License-Identifier: GPL-3.0-or-later
#include "outputs.h"

#include "baseline.h"
#include "graph.h"
#include "html.h"
#include "report/output-file.h"
#include "report/path.h"
#include "report/sarif.h"

#include <string.h>

static void write_baseline(const void *results, FILE *stream) {
  ifc_baseline_write(results, stream);
}

static void write_graph(const void *outcome, FILE *stream) {
  ifc_graph_write(outcome, stream);
}

static void write_page(const void *outcome, FILE *stream) {
  ifc_html_write(outcome, stream);
}

static void tell_failure(const char *path, const char *cause, ifc_console *console) {
  if (cause)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = path}, "cannot write it: %s", cause);
}

static void write_file(const char *path, void (*write)(const void *, FILE *), const void *content,
                       ifc_console *console) {
  int error = path ? ifc_output_replace(path, write, content) : 0;
  tell_failure(path, error ? strerror(error) : NULL, console);
}

// The file's name without the version of a package or a library, so that it lasts from one release to the
// next.
static const char *subject_of(const char *path, ifc_arena *arena) {
  const char *name = ifc_path_name(path);
  const char *suffix = strrchr(name, '.');
  const char *end = suffix && strstr(suffix, "deb") ? strchr(name, '_') : strstr(name, ".so.");
  return ifc_arena_format(arena, "%.*s", (int)(end ? (size_t)(end - name) : strlen(name)), name);
}

static void write_sarif(const ifc_outcome *outcome, ifc_console *console) {
  const ifc_arguments *arguments = outcome->arguments;
  ifc_report report = outcome->results->report;
  report.hatches.count = arguments->audit ? report.hatches.count : 0;
  ifc_sarif *log = ifc_sarif_new();
  ifc_sarif_set_root(log, console->source_root);
  ifc_sarif_fit_github(log, !arguments->all);
  ifc_sarif_add(log, &outcome->results->program, &report, false);
  IFC_EACH (failure, console->failures.texts)
    ifc_sarif_add_failure(log, *failure);
  const char *subject = subject_of(arguments->files.items[0], &console->storage);
  tell_failure(arguments->sarif, ifc_sarif_save(log, arguments->sarif, subject), console);
  ifc_sarif_free(log);
}

bool ifc_write_baseline(const ifc_outcome *outcome, ifc_console *console) {
  if (!outcome->arguments->new_baseline || !outcome->results->is_analysed || ifc_console_failed(console))
    return false;
  write_file(outcome->arguments->new_baseline, write_baseline, outcome->results, console);
  return !ifc_console_failed(console);
}

void ifc_write_outputs(const ifc_outcome *outcome, ifc_console *console) {
  if (outcome->results->is_analysed)
    write_file(outcome->arguments->graph, write_graph, outcome, console);
  write_file(outcome->arguments->html, write_page, outcome, console);
  if (outcome->arguments->sarif)
    write_sarif(outcome, console);
}
