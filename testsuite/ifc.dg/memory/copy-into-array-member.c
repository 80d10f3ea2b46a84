// SPDX-License-Identifier: GPL-3.0-or-later
// A copy to a later element of an array member reaches the array's one cell.
#include <ifc.h>
#include <string.h>

extern unsigned secret IFC_LABEL("A");
extern unsigned pub;
struct row { unsigned first, pair[2], last; };

void under_branch(void) {
  struct row from = {1, {1, 2}}, to = {1, {1, 1}};
  if (secret)
    memmove((char *)&to.pair + 4, (char *)&from.pair + 4, 4);
  pub = to.pair[1]; // { dg-error "ifc-implicit" }
}

void from_another(void) {
  struct row from = {1, {1, secret}}, to = {1, {1, 1}};
  memmove((char *)&to.pair + 4, (char *)&from.pair + 4, 4);
  pub = to.pair[1]; // { dg-error "ifc-explicit" }
}

void within_one(void) {
  struct row row = {1, {secret, 1}};
  memmove((char *)&row.pair + 4, (char *)&row.pair, 4);
  pub = ((unsigned char *)&row)[8]; // { dg-error "ifc-explicit" }
}
