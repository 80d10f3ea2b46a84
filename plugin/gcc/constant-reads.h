// SPDX-License-Identifier: GPL-3.0-or-later
// Reads of protected constants in the initialisers of static variables.
//
// Such an initialiser must be folded while it is parsed. So each read is replaced with the constant's value
// here, and is kept with the variable, to be lowered as a store.
#ifndef IFC_GCC_CONSTANT_READS_H
#define IFC_GCC_CONSTANT_READS_H

#include "core-api.h"

namespace ifc {

void watch_static_initialisers();
// After a variable's declaration. Returns whether its initialiser read a protected constant.
bool finish_static_initialiser(tree variable);

// A list of the reads behind a variable's initial value. The purpose of each is the part of the variable that
// it went to, and its value is the expression that was read.
tree constant_reads_of(tree variable);
void forget_constant_reads(tree decl);

} // namespace ifc

#endif
