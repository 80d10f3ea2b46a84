// SPDX-License-Identifier: GPL-3.0-or-later
// Another target has other hazards: it converts without a jump, but has no instructions for `long double`.
// { dg-require-target aarch64-*-* }
// levels: -O0 -Os {-O2 -fstack-protector-all}
#include "probe.h"

long double wide SECRET, open_wide;

void conversion(void) { real = key; }

void helper(void) {
  u64 kept = key;
  elsewhere();
  wide = kept; // { dg-error "'key'.*the running time of '__floatunditf'.*ifc-timing-compiled" }
}
void public_helper(void) { wide = open_wide * count; }
