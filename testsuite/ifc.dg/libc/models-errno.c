// SPDX-License-Identifier: GPL-3.0-or-later
// What library functions leave in errno, and in the texts that they keep.
#include "models.h"

#include <assert.h>
#include <fnmatch.h>
#include <regex.h>
#include <unistd.h>

void matching(void) {
  errno = 0;
  kept = fnmatch("a*", password, 0);
  pub = errno; // { dg-error "ifc-" }
}

void compiling(void) {
  regex_t compiled;
  errno = 0;
  kept = regcomp(&compiled, password, 0);
  pub = errno; // { dg-error "ifc-" }
}

void sizes(void) {
  errno = 0;
  kept = getentropy(password, secret);
  pub = errno; // { dg-error "ifc-" }
}

void null_without_failure(void *block) {
  errno = secret;
  if (!reallocarray(block, number, 4))
    pub = errno; // { dg-error "ifc-" }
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
