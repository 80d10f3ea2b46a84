// SPDX-License-Identifier: GPL-3.0-or-later
// Uses every macro of ifc.h, without a leak. It exits with 0 if each keeps the meaning of its argument.
#define label "a macro of the user's"
#define declassify 1
#define side_effect_free 2
#include <ifc.h>
#undef label

struct account {
  unsigned active : 1;
  int pin IFC_LABEL("A");
};
typedef unsigned char key_type[4] IFC_LABEL("A");

static const key_type key = {1, 2, 3, 4};
static const int salt IFC_LABEL("A") = 7;
static int total IFC_LABEL("A,B");
static int evaluations;
static char *chosen IFC_ADDRESS_LABEL("A");

static int count(void) {
  return ++evaluations;
}

static void count_only(void) {
  evaluations++;
}

IFC_SIDE_EFFECT_FREE static int twice(int x) {
  return 2 * x;
}

IFC_PC_LABEL("A") static void add(int amount IFC_LABEL("A")) {
  total += amount;
}

IFC_DECLASSIFIER static int is_odd(const key_type bytes, int at) {
  return bytes[at] & 1;
}

static int jumps(int limit) {
  int sum = 0;
  for (int i = 0;; i++) {
    IFC_UNCHECKED(if (i == 1) continue; IFC_UNCHECKED(if (i == limit) break));
    if (i == 9)
      IFC_UNCHECKED(int result = -sum; return result);
    else
      sum += i;
  }
  return sum;
}

int main(int argc, char **argv) {
  struct account account = {1, 5};
  const int *seasoning = &salt;
  const char *name IFC_UNTRUSTED = argv[0];
  int wrong IFC_GUARDED = 0;
  (void)name;
  if (key[argc])
    add(twice(*seasoning));
  wrong |= IFC_DECLASSIFY(IFC_DECLASSIFY_TO(IFC_RELABEL(count(), "A,B"), "A")) != 1;
  wrong |= IFC_CALL(twice(IFC_CALL(count()))) != 4;
  IFC_CALL(count_only());
  IFC_ASSERT_LABEL(count(), "public");
  wrong |= IFC_ENDORSE(count()) != 5 || evaluations != 5;
  wrong |= IFC_DECLASSIFY(account.active) != 1 || IFC_DECLASSIFY(account).active != 1;
  wrong |= IFC_DECLASSIFY(key)[argc] != 2 || IFC_DECLASSIFY(total) != 14 || IFC_DECLASSIFY(chosen != 0);
  wrong |= is_odd(key, argc) || jumps(4) != 5 || jumps(20) != -35;
  return wrong;
}
