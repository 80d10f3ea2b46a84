// SPDX-License-Identifier: GPL-3.0-or-later
// A model that calls a struct's member takes no function of another type that the C library holds.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/pam.policy" }
#include "../common.h"

#include <security/pam_appl.h>
#include <signal.h>

static int answers(int count, const struct pam_message **questions, struct pam_response **replies, void *data) {
  *replies = calloc(1, sizeof **replies);
  (*replies)->resp = strdup("word");
  puts((*replies)->resp); // { dg-error "'resp'.*'puts'.*ifc-explicit" }
  return PAM_SUCCESS;
}

void logs_in(void) {
  struct sigaction ignored = {0}, before;
  struct pam_conv talk = {answers};
  pam_handle_t *session;
  sigaction(SIGINT, &ignored, &before);
  pam_start("login", "ann", &talk, &session);
}
