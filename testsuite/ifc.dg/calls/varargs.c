// SPDX-License-Identifier: GPL-3.0-or-later
// Variable arguments carry their labels, call by call.
#include "../common.h"

static int sum(int count, ...) {
  va_list ap;
  int total = 0;
  va_start(ap, count);
  while (count--)
    total += va_arg(ap, int);
  va_end(ap);
  return total;
}
void add_up(void) {
  pub = sum(2, 1, 2);
  pub = sum(2, 1, secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
