// SPDX-License-Identifier: GPL-3.0-or-later
// What an analysis found, as records that the compiler's diagnostics, SARIF and ifc-check all print from.
// Texts are plain, with names in 'single quotes', and live as long as the report.
#ifndef IFC_REPORT_REPORT_H
#define IFC_REPORT_REPORT_H

#include "ir/ir.h"

typedef enum ifc_rule {
  IFC_RULE_EXPLICIT,
  IFC_RULE_IMPLICIT,
  IFC_RULE_CALL,
  IFC_RULE_SIDE_EFFECT,
  IFC_RULE_ANNOTATION,
  IFC_RULE_TIMING,
  IFC_RULE_TIMING_COMPILED,
  IFC_RULE_INTEGRITY,
  IFC_RULES
} ifc_rule;

// "ifc-explicit" and so on.
const char *ifc_rule_name(ifc_rule rule);

// A step of a path, or a note. Positions name their files in the analysed program's table.
typedef struct ifc_remark {
  ifc_position position;
  uint32_t function; // a symbol; 0 at file scope
  uint32_t depth;    // of calls, from 0
  const char *text;
} ifc_remark;

typedef struct ifc_finding {
  ifc_rule rule;
  ifc_position position;
  uint32_t function;
  const char *message;       // without the rule's name
  const char *source, *sink; // short descriptions without line numbers; "" where there is none
  const char *label, *bound; // the labels of the data and of the sink; "" likewise
  const ifc_remark *steps, *notes;
  uint32_t step_count, note_count;
  // The rest tells findings apart and ranks them. A null text counts as "".
  ifc_position sink_position;
  uint32_t sink_function;
  // The statements where it stands and where it ends, spelt without positions: "log(LOG_INFO, \"%s\", key)".
  const char *statement, *sink_statement;
  // Hashes of what is spelt just before and just after `statement`. They tell apart statements that are
  // alike, and depend on neither lines nor the machine.
  uint32_t before, after;
  bool is_past_budget; // it is found only once fields and callers are no longer told apart
  uint32_t distance;   // how far the secret travels; the least is shown first
  uint32_t cause;      // from 1 into the report's causes; 0 for a finding with a direct path of its own
} ifc_finding;

// What several findings may have in common: a shared buffer or field, an earlier violation, an approximation.
typedef struct ifc_cause {
  ifc_rule rule;
  ifc_position position;
  uint32_t function;
  const char *message; // such as "'password' (label 'A') enters 'session.packet', which others read"
  const char *advice;  // how to settle it
  const char *policy;  // the policy line that would; "" if there is none
  bool is_finding;     // a finding of this rule stands here too, and the others merely follow from it
} ifc_cause;

// An escape hatch.
typedef struct ifc_hatch {
  ifc_position position;
  uint32_t function;
  const char *what;    // "declassification to 'public'", "IFC_UNCHECKED", ...
  const char *dropped; // the principals that it lets go; "" when no secret reaches it
} ifc_hatch;

// A function with neither body nor model that a secret was given to.
typedef struct ifc_unknown_callee {
  uint32_t function;
  uint32_t parameter; // from 1; 0 for a variable argument
  const char *label;
} ifc_unknown_callee;

// Each list is in order of file, line and column. All zeroes is an empty report.
typedef struct ifc_report {
  IFC_ARRAY(ifc_finding) findings;
  IFC_ARRAY(ifc_cause) causes;
  IFC_ARRAY(ifc_remark) caveats; // one for each budget that ran out
  IFC_ARRAY(ifc_hatch) hatches;  // with the option `audit`
  IFC_ARRAY(ifc_unknown_callee) unknown_callees;
  IFC_ARRAY(ifc_remark) inferred; // with the option `dump`: the labels of variables, and a total
  ifc_arena storage;
} ifc_report;

// Orders positions by the file's name, the line and the column, as strcmp does texts.
int ifc_position_order(const ifc_program *program, ifc_position a, ifc_position b);

// Where a finding ends, without a text: at its sink, or else at its last step, or else where it stands.
ifc_remark ifc_finding_sink(const ifc_finding *finding);

void ifc_report_free(ifc_report *report);

#endif
