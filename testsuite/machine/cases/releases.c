// SPDX-License-Identifier: GPL-3.0-or-later
// A declassification takes no instruction. What follows from it is free, and what comes before it is not.
// { dg-require-target x86_64-*-* }
#include "probe.h"

void verdict(void) {
  u64 difference = 0;
  for (int i = 0; i < 64; i++)
    difference |= keys[i] ^ counts[i];
  if (IFC_DECLASSIFY(difference == 0))
    elsewhere();
}

void released_value(void) { real = IFC_DECLASSIFY(key); }
void released_index(void) { whole = keys[IFC_DECLASSIFY(key & 63)]; }

void released_length(unsigned char *to SECRET, const unsigned char *from SECRET) {
  size_t length = IFC_DECLASSIFY(key & 1023);
  for (size_t i = 0; i < length; i++)
    to[i] ^= from[i];
}

IFC_DECLASSIFIER static u64 reveal(u64 value) { return value ^ keys[0]; }
void by_function(void) {
  u64 open = reveal(key);
  real = open;
  while (open--)
    elsewhere();
}

void before_release(void) {
  count = IFC_DECLASSIFY((double)key > 3); // { dg-error "'key'.*ifc-timing-compiled" }
}

void original_stays_secret(void) {
  u64 hidden = key;
  count = IFC_DECLASSIFY(hidden);
  real = hidden; // { dg-error "'key'.*ifc-timing-compiled" }
}

void beside_release(void) {
  if (IFC_DECLASSIFY(key == 0))
    real = keys[3]; // { dg-error "'keys'.*ifc-timing-compiled" }
}

void beside_unrelated_release(int choice) {
  count = IFC_DECLASSIFY(keys[0]);
  real = choice ? counts[1] : keys[1]; // { dg-error "'keys'.*ifc-timing-compiled" }
}

IFC_DECLASSIFIER static void reveal_into(u64 *to) { *to = key * keys[2]; }
void through_memory(void) {
  u64 open;
  reveal_into(&open);
  if (open > 9)
    real = open;
}
