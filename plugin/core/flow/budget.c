// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/budget.h"

#include <stdlib.h>

enum { SMALL_PROGRAM = 2000, MOST_FACTS = 1500000 };

static ifc_budget budget_of_size(uint32_t size) {
  return (ifc_budget){.exact_depth = 1 + size / 16,
                      .instances = size / 8,
                      .specialised = (int64_t)size * 8,
                      .hub_uses = size / 4,
                      .is_large = true,
                      .versions = (int64_t)size * 4,
                      .facts = (int64_t)size * 64};
}

ifc_budget ifc_budget_for(const ifc_program *program) {
  const char *forced = getenv("IFC_BUDGET");
  if (forced && *forced)
    return budget_of_size((uint32_t)(strtoul(forced, NULL, 10) % UINT16_MAX));
  int64_t statements = 0;
  IFC_EACH (body, program->bodies)
    statements += body->statements.count;
  return (ifc_budget){.exact_depth = statements < SMALL_PROGRAM ? 4 : 2,
                      .instances = 16,
                      .specialised = 20000 + statements,
                      .hub_uses = statements < SMALL_PROGRAM ? UINT32_MAX : 128,
                      .is_large = statements >= SMALL_PROGRAM,
                      .versions = 100000,
                      .facts = statements < MOST_FACTS / 20 ? 100000 + 20 * statements : 100000 + MOST_FACTS};
}
