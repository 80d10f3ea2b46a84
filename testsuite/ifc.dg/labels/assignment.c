// SPDX-License-Identifier: GPL-3.0-or-later
// Explicit flows between variables, and the order of labels.
#include "../common.h"

void assignment(void) {
  pub = secret; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void assignment_upwards(void) {
  secret = pub;
  both = secret;
}

void join_too_high(void) {
  secret = secret + other; // { dg-error "'other'.*'secret'.*ifc-explicit" }
}
void join_and_upgrade(void) {
  int sum = secret + other;
  IFC_ASSERT_LABEL(sum, "B, A");
  both = sum;
}

void relabel_sideways(void) {
  both = IFC_RELABEL(secret, "B"); // { dg-error "'secret'.*ifc-explicit" }
}
void relabel_upwards(void) {
  secret = IFC_RELABEL(pub, "A");
}

static int cache;
static int labelled_cache IFC_LABEL("A");
void static_is_public(void) {
  cache = secret; // { dg-error "'secret'.*'cache'.*ifc-explicit" }
}
void static_with_label(void) {
  labelled_cache = secret;
}

void local_carries(void) {
  int t = secret;
  pub = t; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void local_reused(void) {
  int t = secret;
  both = t;
  t = 5;
  pub = t;
}

typedef int pin_t IFC_LABEL("A");
void labelled_typedef(void) {
  pin_t pin = 42;
  printf("%d\n", pin); // { dg-error "'pin'.*'printf'.*ifc-explicit" }
}
void labelled_typedef_kept(void) {
  pin_t pin = 42;
  secret = pin;
}
