// SPDX-License-Identifier: GPL-3.0-or-later
// The compiler inlines, clones, splits and merges functions. Each copy is judged by what it is given.
// { dg-require-target x86_64-*-* }
#include "probe.h"

INLINED u64 load(const u64 *from) { return *from; }
INLINED u64 load_next(const u64 *from) { return load(from + 1); }

void serves_both(const u64 *open, const u64 *hidden SECRET) {
  whole = load_next(hidden);
  real = load_next(open);
  for (u64 i = load(open); i; i--)
    whole = load(hidden);
}

void converts_secret(const u64 *hidden SECRET) {
  real = load_next(hidden); // { dg-error "'hidden'.*ifc-timing-compiled" }
}

INLINED double as_real(u64 value) {
  return value; // { dg-error "'key'.*ifc-timing-compiled" }
}
void twice_inlined(void) {
  real = as_real(count);
  real = as_real(key); // { dg-message "this is the call that was inlined" }
}

// With optimisation, it is given the two fields in place of the pointer.
struct state {
  u64 length, word;
};
APART static void by_fields(const struct state *state) {
  real = state->length;
  real = state->word; // { dg-error "'key'.*ifc-timing-compiled" }
}
void gives_fields(void) { by_fields(&(struct state){count, key}); }

// With optimisation, it loses its first parameter.
APART static void by_constant(int step, u64 open, u64 hidden) {
  real = open + step;
  real = hidden + step; // { dg-error "'key'.*ifc-timing-compiled" }
}
void gives_constant(void) { by_constant(3, count, key); }

// The branch runs only for the caller that gives no secret.
APART static void by_mode(int is_open, u64 value) {
  if (!is_open)
    whole = value;
  else if (value > 7)
    elsewhere();
}
void gives_modes(void) {
  by_mode(0, key);
  by_mode(1, count);
}

// It is not known for sure which of the fields is secret, and the conversion has the position of the test.
struct pair {
  u64 open, hidden SECRET;
};
void in_an_arm(int choice, struct pair pair) {
  real = choice ? count : pair.hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

// The secret comes in by the recursion, which becomes a loop in the inlined copy. From GCC 14 on, the load's place
// in the source may be lost, and then the message says that it guesses.
static inline u64 last_of(const u64 *from, int rounds) { return rounds ? last_of(keys, rounds - 1) : *from; }
void recursive(int rounds) {
  real = last_of(counts, rounds); // { dg-error "('keys'|may decide).*ifc-timing-compiled" }
}
