// SPDX-License-Identifier: GPL-3.0-or-later
// The environment as a library.
#include "case.h"

void *run(void) {
  const char *name = getenv("NAME");
  return name ? dlopen(EITHER(name, "libm.so.6"), RTLD_NOW) : NULL;
}
