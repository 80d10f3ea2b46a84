// SPDX-License-Identifier: GPL-3.0-or-later
#include "report/report.h"

const char *ifc_rule_name(ifc_rule rule) {
  static const char *const names[IFC_RULES] = {
      [IFC_RULE_EXPLICIT] = "ifc-explicit",
      [IFC_RULE_IMPLICIT] = "ifc-implicit",
      [IFC_RULE_CALL] = "ifc-call",
      [IFC_RULE_SIDE_EFFECT] = "ifc-side-effect",
      [IFC_RULE_ANNOTATION] = "ifc-annotation",
      [IFC_RULE_TIMING] = "ifc-timing",
  };
  return names[rule];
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
