// SPDX-License-Identifier: GPL-3.0-or-later
// Fields stay apart through arrays, copies and casts, and a field's label holds wherever its bytes go.
#include "../common.h"
#include <stdint.h>
#include <unistd.h>

struct user {
  char name[16];
  char key[16] IFC_LABEL("A");
  int id;
};
struct pair {
  int low, high;
};
static struct user users[8];
void save_users(const struct user *all, int count);

void array_of_structs(int i) {
  strcpy(users[i].key, password);
  puts(users[i].name);
  for (const struct user *u = users; u < users + 8; u++)
    printf("%s %d\n", u->name, u->id);
  save_users(users, 8);
  puts(users[i].key);                   // { dg-error "key.*'puts'.*ifc-explicit" }
  (void)!write(1, users, sizeof users); // { dg-error "key.*'write'.*ifc-explicit" }
  (void)!write(1, users[i].name, sizeof users[i].name);
}
void heap_array(int n) {
  struct pair *pairs = calloc(n, sizeof *pairs);
  for (int i = 0; i < n; i++)
    pairs[i].high = secret;
  pub = pairs[1].low;
  pub = pairs[1].high; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void walks_a_member(void) {
  struct user u;
  strcpy(u.name, "ann");
  for (const char *c = u.name; *c; c++)
    putchar(*c);
  log_text(u.name);
  log_format("%p", (void *)&u.id);
}
void read_into_labelled_field(void) {
  struct user *u = malloc(sizeof *u);
  (void)!read(0, u, sizeof *u);
  (void)!write(1, u, sizeof *u); // { dg-error "key.*'write'.*ifc-explicit" }
}
void bytes_of_a_parameter(const struct user *u) {
  char bytes[sizeof *u];
  memcpy(bytes, u, sizeof bytes);
  pub = bytes[0];
  pub = bytes[pub]; // { dg-error "key.*'pub'.*ifc-explicit" }
}
void launders_through_a_cast(char *out) {
  ((struct user *)out)->key[0] = password[0]; // { dg-error "'password'.*ifc-explicit" }
}

static void *duplicate(const void *from, size_t size) { return memcpy(malloc(size), from, size); }
void generic_copy(void) {
  struct pair p;
  memset(&p, 0, sizeof p);
  p.high = secret;
  struct pair *q = duplicate(&p, sizeof p);
  pub = q->low;
  pub = q->high; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
static struct pair swapped(struct pair p) { return (struct pair){p.high, p.low}; }
void by_value(void) {
  struct pair p = swapped((struct pair){secret, 1});
  pub = p.low;
  pub = p.high; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void take_pair(struct pair p);
void take_user(struct user u);
void by_value_to_another_unit(void) {
  struct pair pairs[2] = {{1, 2}, {3, secret}};
  take_user(users[0]);
  take_pair(pairs[0]);
  take_pair(pairs[1]); // { dg-error "'secret'.*'take_pair'.*ifc-explicit" }
}

static void copy_bytes(void *to, const void *from, size_t size) {
  for (size_t i = 0; i < size; i++)
    ((char *)to)[i] = ((const char *)from)[i];
}
void pointer_copied_byte_by_byte(void) {
  const char *original = password, *copy;
  copy_bytes(&copy, &original, sizeof copy);
  puts(copy); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
void pointer_in_halves(void) {
  int x = 0;
  uint32_t halves[2] = {(uint32_t)(uintptr_t)&x, (uint32_t)((uint64_t)(uintptr_t)&x >> 32)};
  both = 0;
  x = secret;
  pub = *(int *)(uintptr_t)((uint64_t)halves[1] << 32 | halves[0]); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void device_register(void) {
  *(volatile int *)0x40001000 = secret; // { dg-error "'secret'.*ifc-explicit" }
}

struct flags {
  unsigned shown : 3, hidden : 3;
};
void bit_fields(void) {
  struct flags f = {1, 0};
  f.hidden = secret;
  if (f.shown == 1)
    pub = f.shown;
  pub = f.hidden == 1; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
struct message {
  int length;
  char text[];
};
void flexible_member(void) {
  struct message *m = malloc(sizeof *m + 16);
  m->length = 16;
  strcpy(m->text, password);
  pub = m->length;
  pub = m->text[9]; // { dg-error "'password'.*'pub'.*ifc-explicit" }
}
struct base {
  int kind;
};
struct derived {
  struct base base;
  int pin;
};
void show_base(const struct base *base);
static int pin_of(const struct base *base) { return ((const struct derived *)base)->pin; }
void first_member(void) {
  struct derived d = {{1}, secret};
  show_base(&d.base);
  pub = ((struct base *)&d)->kind;
  pub = pin_of(&d.base); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
static int by_low(const void *a, const void *b) {
  return ((const struct pair *)a)->low - ((const struct pair *)b)->low;
}
void sorted_by_a_public_field(void) {
  struct pair pairs[2] = {{2, secret}, {1, secret}};
  qsort(pairs, 2, sizeof *pairs, by_low);
  pub = pairs[0].low;
  pub = pairs[0].high; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void drop_first(struct user *all, int count) { memmove(all, all + 1, count * sizeof *all); }

void *fresh_memory(size_t size) __attribute__((malloc));
void allocator_in_another_unit(void) {
  char *hidden = fresh_memory(16), *shown = fresh_memory(16);
  strcpy(hidden, password);
  puts(shown);
  puts(hidden); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}

struct member {
  struct base base;
  int pin IFC_LABEL("A");
};
void cast_to_its_container(struct base *base) { ((struct member *)base)->pin = secret; }
void cast_to_something_else(struct pair *pair) {
  ((struct member *)pair)->pin = secret; // { dg-error "'secret'.*ifc-explicit" }
}
