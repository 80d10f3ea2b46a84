// SPDX-License-Identifier: GPL-3.0-or-later
// Labelled constants, which GCC would fold away before any pass sees them.
#include "../common.h"

static const int key IFC_LABEL("A") = 42;
static const int limit = 42;

void const_global(void) {
  pub = key; // { dg-error "'key'.*'pub'.*ifc-explicit" }
}
void const_global_public(void) {
  pub = limit;
  secret = key;
}

void const_condition(void) {
  if (key > 10)
    pub = 1; // { dg-error "'key'.*'pub'.*ifc-implicit" }
}
void const_condition_public(void) {
  if (limit > 10)
    pub = 1;
}

void const_local(void) {
  const int seed IFC_LABEL("A") = 42;
  pub = seed + 1; // { dg-error "'seed'.*'pub'.*ifc-explicit" }
}
void const_local_kept(void) {
  const int seed IFC_LABEL("A") = 42;
  secret = seed + 1;
}

static const char token[] IFC_LABEL("A") = {82, 'x', 0};
void const_array(void) {
  pub = token[0]; // { dg-error "'token'.*'pub'.*ifc-explicit" }
}
void const_array_size(void) {
  pub = sizeof token;
}
