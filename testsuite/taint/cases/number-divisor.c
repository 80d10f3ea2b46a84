// SPDX-License-Identifier: GPL-3.0-or-later
// A divisor from a file, with or without a check.
#include "case.h"

int run(FILE *file) {
  int parts;
  if (fread(&parts, sizeof parts, 1, file) != 1 || EITHER(0, parts == 0))
    return 0;
  return 100 / parts;
}
