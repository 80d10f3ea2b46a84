// SPDX-License-Identifier: GPL-3.0-or-later
// A nested function whose trampoline is on the heap is followed like any other.
// { dg-require-gcc 14 }
// { dg-require-target x86_64-* aarch64-* }
// { dg-options -ftrampoline-impl=heap }
#include "../common.h"

static int apply(int (*function)(void)) { return function(); }

void captures(void) {
  int open = 1, hidden = secret;
  int get_open(void) { return open; }
  int get_hidden(void) { return hidden; }
  pub = apply(get_open);
  pub = apply(get_hidden); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
