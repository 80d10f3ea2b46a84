// SPDX-License-Identifier: GPL-3.0-or-later
// Decides which modules make a program.
#ifndef IFC_CHECK_GROUPS_H
#define IFC_CHECK_GROUPS_H

#include "module.h"

// A program is a module and, after it, the libraries among the inputs that it needs, directly or not.
// Every module is in at least one.
typedef IFC_ARRAY(ifc_modules) ifc_groups;
ifc_groups ifc_group_modules(const ifc_modules *modules);
void ifc_groups_free(ifc_groups *groups);

#endif
