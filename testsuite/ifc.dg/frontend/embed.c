// SPDX-License-Identifier: GPL-3.0-or-later
// A key that #embed brings in. GCC keeps a long one as a single run of bytes.
// { dg-require-gcc 15 }
// { dg-options "-std=gnu23 -Wall" }
#include "../common.h"

static const unsigned char key[] IFC_LABEL("A") = {
#embed "embed.c"
};
static const struct { const char *name; unsigned char bytes[300] IFC_LABEL("A"); } stored = {"name", {
#embed "embed.c" limit(300)
}};
static const unsigned char logo[] = {
#embed "embed.c"
};

void read_each(void) {
  unsigned char local[] IFC_LABEL("A") = {
#embed "embed.c"
  };
  pub = sizeof key + logo[100];
  puts(stored.name);
  pub = key[100];                     // { dg-error "'key'.*'pub'.*ifc-explicit" }
  pub = stored.bytes[100];            // { dg-error "'bytes'.*'pub'.*ifc-explicit" }
  pub = local[100];                   // { dg-error "'local'.*'pub'.*ifc-explicit" }
  pub = memcmp(key, logo, 8);         // { dg-error "'key'.*'pub'.*ifc-..plicit" }
  fwrite(key, 1, sizeof key, stdout); // { dg-error "'key'.*'fwrite'.*ifc-explicit" }
}
