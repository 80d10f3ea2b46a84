// SPDX-License-Identifier: GPL-3.0-or-later
// errno follows the order of the program, into and out of helpers.
#include "../common.h"
#include <errno.h>
#include <syslog.h>

static long parse(const char *text) { return strtol(text, NULL, 10); }
static void complain(void) { perror("oops"); }
static void opens(void) {
  FILE *file = fopen("log", "r");
  if (!file)
    perror("log");
}

void out_of_a_helper(void) {
  both = parse(password);
  pub = errno; // { dg-error "'password'.*'pub'.*ifc-implicit" }
}
void into_a_helper(void) {
  both = parse(password);
  complain(); // { dg-error "'password'.*'perror'.*ifc-implicit" }
}
void before_and_after_a_reset(void) {
  pub = errno;
  both = parse(password);
  errno = 0;
  pub = parse("12") + errno;
  complain();
}
void after_a_failure(void) {
  both = parse(password);
  opens();
}
void after_a_short_count(char *data, size_t count) {
  both = parse(password);
  if (fwrite(data, count, 1, stdout) != 1 || fwrite(data, 1, count, stdout) < count)
    perror("write");
}
void after_a_full_count(char *data) {
  both = parse(password);
  if (fwrite(data, 1, 8, stdout) > 7)
    perror("write"); // { dg-error "'password'.*'perror'" }
}
void at_the_end_of_a_file(char *data) {
  both = parse(password);
  if (fread(data, 8, 1, stdin) != 1)
    perror("read"); // { dg-error "'password'.*'perror'" }
}
void after_a_success(void) {
  both = parse(password);
  if (fopen("log", "r"))
    pub = errno; // { dg-error "'password'.*'pub'.*ifc-implicit" }
}
void reset_under_a_branch(void) {
  if (secret)
    errno = 0;
  pub = errno; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void in_a_format(void) {
  both = parse(password);
  syslog(LOG_ERR, "failed");
  syslog(LOG_ERR, "failed: %m"); // { dg-error "'password'.*'syslog'.*ifc-implicit" }
}
static int read_cell(const int *cell) { return *cell; }
void through_a_pointer(void) {
  both = parse(password);
  pub = read_cell(&errno); // { dg-error "'pub'.*ifc-implicit" }
}
