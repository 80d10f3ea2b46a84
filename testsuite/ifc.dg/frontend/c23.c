// SPDX-License-Identifier: GPL-3.0-or-later
// C23's keywords and forms hide no flow, and add none.
// { dg-require-gcc 13 }
// { dg-options "-std=gnu2x -Wall" }
#include "../common.h"

void truth(void) {
  bool odd = secret & 1, always = true;
  pub = always;
  pub = odd; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void null(void) {
  nullptr_t none = nullptr;
  const char *text = none;
  log_text(text);
  if (secret)
    text = "set";
  pub = text == nullptr; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}

void deduced(void) {
  auto open = pub;
  auto text = password;
  typeof_unqual(secret) copy = secret;
  struct { int a, b; } empty = {};
  log_int(open + empty.b);
  log_text(text); // { dg-error "'password'.*'log_text'.*ifc-explicit" }
  log_int(copy);  // { dg-error "'secret'.*'log_int'.*ifc-explicit" }
}

static int first(...) {
  va_list arguments;
  va_start(arguments);
  int value = va_arg(arguments, int);
  va_end(arguments);
  return value;
}
void unnamed_arguments(void) {
  pub = first(1);
  pub = first(secret); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

[[ifc::label("A")]] int pin;
enum level : unsigned char { LOW, HIGH };
void attributes(int) {
  enum level level = (enum level)pin;
  pub = level; // { dg-error "'pin'.*'pub'.*ifc-explicit" }
}

void static_literal(void) {
  int *cell = &(static int){0};
  pub = *cell; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  *cell = secret;
}

// Neither is ever run.
void promises(int *out) {
  [[gnu::assume(secret > 0)]];
  [[gnu::assume((*out = secret, lib_mix(secret, 1)) > 0)]];
  if (secret > 9)
    unreachable();
  pub = 1;
}
