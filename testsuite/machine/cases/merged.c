// SPDX-License-Identifier: GPL-3.0-or-later
// Two functions are emitted as one, with the lines of the one that has no secret.
// { dg-require-target x86_64-*-* }
// levels: -O2 -Os
#include "probe.h"

APART static void for_public(const u64 *from) {
  real = from[0] + from[1]; // { dg-error "'keys'.*may decide a conditional jump.*ifc-timing-compiled" }
}
APART static void for_secret(const u64 *from) {
  real = from[0] + from[1];
}

APART static void one(const u64 *from, int at) { real = from[at]; }
APART static void other(const u64 *from, int at) { real = from[at]; }

void both(int at) {
  for_public(counts + at);
  for_secret(keys + at);
  for_public(counts + 2);
  for_secret(keys + 2);
  one(counts + at, at);
  other(counts + 1, at + 1);
}
