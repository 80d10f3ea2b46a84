// SPDX-License-Identifier: GPL-3.0-or-later
// Mistakes in the annotations of integrity.
// { dg-options "-fplugin-arg-ifc-integrity" }
#include <ifc.h>

void nothing(void) IFC_UNTRUSTED; // { dg-error "'untrusted' is misplaced.*ifc-annotation" }
char *text __attribute__((guarded("A"))); // { dg-error "'guarded' takes no argument" }
char *plain __attribute__((untrusted));
