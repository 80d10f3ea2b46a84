// SPDX-License-Identifier: GPL-3.0-or-later
// An annotation whose argument is wrong is an error, on an unused declaration and without the analysis too.
// { dg-options "-fsyntax-only" }
#include <ifc.h>

extern int empty IFC_LABEL("");                      // { dg-error "invalid label.*empty.*\\\[ifc-annotation\\\]$" }
extern int no_comma IFC_LABEL("a b");                // { dg-error "invalid label" }
extern int format IFC_LABEL("%s%n");                 // { dg-error "invalid label" }
extern int missing __attribute__((label));           // { dg-error "takes one label" }
extern int number __attribute__((label(3)));         // { dg-error "takes one label" }
extern int two __attribute__((label("A", "B")));     // { dg-error "takes one label" }
extern int wide IFC_LABEL(L"A");                     // { dg-error "takes one label" }
extern int cut IFC_LABEL("A\0B");                    // { dg-error "takes one label" }
int f(void) __attribute__((side_effect_free("A")));  // { dg-error "takes no argument" }
int g(void) __attribute__((pc_label));               // { dg-error "takes one label" }

int h(int x) {
  return IFC_DECLASSIFY_TO(x, "A,"); // { dg-error "invalid label" }
}

extern int joined IFC_LABEL("A" "," " B"), open IFC_LABEL("public");
