// SPDX-License-Identifier: GPL-3.0-or-later
// A black box writes through its non-const pointer arguments only.
#include <ifc.h>

extern unsigned secret IFC_LABEL("A");
extern unsigned pub;
void copy_word(unsigned *to, const unsigned *from);

void to_secret(void) {
  unsigned plain = 1, hidden = secret;
  IFC_CALL(copy_word(&hidden, &pub));
  IFC_CALL(copy_word(&secret, &plain));
  pub = plain;
}

void to_public(void) {
  IFC_CALL(copy_word(&pub, &secret)); // { dg-error "ifc-explicit" }
}
