// SPDX-License-Identifier: GPL-3.0-or-later
// What is read from a descriptor as a program, or as its argument.
#include "case.h"

void run(int from) {
  char path[64] = "";
  if (read(from, path, sizeof path - 1) > 0)
    execl(EITHER(path, "/bin/echo"), "name", path, (char *)NULL);
}
