// SPDX-License-Identifier: GPL-3.0-or-later
// GCC must not replace a labelled constant with its value, however it came by its label.
// { dg-options "-Wall -fplugin-arg-ifc-policy=constants.policy" }
#include <ifc.h>
#include <string.h>

int pub;
typedef int secret_int IFC_LABEL("A");
struct whole { int a; } IFC_LABEL("A");
struct part { int open, hidden IFC_LABEL("A"); };
struct account { int pin; };

static const int direct IFC_LABEL("A") = 1;
static const secret_int by_typedef = 2;
static const struct whole by_struct = {3};
static const struct { struct part parts[2]; } by_field = {{{4, 5}}};
extern const int by_earlier IFC_LABEL("A");
const int by_earlier = 6;
static const char text[] IFC_LABEL("A") = "seven";
static const char *const pointer IFC_LABEL("A") = "eight";
static const int by_policy = 9;
static const struct account by_policy_field = {10};
static const int derived IFC_LABEL("A,B") = direct + 1;
static const int by_alias __attribute__((alias("by_earlier")));

void read_each(void) {
  const int local IFC_LABEL("A") = 11;
  const char table[] IFC_LABEL("A") = {1, 2, 3};
  const int local_by_policy = 12;
  pub = direct;                   // { dg-error "ifc-explicit" }
  pub = by_typedef;               // { dg-error "ifc-explicit" }
  pub = by_struct.a;              // { dg-error "ifc-explicit" }
  pub = by_field.parts[0].hidden; // { dg-error "ifc-explicit" }
  pub = by_earlier;               // { dg-error "ifc-explicit" }
  pub = (int)strlen(text);        // { dg-error "ifc-implicit" }
  pub = pointer[1];               // { dg-error "ifc-explicit" }
  pub = by_policy;                // { dg-error "ifc-explicit" }
  pub = by_policy_field.pin;      // { dg-error "ifc-explicit" }
  pub = derived;                  // { dg-error "ifc-explicit" }
  pub = by_alias;                 // { dg-error "ifc-explicit" }
  pub = local;                    // { dg-error "ifc-explicit" }
  pub = table[1];                 // { dg-error "ifc-explicit" }
  pub = local_by_policy;          // { dg-error "ifc-explicit" }
  pub = by_field.parts[0].open;
}

// A wildcard in the policy leaves the constants that it does not label as they are.
static const int size = 4;
int twice = size * 2;

struct sealed { int code IFC_LABEL("A"); };
static const struct sealed *const in_a_literal = &(const struct sealed){42};

int through_a_literal(void) {
  return in_a_literal->code; // { dg-error "'code'.*ifc-explicit" }
}
