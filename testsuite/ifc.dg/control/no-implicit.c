// SPDX-License-Identifier: GPL-3.0-or-later
// With no-implicit, branches are free and data is still followed.
// { dg-options "-fplugin-arg-ifc-no-implicit" }
#include "../common.h"

void branch(void) {
  if (secret)
    puts("set");
}
void data(void) {
  if (secret)
    pub = secret; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
