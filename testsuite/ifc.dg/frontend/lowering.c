// SPDX-License-Identifier: GPL-3.0-or-later
// Forms that GCC gives to code before the plugin sees it. The verdict is that of the source.
#include "../common.h"

struct flags { unsigned a : 1, hidden : 2 IFC_LABEL("A"), b : 4, top : 1; };

void bit_fields(struct flags *p, struct flags *q) {
  if (p->a)
    pub = 1;
  if (p->a == 1 && p->b == 3)
    pub = 2;
  if (p->top)
    pub = 3;
  if (p->b == q->b)
    pub = 4;
  if (p->a == 1 && p->hidden == 2)
    pub = 5; // { dg-error "ifc-implicit" }
}

int each_return(int n) {
  if (n == 1)
    return secret; // { dg-error "ifc-explicit" }
  if (n == 2)
    return pub;
  return other; // { dg-error "ifc-explicit" }
}

struct large { long a, b, c; };

struct large each_struct_return(int n, struct large *open) {
  if (n)
    return *open;
  return (struct large){1, secret, 3}; // { dg-error "ifc-explicit" }
}

void hints(void) {
  pub = __builtin_constant_p(secret) + (int)__builtin_object_size(password + secret, 0);
  pub = (int)__builtin_expect(secret, 0);                       // { dg-error "ifc-explicit" }
  pub = *(char *)__builtin_assume_aligned(password, 1);         // { dg-error "ifc-explicit" }
  int sum;
  pub = __builtin_add_overflow(secret, 1, &sum);                // { dg-error "ifc-explicit" }
}

typedef int vector __attribute__((vector_size(16)));

void parts(_Complex double z, vector v) {
  __imag__ z = secret;
  pub = (int)__imag__ z; // { dg-error "ifc-explicit" }
  v[1] = secret;
  pub = (v + v)[1]; // { dg-error "ifc-explicit" }
}

void assembly(void) {
  int out;
  __asm__("" : "=r"(out) : "m"(secret));
  pub = out; // { dg-error "ifc-explicit" }
  __asm__("nop" : "=r"(out) : "r"(password));
  pub = out; // { dg-error "ifc-explicit" }
  __asm__ volatile("" : : "r"(password) : "memory");
  __asm__ goto("" : : "r"(secret) : : skip);
  pub = 1; // { dg-error "ifc-implicit" }
skip:;
}

#define SHOW(value) printf("%d\n", value)

void through_macros(void) {
  SHOW(secret); // { dg-error "ifc-explicit" }
  SHOW(pub);
  SHOW(other); // { dg-error "ifc-explicit" }
}

void bit_fields_on_the_heap(void) {
  struct flags *p = calloc(1, sizeof *p);
  if (p->hidden)
    pub = 1; // { dg-error "ifc-implicit" }
}

void calls_as_arguments(void) {
  log_int(lib_mix(lib_mix(1, 2),
                  lib_mix(lib_mix(secret, 3), // { dg-error "ifc-explicit" }
                          lib_mix(other, 4)))); // { dg-error "ifc-explicit" }
}

void named_as_written(void) {
  printf("%s\n", password);      // { dg-error "'password'.*'printf'" }
  fprintf(stderr, "%c", secret); // { dg-error "'secret'.*'fprintf'" }
  if (secret)
    fprintf(stderr, "set\n"); // { dg-error "'fprintf'" }
}

int same_result_either_way(void) {
  if (secret) {
    secret = 0;
    return 0;
  }
  return 0;
}

void atomic_float(void) {
  _Atomic double sum = 0;
  sum += secret;
  pub = sum; // { dg-error "'secret'.*'pub'" }
}

static void announce(int *held) { log_int(*held); }

void cleaned_either_way(void) {
  int held __attribute__((cleanup(announce))) = 1;
  if (secret)
    return;
  pub = 1; // { dg-error "'secret'.*'pub'" }
}

void cleaned_under_a_branch(void) {
  if (secret) {
    int held __attribute__((cleanup(announce))) = 1; // { dg-error "'log_int'.*ifc-call" }
    if (pub)
      return;
  }
}

// What follows from an error above is counted.
// { dg-regexp "(\\S+: )?At top level:\ncc1: note: . findings? (is|are) folded; .-fplugin-arg-ifc-all. shows (it|them)\n" }
