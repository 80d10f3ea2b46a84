// SPDX-License-Identifier: GPL-3.0-or-later
// The copies that a call of a library function makes, according to its model.
#ifndef IFC_CHECK_SUGGEST_MODELLED_H
#define IFC_CHECK_SUGGEST_MODELLED_H

#include "copies.h"

// `states` has a holder for each thing that the library keeps between the calls in one body, as strtok does.
void ifc_add_modelled_copies(ifc_copies *copies, const ifc_model *model, const ifc_call *call,
                             uint32_t result, ifc_map *states);

#endif
