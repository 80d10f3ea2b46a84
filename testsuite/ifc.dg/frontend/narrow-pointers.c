// SPDX-License-Identifier: GPL-3.0-or-later
// With 32-bit pointers, GCC gives a step back as a large unsigned number. On i386, a va_list is a plain pointer.
// { dg-require-target x86_64-* }
// { dg-options "-m32 -ffreestanding" }
#include <ifc.h>
#include <stdarg.h>
#include <stddef.h>

extern int secret IFC_LABEL("A");
extern int pub;

struct link { struct link *next; };
struct item { int hidden, shown; struct link link; };

static struct item *item_of(struct link *link) {
  return (struct item *)((char *)link - offsetof(struct item, link));
}
void to_a_container(void) {
  struct item item = {secret, 1, {0}};
  pub = item_of(&item.link)->shown;
  pub = item_of(&item.link)->hidden; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void to_an_element(void) {
  int cells[3] = {secret, 1, 2};
  int *last = &cells[2];
  pub = last[-1];
  pub = last[-2]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void by_a_variable(size_t count) {
  struct { int hidden, cells[2]; } box = {secret, {1, 2}};
  int *end = box.cells + 2;
  pub = *(end - count); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void markers_and_registers(int fails) {
  int cell;
  int *found = fails ? (int *)-1 : &cell;
  *found = secret;
  *(int *)0xe000e010 = secret; // { dg-error "'secret'.*ifc-explicit" }
}

static struct item *first_of(va_list list) {
  return va_arg(list, struct item *);
}
static struct item *first(int count, ...) {
  va_list list, copy;
  va_start(list, count);
  va_copy(copy, list);
  struct item *item = first_of(copy);
  va_end(copy);
  va_end(list);
  return item;
}
void through_a_copied_list(void) {
  struct item item = {0, 1, {0}};
  struct item *alias = first(1, &item);
  item.hidden = secret;
  pub = alias->shown;
  pub = alias->hidden; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
