// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps GCC from replacing a labelled constant with its value before the check.
//
// GCC folds a variable only while it is TREE_READONLY, so that flag is cleared until the unit has been
// lowered. The variable's type stays `const`.
#ifndef IFC_GCC_CONSTANTS_H
#define IFC_GCC_CONSTANTS_H

#include "core-api.h"

namespace ifc {

// After each declaration of a variable: protects it if it may have a label.
void finish_variable(tree variable);
// When a variable that was declared before gets a label.
void check_label_is_in_time(tree variable, location_t labelled_at);
// Makes the protected variables read-only again.
void restore_constants();

bool is_protected(tree variable);
// Whether GCC may have replaced uses of this variable with its value.
bool is_foldable(tree variable);
// Under `whole-program`: the foldable variables, also those that GCC has dropped since.
const vec<tree> &foldable_variables();

} // namespace ifc

#endif
