// SPDX-License-Identifier: GPL-3.0-or-later
// A labelled `constexpr` is kept from folding, as a labelled `const` is.
// { dg-require-gcc 13 }
// { dg-options "-std=gnu2x -Wall -fplugin-arg-ifc-policy=constants.policy" }
#include <ifc.h>

int pub;
struct part { int open, hidden IFC_LABEL("A"); };

constexpr int size = 4;
constexpr int key IFC_LABEL("A") = 42;
constexpr int derived IFC_LABEL("A") = key + size;
constexpr int by_policy = 9;
constexpr struct part parts = {1, 2};
constexpr char text[] IFC_LABEL("A") = "seven";
int table[size];
int copy = key;             // { dg-error "'key'.*'copy'.*ifc-explicit" }
constexpr int shown = -key; // { dg-error "'key'.*'shown'.*ifc-explicit" }

void read_each(void) {
  constexpr int local IFC_LABEL("A") = 11;
  pub = size + shown;
  pub = parts.open;
  pub = key;          // { dg-error "'key'.*'pub'.*ifc-explicit" }
  pub = derived;      // { dg-error "'derived'.*'pub'.*ifc-explicit" }
  pub = by_policy;    // { dg-error "'by_policy'.*'pub'.*ifc-explicit" }
  pub = parts.hidden; // { dg-error "'hidden'.*'pub'.*ifc-explicit" }
  pub = text[2];      // { dg-error "'text'.*'pub'.*ifc-explicit" }
  pub = local;        // { dg-error "'local'.*'pub'.*ifc-explicit" }
}
