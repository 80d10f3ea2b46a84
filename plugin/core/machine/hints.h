// SPDX-License-Identifier: GPL-3.0-or-later
// Where secrets enter a routine: its parameters, its loads and the results of its calls. Where the optimiser
// has lost the link to the source, the answer is widened and less certain, but never dropped.
#ifndef IFC_MACHINE_HINTS_H
#define IFC_MACHINE_HINTS_H

#include "machine/loci.h"

// What a taint's seed stands for.
typedef struct ifc_entrance {
  uint32_t origin;
  uint32_t function;
  const ifc_instruction *instruction;
  bool is_exact;
} ifc_entrance;

// Those of one unit.
typedef struct ifc_seeding {
  ifc_inquiry inquiry;
  IFC_ARRAY(ifc_entrance) entrances;
  // What calls give to the parameters that the compiler has made up, by the routine's name and the register,
  // or 0 for the stack. The value is a row of `handed`, from 1.
  ifc_map arguments;
  IFC_ARRAY(ifc_taint) handed;
  ifc_map called; // the names of the routines that the unit calls directly
} ifc_seeding;

typedef struct ifc_hints {
  ifc_hint *items; // by instruction; the caller releases them
  bool has_secret;
  bool has_release; // of its own, or inlined
} ifc_hints;

ifc_hints ifc_find_hints(ifc_seeding *seeding, ifc_code code);

// Whether the source may have declassified what the code of a locus is given.
static inline bool ifc_follows_release(const ifc_hints *hints, uint32_t traits) {
  return hints->has_release && traits & IFC_LOCUS_AFTER_RELEASE;
}

#endif
