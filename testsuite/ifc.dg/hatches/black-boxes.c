// SPDX-License-Identifier: GPL-3.0-or-later
// IFC_CALL trusts a callee to compute, and passes its arguments' labels on.
#include "../common.h"

void result(void) {
  pub = IFC_CALL(lib_mix(1, secret)); // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void result_kept(void) {
  both = IFC_CALL(lib_mix(secret, other));
  pub = IFC_CALL(lib_mix(pub, 1));
}

long lib_mix_wide(long a);
long wide_pub;
void reported_once(void) {
  wide_pub = IFC_CALL(lib_mix_wide(secret)); // { dg-error "'secret'.*'wide_pub'.*ifc-explicit" }
  pub = IFC_CALL(lib_mix_wide(wide_pub));
}
void result_is_a_handle(void) {
  long hidden = IFC_CALL(lib_mix_wide(secret)), plain = IFC_CALL(lib_mix_wide(1));
  pub = *(int *)hidden; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  *(int *)plain = secret;
  pub = *(int *)plain; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}

void writes(void) {
  char copy[16];
  IFC_CALL(lib_copy(copy, password));
  puts(copy); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
void writes_public(void) {
  char copy[16];
  IFC_CALL(lib_copy(copy, "ann"));
  puts(copy);
}

void model_still_decides(void) {
  IFC_CALL(printf("%d\n", secret)); // { dg-error "'secret'.*'printf'.*ifc-explicit" }
  IFC_CALL(printf("%d\n", pub));
}
