// SPDX-License-Identifier: GPL-3.0-or-later
// Each name under which other units can reach something must have all of its labels.
// { dg-options "-fplugin-arg-ifc-policy=constants.policy" }
#include <ifc.h>

#define ALIAS(name) __attribute__((alias(#name)))
typedef int secret_int IFC_LABEL("A");

int pin IFC_LABEL("A");
extern int same_pin IFC_LABEL("A") ALIAS(pin);
extern secret_int typed_pin ALIAS(pin);
static int private_pin ALIAS(pin);

int code IFC_LABEL("A");
extern int bare_code ALIAS(code); // { dg-error "'bare_code' is another name of 'code'.*'A'.*ifc-annotation" }

int open; // { dg-error "'open' is another name of 'closed'.*ifc-annotation" }
extern int closed IFC_LABEL("A") ALIAS(open);

static int hidden;
extern int only_name IFC_LABEL("A") ALIAS(hidden);

int by_policy;
extern int unnamed ALIAS(by_policy); // { dg-error "'unnamed' is another name of 'by_policy'.*policy.*ifc-annotation" }

IFC_LABEL("A") int get(void) { return private_pin; }
int bare_get(void) ALIAS(get); // { dg-error "'bare_get' is another name of 'get'.*ifc-annotation" }

void fill(int *out IFC_LABEL("A")) { *out = pin; }
void same_fill(int *out IFC_LABEL("A")) ALIAS(fill);
void bare_fill(int *out) ALIAS(fill); // { dg-error "'bare_fill' is another name of 'fill'.*ifc-annotation" }
