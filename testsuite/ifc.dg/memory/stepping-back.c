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

struct sized {
  unsigned size, value;
};
unsigned *handed_back(unsigned *size);

void copies_from_first_member(void) {
  struct sized hidden = {8, secret}, copy;
  memcpy(&copy, handed_back(&hidden.size), sizeof copy);
  pub = copy.size;
  pub = copy.value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void casts_first_member(void) {
  struct sized hidden = {8, secret};
  pub = ((struct sized *)handed_back(&hidden.size))->value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

struct counted_text {
  int count;
  char body[];
};

void disguises_address(void) {
  struct counted_text *text = calloc(1, sizeof *text + 8);
  text->count = secret;
  unsigned long disguised = -(unsigned long)text->body;
  char *body = (char *)-disguised;
  pub = ((struct counted_text *)(body - sizeof *text))->count; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

struct long_sized {
  unsigned size, values[8];
};
void *handed_back_untyped(void *);

void copies_from_untyped_first_member(void) {
  struct long_sized hidden = {36, {secret}}, copy;
  memcpy(&copy, handed_back_untyped(&hidden.size), sizeof copy);
  pub = copy.values[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void copies_by_stored_size(void) {
  struct sized hidden = {8, secret}, copy;
  unsigned *size = handed_back(&hidden.size);
  memmove(&copy.size, size, *size);
  pub = copy.value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void reads_bytes_of_first_member(void) {
  struct sized hidden = {8, secret};
  unsigned *size = handed_back(&hidden.size);
  for (unsigned i = 0; i < *size; i++)
    pub = ((char *)size)[i]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

struct chain { struct chain *next; };
struct chained { int value; struct chain link; };
void set_slot(struct chain ***slot, struct chain **head);

void links_through_another_units_pointer(void) {
  struct chain *head = 0, **slot;
  set_slot(&slot, &head);
  struct chained *item = calloc(1, sizeof *item);
  item->value = secret;
  *slot = &item->link;
  pub = ((struct chained *)((char *)head - offsetof(struct chained, link)))->value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

struct chain ***same_slot(struct chain ***slot);

void links_through_a_returned_pointer(void) {
  struct link { struct link *next; } *head = 0, **slot = &head;
  struct linked { int value; struct link link; } *item = calloc(1, sizeof *item);
  item->value = secret;
  **(struct link ***)same_slot((struct chain ***)&slot) = &item->link;
  pub = ((struct linked *)((char *)head - offsetof(struct linked, link)))->value; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
