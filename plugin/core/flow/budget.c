// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/budget.h"

#include <stdlib.h>

enum { SMALL_PROGRAM = 2000 };

static int64_t up_to(int64_t count, int64_t most) {
  return count < most ? count : most;
}

static ifc_budget budget_of_size(uint32_t size) {
  return (ifc_budget){.exact_depth = 1 + size / 16,
                      .instances = size / 8,
                      .specialised = (int64_t)size * 8,
                      .hub_uses = size / 4,
                      .is_large = true,
                      .versions = (int64_t)size * 4,
                      .facts = (int64_t)size * 64,
                      .broken_checks = size,
                      .facts_in_flood = (int64_t)size * 16,
                      .raised_leaks = size};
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
                      .facts = 100000 + 20 * up_to(statements, 75000),
                      .broken_checks = 64,
                      .facts_in_flood = 4000 + 6 * up_to(statements, 50000) + 2 * up_to(statements, 500000),
                      .raised_leaks = 5000};
}
