// SPDX-License-Identifier: GPL-3.0-or-later
// An annotation that cannot take effect where it stands is an error.
#include <ifc.h>

int number IFC_ADDRESS_LABEL("A");     // { dg-error "'address_label' is misplaced.*pointer.*\\\[ifc-annotation\\\]$" }
int data IFC_SIDE_EFFECT_FREE;         // { dg-error "'side_effect_free' is misplaced" }
char *text IFC_PC_LABEL("A");          // { dg-error "'pc_label' is misplaced" }
int global IFC_DECLASSIFIER;           // { dg-error "'declassify' is misplaced" }
void take(int x IFC_DECLASSIFIER);     // { dg-error "'declassify' is misplaced" }
void no_result(void) IFC_LABEL("A");   // { dg-error "'label' is misplaced" }
enum IFC_LABEL("A") colour { RED };    // { dg-error "'label' is misplaced" }
enum { GREEN IFC_LABEL("A") };         // { dg-error "'label' is misplaced" }
char *IFC_LABEL("A") *inner;           // { dg-error "'label' is misplaced" }
int [[ifc::label("A")]] on_type;       // { dg-error "'label' is misplaced" }
int (*late)(int) [[ifc::declassify]];  // { dg-error "'declassify' is misplaced" }
struct whole { char *p; } IFC_ADDRESS_LABEL("A"); // { dg-error "'address_label' is misplaced" }

int cast(int x) {
  return (int IFC_LABEL("A"))x; // { dg-error "'label' is misplaced" }
}
