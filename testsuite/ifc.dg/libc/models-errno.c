// SPDX-License-Identifier: GPL-3.0-or-later
// What library functions leave in errno, and in the texts that they keep.
#include "models.h"

#include <assert.h>
#include <fnmatch.h>
#include <locale.h>
#include <math.h>
#include <regex.h>
#include <signal.h>
#include <sys/ipc.h>
#include <unistd.h>
#include <wchar.h>

void matching(void) {
  errno = 0;
  kept = fnmatch("a*", password, 0);
  pub = errno; // { dg-error "ifc-implicit" }
}

void compiling(void) {
  regex_t compiled;
  errno = 0;
  kept = regcomp(&compiled, password, 0);
  pub = errno; // { dg-error "ifc-implicit" }
}

void sizes(void) {
  errno = 0;
  kept = getentropy(password, secret);
  pub = errno; // { dg-error "ifc-implicit" }
}

void null_without_failure(void *block) {
  errno = secret;
  if (!reallocarray(block, number, 4))
    pub = errno; // { dg-error "ifc-explicit" }
}

void results_that_look_like_failure(void) {
  errno = secret;
  if (signal(SIGINT, SIG_IGN) == SIG_DFL)
    pub = errno; // { dg-error "ifc-explicit" }
  if (uselocale(NULL) == LC_GLOBAL_LOCALE)
    pub = errno; // { dg-error "ifc-explicit" }
  if (ftok(name, 200) < 0)
    pub = errno; // { dg-error "ifc-explicit" }
}

void payloads(void) {
  errno = 0;
  kept = nan(name);
  pub = errno;
  kept = nan(password);
  pub = errno; // { dg-error "ifc-implicit" }
}

void counts_or_converts(void) {
  wchar_t wide[4];
  errno = 0;
  kept = mbstowcs(wide, name, 4);
  pub = errno;
  kept = mbstowcs(secret ? wide : NULL, name, 4);
  pub = errno; // { dg-error "ifc-implicit" }
}

void modes(void) {
  FILE *plain IFC_LABEL("A") = fmemopen(NULL, 16, "w+");
  pub = !plain;
  FILE *chosen IFC_LABEL("A") = fmemopen(NULL, 16, password);
  pub = !chosen; // { dg-error "ifc-implicit" }
}

void null_with_failure(void) {
  errno = secret;
  if (!popen("true", "r"))
    pub = errno;
  errno = 0;
}

void failed_status(void) {
  errno = secret;
  if (chdir(name) != 0)
    pub = errno;
  errno = 0;
}

void asserts(void) {
  assert_perror(secret); // { dg-error "ifc-explicit" }
  if (secret)
    assert_perror(number);
}

void overwritten_text(void) {
  const char *text = strsignal(number);
  kept = *strsignal(secret);
  pub = *text; // { dg-error "ifc-explicit" }
}
