// SPDX-License-Identifier: GPL-3.0-or-later
// GCC turns the memcpy of a small struct into the copy of one integer, which must not mix the fields.
#include <ifc.h>
#include <string.h>

extern unsigned alice IFC_LABEL("A");
extern unsigned bob IFC_LABEL("B");
extern unsigned pub;

void words(void) {
  struct { unsigned labelled IFC_LABEL("A"), other; } to = {1, 1}, from = {1, bob};
  memcpy(&to, &from, sizeof to);
  alice = to.labelled;
  pub = to.other; // { dg-error "'bob'.*ifc-explicit" }
}

void pointer(void) {
  struct { unsigned *labelled IFC_LABEL("A"), other; } to = {&alice, 1}, from = {&alice, bob};
  memcpy(&to, &from, sizeof to);
  *to.labelled += alice;
}
