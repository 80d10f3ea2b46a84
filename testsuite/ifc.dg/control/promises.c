// SPDX-License-Identifier: GPL-3.0-or-later
// What side_effect_free and pc_label allow in a body, and what they mean on a function pointer.
#include "../common.h"

struct list {
  struct list *next;
  int value;
};

static void put(int *to, int value) { *to = value; }
static void count(void) { pub++; }

IFC_SIDE_EFFECT_FREE static int uses_own_memory(const char *text) {
  char copy[16];
  int length;
  strncpy(copy, text, sizeof copy);
  put(&length, (int)strlen(copy));
  return length + (int)strtol(copy, NULL, 10);
}
IFC_SIDE_EFFECT_FREE static struct list *builds(int value) {
  struct list *head = malloc(sizeof *head);
  head->next = malloc(sizeof *head);
  head->next->value = value;
  return head;
}
IFC_SIDE_EFFECT_FREE static int factorial(int n) { return n ? n * factorial(n - 1) : 1; }
IFC_SIDE_EFFECT_FREE static int labelled_local(int n) {
  int cells[2] IFC_LABEL("A,B") = {n, n};
  put(cells, 1);
  return cells[0];
}
void calls_them(void) {
  if (secret)
    both = uses_own_memory(password) + builds(1)->next->value + factorial(3) + labelled_local(1);
  pub = factorial(3);
}

IFC_SIDE_EFFECT_FREE void writes_parameter(int *to) {
  *to = 1; // { dg-error "'writes_parameter' writes to '\\*to'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void writes_by_helper(int *to) {
  put(to, 1); // { dg-error "'writes_by_helper'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void writes_by_model(char *to) {
  strcpy(to, "some text"); // { dg-error "'writes_by_model'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void writes_secret_global(void) {
  secret = 1; // { dg-error "'writes_secret_global' writes to 'secret'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE int keeps_state(void) {
  static int calls;
  return calls++; // { dg-error "'keeps_state' writes to 'calls'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void calls_effect(void) {
  count(); // { dg-error "'calls_effect'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void calls_unknown(void) {
  log_int(1); // { dg-error "'calls_unknown' calls 'log_int'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE int draws(void) {
  return rand(); // { dg-error "'draws'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE void calls_pointer(void (*f)(void)) {
  f(); // { dg-error "'calls_pointer'.*ifc-side-effect" }
}
IFC_SIDE_EFFECT_FREE int calls_promised(int (*f)(int) IFC_SIDE_EFFECT_FREE) { return f(1); }

IFC_PC_LABEL("A") static int works_locally(void) {
  char text[8];
  int n;
  strcpy(text, "abc");
  put(&n, 2); // { dg-error "'put'.*pc_label.*ifc-call" }
  return text[pub];
}
IFC_PC_LABEL("A") static void sets(int *to) { *to = 1; }
IFC_PC_LABEL("A") void writes_low(void) {
  pub = 1;   // { dg-error "pc_label.*'pub'.*ifc-implicit" }
  other = 1; // { dg-error "pc_label.*'other'.*ifc-implicit" }
  both = 1;
}
IFC_PC_LABEL("A") int fills(int *to);
void starting_pc(void) {
  int x = 0, y = 0;
  pub = works_locally();
  if (secret) {
    sets(&x);
    fills(&y);
  }
  both = x + y;
  pub = x; // { dg-error "'pub'.*ifc-implicit" }
  pub = y; // { dg-error "'pub'.*ifc-implicit" }
}

static int twice(int x) { return 2 * x; }
static int noisy(int x) { return pub = x; }
static void bump(void) { both++; }
void promised_pointers(void) {
  int (*kept)(int) IFC_SIDE_EFFECT_FREE = twice;
  int (*broken)(int) IFC_SIDE_EFFECT_FREE = noisy; // { dg-error "'noisy'.*ifc-side-effect" }
  void (*high)(void) IFC_PC_LABEL("A") = bump;
  void (*low)(void) IFC_PC_LABEL("A") = count; // { dg-error "'pub'.*ifc-implicit" }
  (void)broken, (void)low;
  if (secret) {
    both = kept(1);
    high();
  }
}
void promised_from_outside(int (*f)(int) IFC_SIDE_EFFECT_FREE, int (*g)(int)) {
  if (secret)
    both = f(secret);
  pub = f(secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  f = g;           // { dg-error "ifc-side-effect" }
}

__attribute__((const)) static int claims_const(int x) { return pub = x; }
__attribute__((pure)) static int is_pure(int x) { return twice(x); }
void body_decides(void) {
  if (secret)
    both = is_pure(1);
  if (secret)
    both = claims_const(1); // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
