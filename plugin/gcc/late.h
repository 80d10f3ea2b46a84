// SPDX-License-Identifier: GPL-3.0-or-later
// What has to wait for the unit's machine code: the check for [ifc-timing-compiled], and the record.
#ifndef IFC_GCC_LATE_H
#define IFC_GCC_LATE_H

#include "unit.h"

namespace ifc {

// Whether this compilation's machine code will be complete, or why not.
ifc_machine_state expected_machine_code();
// Takes over the unit, and the report on its source.
void await_machine_code(Unit *judged, const ifc_report &of_source);
bool awaits_machine_code();

// These do nothing unless the code is awaited.
void note_merged_functions();
void take_optimised_code(function *code);
void take_machine_code(function *code);
void finish_machine_code();

} // namespace ifc

#endif
