// SPDX-License-Identifier: GPL-3.0-or-later
// A busy event queue pairs every callback with every context, and the true leak is among the pairs.
// { dg-additional-options "-fplugin-arg-ifc-infer-globals" }
#include "../common.h"

struct event {
  struct event *next;
  void (*callback)(void *);
  void *context;
};
struct login {
  const char *password;
};
struct banner {
  const char *text;
};
struct report {
  const char *text;
};
static struct event *queue;

static void post(void (*callback)(void *), void *context) {
  struct event *event = malloc(sizeof *event);
  *event = (struct event){queue, callback, context};
  queue = event;
}
static void forget(void *context) { ((struct login *)context)->password = NULL; }
static void greet(void *context) { puts(((struct banner *)context)->text); } // { dg-bogus "ifc-" "every callback meets every context" { xfail *-*-* } }
static void send_report(void *context) { log_text(((struct report *)context)->text); } // { dg-error "'password'.*'log_text'.*ifc-explicit" }

#define POST(type, callback, contents)                                                                       \
  do {                                                                                                       \
    struct type *context = malloc(sizeof *context);                                                          \
    *context = (struct type){contents};                                                                      \
    post(callback, context);                                                                                 \
  } while (0);
#define EIGHT(code) code code code code code code code code

static void fill(void) {
  EIGHT(EIGHT(POST(login, forget, password)))
  POST(banner, greet, "hello")
  POST(report, send_report, password)
}
void prepare(void) { fill(); }
void run(void) {
  for (; queue; queue = queue->next)
    queue->callback(queue->context);
}
