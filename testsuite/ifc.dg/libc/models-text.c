// SPDX-License-Identifier: GPL-3.0-or-later
// The models of calendars, encodings, translations and patterns.
#include "models.h"

#include <fnmatch.h>
#include <iconv.h>
#include <libintl.h>
#include <locale.h>
#include <regex.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>

void calendars(void) {
  time_t hidden = secret, now = time(NULL);
  struct tm hidden_parts, parts;
  char a[64], b[64];
  localtime_r(&now, &parts);
  gmtime_r(&hidden, &hidden_parts);
  strftime(a, sizeof a, "%F", &parts);
  strftime(b, sizeof b, "%F", &hidden_parts);
  pub = a[0] + mktime(&parts);
  pub = b[0]; // { dg-error "ifc-explicit" }
  pub = mktime(&hidden_parts); // { dg-error "ifc-explicit" }
  pub = difftime(now, hidden); // { dg-error "ifc-explicit" }
  errno = 0;
}

void shared_calendars(void) {
  time_t hidden = secret, now = time(NULL);
  struct tm *parts = localtime(&now);
  ctime(&hidden);
  pub = parts->tm_year; // { dg-error "ifc-explicit" }
  errno = 0;
}

void encodings(void) {
  wchar_t hidden[16], plain[16], one;
  char narrow[16];
  mbstowcs(hidden, password, 16);
  mbstowcs(plain, name, 16);
  pub = hidden[0]; // { dg-error "ifc-explicit" }
  pub = wcstombs(NULL, hidden, 0); // { dg-error "ifc-implicit" }
  pub = wcstombs(narrow, plain, sizeof narrow) + narrow[0];
  pub = errno; // { dg-error "ifc-implicit" }

  mbstate_t state = {0}, plain_state = {0};
  mbrtowc(&one, password, 1, &state);
  pub = mbsinit(&state); // { dg-error "ifc-implicit" }
  pub = mbrlen(name, 1, &state); // { dg-error "ifc-implicit" }
  pub = mbrlen(name, 1, &plain_state) + mbrlen(name, 1, NULL);
  mblen(password, 1);
  pub = mblen(name, 1); // { dg-error "ifc-implicit" }
  errno = 0;
}

static char converted(char *from) {
  char text[32], *to = text;
  size_t from_left = 16, to_left = sizeof text;
  iconv_t converter = iconv_open("UTF-8", "LATIN1");
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  return text[0];
}

void converts(void) {
  pub = converted(name);
  pub = converted(password); // { dg-error "ifc-explicit" }
  errno = 0;
}

void locales(void) {
  setlocale(LC_ALL, "");
  setlocale(LC_ALL, password); // { dg-error "ifc-explicit" }
  puts(gettext("Password: "));
  puts(gettext(password)); // { dg-error "ifc-explicit" }
  puts(ngettext("try", "tries", secret)); // { dg-error "ifc-implicit" }
}

void patterns(void) {
  regex_t plain, hidden;
  regmatch_t matches[2], plain_matches[2];
  pub = regcomp(&plain, "[0-9]", 0);
  regcomp(&hidden, password, 0);
  pub = regexec(&plain, name, 2, plain_matches, 0) + plain_matches[0].rm_so;
  pub = regexec(&hidden, name, 0, NULL, 0); // { dg-error "ifc-implicit" }
  regexec(&plain, password, 2, matches, 0);
  pub = matches[1].rm_eo; // { dg-error "ifc-implicit" }
  pub = fnmatch("a*", password, 0); // { dg-error "ifc-implicit" }
  regfree(&plain);
}
