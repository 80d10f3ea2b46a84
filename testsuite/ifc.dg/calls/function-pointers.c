// SPDX-License-Identifier: GPL-3.0-or-later
// An indirect call is checked against every function that the pointer may hold.
#include "../common.h"

IFC_SIDE_EFFECT_FREE static int one(void) { return 1; }
IFC_SIDE_EFFECT_FREE static int two(void) { return 2; }
void secret_choice(void) {
  int (*f)(void) = secret ? one : two;
  pub = f(); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void public_choice(void) {
  int (*f)(void) = pub ? one : two;
  pub = f();
}

struct ops { void (*emit)(int); };
static void to_stdout(int v) { printf("%d\n", v); }
static const struct ops console = {to_stdout};
static void send_value(const struct ops *ops, int v) { ops->emit(v); }
void ops_table(void) {
  send_value(&console, pub);
  send_value(&console, secret); // { dg-error "'secret'.*'printf'.*ifc-explicit" }
}

struct counter { int value; int (*get)(const struct counter *); };
static int get_value(const struct counter *c) { return c->value; }
void method_call(void) {
  struct counter hidden = {secret, get_value}, shown = {1, get_value};
  both = hidden.get(&hidden);
  pub = shown.get(&shown);
  pub = hidden.get(&hidden); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void set_source(int (*source)(void));
static int get_secret(void) { return secret; } // { dg-error "'secret'.*'get_secret'.*ifc-explicit" }
static int get_public(void) { return pub; }
void callback_escapes(void) {
  set_source(get_secret);
  set_source(get_public);
}
