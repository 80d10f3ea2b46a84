// SPDX-License-Identifier: GPL-3.0-or-later
// A labelled constant cannot be assigned to.
#include <ifc.h>

static const int key IFC_LABEL("A") = 1;

void change(void) {
  key = 2; // { dg-error "read-only" }
}
