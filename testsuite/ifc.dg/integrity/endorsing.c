// SPDX-License-Identifier: GPL-3.0-or-later
// Endorsing removes the mark and no label, declassifying a label and not the mark. The audit lists both.
// { dg-options "-fplugin-arg-ifc-integrity -fplugin-arg-ifc-audit -Wno-unused-result" }
#include "../common.h"

#include <wchar.h>

extern char token[16] IFC_LABEL("A") IFC_UNTRUSTED;

void endorsed(void) {
  char *text = getenv("A");
  system(IFC_ENDORSE(text)); // { dg-message "escape hatch: IFC_ENDORSE drops 'untrusted'" }
  system(text); // { dg-error "ifc-integrity" }
  IFC_UNCHECKED(system(text)); // { dg-message "escape hatch: IFC_UNCHECKED drops 'untrusted'" }
}

void apart(void) {
  system(IFC_DECLASSIFY(token)); // { dg-error "'token' reaches the command of 'system' .ifc-integrity" }
  system(IFC_ENDORSE(token)); // { dg-error "'token' .label 'A'. flows to 'system'.*ifc-explicit" }
  system(IFC_ENDORSE(IFC_DECLASSIFY(token)));
}

void both_at_once(void) {
  system(token); // { dg-error "ifc-explicit" }
  // { dg-error "ifc-integrity" "" { target *-*-* } .-1 }
}

// A principal may have this name, and is then a secret like any other.
extern char named[16] IFC_LABEL("untrusted");

void principal(void) {
  system(IFC_DECLASSIFY(named));
  puts(IFC_ENDORSE(named)); // { dg-error "label 'untrusted'.*ifc-explicit" }
}

void numbers(void) {
  char *text = getenv("A"), *rest, command[64], word[64];
  wchar_t wide[64];
  int scanned;
  int first = atoi(text); // { dg-message "escape hatch: parsing of a number by 'atoi' drops 'untrusted'" }
  long second = strtol(text, &rest, 10);
  sscanf(text, "%d %63s %63ls", &scanned, word, wide); // { dg-message "parsing of a number by 'sscanf'" }
  snprintf(command, sizeof command, "kill %d %ld %d %f", first, second, scanned, atof(text));
  system(command);
  system(rest); // { dg-error "ifc-integrity" }
  system(word); // { dg-error "ifc-integrity" }
  wprintf(wide); // { dg-error "ifc-integrity" }
}
