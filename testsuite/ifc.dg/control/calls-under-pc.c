// SPDX-License-Identifier: GPL-3.0-or-later
// A call under a secret pc needs a promise, and the promise is verified.
#include "../common.h"

static int twice(int x) { return 2 * x; }
IFC_SIDE_EFFECT_FREE static int pure_twice(int x) { return 2 * x; }
void unannotated_call(void) {
  if (secret)
    both = twice(both); // { dg-error "'twice'.*ifc-call" }
}
void side_effect_free_call(void) {
  if (secret)
    both = pure_twice(both);
}

IFC_SIDE_EFFECT_FREE static int counting_twice(int x) {
  pub++; // { dg-error "'counting_twice'.*'pub'.*ifc-side-effect" }
  return 2 * x;
}
void broken_promise(void) {
  if (secret)
    both = counting_twice(both);
}

IFC_PC_LABEL("A") static void bump(void) { secret++; }
void pc_label_too_low(void) {
  if (other)
    bump(); // { dg-error "'bump'.*'other'.*ifc-call" }
}
void pc_label_high_enough(void) {
  if (secret)
    bump();
}

IFC_PC_LABEL("A") void bump_public(void) {
  pub++; // { dg-error "'pub'.*ifc-implicit" }
}
IFC_PC_LABEL("A") int bump_and_report(void) {
  both++;
  return 0;
}
void pc_label_leaves_result_public(void) {
  pub = bump_and_report();
}
