// SPDX-License-Identifier: GPL-3.0-or-later
// From what the searches have found to a report: findings and their causes, and the lists of `audit` and
// `dump`.
#ifndef IFC_FLOW_EXPLAIN_EXPLAIN_H
#define IFC_FLOW_EXPLAIN_EXPLAIN_H

#include "flow/explain/words.h"

void ifc_report_findings(const ifc_narrator *narrator);
// In listings.c.
void ifc_report_hatches(const ifc_narrator *narrator);
void ifc_report_inferred(const ifc_narrator *narrator);
// Sorts rows by the ifc_position at `offset` in each. Equal ones keep their order.
void ifc_sort_by_position(const ifc_program *program, void *rows, uint32_t count, size_t size, size_t offset);

#endif
