// SPDX-License-Identifier: GPL-3.0-or-later
// Control that does not follow the source's order: computed goto, longjmp and cleanup.
#include "../common.h"

#include <setjmp.h>

void secret_goto(void) {
  void *target = secret ? &&set : &&done;
  goto *target;
set:
  pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
done:;
}
void public_goto(void) {
  void *target = pub ? &&set : &&done;
  goto *target;
set:
  pub = 1;
done:;
}

void secret_longjmp(void) {
  jmp_buf out;
  if (setjmp(out))
    return;
  if (secret)
    longjmp(out, 1); // { dg-error "'longjmp'.*'secret'.*ifc-call" }
  both = 1;
}
void public_longjmp(void) {
  jmp_buf out;
  if (setjmp(out))
    return;
  both = secret;
  if (pub)
    longjmp(out, 1);
  pub = 1;
}

static void report(int *v) { printf("%d\n", *v); }
void secret_cleanup(void) {
  int v __attribute__((cleanup(report))) = secret; // { dg-error "'secret'.*'printf'.*ifc-explicit" }
}
void public_cleanup(void) {
  int v __attribute__((cleanup(report))) = pub;
}
