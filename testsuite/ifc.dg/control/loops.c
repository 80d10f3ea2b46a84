// SPDX-License-Identifier: GPL-3.0-or-later
// Flows through loops: their exits, their counters, and loops that never end.
#include "../common.h"

void secret_break(void) {
  for (int i = 0; i < 8; i++) {
    pub++; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
    if (i == secret)
      break;
  }
}
void secret_continue(void) {
  for (int i = 0; i < 8; i++) {
    pub++;
    if (i == secret)
      continue;
    both++;
  }
}

void loop_carried(void) {
  int a = 0, b = 0;
  for (int i = 0; i < 3; i++) {
    pub = b; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
    b = a;
    a = secret;
  }
}
void loop_reset(void) {
  int a = 0;
  for (int i = 0; i < 3; i++) {
    pub = a;
    a = secret;
    both = a;
    a = i;
  }
}

void loop_count(void) {
  int i = 0;
  do
    i++;
  while (i < secret);
  pub = i; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void after_loop(void) {
  int i = 0;
  do
    i++;
  while (i < secret);
  both = i;
  pub = 1;
}

void endless_loop_entered(void) {
  if (secret)
    for (;;)
      pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void pc_drops_in_endless_loop(void) {
  for (;;) {
    if (secret)
      both++;
    else
      both--;
    pub++;
  }
}
