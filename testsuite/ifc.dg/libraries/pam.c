// SPDX-License-Identifier: GPL-3.0-or-later
// pam.policy: tokens and answers are passwords, and other items are public.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/pam.policy" }
#include "../common.h"

#include <security/pam_appl.h>
#include <security/pam_ext.h>
#include <security/pam_modules.h>

void items(pam_handle_t *session, int unknown) {
  const void *host, *token, *either;
  pub = pam_get_item(session, PAM_RHOST, &host) + pam_get_item(session, PAM_OLDAUTHTOK, &token);
  pam_get_item(session, unknown, &either);
  if (token)
    pam_syslog(session, 3, "from %s", (const char *)host);
  pam_syslog(session, 3, "with %s", (const char *)token); // { dg-error "ifc-explicit" }
  puts(either); // { dg-error "ifc-explicit" }
}

void passes_on(pam_handle_t *session) {
  const char *token;
  pam_get_authtok(session, PAM_AUTHTOK, &token, NULL);
  pam_set_item(session, PAM_OLDAUTHTOK, token);
  pam_set_item(session, PAM_RUSER, token); // { dg-error "ifc-explicit" }
  pam_putenv(session, token); // { dg-error "ifc-explicit" }
}

void prompts(pam_handle_t *session) {
  char *user, *phrase;
  pam_prompt(session, PAM_PROMPT_ECHO_ON, &user, "login:");
  pam_prompt(session, PAM_PROMPT_ECHO_OFF, &phrase, "phrase:");
  puts(user);
  puts(phrase); // { dg-error "ifc-explicit" }
}

static int answers(int count, const struct pam_message **questions, struct pam_response **replies, void *phrase) {
  puts(questions[0]->msg);
  *replies = calloc(1, sizeof **replies);
  (*replies)->resp = strdup(phrase);
  return PAM_SUCCESS;
}

extern char typed[16] IFC_LABEL("password");

void logs_in(void) {
  pam_handle_t *session;
  struct pam_conv talk = {answers, typed};
  pam_start("login", "ann", &talk, &session);
  pub = pam_authenticate(session, 0);
}
