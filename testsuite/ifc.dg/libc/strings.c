// SPDX-License-Identifier: GPL-3.0-or-later
// Labels follow strings as they are copied, formatted, searched and parsed.
#include "../common.h"

#include <ctype.h>

void formatted_request(void) {
  char request[64] = "PASS ";
  strncat(request, password, 20);
  char line[96];
  snprintf(line, sizeof line, "> %s", request);
  log_text(line); // { dg-error "'password'.*'log_text'.*ifc-explicit" }
}
void format_does_not_spread(void) {
  char user[8] = "ann", line[64];
  snprintf(line, sizeof line, "%s:%s", user, password);
  puts(user);
}

void interior_pointer(void) {
  char *copy = strdup(password), *colon = strchr(copy, ':');
  pub = colon ? colon - copy : -1; // { dg-error "'password'.*'pub'.*ifc-implicit" }
}
void interior_pointer_public(const char *user) {
  char *copy = strdup(user), *colon = strchr(copy, ':');
  pub = colon ? colon - copy : -1;
}

void scan(const char *port) {
  int pin = 0, number = 0;
  sscanf(password, "%d", &pin);
  sscanf(port, "%d", &number);
  pub = pin; // { dg-error "'password'.*'pub'.*ifc-explicit" }
  pub = number;
}

void classify(void) {
  pub = !!isdigit((unsigned char)password[0]); // { dg-error "'password'.*'pub'.*ifc-explicit" }
}
void classify_under_branch(void) {
  for (const char *c = password; *c; c++)
    if (isdigit((unsigned char)*c) || toupper((unsigned char)*c) == 'X')
      both++;
  pub = toupper('a');
}

void string_work_under_branch(void) {
  char copy[16] = "";
  if (secret && strlen(password) > 2)
    memcpy(copy, password, sizeof copy);
  both = copy[0];
  explicit_bzero(copy, sizeof copy);
  puts("done");
}
