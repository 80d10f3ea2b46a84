// SPDX-License-Identifier: GPL-3.0-or-later
// Less common forms of C, each with a leak and its safe twin.
#include "../common.h"
#include <errno.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <sys/queue.h>

static int second(int skip, ...) {
  va_list list, copy;
  va_start(list, skip);
  if (skip)
    va_arg(list, int);
  va_copy(copy, list);
  int value = va_arg(copy, int);
  va_end(copy);
  va_end(list);
  return value;
}

void variable_arguments(void) {
  pub = second(1, 2, 3);
  pub = second(secret, 2, 3); // { dg-error "'secret'.*'pub'" }
}

static int old_style(a, b) char a; float b; { return a + b; }

void promoted(void) {
  pub = old_style(1, 2.0);
  pub = old_style(1, (double)secret); // { dg-error "'secret'.*'pub'" }
}

typedef int lanes __attribute__((vector_size(16)));

void vectors(void) {
  lanes values = {1, 2, 3, 4}, order = {secret};
  pub = values[pub & 3];
  pub = __builtin_shuffle(values, order)[0]; // { dg-error "'secret'.*'pub'" }
}

void exchanged(_Atomic int *guarded IFC_LABEL("A")) {
  int expected = 0;
  atomic_compare_exchange_strong(guarded, &expected, 1);
  secret = expected;
  pub = expected; // { dg-error "'guarded'.*'pub'" }
}

void sizes(void) {
  int rows[2][secret + 1];
  rows[0][0] = 1;
  puts("allocated");
  pub = (char *)rows[1] - (char *)rows[0]; // { dg-error "'secret'.*'pub'" }
}

void errno_across_a_jump(void) {
  jmp_buf back;
  errno = 0;
  if (setjmp(back)) {
    pub = errno; // { dg-error "'secret'.*'pub'" }
    return;
  }
  errno = secret;
  longjmp(back, 1);
}

struct item { int id, value; TAILQ_ENTRY(item) link; };
TAILQ_HEAD(items, item);

void queue(void) {
  struct items all = TAILQ_HEAD_INITIALIZER(all);
  struct item *item = malloc(sizeof *item);
  *item = (struct item){.id = 1, .value = secret};
  TAILQ_INSERT_TAIL(&all, item, link);
  TAILQ_FOREACH(item, &all, link)
    log_int(item->id);
  pub = TAILQ_LAST(&all, items)->value; // { dg-error "'secret'.*'pub'" }
}

struct vault { FILE *file IFC_LABEL("A"), *log; };

static void say(FILE *to, const char *format, ...) {
  va_list list;
  va_start(list, format);
  vfprintf(to, format, list);
  va_end(list);
}

void streams(void) {
  struct vault vault = {tmpfile(), tmpfile()};
  say(vault.file, "%s", password);
  say(vault.log, "%d", pub);
  say(vault.log, "%s", password); // { dg-error "'password'.*ifc-explicit" }
}

IFC_LABEL("A") FILE *no_vault(void) {
  return stdout; // { dg-error "ifc-explicit" }
}

// C23 has no functions without a prototype.
// { dg-additional-options -std=gnu17 }
