// SPDX-License-Identifier: GPL-3.0-or-later
// A routine of libgcc is found also where it is called through a register or the table of addresses.
// { dg-require-target x86_64-*-* }
// levels: {-O0 -mcmodel=large} {-O2 -mcmodel=large -fPIC} {-O2 -fPIC -fno-plt}
#include "probe.h"

__float128 wide SECRET, open_wide;

void helper(void) {
  wide = wide * open_wide; // { dg-error "'wide'.*the running time of .*ifc-timing-compiled" }
}
void public_helper(void) { wide = open_wide * open_wide; }

void (*take)(u64 SECRET);
void own_pointer(void) { take(key); }
