// SPDX-License-Identifier: GPL-3.0-or-later
// Comparing secrets in constant time.
// { dg-options "-fplugin-arg-ifc-constant-time" }
#include "../common.h"

void early_exit(void) {
  int i = 0;
  while (i < 16 && password[i] == "hunter2.........."[i]) // { dg-error "'password'.*ifc-timing" }
    i++;
  both = i;
}

void library_compare(const char *user) {
  both = memcmp(password, "hunter2.........", 16); // { dg-error "'password'.*'memcmp'.*ifc-timing" }
  pub = memcmp(user, "ann", 3);
}

void accumulated_compare(void) {
  unsigned difference = 0;
  for (int i = 0; i < 16; i++)
    difference |= (unsigned char)(password[i] ^ "hunter2.........."[i]);
  both = 1 & ((difference - 1) >> 8);
}

// What follows from an error above is counted.
// { dg-regexp "(\\S+: )?At top level:\ncc1: note: . findings? (is|are) folded; .-fplugin-arg-ifc-all. shows (it|them)\n" }
