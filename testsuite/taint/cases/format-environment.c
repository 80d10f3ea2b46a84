// SPDX-License-Identifier: GPL-3.0-or-later
// The environment as a format.
#include "case.h"

void run(void) {
  const char *name = getenv("NAME");
  if (name)
    EITHER(printf(name, 0), printf("%s", name));
}
