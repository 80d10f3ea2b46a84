// SPDX-License-Identifier: GPL-3.0-or-later
// IFC_UNCHECKED silences what is inside it; labels still come out.
#include "../common.h"

void inside(void) {
  if (secret)
    IFC_UNCHECKED(puts("set"); pub = secret);
}

void after(void) {
  int x;
  IFC_UNCHECKED(x = secret);
  pub = x; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
