// SPDX-License-Identifier: GPL-3.0-or-later
// An index from a file, with or without a check.
#include "case.h"

int table[16];

int run(FILE *file) {
  int index;
  if (fread(&index, sizeof index, 1, file) != 1 || EITHER(0, index < 0 || index >= 16))
    return 0;
  return table[index];
}
