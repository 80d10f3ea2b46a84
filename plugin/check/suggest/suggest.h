// SPDX-License-Identifier: GPL-3.0-or-later
// `--suggest`: proposes a policy for programs that have none.
#ifndef IFC_CHECK_SUGGEST_SUGGEST_H
#define IFC_CHECK_SUGGEST_SUGGEST_H

#include "ir/ir.h"

#include <stdio.h>

// Prints one policy for all the programs, of which there is at least one. They get its labels.
void ifc_suggest(ifc_program *programs, uint32_t count, FILE *stream);

#endif
