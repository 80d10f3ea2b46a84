// SPDX-License-Identifier: GPL-3.0-or-later
// A timer draws the line, because the analysis reports nothing while it solves, which can take longest.
#define _XOPEN_SOURCE 700
#include "progress.h"

#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t functions_done, function_count, seconds;

// A signal handler may not use printf.
static char *put_text(char *next, const char *text) {
  while (*text)
    *next++ = *text++;
  return next;
}

static char *put_number(char *next, unsigned number, const char *after) {
  if (number >= 10)
    next = put_number(next, number / 10, "");
  *next++ = (char)('0' + number % 10);
  return put_text(next, after);
}

static void draw(int signal) {
  (void)signal;
  char line[128];
  char *next = put_number(put_text(line, "\rifc-check: "), (unsigned)++seconds, " s");
  if (function_count) {
    next = put_number(put_text(next, ", "), (unsigned)functions_done, " of ");
    next = put_number(next, (unsigned)function_count,
                      functions_done == function_count ? " functions read, searching" : " functions read");
  }
  next = put_text(next, "\033[K");
  (void)!write(STDERR_FILENO, line, (size_t)(next - line));
  (void)alarm(1);
}

void ifc_progress_start(void) {
  functions_done = function_count = seconds = 0;
  (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = draw, .sa_flags = SA_RESTART}, NULL);
  (void)alarm(1);
}

void ifc_progress_note(uint32_t done, uint32_t total) {
  functions_done = (sig_atomic_t)done;
  function_count = (sig_atomic_t)total;
}

void ifc_progress_end(void) {
  static const char erase[] = "\r\033[K";
  (void)signal(SIGALRM, SIG_IGN);
  (void)alarm(0);
  if (seconds)
    (void)!write(STDERR_FILENO, erase, sizeof erase - 1);
}
