// SPDX-License-Identifier: GPL-3.0-or-later
// The program of version-1.baseline: flows that stand in a caller, in a helper, and twice.
#include <ifc.h>
#include <stdarg.h>
#include <stdio.h>

char ticket[8] IFC_LABEL("A");
char initial;

static void trace(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
}

static void show_twice(const char *text) {
  fputs(text, stderr);
  fputs(text + 1, stderr);
}

int main(void) {
  trace("start\n");
  trace("ticket %s\n", ticket);
  trace("again %s\n", ticket);
  show_twice(ticket);
  initial = ticket[0];
#ifdef OTHER_SINK
  perror(ticket);
#endif
#ifdef TWIN
  trace("once more %s\n", ticket);
#endif
}
