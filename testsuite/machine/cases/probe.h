// SPDX-License-Identifier: GPL-3.0-or-later
// On x86-64, every GCC converts a 64-bit unsigned number to `double` with a jump on its top bit. The tests use
// that to see whether a secret has been followed to a place. It needs no header of the C library.
#include <ifc.h>

#define SECRET IFC_LABEL("A")
#define APART __attribute__((noinline))
#define INLINED static inline __attribute__((always_inline))

typedef unsigned long long u64;
typedef __SIZE_TYPE__ size_t;

extern u64 key SECRET, count;
extern u64 keys[64] SECRET, counts[64];
extern volatile double real SECRET;
extern volatile u64 whole SECRET;
void elsewhere(void);
