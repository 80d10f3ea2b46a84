// SPDX-License-Identifier: GPL-3.0-or-later
// What the constant-time harnesses share. Each is one program that both ifc-check and Valgrind examine, and
// these helpers tell Valgrind what the harness's policy tells ifc-check.
#ifndef HARNESS_H
#define HARNESS_H

#include <string.h>
#include <valgrind/memcheck.h>

enum { KEY_SIZE = 32 };

// Memcheck reports each branch and address that depends on undefined bytes.
static inline void draw_key(unsigned char key[KEY_SIZE]) {
  unsigned char bytes[KEY_SIZE];
  for (int i = 0; i < KEY_SIZE; i++)
    bytes[i] = (unsigned char)(i * 37 + 11);
  VALGRIND_MAKE_MEM_UNDEFINED(bytes, sizeof bytes);
  memcpy(key, bytes, sizeof bytes);
}

// A verdict is meant to be known.
static inline int release(int verdict) {
  int released = verdict;
  VALGRIND_MAKE_MEM_DEFINED(&released, sizeof released);
  return released;
}

#endif
