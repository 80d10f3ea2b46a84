// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the instructions of a unit whose time depends on a secret, and that the source does not account for.
#ifndef IFC_MACHINE_HAZARDS_H
#define IFC_MACHINE_HAZARDS_H

#include "machine/hints.h"

typedef struct ifc_hazard {
  const ifc_machine *machine;
  const ifc_routine *routine;
  const ifc_instruction *instruction;
  uint32_t locus; // its own, or else the last before it, as a debugger would show
  ifc_entrance entrance;
  bool is_sure;
} ifc_hazard;

typedef IFC_ARRAY(ifc_hazard) ifc_hazards;

// Returns whether a routine was too large for its stack slots to be told apart.
bool ifc_find_hazards(const ifc_program *program, const ifc_secrecy *secrecy, const ifc_machine *machine,
                      ifc_hazards *hazards);

#endif
