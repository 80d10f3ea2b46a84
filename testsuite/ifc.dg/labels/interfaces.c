// SPDX-License-Identifier: GPL-3.0-or-later
// What other units can reach is public unless it has a label.
#include "../common.h"

void store_pin(int IFC_LABEL("A"));
void other_unit(void) {
  log_int(secret); // { dg-error "'secret'.*'log_int'.*ifc-explicit" }
}
void labelled_parameter(void) {
  store_pin(secret);
  store_pin(pub);
}

int get_secret(void) {
  return secret; // { dg-error "'secret'.*'get_secret'.*ifc-explicit" }
}
IFC_LABEL("A") int get_labelled(void) {
  return secret;
}

IFC_LABEL("A") int read_pin(void);
void labelled_result(void) {
  pub = read_pin(); // { dg-error "'read_pin'.*'pub'.*ifc-explicit" }
}
void labelled_result_kept(void) {
  secret = read_pin();
}

void label_on_prototype_only(int pin IFC_LABEL("A"), int tries);
void label_on_prototype_only(int pin, int tries) {
  pub = pin; // { dg-error "'pin'.*'pub'.*ifc-explicit" }
  pub = tries;
}

__attribute__((weak)) void weak_hook(int value) { (void)value; }
void strong_hook(int value) { (void)value; }
void replaceable_body(void) {
  weak_hook(secret); // { dg-error "'secret'.*'weak_hook'.*ifc-explicit" }
  strong_hook(secret);
}
