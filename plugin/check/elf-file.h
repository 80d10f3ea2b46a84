// SPDX-License-Identifier: GPL-3.0-or-later
// Reads an ELF file into a module: its records, its symbols and what it exports.
#ifndef IFC_CHECK_ELF_FILE_H
#define IFC_CHECK_ELF_FILE_H

#include "elf-sections.h"

// The records and the symbols come from `debug`, which is the file's debug file or the file itself. Returns
// null, or the cause of the failure, which lives until both are closed. Having no record is none.
const char *ifc_elf_read(ifc_module *module, const char *place, ifc_elf *loaded, ifc_elf *debug);

#endif
