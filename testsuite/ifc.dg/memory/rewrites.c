// SPDX-License-Identifier: GPL-3.0-or-later
// A place that is read back just after it is written, or written with what it held.
#include "../common.h"

struct login {
  char *server;
  IFC_LABEL("A") char *token;
};

void chained_null(struct login *login) {
  login->server = login->token = 0;
  puts(login->server);
}

void chained_secret(struct login *login) {
  login->server = login->token = password; // { dg-error "'login->server'.*ifc-explicit" }
}

void null_in_another_object(struct login *login, struct login *other) {
  puts((other->token = 0, login->token)); // { dg-error "'token'.*'puts'.*ifc-explicit" }
}

struct pair {
  char *first, *second;
};

static void keep_first(struct pair *pair) {
  char *held = pair->first;
  pair->first = held;
}

static void copy_first(struct pair *pair) { pair->second = pair->first; }

void kept(int which) {
  struct pair hidden = {password, 0}, open = {"ann", 0};
  keep_first(which ? &hidden : &open);
  puts(open.first);
  puts(hidden.first); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}

void copied(void) {
  struct pair hidden = {password, 0};
  copy_first(&hidden);
  puts(hidden.second); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
