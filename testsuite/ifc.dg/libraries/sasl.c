// SPDX-License-Identifier: GPL-3.0-or-later
// sasl.policy: what a client sends is a password, and a verdict is public.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/sasl.policy" }
#include "../common.h"

#include <sasl/sasl.h>
#include <sasl/saslutil.h>

extern char typed[16] IFC_LABEL("password");

void client(sasl_conn_t *connection) {
  const char *answer, *mechanism;
  unsigned size;
  sasl_interact_t *question = NULL;
  char text[64];
  if (sasl_client_start(connection, "PLAIN", &question, &answer, &size, &mechanism) == SASL_INTERACT) {
    puts(question->prompt);
    question->result = typed;
  }
  puts(mechanism);
  sasl_encode64(answer, size, text, sizeof text, NULL);
  puts(text); // { dg-error "ifc-explicit" }
}

void server(sasl_conn_t *connection) {
  pub = sasl_checkpass(connection, "ann", 3, typed, strlen(typed));
  sasl_checkpass(connection, typed, 3, "", 0); // { dg-error "ifc-explicit" }
}
