// SPDX-License-Identifier: GPL-3.0-or-later
// A place in the source, for the flow IR and the machine IR.
#ifndef IFC_IR_POSITION_H
#define IFC_IR_POSITION_H

#include "base/names.h"

typedef struct ifc_position {
  ifc_name file;
  uint32_t line, column;
  uint32_t handle; // the compiler's own location, for its carets; 0 outside the compiler
} ifc_position;

#endif
