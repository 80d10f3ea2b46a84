// SPDX-License-Identifier: GPL-3.0-or-later
// A secret is followed through spills, vector registers, flags and every kind of jump, and no further.
// { dg-require-target x86_64-*-* }
// { dg-options "-fexceptions" }
#include "probe.h"

// It leaves no register for what lives across it.
#define SPILL() \
  __asm__ volatile("" ::: "rax", "rbx", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15")

void spilled(u64 open, u64 hidden SECRET) {
  SPILL();
  real = open;
  real = hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

void spilled_in_moving_frame(u64 open, u64 hidden SECRET, size_t size) {
  _Alignas(64) volatile char aligned[64];
  volatile char growing[size];
  aligned[0] = growing[0] = 0;
  SPILL();
  real = open;
  real = hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

void overwritten(void) {
  u64 value = key;
  SPILL();
  whole = value;
  value = count;
  SPILL();
  real = value;
}

typedef u64 pair __attribute__((vector_size(16)));
void in_vector(pair open, pair hidden SECRET) {
  real = (open + open)[1];
  real = (open + hidden)[1]; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

void in_flags(void) {
  real = counts[0] ^ -(u64)(count < 5);
  real = counts[1] ^ -(u64)(key < 5); // { dg-error "'key'.*ifc-timing-compiled" }
}

void past_barrier(u64 open, u64 hidden SECRET) {
  __asm__("" : "+r"(open));
  __asm__("" : "+r"(hidden));
  real = open;
  real = hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
}

void round_a_loop(size_t rounds) {
  u64 first = count, second = count;
  for (size_t i = 0; i < rounds; i++) {
    real = first; // { dg-error "'keys'.*ifc-timing-compiled" }
    first = second;
    second = keys[i & 63];
  }
}

void through_table(int choice, u64 open, u64 hidden SECRET) {
  switch (choice) {
  case 0: elsewhere(); break;
  case 1: whole = 1; break;
  case 2: count = 2; break;
  case 3: real = open; break;
  case 4: counts[1] = 4; break;
  case 5: real = hidden + 1; break; // { dg-error "'hidden'.*ifc-timing-compiled" }
  }
}

void through_computed_goto(int choice, u64 hidden SECRET) {
  static void *const ways[] = {&&convert, &&leave};
  goto *ways[choice & 1];
convert:
  real = hidden; // { dg-error "'hidden'.*ifc-timing-compiled" }
leave:;
}

INLINED void convert(u64 *value) {
  real = *value; // { dg-error "'key'.*ifc-timing-compiled" }
}
void in_cleanup(void) {
  u64 hidden __attribute__((cleanup(convert))) = key;
  for (;;)
    elsewhere();
}
