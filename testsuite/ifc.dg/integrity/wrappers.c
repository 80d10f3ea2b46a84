// SPDX-License-Identifier: GPL-3.0-or-later
// An injection through the program's own wrapper stands at the wrapper's caller.
// { dg-options "-fplugin-arg-ifc-integrity -fPIC -Wno-unused-result" }
#include "../common.h"

#include <syslog.h>

static void say_list(const char *format, va_list list) {
  vfprintf(stderr, format, list); // { dg-message "it reaches the format of 'vfprintf', which is guarded" }
}

// It can be replaced, and its body counts all the same.
void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  say_list(format, list);
  va_end(list);
}

static void say_tagged(const char *tag, const char *format, ...) {
  char longer[128];
  va_list list;
  snprintf(longer, sizeof longer, "%s: %s", tag, format);
  va_start(list, format);
  vsyslog(LOG_INFO, longer, list);
  va_end(list);
}

static void run(const char *command) {
  system(command);
}

static void run_formatted(const char *format, ...) {
  char command[128];
  va_list list;
  va_start(list, format);
  vsnprintf(command, sizeof command, format, list);
  va_end(list);
  system(command);
}

__attribute__((format(printf, 1, 2))) static void declared(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}

void callers(void) {
  const char *text = getenv("A");
  say(text); // { dg-error "'getenv' reaches the format of 'vfprintf' .ifc-integrity" }
  say("%s", text);
  say_tagged("tag", text); // { dg-error "the format of 'vsyslog'" }
  say_tagged(text, "%d", 1); // { dg-error "the format of 'vsyslog'" }
  say_tagged("tag", "%s", text);
  run(text); // { dg-error "the command of 'system'" }
  run("true");
  run_formatted("ls %s", text); // { dg-error "the command of 'system'" }
  run_formatted("ls %s", "/tmp");
  declared(text, 0); // { dg-error "the format of 'declared'" }
  declared("%s", text);
}

// This one serves nobody else, and is what needs mending.
static void greet(const char *name) {
  printf(name, 0); // { dg-error "the format of 'printf'" }
}

void visitor(void) {
  greet(getenv("A"));
}
