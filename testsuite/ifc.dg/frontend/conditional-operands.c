// SPDX-License-Identifier: GPL-3.0-or-later
// A macro gets the value of `?:` as a whole, with the label of the condition.
#include "../common.h"

void choices(const char *first, const char *second) {
  log_text(IFC_DECLASSIFY(secret ? first : second));
  pub = IFC_DECLASSIFY(secret ? pub : other ? 2 : 7);
  IFC_ASSERT_LABEL(secret ? pub : 7, "A");
  other = IFC_DECLASSIFY_TO(secret ? pub : 7, "B");
  other = IFC_RELABEL(secret ? pub : 7, "B"); // { dg-error "'secret'.*ifc-implicit" }
  pub = secret ? IFC_DECLASSIFY(other) : 7;   // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
