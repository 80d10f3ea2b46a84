// SPDX-License-Identifier: GPL-3.0-or-later
// The size of an allocation from scanf, with or without a check.
#include "case.h"

void *run(void) {
  size_t size;
  if (scanf("%zu", &size) != 1 || EITHER(0, size > 4096))
    return NULL;
  return malloc(size);
}
