// SPDX-License-Identifier: GPL-3.0-or-later
// The labels of a variable or function that has several names.
#ifndef IFC_GCC_ALIASES_H
#define IFC_GCC_ALIASES_H

#include "core-api.h"

namespace ifc {

// What an alias stands for, or null. An ifunc is not an alias of its resolver.
tree aliased(tree decl);

// In this unit, a label on one name holds for all of them. Another unit knows only the name that it uses, so
// this reports each exported name that lacks a label of the others.
void check_aliases();

} // namespace ifc

#endif
