// SPDX-License-Identifier: GPL-3.0-or-later
// A secret that chooses an address or a size shows in what is read or written there.
#include "../common.h"

void secret_address(void) {
  int x = 0, y = 0, *p = secret ? &x : &y;
  *p = 1;
  pub = x; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void public_address(void) {
  int x = 0, y = 0, *p = pub ? &x : &y;
  *p = 1;
  pub = x;
}

static const int squares[8] = {0, 1, 4, 9, 16, 25, 36, 49};
void secret_index(void) {
  pub = squares[secret & 7]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void public_index(void) {
  both = squares[secret & 7];
  pub = squares[pub & 7];
}

void secret_size(void) {
  char buffer[secret + 1];
  pub = sizeof buffer; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void public_size(void) {
  char buffer[pub + 1];
  buffer[0] = password[0];
  pub = sizeof buffer;
}
