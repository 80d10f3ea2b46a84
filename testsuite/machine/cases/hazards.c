// SPDX-License-Identifier: GPL-3.0-or-later
// Each kind of instruction that the compiler may add, beside the same on public data.
// { dg-require-target x86_64-*-* }
// levels: -Os
#include "probe.h"

int small SECRET, open;
__float128 wide SECRET, open_wide;

void jump(void) {
  real = key; // { dg-error "as compiled, 'key' .label 'A'. decides a conditional jump.*ifc-timing-compiled" }
  // { dg-message "in the code of 'jump' it decides a conditional jump, which .* marks as '.jcc'" "" { target *-*-* } .-1 }
  // { dg-message "compute with masks" "" { target *-*-* } .-2 }
}
void public_jump(void) { real = count; }

void division(void) {
  small = small / 8; // { dg-error "'small'.*an operand of a division instruction.*ifc-timing-compiled" }
}
void public_division(void) { small = open / 8; }
void shift(void) { small = (unsigned)small / 8; }

void helper(void) {
  wide = wide * wide; // { dg-error "'wide'.*the running time of '__multf3'.*ifc-timing-compiled" }
}
void public_helper(void) { wide = open_wide * open_wide; }
void straight_helper(void) { small = __builtin_popcountll(key); }

void conditional_move(void) { whole = key < keys[0] ? key : keys[0]; }
void unchecked(void) { IFC_UNCHECKED(real = keys[1]); }

INLINED void convert(u64 value) { real = value; }
void unchecked_call(void) { IFC_UNCHECKED(convert(keys[2])); }
