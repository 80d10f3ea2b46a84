// SPDX-License-Identifier: GPL-3.0-or-later
// Each way in which a secret comes into a function's registers, beside public data that comes the same way.
// { dg-require-target x86_64-*-* }
#include "probe.h"

void parameter(u64 open, u64 hidden SECRET) {
  real = open;
  real = hidden; // { dg-error "parameter 'hidden'.*ifc-timing-compiled" }
}

void on_stack(int a, int b, int c, int d, int e, int f, u64 open, u64 hidden SECRET) {
  real = open;
  real = hidden; // { dg-error "parameter 'hidden'.*ifc-timing-compiled" }
}

void pointer(const u64 *open, const u64 *hidden SECRET, size_t i) {
  real = open[i];
  real = hidden[i]; // { dg-error "parameter 'hidden'.*ifc-timing-compiled" }
}

struct state {
  u64 length, word SECRET;
};
void field(struct state *state) {
  real = state->length;
  real = state->word; // { dg-error "field 'word'.*ifc-timing-compiled" }
}

u64 draw(void) SECRET;
u64 measure(void);
void result(void) {
  real = measure();
  real = draw(); // { dg-error "the result of 'draw'.*ifc-timing-compiled" }
}

APART static u64 twice(u64 value) { return 2 * value + counts[0]; }
void result_by_caller(void) {
  real = twice(count);
  real = twice(key); // { dg-error "'key'.*ifc-timing-compiled" }
}

APART static void fill(u64 *to, const u64 *from) { *to = *from + *to; }
void written_by_callee(void) {
  u64 open = 1, hidden = 2;
  fill(&open, &count);
  fill(&hidden, &key);
  real = open;
  real = hidden; // { dg-error "ifc-timing-compiled" }
}

void copied(const char *open, const char *hidden SECRET) {
  u64 first, second;
  __builtin_memcpy(&first, open, sizeof first);
  __builtin_memcpy(&second, hidden, sizeof second);
  real = first;
  real = second; // { dg-error "parameter 'hidden'.*ifc-timing-compiled" }
}

void labelled_later(void) {
  u64 hidden SECRET = measure();
  real = hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

void stored_and_reloaded(void) {
  key = measure();
  real = key; // { dg-error "'key'.*ifc-timing-compiled" }
}

void read_by_asm(const u64 *open, const u64 *hidden SECRET) {
  u64 first, second;
  __asm__("movq (%1), %0" : "=r"(first) : "r"(open));
  __asm__("movq (%1), %0" : "=r"(second) : "r"(hidden));
  real = first;
  real = second; // { dg-error "parameter 'hidden'.*ifc-timing-compiled" }
}

#define BOTH(state) (real = (state)->length, whole = (state)->word)
void in_one_macro(struct state *state) { BOTH(state); }

APART static void variadic(int length, ...) {
  __builtin_va_list list;
  __builtin_va_start(list, length);
  for (int i = 0; i < length; i++) {
    u64 next = __builtin_va_arg(list, u64);
    real = next; // { dg-error "'key'.*ifc-timing-compiled" }
  }
  __builtin_va_end(list);
}
void gives_variable_argument(int length) { variadic(length, count, key); }
