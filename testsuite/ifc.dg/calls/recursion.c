// SPDX-License-Identifier: GPL-3.0-or-later
// Calls that lead to more calls of themselves come to an end, and still carry their secrets.
#include "../common.h"

struct account {
  int pin IFC_LABEL("A");
};
void *first_stage(void);
void *run_stage(void *(*stage)());

void result_is_called_again(void) {
  void *(*stage)(int) = first_stage();
  while (pub)
    stage = stage(1);
  stage(secret); // { dg-error "'secret'.*ifc-explicit" }
}
void library_is_given_itself(void) {
  int cells[2] = {secret, 1};
  bsearch(bsearch, cells, 2, sizeof *cells, (int (*)(const void *, const void *))bsearch) ? both++ : 0;
  pub = cells[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
static int pass_on(int (*next)(), int value) { return pub ? next(next, value) : value; }
void function_is_given_itself(void) {
  pub = pass_on(pass_on, other); // { dg-error "'other'.*'pub'.*ifc-explicit" }
}
void own_account(struct account *account) { account->pin = secret; }

// C23 has no functions without a prototype.
// { dg-additional-options -std=gnu17 }
