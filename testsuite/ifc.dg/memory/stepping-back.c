// SPDX-License-Identifier: GPL-3.0-or-later
// Addresses that are put together where no type says what they lead to.
#include "../common.h"

#include <stddef.h>

struct link { struct link *next; };
struct item { int value; struct link link; };
struct list { struct link *first; size_t offset; };

static void *owner(const struct list *list) { return (char *)list->first - list->offset; }

void by_a_stored_offset(void) {
  struct item hidden = {secret}, plain = {1};
  struct list secrets = {&hidden.link, offsetof(struct item, link)}, others = {&plain.link, offsetof(struct item, link)};
  pub = ((struct item *)owner(&others))->value;
  pub = ((struct item *)owner(&secrets))->value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void from_a_fixed_address(int offset) {
  *(int *)(0x4000L + offset) = 1;
  *(int *)(0x4000L + offset) = secret; // { dg-error "'secret'.*ifc-explicit" }
}

void fetch(const char **text IFC_LABEL("A"));

void through_an_out_parameter(void) {
  const char *text;
  fetch(&text);
  pub = text != NULL;
  pub = *text; // { dg-error "'pub'.*ifc-explicit" }
}

struct string { int value; char body[]; };

void from_pieces(void) {
  struct string *string = __builtin_calloc(1, sizeof *string + 8);
  string->value = secret;
  __UINTPTR_TYPE__ bits = (__UINTPTR_TYPE__)string->body;
  char *body = (char *)(bits >> 16 << 16 | (unsigned short)bits);
  pub = ((struct string *)(body - offsetof(struct string, body)))->value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
