// SPDX-License-Identifier: GPL-3.0-or-later
// Integers of any width, and the built-ins that take them.
// { dg-require-gcc 14 }
// { dg-require-target x86_64-* aarch64-* }
// { dg-options "-std=gnu23 -Wall" }
#include "../common.h"

#include <stdckdint.h>

typedef unsigned _BitInt(521) wide;
extern wide scalar IFC_LABEL("A"), point, product;

void arithmetic(void) {
  point = 0x1fffffffffffffffffffffffffffffffffuwb;
  product = scalar * scalar % 97; // { dg-error "'scalar'.*'product'.*ifc-explicit" }
  _BitInt(3) small = secret;
  pub = small;                   // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  pub = __builtin_clzg(scalar, 0); // { dg-error "'scalar'.*'pub'.*ifc-explicit" }
  secret = __builtin_popcountg(scalar) + __builtin_ffsg((_BitInt(521))scalar);
}

void choice(void) {
  switch (scalar) {
  case 0x10000000000000000000000000uwb:
    pub = 1; // { dg-error "'scalar'.*'pub'.*ifc-implicit" }
  }
}

void carries(void) {
  int sum;
  unsigned carry;
  secret = ckd_add(&sum, secret, 1);
  pub = sum; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  secret = __builtin_addc(secret, 1, 0, &carry);
  pub = carry; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
