// SPDX-License-Identifier: GPL-3.0-or-later
#include "results.h"

void ifc_results_init(ifc_results *results) {
  *results = (ifc_results){0};
  ifc_program_init(&results->program, 0);
}

static const char *copy_text(ifc_results *results, const char *text) {
  return ifc_name_text(&results->program.names, ifc_name_of(&results->program.names, text));
}

static ifc_name copy_name(ifc_results *results, const ifc_program *program, ifc_name name) {
  return ifc_name_of(&results->program.names, ifc_name_text(&program->names, name));
}

static uint32_t copy_function(ifc_results *results, const ifc_program *program, uint32_t function) {
  ifc_name name = copy_name(results, program, program->symbols.items[function].name);
  if (!name)
    return 0;
  uint32_t *copy = ifc_map_at(&results->functions, name);
  if (!*copy)
    *copy = IFC_PUSH(results->program.symbols, (ifc_symbol){.kind = IFC_SYMBOL_FUNCTION,
                                                            .flags = program->symbols.items[function].flags,
                                                            .name = name});
  return *copy;
}

static ifc_remark copy_remark(ifc_results *results, const ifc_program *program, ifc_remark remark) {
  remark.position.file = copy_name(results, program, remark.position.file);
  remark.function = copy_function(results, program, remark.function);
  remark.text = copy_text(results, remark.text);
  return remark;
}

static const ifc_remark *copy_remarks(ifc_results *results, const ifc_program *program,
                                      const ifc_remark *remarks, uint32_t count) {
  ifc_remark *copies = ifc_arena_allocate(&results->report.storage, count * sizeof *copies);
  for (uint32_t i = 0; i < count; i++)
    copies[i] = copy_remark(results, program, remarks[i]);
  return copies;
}

// `list` and `detail` tell apart entries whose remarks are equal.
static ifc_name key_of(ifc_results *results, const char *list, ifc_remark copy, const char *detail) {
  const char *key =
      ifc_arena_format(&results->report.storage, "%s %u:%u:%u %u %s\n%s", list, (unsigned)copy.position.file,
                       (unsigned)copy.position.line, (unsigned)copy.position.column, (unsigned)copy.function,
                       copy.text, detail);
  return ifc_name_of(&results->seen, key);
}

static bool is_new(ifc_results *results, const char *list, ifc_remark copy, const char *detail) {
  uint32_t known = results->seen.texts.count;
  return key_of(results, list, copy, detail) > known;
}

// Gives its number in the results.
static uint32_t add_cause(ifc_results *results, const ifc_program *program, ifc_cause cause) {
  ifc_remark head =
      copy_remark(results, program, (ifc_remark){cause.position, cause.function, 0, cause.message});
  uint32_t *row = ifc_map_at(&results->rows, key_of(results, "cause", head, ifc_rule_name(cause.rule)));
  if (!*row)
    *row =
        1 + IFC_PUSH(results->report.causes, (ifc_cause){cause.rule, head.position, head.function, head.text,
                                                         copy_text(results, cause.advice),
                                                         copy_text(results, cause.policy), cause.is_finding});
  return *row;
}

// The source is left out, since each program names its nearest.
static ifc_name key_of_finding(ifc_results *results, const ifc_finding *copy) {
  ifc_position sink = copy->sink_position;
  const char *detail = ifc_arena_format(&results->report.storage, "%u:%u:%u\n%s\n%s\n%s\n%s",
                                        (unsigned)sink.file, (unsigned)sink.line, (unsigned)sink.column,
                                        copy->statement, copy->sink_statement, copy->label, copy->bound);
  return key_of(results, ifc_rule_name(copy->rule),
                (ifc_remark){copy->position, copy->function, 0, *copy->sink ? copy->sink : copy->message},
                detail);
}

static bool is_nearer(const ifc_finding *a, const ifc_finding *b) {
  return ifc_pair(a->cause != 0, a->distance) < ifc_pair(b->cause != 0, b->distance);
}

static void add_finding(ifc_results *results, const ifc_program *program, ifc_finding finding) {
  ifc_remark head =
      copy_remark(results, program, (ifc_remark){finding.position, finding.function, 0, finding.message});
  finding.position = head.position;
  finding.function = head.function;
  finding.message = head.text;
  finding.source = copy_text(results, finding.source);
  finding.sink = copy_text(results, finding.sink);
  finding.label = copy_text(results, finding.label);
  finding.bound = copy_text(results, finding.bound);
  finding.steps = copy_remarks(results, program, finding.steps, finding.step_count);
  finding.notes = copy_remarks(results, program, finding.notes, finding.note_count);
  finding.sink_position.file = copy_name(results, program, finding.sink_position.file);
  finding.sink_function = copy_function(results, program, finding.sink_function);
  finding.statement = copy_text(results, finding.statement);
  finding.sink_statement = copy_text(results, finding.sink_statement);
  uint32_t *row = ifc_map_at(&results->rows, key_of_finding(results, &finding));
  if (!*row)
    *row = 1 + IFC_PUSH(results->report.findings, finding);
  else if (is_nearer(&finding, &results->report.findings.items[*row - 1]))
    results->report.findings.items[*row - 1] = finding;
}

static void add_findings(ifc_results *results, const ifc_program *program, const ifc_report *report) {
  uint32_t *causes = ifc_allocate((size_t)report->causes.count + 1, sizeof *causes);
  for (uint32_t i = 0; i < report->causes.count; i++)
    causes[i + 1] = add_cause(results, program, report->causes.items[i]);
  for (uint32_t i = 0; i < report->findings.count; i++) {
    ifc_finding finding = report->findings.items[i];
    finding.cause = causes[finding.cause];
    add_finding(results, program, finding);
  }
  ifc_release(causes);
}

void ifc_results_add(ifc_results *results, const ifc_program *program, const ifc_report *report) {
  add_findings(results, program, report);
  for (uint32_t i = 0; i < report->caveats.count; i++) {
    ifc_remark remark = copy_remark(results, program, report->caveats.items[i]);
    if (is_new(results, "caveat", remark, ""))
      IFC_PUSH(results->report.caveats, remark);
  }
  for (uint32_t i = 0; i < report->hatches.count; i++) {
    ifc_hatch hatch = report->hatches.items[i];
    ifc_remark head =
        copy_remark(results, program, (ifc_remark){hatch.position, hatch.function, 0, hatch.what});
    const char *dropped = copy_text(results, hatch.dropped);
    if (is_new(results, "hatch", head, dropped))
      IFC_PUSH(results->report.hatches, (ifc_hatch){head.position, head.function, head.text, dropped});
  }
  for (uint32_t i = 0; i < report->unknown_callees.count; i++) {
    ifc_unknown_callee callee = report->unknown_callees.items[i];
    ifc_remark head = copy_remark(results, program,
                                  (ifc_remark){{.line = callee.parameter}, callee.function, 0, callee.label});
    if (is_new(results, "callee", head, ""))
      IFC_PUSH(results->report.unknown_callees,
               (ifc_unknown_callee){head.function, callee.parameter, head.text});
  }
  for (uint32_t i = 0; i < report->inferred.count; i++) {
    ifc_remark remark = copy_remark(results, program, report->inferred.items[i]);
    if (is_new(results, "inferred", remark, ""))
      IFC_PUSH(results->report.inferred, remark);
  }
}

const char *ifc_results_function(const ifc_results *results, uint32_t function) {
  return ifc_name_text(&results->program.names, results->program.symbols.items[function].name);
}

void ifc_results_free(ifc_results *results) {
  ifc_program_free(&results->program);
  ifc_report_free(&results->report);
  ifc_names_free(&results->seen);
  ifc_map_free(&results->rows);
  ifc_map_free(&results->functions);
}
