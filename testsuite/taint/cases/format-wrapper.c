// SPDX-License-Identifier: GPL-3.0-or-later
// A format through a variadic function.
#include "case.h"

static void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vfprintf(stderr, format, list);
  va_end(list);
}

void run(void) {
  const char *name = getenv("NAME");
  if (name)
    EITHER(say(name), say("%s", name));
}
