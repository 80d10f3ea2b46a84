// SPDX-License-Identifier: GPL-3.0-or-later
// The optimiser may count a loop from a secret, which then enters its test and its addresses.
// { dg-require-target x86_64-*-* }
// levels: -O2
// compilers: 11 12
#include "probe.h"

void scan(const u64 *table, size_t size, size_t wanted SECRET) {
  u64 found = 0;
  for (size_t i = 0; i < size; i++) // { dg-error "'wanted'.*a conditional jump.*ifc-timing-compiled" }
    found |= table[i] & ((((i - wanted) | (wanted - i)) >> 63) - 1); // { dg-error "'wanted'.*the address of a load" }
  whole = found;
  count = IFC_DECLASSIFY(found == 0);
}

void scan_behind_barrier(const u64 *table, size_t size, size_t wanted SECRET) {
  u64 found = 0;
  for (size_t i = 0; i < size; i++) {
    size_t hidden = i;
    __asm__("" : "+r"(hidden));
    found |= table[i] & ((((hidden - wanted) | (wanted - hidden)) >> 63) - 1);
  }
  whole = found;
}
