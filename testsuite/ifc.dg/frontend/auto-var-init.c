// SPDX-License-Identifier: GPL-3.0-or-later
// What -ftrivial-auto-var-init puts in a variable is no write of the program's.
// { dg-require-gcc 12 }
// { dg-options -ftrivial-auto-var-init=zero }
#include "../common.h"

#include <pthread.h>

static char name[] = "ann";
static void *gives_phrase(void *unused) { return password; }
static void *gives_name(void *unused) { return name; }

void handles_stay_apart(void) {
  pthread_t one, two;
  void *phrase, *user;
  pthread_create(&one, NULL, gives_phrase, NULL);
  pthread_create(&two, NULL, gives_name, NULL);
  pthread_join(one, &phrase);
  pthread_join(two, &user);
  pub = *(char *)user;
  pub = *(char *)phrase; // { dg-error "'password'.*'pub'.*ifc-explicit" }
}
