// SPDX-License-Identifier: GPL-3.0-or-later
// Formats, commands, programs and libraries are guarded. All other arguments take untrusted data.
// { dg-options "-fplugin-arg-ifc-integrity -D_GNU_SOURCE -Wno-unused-result" }
#include "../common.h"

#include <dlfcn.h>
#include <err.h>
#include <libintl.h>
#include <spawn.h>
#include <syslog.h>
#include <unistd.h>

void formats(va_list list) {
  char *text = getenv("TEXT"), out[64], *made;
  printf(text, 0); // { dg-error "the format of 'printf' .ifc-integrity" }
  // { dg-message "write the format as a literal" "" { target *-*-* } .-1 }
  fprintf(stderr, text, 0); // { dg-error "the format of 'fprintf'" }
  snprintf(out, sizeof out, text, 0); // { dg-error "the format of 'snprintf'" }
  asprintf(&made, text, 0); // { dg-error "the format of 'asprintf'" }
  vdprintf(1, text, list); // { dg-error "the format of 'vdprintf'" }
  syslog(LOG_INFO, text, 0); // { dg-error "the format of 'syslog'" }
  warnx(text, 0); // { dg-error "the format of 'warnx'" }
  sscanf("1", text, out); // { dg-error "the format of 'sscanf'" }
  scanf(text, out); // { dg-error "the format of 'scanf'" }
  printf(gettext(text), 0); // { dg-error "the format of 'printf'" }

  printf("%s %d\n", text, *text);
  printf(gettext("%s\n"), text);
  printf(*text ? "%s\n" : "none%s\n", text);
  syslog(*text, "%s", text);
  sscanf(text, "%63s", out);
  fputs(text, fopen(text, "w"));
}

void commands(void) {
  char *text = getenv("TEXT");
  char *arguments[] = {text, text, NULL};
  pid_t child;
  system(text); // { dg-error "the command of 'system'" }
  // { dg-message "run a fixed program with execv" "" { target *-*-* } .-1 }
  popen(text, "r"); // { dg-error "the command of 'popen'" }
  execl(text, "a", NULL); // { dg-error "the program of 'execl'" }
  execvp(arguments[0], arguments); // { dg-error "the program of 'execvp'" }
  posix_spawn(&child, text, NULL, NULL, arguments, arguments); // { dg-error "the program of 'posix_spawn'" }
  dlopen(text, RTLD_NOW); // { dg-error "the file of 'dlopen'" }

  execl("/bin/echo", text, text, NULL);
  execve("/bin/echo", arguments, arguments);
  posix_spawn(&child, "/bin/echo", NULL, NULL, arguments, arguments);
  dlsym(dlopen("libm.so.6", RTLD_NOW), text);
}

// GCC's attribute says what a function of another unit does with its argument.
void report(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));
void stamp(const char *format) __attribute__((format(strftime, 1, 0)));

void by_attribute(void) {
  char *text = getenv("TEXT");
  report(1, text, 0); // { dg-error "the format of 'report' .ifc-integrity" }
  report(*text, "%s", text);
  stamp(text);
}

void through_a_pointer(void) {
  int (*run)(const char *) = system;
  int (*show)(const char *) = puts;
  run(getenv("TEXT")); // { dg-error "the command of 'system'" }
  show(getenv("TEXT"));
}
