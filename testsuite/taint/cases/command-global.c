// SPDX-License-Identifier: GPL-3.0-or-later
// A command that one function keeps, and another runs.
#include "case.h"

static const char *name, *tool = "true";

void configure(void) {
  name = getenv("NAME");
}

void run(void) {
  if (name)
    system(EITHER(name, tool));
}
