// SPDX-License-Identifier: GPL-3.0-or-later
// A label works in each place and spelling that is allowed.
// { dg-additional-options -Wno-old-style-definition }
#include <ifc.h>

int pub;

IFC_LABEL("A") int before, second;
int after __attribute__((label("A")));
[[ifc::label("A")]] int standard;
char *IFC_LABEL("A") after_star;
char *IFC_LABEL("A") result_after_star(void);
int after_parameters(void) [[ifc::label("A")]];
char on_array[] [[ifc::label("A")]] = "text";
struct IFC_LABEL("A") after_keyword { int a; } *after_keyword;
union after_brace { int a; } IFC_LABEL("A") *after_brace;
struct [[ifc::label("A")]] standard_tag { int a; } *standard_tag;
struct { int open, hidden IFC_LABEL("A"); struct { int inner IFC_LABEL("A"); }; } fields;

void read_each(void) {
  pub = before;               // { dg-error "ifc-explicit" }
  pub = second;               // { dg-error "ifc-explicit" }
  pub = after;                // { dg-error "ifc-explicit" }
  pub = standard;             // { dg-error "ifc-explicit" }
  pub = *after_star;          // { dg-error "ifc-explicit" }
  pub = *result_after_star(); // { dg-error "ifc-explicit" }
  pub = after_parameters();   // { dg-error "ifc-explicit" }
  pub = on_array[1];          // { dg-error "ifc-explicit" }
  pub = after_keyword->a;     // { dg-error "ifc-explicit" }
  pub = after_brace->a;       // { dg-error "ifc-explicit" }
  pub = standard_tag->a;      // { dg-error "ifc-explicit" }
  pub = fields.hidden;        // { dg-error "ifc-explicit" }
  pub = fields.inner;         // { dg-error "ifc-explicit" }
  pub = fields.open + !after_star;
}

void variable_length(int n) {
  char buffer[n] IFC_LABEL("A");
  buffer[0] = 1;
  pub = buffer[0]; // { dg-error "ifc-explicit" }
}

void old_style(x) int x IFC_LABEL("A"); {
  pub = x; // { dg-error "ifc-explicit" }
}

void pointers(void (*takes)(int IFC_LABEL("A")), void (*plain)(int), int (*gives)(void) IFC_LABEL("A"),
              int (*IFC_SIDE_EFFECT_FREE quiet)(void)) {
  takes(before);
  plain(before); // { dg-error "ifc-explicit" }
  pub = gives(); // { dg-error "ifc-explicit" }
  if (before)
    second = quiet();
}
