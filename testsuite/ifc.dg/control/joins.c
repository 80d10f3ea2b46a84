// SPDX-License-Identifier: GPL-3.0-or-later
// Where the pc rises and drops in loops that never exit, around crashes, and after jumps.
#include "../common.h"
#include <assert.h>

void serve_with_assertion(void) {
  assert(other > 0);
  for (;;) {
    assert(secret > 0);
    pub++;
  }
}
void serve_with_trailing_branch(void) {
  for (;;) {
    pub++;
    if (secret)
      both++;
  }
}
void serve_with_inner_loop(void) {
  for (;;) {
    while (secret > 0)
      secret--;
    pub++;
  }
}
void serve_with_continue(void) {
  for (;;) {
    log_int(1);
    if (secret)
      continue;
    pub++; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
  }
}
void serve_until_exit(void) {
  for (;;) {
    if (pub)
      exit(0);
    if (secret)
      both++;
    log_int(2);
  }
}
void counts_turns(void) {
  for (int turns = 0;; turns++)
    if (turns == secret)
      pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}

void ends_in_exit(void) {
  assert(secret);
  if (secret > 1)
    both = 1;
  puts("done");
  exit(0);
}
void exit_is_one_error(void) {
  if (secret)
    exit(1); // { dg-error "'exit'.*'secret'.*ifc-call" }
  pub = 1;
}
void unchecked_exit_still_decides(void) {
  if (secret)
    IFC_UNCHECKED(exit(1));
  pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
IFC_PC_LABEL("A") _Noreturn void die_quietly(void);
void permitted_exit_still_decides(void) {
  if (secret)
    die_quietly();
  pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void speaks_before_crashing(void) {
  if (secret) {
    puts("bad"); // { dg-error "'puts'.*'secret'.*ifc-call" }
    abort();
  }
  pub = 1;
}
void wipes_before_crashing(void) {
  if (secret) {
    for (int i = 0; i < 16; i++)
      password[i] = 0;
    abort();
  }
  pub = 1;
}
void unreachable_default(void) {
  switch (secret & 1) {
  case 0:
  case 1:
    both = 1;
    break;
  default:
    __builtin_unreachable();
  }
  pub = 1;
}
void assertion_in_one_arm(void) {
  int x = 1;
  if (pub) {
    x = 2;
    assert(secret);
  }
  pub = x;
}

void jump_over(void) {
  if (secret)
    goto out;
  pub = 1; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
out:
  pub = 2;
}
void jump_into_loop(void) {
  int i = 0;
  if (secret)
    goto inside;
  while (i < 4) {
    i++;
  inside:
    i++;
  }
  pub = 1;
  pub = i; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void leaves_two_loops(void) {
  for (int i = 0; i < 4; i++) {
    pub++; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
    for (int j = 0; j < 4; j++)
      if (secret == j)
        goto out;
  }
out:
  pub = 0;
}
void leaves_inner_loop(void) {
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 4; j++)
      if (secret == j)
        break;
    pub = i;
  }
}

void branch_leaves_variable_alone(int x) {
  if (pub) {
    x = 1;
  } else {
    x = 2;
    if (secret)
      both++;
  }
  pub = x;
}
