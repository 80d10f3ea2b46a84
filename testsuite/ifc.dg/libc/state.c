// SPDX-License-Identifier: GPL-3.0-or-later
// State that the library keeps between calls is inferred.
#include "../common.h"

#include <errno.h>

void errno_tells(void) {
  char digits[32];
  snprintf(digits, sizeof digits, "%s%s", password, password);
  errno = 0;
  both = (int)strtol(digits, NULL, 10);
  pub = errno; // { dg-error "'password'.*'pub'.*ifc-implicit" }
}
void errno_reset(void) {
  both = (int)strtol(password, NULL, 10);
  errno = 0;
  pub = errno;
}

void strtok_remembers(void) {
  char copy[16];
  strcpy(copy, password);
  strtok(copy, ":");
  char *rest = strtok(NULL, ":");
  both = rest ? rest[0] : 0;
  pub = rest ? rest[0] : 0; // { dg-error "'password'.*'pub'.*ifc-explicit" }
}
