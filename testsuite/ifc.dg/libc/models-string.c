// SPDX-License-Identifier: GPL-3.0-or-later
// The models of <string.h>, <ctype.h> and their wide twins.
#include "models.h"

#include <ctype.h>
#include <libgen.h>
#include <wchar.h>
#include <wctype.h>

extern wchar_t wide_password[16] IFC_LABEL("A");
extern wchar_t wide_name[16];

void copies(void) {
  memcpy(name, password, number); // { dg-error "ifc-explicit" }
  memmove(name, password, 8); // { dg-error "ifc-explicit" }
  bcopy(password, name, number); // { dg-error "ifc-explicit" }
  memccpy(name, password, ':', 8); // { dg-error "ifc-explicit" }
  strcpy(name, password); // { dg-error "ifc-explicit" }
  strncpy(name, password, 8); // { dg-error "ifc-explicit" }
  strcat(name, password); // { dg-error "ifc-explicit" }
  strncat(name, password, 4); // { dg-error "ifc-explicit" }
  strxfrm(name, password, 8); // { dg-error "ifc-explicit" }
  wcscpy(wide_name, wide_password); // { dg-error "ifc-explicit" }
  wmemcpy(wide_name, wide_password, 4); // { dg-error "ifc-explicit" }
  memcpy(password, name, number);
  bcopy(name, password, number);
  strcpy(password, name);
  strncat(password, name, 4);
  wcscpy(wide_password, wide_name);
}

void secret_sizes(void) {
  memset(name, 0, secret); // { dg-error "ifc-explicit" }
  memset(name, secret, 8); // { dg-error "ifc-explicit" }
  explicit_bzero(name, secret); // { dg-error "ifc-explicit" }
  memcpy(name, "public", secret); // { dg-error "ifc-explicit" }
  strncpy(name, "public", secret); // { dg-error "ifc-explicit" }
  explicit_bzero(password, strlen(password));
}

void end_pointers(void) {
  char a[32], b[32], c[32];
  pub = stpcpy(a, password) - a; // { dg-error "ifc-implicit" }
  pub = (char *)mempcpy(b, name, secret) - b; // { dg-error "ifc-explicit" }
  pub = (char *)mempcpy(c, password, 8) - c;
  pub = strcpy(a, password) != NULL;
}

void neighbours(void) {
  struct account account, copy;
  strcpy(account.user, name);
  strncpy(account.phrase, password, sizeof account.phrase);
  account.id = 1;
  memmove(&copy, &account, sizeof copy);
  char user[64];
  strncpy(user, copy.user, sizeof user - 1);
  pub = user[0] + strlen(copy.user) + strncmp(copy.user, name, 64) + copy.id;
  pub = memcmp(copy.user, name, sizeof copy.user);
  pub = memcmp(&copy, name, 16 + (number & 1)); // { dg-error "ifc-implicit" }
  pub = copy.phrase[0]; // { dg-error "ifc-explicit" }
}

void measures(void) {
  pub = strlen(password); // { dg-error "ifc-implicit" }
  pub = strnlen(name, secret); // { dg-error "ifc-implicit" }
  pub = strcmp(name, password); // { dg-error "ifc-implicit" }
  pub = strncasecmp(password, name, 4); // { dg-error "ifc-implicit" }
  pub = strspn(name, password); // { dg-error "ifc-implicit" }
  pub = strcoll(password, name); // { dg-error "ifc-implicit" }
  pub = wcslen(wide_password); // { dg-error "ifc-implicit" }
  pub = strlen(name) + strcmp(name, "root") + wcslen(wide_name);
}

void searches(void) {
  pub = strchr(password, ':') != NULL; // { dg-error "ifc-implicit" }
  pub = strrchr(name, secret) != NULL; // { dg-error "ifc-implicit" }
  pub = strstr(name, password) != NULL; // { dg-error "ifc-implicit" }
  pub = memchr(name, ':', secret) != NULL; // { dg-error "ifc-implicit" }
  pub = memmem(name, 16, password, 2) != NULL; // { dg-error "ifc-implicit" }
  pub = strpbrk(name, ":;") != NULL;
  *strchr(name, ':') = secret; // { dg-error "ifc-explicit" }
  *strchr(password, ':') = secret;
}

void duplicates(void) {
  char *copy = strdup(password), *cut = strndup(name, secret), *plain = strdup(name);
  pub = !copy + !cut + *plain;
  pub = *copy; // { dg-error "ifc-explicit" }
  pub = cut[1]; // { dg-error "ifc-explicit" }
}

void appends_after_a_secret(void) {
  char *text = calloc(1, 8);
  text[0] = secret;
  strcat(text, "x");
  pub = text[1]; // { dg-error "ifc-implicit" }
}

void splits(void) {
  char hidden[16], plain[16], marked[16], *saved, *other, *third;
  strcpy(hidden, password);
  strcpy(plain, name);
  strcpy(marked, name);
  strtok_r(hidden, ":", &saved);
  strtok_r(plain, ":", &other);
  strtok_r(marked, password, &third);
  pub = strtok_r(NULL, ":", &saved) != NULL; // { dg-error "ifc-implicit" }
  pub = *strtok_r(NULL, ":", &other);
  pub = marked[0]; // { dg-error "ifc-implicit" }

  char *cursor = hidden, *plain_cursor = plain;
  pub = *strsep(&cursor, ":"); // { dg-error "ifc-explicit" }
  pub = cursor != NULL; // { dg-error "ifc-implicit" }
  pub = *strsep(&plain_cursor, ":");
  pub = *dirname(hidden); // { dg-error "ifc-explicit" }
  pub = *basename(plain);
}

void splits_with_hidden_state(void) {
  char hidden[16];
  strcpy(hidden, password);
  strtok(hidden, ":");
  pub = strtok(NULL, ":") != NULL; // { dg-error "ifc-implicit" }
  pub = *strtok(name, ":");
}

void messages(void) {
  char text[64];
  puts(strerror(secret)); // { dg-error "ifc-explicit" }
  puts(strerror_r(secret, text, sizeof text)); // { dg-error "ifc-explicit" }
  puts(strerror(number)); // { dg-bogus "ifc-explicit" "the buffer is one cell" { xfail *-*-* } }
  puts(strerror(EINVAL));
  errno = number;
  puts(strerror(errno));
}

void characters(void) {
  pub = isalpha(secret); // { dg-error "ifc-explicit" }
  pub = (isalpha)(secret); // { dg-error "ifc-explicit" }
  pub = tolower(secret); // { dg-error "ifc-explicit" }
  pub = iswspace(secret); // { dg-error "ifc-explicit" }
  pub = towupper(secret); // { dg-error "ifc-explicit" }
  pub = isalpha(number) + tolower(number) + iswspace(number);
}

void under_a_secret_branch(void) {
  char local[16];
  if (secret) {
    strcpy(local, name);
    kept = strlen(local) + toupper(*local) + isdigit(*local) + strcasecmp(local, name);
    memset(name, 0, number); // { dg-error "ifc-implicit" }
  }
  pub = local[0]; // { dg-error "ifc-implicit" }
}
