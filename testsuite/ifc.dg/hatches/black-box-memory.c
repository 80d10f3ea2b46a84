// SPDX-License-Identifier: GPL-3.0-or-later
// A black box writes only where it was allowed to, and its result may lead to anything that it was given.
#include "../common.h"

struct cipher;
struct cipher *cipher_new(void);
void cipher_start(struct cipher *cipher, const char *key, const char *nonce);
void cipher_run(struct cipher *cipher, char *out, const char *in);
char *find(const char *text, int letter);
void find_end(const char *text, char **end);
int apply(int (*f)(void));
static char nonce[8];

void spares_const_arguments(void) {
  char in[8] = "hello", out[8];
  struct cipher *cipher = IFC_CALL(cipher_new());
  IFC_CALL(cipher_start(cipher, password, nonce));
  IFC_CALL(cipher_run(cipher, out, in));
  puts(in);
  puts(out); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
void gives_aliases(void) {
  char first[8] = "a:b", second[8] = "a:b", *end;
  *IFC_CALL(find(first, ':')) = password[0];
  puts(first); // { dg-error "'password'.*'puts'.*ifc-explicit" }
  IFC_CALL(find_end(second, &end));
  *end = password[0];
  puts(second); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
static int get_secret(void) { return secret; }
void calls_back(void) {
  pub = IFC_CALL(apply(get_secret)); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void unchecked_calls_still_propagate(void) {
  int mixed;
  char copy[16], user[8] = "ann";
  IFC_UNCHECKED(mixed = lib_mix(secret, 1); lib_copy(copy, password); log_format("%s %s", user, password));
  puts(user);
  pub = mixed; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  puts(copy);  // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
