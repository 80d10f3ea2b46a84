// SPDX-License-Identifier: GPL-3.0-or-later
// A forced tail call is a call and a return.
// { dg-require-gcc 15 }
#include "../common.h"

static int next(int value) { return value + 1; }
static int step(int value) { [[gnu::musttail]] return next(value); }

void steps(void) {
  pub = step(1);
  pub = step(secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

int exported(int value) {
  [[gnu::musttail]] return next(value + secret); // { dg-error "'secret'.*ifc-explicit" }
}

int chosen(int a, int b) {
  [[gnu::musttail]] return lib_mix(a, secret + b); // { dg-error "'secret'.*'lib_mix'.*ifc-explicit" }
}
