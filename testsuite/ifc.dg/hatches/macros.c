// SPDX-License-Identifier: GPL-3.0-or-later
// The macros of ifc.h take any expression, and reach just as far as their arguments.
// { dg-options "-Wshadow" }
#include "../common.h"

typedef int secret_int IFC_LABEL("A");
struct bits { unsigned flag : 1 IFC_LABEL("A"); } bits;
struct pair { int a, b; } open_pair, secret_pair IFC_LABEL("A");
secret_int typed;
secret_int *typed_pointer, **deep_pointer, (*rows)[2];

void values(void) {
  pub = IFC_DECLASSIFY(bits.flag);
  pub = IFC_DECLASSIFY(password)[2];
  open_pair = IFC_DECLASSIFY(secret_pair);
  pub = IFC_DECLASSIFY(typed);
  pub = *IFC_DECLASSIFY(typed_pointer);
  pub = **IFC_DECLASSIFY(deep_pointer) + IFC_DECLASSIFY(rows)[0][1];
  pub = IFC_DECLASSIFY(IFC_DECLASSIFY_TO(IFC_RELABEL(secret, "A,B"), "B"));
  pub = IFC_DECLASSIFY(secret) + other; // { dg-error "ifc-explicit" }
  IFC_ASSERT_LABEL(typed + other, "B, A");
  IFC_ASSERT_LABEL(typed, "B"); // { dg-error "'A'.*ifc-annotation" }
}

int wrapped(int);

void calls(void) {
  char copy[16];
  IFC_CALL(lib_copy(copy, password));
  secret = IFC_CALL(lib_mix(IFC_CALL(wrapped(secret)), 1));
  secret = IFC_CALL(lib_mix(secret, wrapped(secret))); // { dg-error "'wrapped'.*ifc-explicit" }
  secret = IFC_CALL(abs(wrapped(secret)));             // { dg-error "'wrapped'.*ifc-explicit" }
  secret = IFC_CALL((char)wrapped(secret));
}

int statements(int n) {
  for (int i = 0; i < n; i++)
    IFC_UNCHECKED(if (i == 3) continue; IFC_UNCHECKED(pub = secret); if (i == 5) break);
  if (n)
    IFC_UNCHECKED(int a = secret, b = a; return b);
  else
    pub = secret; // { dg-error "ifc-explicit" }
  return other;   // { dg-error "ifc-explicit" }
}
