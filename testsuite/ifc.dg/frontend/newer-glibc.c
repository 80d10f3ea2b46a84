// SPDX-License-Identifier: GPL-3.0-or-later
// The names and macros that glibc's headers give for C23. Each part is there if the library has it.
// { dg-options "-std=gnu2x -D_GNU_SOURCE -Wall" }
#include "../common.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <math.h>
#include <wchar.h>

void renamed(void) {
  int number;
  secret = strtol(password, NULL, 0) + strtoumax(password, NULL, 0);
  pub = strtol("0b1", NULL, 0);
  pub = strtoul(password, NULL, 0); // { dg-error "'password'.*'pub'.*ifc-explicit" }
  sscanf(password, "%i", &number);
  pub = number; // { dg-error "'password'.*'pub'.*ifc-explicit" }
}

void type_generic(const char *open) {
  const char *hidden = password;
  puts(strchr(open, ':') ?: "");
  secret = *strrchr(hidden, ':') + *strstr(password, "a");
  puts(memchr(hidden, ':', 16)); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}

void addresses(void) {
  char text[INET_ADDRSTRLEN];
  struct in_addr address;
  inet_pton(AF_INET, password, &address);
  inet_ntop(AF_INET, &address, text, pub);
  puts(text); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}

#if __GLIBC_PREREQ(2, 38)
#define COPY strlcpy
#define APPEND wcslcat
#else
#define COPY strncpy
#define APPEND wcsncat
#endif
void bounded(void) {
  char open[16], hidden[16];
  wchar_t wide[8] = L"";
  COPY(open, "name", pub);
  COPY(hidden, password, pub);
  APPEND(wide, (wchar_t[]){secret, 0}, pub);
  puts(open);
  puts(hidden);  // { dg-error "'password'.*'puts'.*ifc-explicit" }
  pub = wide[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

#if __GLIBC_PREREQ(2, 39)
#include <stdbit.h>
void bits(void) {
  secret = stdc_leading_zeros((unsigned)secret) + (stdc_bit_ceil_ui)(secret) + stdc_first_trailing_one_ul(secret);
}
#endif

#if __GLIBC_PREREQ(2, 43)
void wipe(void) {
  char *copy = strdup(password);
  secret = sinpi(secret) + rootn(secret, 3);
  memset_explicit(copy, 0, 16);
  free_sized(copy, 16);
}
#endif
