// SPDX-License-Identifier: GPL-3.0-or-later
// An argument of main as a format.
#include "case.h"

int main(int argc, char **argv) {
  if (argc > 1)
    EITHER(printf(argv[1], 0), printf("%s", argv[1]));
}
