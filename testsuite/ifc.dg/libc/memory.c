// SPDX-License-Identifier: GPL-3.0-or-later
// Allocation, copying and sorting keep labels and pointers; an allocation's address is public.
#include "../common.h"

struct view { const char *text; };
void memcpy_carries_pointers(void) {
  struct view a = {password}, b, c = {"ann"}, d;
  memcpy(&b, &a, sizeof b);
  memcpy(&d, &c, sizeof d);
  puts(b.text); // { dg-error "'password'.*'puts'.*ifc-explicit" }
  puts(d.text);
}

void realloc_keeps_contents(void) {
  int *cells = malloc(sizeof *cells);
  cells[0] = secret;
  cells = realloc(cells, 64 * sizeof *cells);
  pub = cells[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void allocation_checked(void) {
  char *copy = strdup(password);
  if (!copy) {
    perror("strdup");
    exit(1);
  }
  both = copy[0];
  free(copy);
}

struct row { int id, score; };
IFC_SIDE_EFFECT_FREE static int by_score(const void *a, const void *b) {
  return ((const struct row *)a)->score - ((const struct row *)b)->score;
}
void secret_order(void) {
  struct row rows[2] = {{1, secret * 2}, {2, 3}};
  qsort(rows, 2, sizeof *rows, by_score);
  pub = rows[0].id; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void public_order(void) {
  struct row rows[2] = {{1, pub * 2}, {2, 3}};
  qsort(rows, 2, sizeof *rows, by_score);
  pub = rows[0].id;
}
