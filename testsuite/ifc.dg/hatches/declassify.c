// SPDX-License-Identifier: GPL-3.0-or-later
// Declassification releases one value, and neither its original nor the pc.
#include "../common.h"

IFC_DECLASSIFIER static int matches(int guess) { return guess == secret; }
void release(void) {
  pub = IFC_DECLASSIFY(secret & 1);
  other = IFC_DECLASSIFY_TO(both, "B");
  if (matches(7))
    puts("welcome");
}

void keeps_original(void) {
  int x = secret;
  (void)IFC_DECLASSIFY(x);
  pub = x; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void keeps_pc(void) {
  if (secret)
    pub = IFC_DECLASSIFY(1); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}

IFC_DECLASSIFIER static void seal(char *out, const char *in) {
  for (int i = 0; i < 15; i++)
    out[i] = in[i] ^ 0x55;
  out[15] = 0;
}
void declassified_buffer(void) {
  char sealed[16];
  seal(sealed, password);
  log_text(sealed);
  log_text(IFC_DECLASSIFY(password));
  log_text(password); // { dg-error "'password'.*'log_text'.*ifc-explicit" }
}
