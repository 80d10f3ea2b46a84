// SPDX-License-Identifier: GPL-3.0-or-later
// The models of the printf and scanf families and of the loggers.
#include "models.h"

#include <err.h>
#include <error.h>
#include <syslog.h>
#include <wchar.h>

void prints(void) {
  printf("%d\n", secret); // { dg-error "ifc-explicit" }
  printf("%s\n", password); // { dg-error "ifc-explicit" }
  printf("%.*s\n", secret, name); // { dg-error "ifc-explicit" }
  printf("%2$s %1$p\n", (void *)name, password); // { dg-error "ifc-explicit" }
  printf(password, 0); // { dg-error "ifc-explicit" }
  printf(name, password); // { dg-error "ifc-explicit" }
  dprintf(2, "%c", *password); // { dg-error "ifc-explicit" }
  fprintf(stderr, "%s", password); // { dg-error "ifc-explicit" }
  wprintf(L"%s", password); // { dg-error "ifc-explicit" }
  printf("%p %s %d\n", (void *)password, name, number);
  wprintf(L"%s", name);
}

void logs(void) {
  syslog(LOG_INFO, "%s", password); // { dg-error "ifc-explicit" }
  syslog(secret, "hello"); // { dg-error "ifc-explicit" }
  warnx("%s", password); // { dg-error "ifc-explicit" }
  error(0, secret, "failed"); // { dg-error "ifc-explicit" }
  error_at_line(0, 0, password, 1, "failed"); // { dg-error "ifc-explicit" }
  syslog(LOG_INFO, "%s", name);
  if (number)
    errx(1, "%s", password); // { dg-error "ifc-explicit" }
  if (secret)
    warnx("%s", name); // { dg-error "ifc-call" }
}

void logs_errno(void) {
  kept = strtol(password, NULL, 10);
  if (number == 1)
    warn("failed"); // { dg-error "ifc-implicit" }
  else if (number == 2)
    syslog(LOG_ERR, "%m"); // { dg-error "ifc-implicit" }
  else
    warnx("failed");
  errno = 0;
}

void log_name_is_kept(void) {
  char *identity = calloc(1, 16);
  openlog(identity, 0, LOG_USER); // { dg-error "ifc-explicit" }
  identity[0] = secret;
}

void formats(void) {
  char a[32], b[32], c[32], *allocated, *plain;
  sprintf(a, "<%s>", password);
  pub = a[0]; // { dg-error "ifc-explicit" }
  pub = snprintf(NULL, 0, "%d", secret); // { dg-error "ifc-implicit" }
  pub = snprintf(b, secret, "%d", number);
  pub = b[0]; // { dg-error "ifc-explicit" }
  pub = snprintf(c, sizeof c, "%s %p", name, (void *)password) + c[0];
  asprintf(&allocated, "%s", password);
  asprintf(&plain, "%s", name);
  puts(allocated); // { dg-error "ifc-explicit" }
  puts(plain);
  free(allocated);
}

void counts_what_was_printed(void) {
  char text[32];
  int count;
  snprintf(text, sizeof text, "%s%n", password, &count);
  pub = count; // { dg-error "ifc-implicit" }
}

void formats_one_field(void) {
  struct account account = {.id = 1};
  snprintf(account.user, sizeof account.user, "%s", name);
  sprintf(account.phrase, "%.8s", password);
  printf("%s %d\n", account.user, account.id);
  printf("%s %d\n", account.phrase, account.id); // { dg-error "ifc-explicit" }
}

static char *formatted(const char *format, ...) {
  char *text;
  va_list list;
  va_start(list, format);
  vasprintf(&text, format, list);
  va_end(list);
  return text;
}

static void logged(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsyslog(LOG_INFO, format, list);
  va_end(list);
}

static void scanned(const char *text, const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsscanf(text, format, list);
  va_end(list);
}

void passes_lists(void) {
  int hidden, plain;
  puts(formatted("%s", name));
  puts(formatted("%s", password)); // { dg-error "ifc-explicit" }
  logged("%d", number);
  logged("%d", secret); // { dg-error "ifc-explicit" }
  scanned(name, "%d", &plain);
  scanned(password, "%d", &hidden);
  pub = plain;
  pub = hidden; // { dg-error "ifc-explicit" }
  errno = 0;
}

void scans(void) {
  struct account account = {"ann"};
  char *allocated;
  pub = sscanf(password, "%15s", account.phrase); // { dg-error "ifc-implicit" }
  pub = account.id + account.user[0];
  sscanf(password, "%ms", &allocated);
  pub = *allocated; // { dg-error "ifc-explicit" }
  sscanf(password, "%d", &number); // { dg-error "ifc-explicit" }
  sscanf(password, "%ld", &kept);
  pub = scanf("%15s %d", password, &number);
  errno = 0;
}

void scans_one_field(void) {
  struct {
    int pin, tries;
  } card = {0, 3};
  sscanf(password, "%d", &card.pin);
  pub = card.tries;
  pub = card.pin; // { dg-error "ifc-explicit" }
  errno = 0;
}

void scanned_index(void) {
  int cells[8] = {0};
  long at;
  sscanf(name, "%ld", &at);
  cells[at] = secret;
  pub = at;
  pub = cells[0]; // { dg-error "ifc-explicit" }
}
