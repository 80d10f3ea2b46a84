// SPDX-License-Identifier: GPL-3.0-or-later
// Chooses how much of a flood goes into a SARIF log. GitHub shows 5,000 results of a run, and refuses one of
// more than 25,000, or of more than 10 MB when compressed. Most of a flood's size is in its paths.
#include "report/sarif-log.h"

#include <stdlib.h>

enum { MOST_RESULTS = 5000, MOST_FOLDED_STEPS = 10000 };

static int by_distance(const void *left, const void *right) {
  const ifc_finding *a = *(const ifc_finding *const *)left;
  const ifc_finding *b = *(const ifc_finding *const *)right;
  return a->distance != b->distance ? (a->distance > b->distance ? 1 : -1) : (a > b) - (a < b);
}

ifc_sarif_selection ifc_sarif_select(ifc_arena *arena, const ifc_report *report, bool fits_github) {
  ifc_sarif_selection selection = {
      .details = ifc_arena_allocate(arena, report->findings.count * sizeof *selection.details)};
  IFC_ARRAY(const ifc_finding *) folded = {0};
  IFC_EACH (finding, report->findings)
    if (fits_github && finding->cause)
      IFC_PUSH(folded, finding);
  if (folded.count)
    qsort(folded.items, folded.count, sizeof *folded.items, by_distance);
  uint32_t total = report->findings.count + report->hatches.count;
  uint32_t excess = total > MOST_RESULTS ? total - MOST_RESULTS + 1 : 0; // the count takes a result too
  selection.counted = excess < folded.count ? excess : folded.count;
  uint32_t listed = folded.count - selection.counted;
  selection.nearest_counted = selection.counted ? folded.items[listed] : NULL;
  uint64_t steps = 0;
  for (uint32_t i = 0; i < folded.count; i++) {
    steps += folded.items[i]->step_count;
    if (i >= listed || steps > MOST_FOLDED_STEPS)
      selection.details[folded.items[i] - report->findings.items] =
          i >= listed ? IFC_SARIF_COUNTED : IFC_SARIF_WITHOUT_PATH;
  }
  IFC_FREE(folded);
  return selection;
}
