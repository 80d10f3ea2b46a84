// SPDX-License-Identifier: GPL-3.0-or-later
// The attribute `counted_by` changes no verdict, though GCC wraps each use of the array in a call.
// { dg-require-gcc 15 }
#include "../common.h"

struct text { int length; char bytes[] __attribute__((counted_by(length))); };
struct sealed { int length; char bytes[] IFC_LABEL("A") __attribute__((counted_by(length))); };
struct padded { int length IFC_LABEL("A"); char bytes[] __attribute__((counted_by(length))); };

void fill(struct text *open, struct sealed *closed) {
  closed->bytes[0] = password[0];
  memcpy(closed->bytes, password, 4);
  open->bytes[0] = password[0]; // { dg-error "'password'.*ifc-explicit" }
  if (secret)
    closed->bytes[1] = 1;
  pub = closed->length;
  pub = closed->bytes[1]; // { dg-error "'bytes'.*'pub'.*ifc-explicit" }
  puts(closed->bytes);    // { dg-error "'bytes'.*'puts'.*ifc-explicit" }
}

void secret_count(struct padded *padded) {
  pub = padded->bytes[0];
  puts(padded->bytes);
  pub = __builtin_dynamic_object_size(padded->bytes, 1); // { dg-error "'length'.*'pub'.*ifc-explicit" }
}
