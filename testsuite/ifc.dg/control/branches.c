// SPDX-License-Identifier: GPL-3.0-or-later
// Implicit flows through branches that meet again.
#include "../common.h"

void branch(void) {
  if (secret > 0)
    pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
  else
    pub = 2; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void pc_drops_after_branch(void) {
  if (secret > 0)
    both = 1;
  pub = 2;
}

void branch_not_taken(void) {
  int a = 0, b = 0;
  if (secret)
    a = 1;
  if (!a)
    b = 1;
  pub = b; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void branch_on_public(void) {
  int a = 0, b = 0;
  if (pub)
    a = 1;
  if (!a)
    b = secret;
  both = b;
  pub = a;
}

void chosen_constant(void) {
  int sign = secret > 1 ? 1 : -1;
  pub = sign; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void same_in_both_arms(void) {
  int x;
  if (secret)
    x = 1;
  else
    x = 1;
  pub = x;
}

void short_circuit(void) {
  (void)(secret && pub++); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void short_circuit_public_first(void) {
  (void)(pub++ && secret++);
}

void switch_on_secret(void) {
  int kind = 0;
  switch (secret) {
  case 1: kind = 10; break;
  case 2: kind = 20; break;
  }
  printf("%d\n", kind); // { dg-error "'secret'.*'printf'.*ifc-implicit" }
}
void switch_then_print(void) {
  switch (secret) {
  case 1: both = 10; break;
  case 2: both = 20; break;
  }
  printf("%d\n", pub);
}

void incomparable_pc(void) {
  if (secret) {
    secret = 1;
    other = 1; // { dg-error "'secret'.*'other'.*ifc-implicit" }
  }
}

void nested_pc(void) {
  if (secret) {
    if (other) {
      both = 1;
      secret = 2; // { dg-error "'other'.*'secret'.*ifc-implicit" }
    }
    secret = 3;
  }
}
