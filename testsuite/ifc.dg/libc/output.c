// SPDX-License-Identifier: GPL-3.0-or-later
// Output is a public sink, and a side effect.
#include "../common.h"

#include <syslog.h>
#include <unistd.h>

void print_string(const char *user) {
  printf("%s\n", password); // { dg-error "'password'.*'(printf|puts)'.*ifc-explicit" }
  printf("%s\n", user);
}

void print_length(const char *user) {
  fprintf(stderr, "password has %zu characters\n", strlen(password)); // { dg-error "'password'.*'(fprintf|stderr)'.*ifc-implicit" }
  fprintf(stderr, "name has %zu characters\n", strlen(user));
}

void write_to_descriptor(void) {
  if (write(1, password, sizeof password) < 0) // { dg-error "'password'.*'write'.*ifc-explicit" }
    abort();
  if (write(1, "done\n", 5) < 0)
    abort();
}

void system_log(const char *user) {
  syslog(LOG_DEBUG, "password %s", password); // { dg-error "'password'.*'syslog'.*ifc-explicit" }
  syslog(LOG_DEBUG, "user %s", user);
}

void output_under_branch(const char *user) {
  if (strcmp(password, "hunter2") == 0)
    puts("welcome"); // { dg-error "'puts'.*'password'.*ifc-call" }
  if (strcmp(user, "ann") == 0)
    puts("hello");
}
