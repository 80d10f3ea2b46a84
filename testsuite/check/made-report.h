// SPDX-License-Identifier: GPL-3.0-or-later
// Reports that are written by the test itself, so that it does not depend on what the analysis finds.
#ifndef IFC_TESTS_MADE_REPORT_H
#define IFC_TESTS_MADE_REPORT_H

#include "../../plugin/check/results.h"

#include <stdio.h>

typedef struct made_report {
  ifc_program program;
  ifc_report report;
} made_report;

static inline void expect(bool holds, const char *what) {
  (void)printf("%s: %s\n", holds ? "PASS" : "FAIL", what);
}

static inline made_report new_report(void) {
  made_report made = {0};
  ifc_program_init(&made.program, 64);
  return made;
}

static inline void free_report(made_report *made) {
  ifc_program_free(&made->program);
  ifc_report_free(&made->report);
}

static inline ifc_position at_line(made_report *made, uint32_t line) {
  return (ifc_position){.file = ifc_name_of(&made->program.names, "made.c"), .line = line, .column = 1};
}

// An explicit flow from 'key'. The result is valid until the next one is added.
static inline ifc_finding *add_flow(made_report *made, uint32_t line, const char *sink) {
  static const ifc_remark advice = {.text = "the finding's advice"};
  ifc_finding finding = {.position = at_line(made, line),
                         .message = ifc_arena_format(&made->report.storage, "'key' flows to %s", sink),
                         .source = "'key'",
                         .sink = sink,
                         .label = "A",
                         .bound = "public",
                         .notes = &advice,
                         .note_count = 1,
                         .sink_position = at_line(made, 1000 + made->report.findings.count)};
  uint32_t index = IFC_PUSH(made->report.findings, finding);
  return &made->report.findings.items[index];
}

#endif
