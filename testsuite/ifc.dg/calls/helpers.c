// SPDX-License-Identifier: GPL-3.0-or-later
// Each call of a helper is judged with its own arguments, and blamed where the secret is handed over.
#include "../common.h"

static int twice(int x) { return 2 * x; }
void helper_returns(void) {
  pub = twice(secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void helper_serves_both(void) {
  secret = twice(secret);
  pub = twice(pub);
}

static void show(int x) { printf("%d\n", x); }
void helper_prints(void) {
  show(1);
  show(secret); // { dg-error "'secret'.*'printf'.*ifc-explicit" }
}

static void count_if(int x) {
  if (x)
    pub++;
}
void helper_branches(void) {
  count_if(pub);
  count_if(secret); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}

static int pick(int a, int b, int n) { return n ? pick(b, a, n - 1) : a; }
void recursion_swaps(void) {
  pub = pick(0, secret, 1); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void recursion_on_public(void) {
  pub = pick(0, 1, 1);
}
