// SPDX-License-Identifier: GPL-3.0-or-later
// Declarations of one entity must agree on its label.
#include "../common.h"

extern int shared_value IFC_LABEL("A");
extern int shared_value IFC_LABEL("B"); // { dg-error "'shared_value'.*ifc-annotation" }

extern int agreed IFC_LABEL("A,B");
extern int agreed IFC_LABEL("B, A");
extern int agreed;

void use(void) { both = shared_value + agreed; }
