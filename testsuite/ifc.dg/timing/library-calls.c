// SPDX-License-Identifier: GPL-3.0-or-later
// Which library calls take a time that depends on a secret.
// { dg-additional-options "-fplugin-arg-ifc-constant-time" }
#include "../libc/models.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <math.h>

void variable(void) {
  char text[32];
  kept = memcmp(password, name, number); // { dg-error "ifc-timing" }
  kept = strlen(password); // { dg-error "ifc-timing" }
  kept = strcmp(name, password); // { dg-error "ifc-timing" }
  kept = memchr(password, 0, 16) != NULL; // { dg-error "ifc-timing" }
  strcpy(text, password); // { dg-error "ifc-timing" }
  snprintf(text, sizeof text, "%d", secret); // { dg-error "ifc-timing" }
  kept = strtol(password, NULL, 16); // { dg-error "ifc-timing" }
  kept = (toupper)(secret); // { dg-error "ifc-timing" }
  kept = div(secret, number).quot; // { dg-error "ifc-timing" }
  kept = pow(number, secret); // { dg-error "ifc-timing" }
  memset(password, 0, secret); // { dg-error "ifc-timing" }
  memcpy(text, name + secret, number); // { dg-error "ifc-timing" }
  __builtin_prefetch(name + secret); // { dg-error "ifc-timing" }
  errno = 0;
}

void constant(void) {
  char *copy = malloc(16);
  memcpy(copy, password, number);
  memmove(password, copy, number);
  memset(copy, secret, number);
  kept = htonl(secret) + __builtin_bswap64(secret) + strlen(name) + memcmp(name, "root", number);
  explicit_bzero(copy, 16);
  free(copy);
}
