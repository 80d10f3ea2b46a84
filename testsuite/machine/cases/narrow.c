// SPDX-License-Identifier: GPL-3.0-or-later
// With 32-bit registers, 64-bit operations take jumps, and arguments come on the stack.
// { dg-require-target x86_64-*-* }
// { dg-options "-m32 -march=i586" }
// levels: -O1 -O2 -Os {-O2 -fPIC -fstack-protector-all} {-O2 -mstackrealign -fno-omit-frame-pointer}
#include "probe.h"

void by_secret(u64 value, unsigned places SECRET) {
  whole = value << (places & 63); // { dg-error "'places'.*a conditional jump.*ifc-timing-compiled" }
}
void by_public(u64 value SECRET, unsigned places) { whole = value << (places & 63); }

APART static u64 pushed(int a, int b, int c, int d, u64 value, unsigned places) {
  elsewhere();
  return a + b + c + d + (value << (places & 63)); // { dg-error "'key'.*ifc-timing-compiled" }
}
void push(int a, int b, int c, int d) { whole = pushed(a, b, c, d, count, key); }

__float128 wide SECRET, open_wide;
void helper(void) {
  wide = wide * open_wide; // { dg-error "'wide'.*'__multf3'.*ifc-timing-compiled" }
}
void public_helper(void) { wide = open_wide * open_wide; }
