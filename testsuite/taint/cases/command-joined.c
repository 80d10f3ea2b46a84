// SPDX-License-Identifier: GPL-3.0-or-later
// A command that strcat makes from a line of a file.
#include "case.h"

void run(FILE *file) {
  char line[32], command[64] = "ls ";
  if (fgets(line, sizeof line, file))
    pclose(popen(strcat(command, EITHER(line, "/tmp")), "r"));
}
