// SPDX-License-Identifier: GPL-3.0-or-later
// A field's label holds in every object and through every cast, and for that field alone.
#include "../common.h"

struct config { const char *user; const char *pass IFC_LABEL("A"); };
static struct config config;
void log_password(void) {
  config.user = "ann";
  config.pass = password;
  log_format("%s:%s\n", config.user, config.pass); // { dg-error "'pass'.*'log_format'.*ifc-explicit" }
}
void log_whether_set(void) {
  log_format("%s, password %s\n", config.user, config.pass ? "set" : "unset");
}

struct account { int id; int pin IFC_LABEL("A"); };
void bytes_of_struct(void) {
  struct account a = {1, secret};
  const unsigned char *bytes = (const unsigned char *)&a;
  for (size_t i = 0; i < sizeof a; i++)
    printf("%02x", bytes[i]); // { dg-error "'pin'.*'printf'.*ifc-explicit" }
}

void dump_bytes(const void *bytes, size_t size);
void cast_away(void) {
  struct account a = {1, secret};
  dump_bytes(&a, sizeof a); // { dg-error "'pin'.*'dump_bytes'.*ifc-explicit" }
}

void account_save(struct account *account);
int account_id(const struct account *account) { return account->id; }
void crosses_interface_with_its_type(void) {
  struct account a = {1, secret};
  account_save(&a);
  pub = a.id;
}
