// SPDX-License-Identifier: GPL-3.0-or-later
// What the plugin writes besides diagnostics: the unit's record, and SARIF.
#ifndef IFC_GCC_OUTPUTS_H
#define IFC_GCC_OUTPUTS_H

#include "core-api.h"

namespace ifc {

// Both put the program into the object file, for ifc-check: the first after the machine code, and the second
// without it, as top-level assembly, which -flto carries through to the link.
void write_record(const ifc_program &program);
void write_record_early(ifc_program &program, ifc_machine_state state);

// These do nothing without the option `sarif`.
void log_report(const ifc_program &program, const ifc_report &report);
// Says why the log must not pass for that of a clean check.
void note_incomplete(const char *cause);
// Only the first call writes.
void save_log();

} // namespace ifc

#endif
