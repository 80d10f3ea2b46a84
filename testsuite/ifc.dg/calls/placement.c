// SPDX-License-Identifier: GPL-3.0-or-later
// One leak is one error, which stands where the secret is handed over, or inside a helper that finds it itself.
#include "../common.h"

struct account {
  const char *name;
  const char *token IFC_LABEL("A");
};

static void show(const char *text) { puts(text); }
static void show_twice(const char *text) {
  show(text);
  log_text(text);
}
static const char *token(void) { return password; }
static void fill(char *to) { strcpy(to, password); }
static void leaks_by_itself(char *scratch, int n) {
  snprintf(scratch, 32, "%d %s", n, token());
  show(scratch); // { dg-error "'password'.*ifc-explicit" }
}
static void dump(const struct account *account) {
  show(account->name);
  show(account->token); // { dg-error "token.*ifc-explicit" }
}
struct keys {
  char name[8], key[8] IFC_LABEL("A");
};
static void dump_key(const struct keys *keys) {
  show(keys->key); // { dg-error "key.*ifc-explicit" }
}
static void put_secret(int *to) { *to = secret; }

void callers(const struct account *account) {
  char first[32], second[32], third[32];
  int local;
  show_twice("hello");
  show_twice(password); // { dg-error "'password'.*ifc-explicit" }
  show(token());        // { dg-error "'password'.*ifc-explicit" }
  fill(first);
  show(first); // { dg-error "'password'.*ifc-explicit" }
  leaks_by_itself(second, 1);
  leaks_by_itself(third, 2);
  dump(account);
  dump(account + 1);
  struct keys keys = {"ann", ""};
  dump_key(&keys);
  dump_key(&keys);
  put_secret(&local);
  put_secret(&pub); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

int two_returns(int which) {
  if (which == 1)
    return secret; // { dg-error "'secret'.*'two_returns'.*ifc-explicit" }
  if (which == 2)
    return 0;
  return other; // { dg-error "'other'.*'two_returns'.*ifc-explicit" }
}

static int odd(int n, int value);
static int even(int n, int value) { return n ? odd(n - 1, value) : value; }
static int odd(int n, int value) { return n ? even(n - 1, value) : 0; }
static void descend(int n, int value) {
  if (n)
    descend(n - 1, value);
  else
    log_int(value);
}
void recursion(void) {
  both = even(4, secret);
  pub = even(4, 1);
  pub = odd(3, secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  descend(2, 1);
  descend(2, secret); // { dg-error "'secret'.*'log_int'.*ifc-explicit" }
}

static void each(void (*visit)(void *, int), void *context) { visit(context, 1); }
static void add_to(void *context, int n) { *(int *)context += n; }
static void print_from(void *context, int n) { log_int(*(int *)context + n); }
void callbacks(void) {
  int hidden = secret, shown = 1;
  each(add_to, &hidden);
  each(print_from, &shown);
  each(print_from, &hidden); // { dg-error "'secret'.*'log_int'.*ifc-explicit" }
}
static void *(*allocate)(size_t) = malloc;
static int *new_cell(void) { return allocate(sizeof(int)); }
void allocator_hook(void) {
  int *a = new_cell(), *b = new_cell();
  *a = secret;
  *b = 1;
  pub = *b;
  pub = *a; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
