// SPDX-License-Identifier: GPL-3.0-or-later
// popt.policy: a table may name a secret variable.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/popt.policy" }
#include "../common.h"

#include <popt.h>

void parses(int count, const char **arguments) {
  int pin = secret, quiet = 0;
  char *phrase IFC_LABEL("A") = NULL, *user = NULL;
  struct poptOption options[] = {{"pin", 0, POPT_ARG_INT, &pin},
                                 {"quiet", 0, POPT_ARG_NONE, &quiet},
                                 {"phrase", 0, POPT_ARG_STRING, &phrase},
                                 {"user", 0, POPT_ARG_STRING, &user},
                                 POPT_TABLEEND};
  poptContext context = poptGetContext("tool", count, arguments, options, 0); // { dg-bogus "ifc-" "a model writes through all that it reaches" { xfail *-*-* } }
  pub = poptGetNextOpt(context) + quiet; // { dg-bogus "ifc-" "a model writes through all that it reaches" { xfail *-*-* } }
  puts(user); // { dg-bogus "ifc-" "a model writes through all that it reaches" { xfail *-*-* } }
  puts(phrase); // { dg-error "ifc-explicit" }
}

void splits(void) {
  int count;
  const char **words;
  poptParseArgvString(password, &count, &words);
  puts(words[0]); // { dg-error "ifc-explicit" }
}
