// SPDX-License-Identifier: GPL-3.0-or-later
// How findings become errors: grouping, ranking and folding.
#include "report/arrange.h"
#include "made-report.h"

#include <string.h>

static uint32_t add_cause(made_report *made, uint32_t line, bool is_finding) {
  return 1 + IFC_PUSH(made->report.causes, (ifc_cause){.position = at_line(made, line),
                                                       .message = "'key' enters 'packet'",
                                                       .advice = "the cause's advice",
                                                       .policy = "allow A to put",
                                                       .is_finding = is_finding});
}

// One at each of the lines, the last being the nearest.
static void add_flood(made_report *made, uint32_t cause, uint32_t first, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    ifc_finding *finding = add_flow(made, first + i, i + 1 == count ? "'nearest'" : "'far'");
    finding->cause = cause;
    finding->distance = count - i;
  }
}

// Goes through the results, as ifc-check does. `lines` are those of the errors, and `wanted` is a part of
// their texts, which have '|' between them.
static void expect_errors(const char *what, made_report *made, bool all, const char *lines, uint32_t folded,
                          const char *wanted) {
  ifc_results results;
  ifc_results_init(&results);
  for (int copy = 0; copy < 2; copy++)
    ifc_results_add(&results, &made->program, &made->report);
  ifc_arrangement shown = ifc_arrange(&results.program, &results.report, all);
  const char *places = "";
  const char *texts = "";
  IFC_EACH (error, shown.errors) {
    places = ifc_arena_format(&shown.storage, "%s%s%u", places, *places ? " " : "", error->position.line);
    texts = ifc_arena_format(&shown.storage, "%s|%s", texts, error->message);
    for (uint32_t i = 0; i < error->note_count; i++)
      texts = ifc_arena_format(&shown.storage, "%s|%u: %s", texts, error->notes[i].position.line,
                               error->notes[i].text);
  }
  bool right = !strcmp(places, lines) && shown.folded == folded && strstr(texts, wanted);
  expect(right, what);
  if (!right)
    (void)printf("lines %s, %u folded: %s\n", places, shown.folded, texts);
  ifc_arrangement_free(&shown);
  ifc_results_free(&results);
}

static void test_statements(void) {
  made_report made = new_report();
  expect_errors("an empty report has no error", &made, false, "", 0, "");
  add_flow(&made, 5, "'far'")->distance = 2;
  add_flow(&made, 5, "'near'")->distance = 1;
  expect_errors("a statement has one error, the nearest sink first", &made, false, "5", 0,
                "|'key' flows to 'near'|1000: it also flows to 'far' here|0: the finding's advice");
  add_flow(&made, 5, "a branch")->rule = IFC_RULE_TIMING;
  add_flow(&made, 5, "an address")->rule = IFC_RULE_TIMING;
  expect_errors("another rule has its own error", &made, false, "5 5", 0, "it also decides an address here");
  add_flow(&made, 9, "'x'");
  add_flow(&made, 2, "'x'")->distance = 1;
  expect_errors("errors go by distance, then by position", &made, false, "5 9 2 5", 0, "");
  add_flow(&made, 9, "'y'")->source = "'pin'";
  expect_errors("another source is named", &made, false, "5 9 2 5", 0, "'pin' also flows to 'y' here");
  for (int i = 0; i < 10; i++)
    add_flow(&made, 2, "'z'")->distance = 1;
  expect_errors("eight sinks have notes", &made, false, "5 9 2 5", 0,
                "1014: it also flows to 'z' here|2: and it reaches 2 more sinks");
  expect_errors("with all, each has", &made, true, "5 9 2 5", 0, "1016: it also flows to 'z' here|0: the");
  free_report(&made);
}

static void test_floods(void) {
  made_report made = new_report();
  uint32_t cause = add_cause(&made, 1, false);
  add_flow(&made, 50, "'direct'")->distance = 99;
  add_flood(&made, cause, 10, 3);
  add_flood(&made, cause, 10, 3);
  expect_errors("three statements are not folded", &made, false, "50 12 11 10", 0, "");
  add_flood(&made, cause, 50, 1);
  expect_errors("a direct finding takes in the others of its statement", &made, false, "50 12 11 10", 0,
                "flows to 'direct'|1007: it also flows to 'nearest'");
  add_flood(&made, cause, 20, 1);
  expect_errors(
      "four statements are folded", &made, false, "50 1", 7,
      "|'key' enters 'packet'; 7 findings are folded here|12: folded: 'key' flows to 'nearest'|20: ");
  expect_errors("the cause says how to settle it", &made, false, "50 1", 7,
                "|1: the cause's advice|1: this line in the policy would settle it: allow A to put");
  expect_errors("all unfolds them", &made, true, "50 12 20 11 10", 0, "");
  free_report(&made);
}

static void test_followers(void) {
  made_report made = new_report();
  add_flood(&made, add_cause(&made, 1, true), 10, 2);
  add_flow(&made, 1, "a branch")->rule = IFC_RULE_TIMING;
  expect_errors("followers of an absent finding are shown", &made, false, "1 11 10", 0, "");
  add_flow(&made, 1, "'global'");
  expect_errors("followers fold into their finding", &made, false, "1 1", 2,
                "'global'|1: 2 more findings follow from this one");
  add_flood(&made, add_cause(&made, 10, true), 20, 1);
  expect_errors("so do the followers of followers", &made, false, "1 1", 3, "3 more findings follow");
  free_report(&made);

  made = new_report();
  add_flood(&made, add_cause(&made, 1, true), 10, 4);
  add_flood(&made, add_cause(&made, 10, true), 20, 1);
  expect_errors("a flood takes its followers along", &made, false, "1", 5, "5 findings are folded");
  free_report(&made);

  made = new_report();
  add_flood(&made, add_cause(&made, 2, true), 1, 1);
  add_flood(&made, add_cause(&made, 1, true), 2, 1);
  add_flood(&made, add_cause(&made, 7, true), 7, 2);
  expect_errors("findings that follow from each other keep an error", &made, false, "1 7", 2, "");
  free_report(&made);
}

static void test_size(void) {
  enum { MANY = 100000 };
  made_report made = new_report();
  add_flow(&made, MANY, "'x'");
  for (uint32_t line = 1; line < MANY; line++)
    add_flood(&made, add_cause(&made, line + 1, true), line, 1);
  ifc_arrangement shown = ifc_arrange(&made.program, &made.report, false);
  expect(shown.errors.count == 1 && shown.folded == MANY - 1, "a long chain of followers is one error");
  ifc_arrangement_free(&shown);
  free_report(&made);
}

static void test_short_list(void) {
  enum { CAUSES = 40, READERS = 4 };
  made_report made = new_report();
  for (uint32_t line = 1; line <= CAUSES; line++)
    add_flood(&made, add_cause(&made, line, false), 100 * line, READERS);
  ifc_arrangement shown = ifc_arrange(&made.program, &made.report, false);
  expect(shown.errors.count < CAUSES && shown.folded == CAUSES * READERS &&
             strstr(shown.errors.items[shown.errors.count - 1].message, "cannot be ruled out"),
         "the causes that a short list has no room for share its last error");
  ifc_arrangement_free(&shown);
  free_report(&made);
}

int main(void) {
  test_statements();
  test_floods();
  test_followers();
  test_size();
  test_short_list();
  return 0;
}
