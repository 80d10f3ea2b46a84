// SPDX-License-Identifier: GPL-3.0-or-later
// A word from scanf as a command.
#include "case.h"

void run(void) {
  char word[64];
  if (scanf("%63s", word) == 1)
    system(EITHER(word, *word == 'y' ? "true" : "false"));
}
