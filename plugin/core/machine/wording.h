// SPDX-License-Identifier: GPL-3.0-or-later
// Tells a hazard in the terms of the source: its line, the instruction, the way of the secret, and the
// remedy.
#ifndef IFC_MACHINE_WORDING_H
#define IFC_MACHINE_WORDING_H

#include "flow/explain/words.h"
#include "machine/hazards.h"

ifc_position ifc_position_of_locus(const ifc_program *program, const ifc_machine *machine, uint32_t locus);
// Where the finding stands, without a text.
ifc_remark ifc_place_of_hazard(const ifc_program *program, const ifc_hazard *hazard);
// The narrator needs neither a graph nor leaks.
ifc_finding ifc_word_hazard(const ifc_narrator *narrator, const ifc_secrecy *secrecy,
                            const ifc_hazard *hazard);

#endif
