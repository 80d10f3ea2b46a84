// SPDX-License-Identifier: GPL-3.0-or-later
// With infer-effects, a callee's body decides whether it may be called under a secret pc.
// { dg-options "-fplugin-arg-ifc-infer-effects" }
#include "../common.h"

static void bump_public(void) { pub++; }
static void outer(void) { bump_public(); }
void public_effect(void) {
  if (secret)
    outer(); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}

static void bump_both(void) { both++; }
void secret_effect(void) {
  if (secret)
    bump_both();
}
