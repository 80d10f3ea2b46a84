// SPDX-License-Identifier: GPL-3.0-or-later
// Early exits raise the pc of what they skip; crashes do not.
#include "../common.h"

#include <assert.h>

void early_return(void) {
  if (secret)
    return;
  pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void write_before_return(void) {
  pub = 1;
  if (secret)
    return;
  both = 1;
}

void exit_status(void) {
  if (secret)
    exit(3); // { dg-error "'exit'.*'secret'.*ifc-call" }
}
void crash(void) {
  assert(secret >= 0);
  if (other < 0)
    abort();
  pub = 1;
}
