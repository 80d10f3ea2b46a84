// SPDX-License-Identifier: GPL-3.0-or-later
#include "report/report.h"

#include <string.h>

const char *ifc_rule_name(ifc_rule rule) {
  static const char *const names[IFC_RULES] = {
      [IFC_RULE_EXPLICIT] = "ifc-explicit",
      [IFC_RULE_IMPLICIT] = "ifc-implicit",
      [IFC_RULE_CALL] = "ifc-call",
      [IFC_RULE_SIDE_EFFECT] = "ifc-side-effect",
      [IFC_RULE_ANNOTATION] = "ifc-annotation",
      [IFC_RULE_TIMING] = "ifc-timing",
      [IFC_RULE_TIMING_COMPILED] = "ifc-timing-compiled",
      [IFC_RULE_INTEGRITY] = "ifc-integrity",
  };
  return names[rule];
}

int ifc_position_order(const ifc_program *program, ifc_position a, ifc_position b) {
  if (a.file != b.file)
    return strcmp(ifc_name_text(&program->names, a.file), ifc_name_text(&program->names, b.file));
  uint64_t left = ifc_pair(a.line, a.column);
  uint64_t right = ifc_pair(b.line, b.column);
  return (left > right) - (left < right);
}

ifc_remark ifc_finding_sink(const ifc_finding *finding) {
  if (finding->sink_position.file)
    return (ifc_remark){.position = finding->sink_position, .function = finding->sink_function};
  if (!finding->step_count)
    return (ifc_remark){.position = finding->position, .function = finding->function};
  const ifc_remark *last = &finding->steps[finding->step_count - 1];
  return (ifc_remark){.position = last->position, .function = last->function};
}

void ifc_report_free(ifc_report *report) {
  IFC_FREE(report->findings);
  IFC_FREE(report->causes);
  IFC_FREE(report->caveats);
  IFC_FREE(report->hatches);
  IFC_FREE(report->unknown_callees);
  IFC_FREE(report->inferred);
  ifc_arena_free(&report->storage);
}
