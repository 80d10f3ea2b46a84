// SPDX-License-Identifier: GPL-3.0-or-later
// A command that snprintf makes from the environment.
#include "case.h"

void run(void) {
  char command[64];
  const char *name = getenv("NAME");
  if (!name)
    return;
  snprintf(command, sizeof command, "ls %s", EITHER(name, "/tmp"));
  system(command);
}
