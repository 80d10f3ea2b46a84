// SPDX-License-Identifier: GPL-3.0-or-later
// A command that another unit runs. A file with UNIT in it is compiled as two.
#include "case.h"

void start(const char *command);

#if UNIT == 1
int main(void) {
  const char *name = getenv("NAME");
  if (name)
    start(EITHER(name, "true"));
}
#else
void start(const char *command) {
  system(command);
}
#endif
