// SPDX-License-Identifier: GPL-3.0-or-later
// Which findings a baseline accepts. It writes the file "made.baseline" in the working directory.
#include "../../plugin/check/accept.h"
#include "made-report.h"

#include <string.h>

static const char path[] = "made.baseline";
static made_report made;

static uint32_t function(const char *name) {
  return IFC_PUSH(made.program.symbols,
                  (ifc_symbol){IFC_SYMBOL_FUNCTION, .name = ifc_name_of(&made.program.names, name)});
}

static ifc_finding *add_logging(uint32_t line, uint32_t before, uint32_t after) {
  ifc_finding *finding = add_flow(&made, line, "the stream of 'vfprintf'");
  finding->function = function("login");
  finding->statement = "log(\"\t\u00a0\u200b%s\", key) ";
  finding->sink_function = function("log");
  finding->sink_statement = "vfprintf(stderr, format, list)";
  finding->before = before;
  finding->after = after;
  return finding;
}

static ifc_results take_results(void) {
  ifc_results results;
  ifc_results_init(&results);
  ifc_results_add(&results, &made.program, &made.report);
  made.report.findings.count = 0;
  return results;
}

// Of the findings so far, or else of a text.
static void write_baseline(const char *text) {
  ifc_results results = take_results();
  FILE *file = fopen(path, "w");
  if (text)
    (void)fputs(text, file);
  else
    ifc_baseline_write(&results, file);
  (void)fclose(file);
  ifc_results_free(&results);
}

static void expect_new(const char *what, const char *lines, uint32_t stale) {
  ifc_results results = take_results();
  ifc_console console = {.stream = stdout};
  ifc_baseline baseline = {0};
  ifc_baseline_read(&baseline, path, &console);
  ifc_acceptance acceptance = ifc_hide_accepted(&baseline, &results, &console);
  const char *left = "";
  IFC_EACH (finding, results.report.findings)
    left = ifc_arena_format(&console.storage, "%s%s%u", left, *left ? " " : "", finding->position.line);
  expect(!strcmp(left, lines) && acceptance.stale == stale && !ifc_console_failed(&console), what);
  ifc_console_free(&console);
  ifc_baseline_free(&baseline);
  ifc_results_free(&results);
}

static void test_identity(void) {
  add_logging(10, 1, 2);
  write_baseline(NULL);
  ifc_finding *finding = add_logging(50, 3, 4);
  finding->source = "'copy'";
  finding->distance = 7;
  finding->cause = 1 + IFC_PUSH(made.report.causes, (ifc_cause){.message = "a cause"});
  expect_new("lines, neighbours, source, distance and cause may change", "", 0);
#define EXPECT_NEW(field, value)                                                                             \
  (add_logging(10, 1, 2)->field = (value), expect_new("another " #field " is new", "10", 1))
  EXPECT_NEW(rule, IFC_RULE_IMPLICIT);
  EXPECT_NEW(position.file, ifc_name_of(&made.program.names, "other.c"));
  EXPECT_NEW(function, function("logout"));
  EXPECT_NEW(statement, "log(key)");
  EXPECT_NEW(sink, "'syslog'");
  EXPECT_NEW(sink_function, function("debug"));
  EXPECT_NEW(sink_statement, "vfprintf(file, format, list)");
  EXPECT_NEW(label, "A,B");
  EXPECT_NEW(bound, "B");
}

static void test_blame(void) {
  add_logging(10, 1, 2);
  add_logging(20, 3, 4);
  write_baseline(NULL);
  add_logging(5, 1, 9);
  add_logging(10, 1, 2);
  add_logging(20, 3, 4);
  expect_new("a twin above the old ones is blamed", "5", 0);
  add_logging(5, 8, 9);
  add_logging(10, 7, 2);
  add_logging(20, 3, 7);
  expect_new("one neighbour is enough to know an old one", "5", 0);
  add_logging(20, 3, 4);
  expect_new("a mended twin leaves a stale line", "", 1);
}

// It stands in a function of its own, and its path passes that line of 'main'.
static ifc_finding *add_moved(uint32_t line, uint32_t line_in_main) {
  ifc_finding *finding = add_logging(line, 0, 0);
  ifc_remark *steps = ifc_arena_allocate(&made.report.storage, 2 * sizeof *steps);
  steps[0] = (ifc_remark){at_line(&made, 1), function("main"), 0, "it is read"};
  steps[1] = (ifc_remark){at_line(&made, line_in_main), function("main"), 0, "it is passed on"};
  finding->steps = steps;
  finding->step_count = 2;
  return finding;
}

static void test_version_1(void) {
  write_baseline("ifc-baseline 1\nifc-explicit\tmade.c\tmain\t'key'\tthe stream of 'vfprintf'\tA\tpublic\n");
  add_moved(10, 2);
  add_moved(11, 2)->rule = IFC_RULE_IMPLICIT;
  ifc_finding *call = add_moved(12, 2);
  call->rule = IFC_RULE_CALL;
  call->sink = "'vfprintf'";
  expect_new("version 1: a finding may move, multiply and change its rule", "", 0);
  add_moved(10, 2);
  add_moved(11, 2)->sink = "'syslog'";
  add_moved(12, 2)->label = "B";
  add_moved(13, 3);
  add_logging(14, 0, 0);
  expect_new("version 1: not another sink, label, call or path", "11 12 13 14", 0);
  add_moved(10, 2)->source = "'copy'";
  expect_new("version 1: a nearer source may be named", "", 0);
  add_moved(10, 2)->source = "'pin'";
  add_moved(11, 3);
  expect_new("version 1: its own source comes first", "10", 0);
  expect_new("version 1: a line without a finding is stale", "", 1);
}

static void test_size(void) {
  enum { MANY = 20000 };
  for (uint32_t line = 1; line <= MANY; line++)
    add_logging(line, 0, 0);
  write_baseline(NULL);
  for (uint32_t line = 1; line <= MANY + 1; line++)
    add_logging(line, 0, 0);
  expect_new("twins are counted, however many", "20001", 0);
}

int main(void) {
  made = new_report();
  test_identity();
  test_blame();
  test_version_1();
  test_size();
  free_report(&made);
  return 0;
}
