// SPDX-License-Identifier: GPL-3.0-or-later
// Heap memory is inferred, for each call of an allocation wrapper.
#include "../common.h"

static void *xmalloc(size_t size) {
  void *p = malloc(size);
  if (!p)
    exit(1);
  return p;
}
void allocation_wrapper(void) {
  int *a = xmalloc(sizeof *a), *b = xmalloc(sizeof *b);
  *a = secret;
  *b = 1;
  pub = *b;
  pub = *a; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  free(a);
  free(b);
}

struct node { struct node *next; int value; };
void secret_list_length(void) {
  struct node *head = NULL;
  for (int i = 0; i < secret; i++) {
    struct node *n = malloc(sizeof *n);
    n->next = head;
    head = n;
  }
  int length = 0;
  for (; head; head = head->next)
    length++;
  pub = length; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void length_of_list_of_secrets(void) {
  struct node *head = NULL;
  for (int i = 0; i < pub; i++) {
    struct node *n = malloc(sizeof *n);
    n->next = head;
    n->value = secret;
    head = n;
  }
  int length = 0;
  for (; head; head = head->next)
    length++;
  pub = length; // { dg-bogus "ifc-" "long lists of one type share a summary" { xfail *-*-* } }
}
