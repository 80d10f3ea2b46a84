// SPDX-License-Identifier: GPL-3.0-or-later
// Without the option, the annotations of integrity change no verdict.
// { dg-options "-Wall -Wno-unused-result" }
#include "../common.h"

char *next_packet(void) IFC_UNTRUSTED;
void run_query(const char *text IFC_GUARDED);

void unchecked(void) {
  run_query(next_packet());
  system(getenv("A"));
  run_query(password); // { dg-error "ifc-explicit" }
  puts(IFC_ENDORSE(password)); // { dg-error "'password' .label 'A'. flows to 'puts'" }
}
