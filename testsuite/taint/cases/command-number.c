// SPDX-License-Identifier: GPL-3.0-or-later
// A number in a command, as its text or as parsed.
#include "case.h"

void run(void) {
  char command[64];
  const char *seconds = getenv("SECONDS");
  if (!seconds)
    return;
  EITHER(snprintf(command, sizeof command, "sleep %s", seconds),
         snprintf(command, sizeof command, "sleep %d", atoi(seconds)));
  system(command);
}
