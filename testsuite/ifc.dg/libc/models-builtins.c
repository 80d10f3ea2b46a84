// SPDX-License-Identifier: GPL-3.0-or-later
// The models of GCC's built-in functions.
#include "models.h"

#include <math.h>

void bits(void) {
  int sum, plain_sum;
  pub = __builtin_popcountll(secret); // { dg-error "ifc-explicit" }
  pub = __builtin_clz(secret); // { dg-error "ifc-explicit" }
  pub = __builtin_bswap64(secret); // { dg-error "ifc-explicit" }
  pub = __builtin_ffs(secret); // { dg-error "ifc-explicit" }
  pub = __builtin_sadd_overflow(secret, 1, &sum); // { dg-error "ifc-explicit" }
  pub = sum; // { dg-error "ifc-explicit" }
  pub = __builtin_mul_overflow(number, 2, &plain_sum) + plain_sum + __builtin_ctz(number);
  pub = fpclassify((double)secret); // { dg-error "ifc-(ex|im)plicit" }
  pub = signbit((float)secret); // { dg-error "ifc-explicit" }
}

void stack(void) {
  char *hidden = __builtin_alloca(secret), *plain = __builtin_alloca(number);
  *hidden = secret;
  *plain = number;
  pub = *plain;
  pub = *(char *)__builtin_assume_aligned(hidden, 1); // { dg-error "ifc-explicit" }
  if (secret) {
    char scratch[number];
    scratch[0] = 1;
    kept = scratch[0];
  }
}

void crashes(void) {
  if (secret == 1)
    __builtin_trap();
  if (secret == 2)
    __builtin_unreachable();
  __builtin_prefetch(name + secret);
  pub = 1;
}

static void jumps_back(void **target) { __builtin_longjmp(target, 1); }

void jumps(void) {
  void *target[5];
  if (__builtin_setjmp(target))
    return;
  if (number)
    jumps_back(target);
  if (secret)
    jumps_back(target); // { dg-error "ifc-call" }
}
