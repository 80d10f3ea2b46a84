// SPDX-License-Identifier: GPL-3.0-or-later
// Opens an ELF file with libelf, and finds the sections that matter here.
#ifndef IFC_CHECK_ELF_SECTIONS_H
#define IFC_CHECK_ELF_SECTIONS_H

#include "image.h"
#include "module.h"

#include <gelf.h>

typedef struct ifc_elf {
  Elf *elf;
  GElf_Ehdr header;
  IFC_ARRAY(Elf_Scn *) records;
  Elf_Scn *symbols, *large_indices, *dynamic_symbols, *dynamic;
  const char *build_id;   // in hexadecimal; "" if it has none
  const char *debug_link; // the name of its debug file, likewise
  uint32_t debug_checksum;
  bool has_code;     // a debug file has none
  bool has_lto;      // the compiler's own intermediate code
  bool linker_folds; // it was made by a linker that can give equal functions one address
  ifc_arena storage;
} ifc_elf;

// Whether the bytes start as an ELF file does, and if so whether it has been linked.
bool ifc_elf_identify(const char *bytes, size_t size, bool *linked);

// Each returns null, or the cause of the failure, which lives until the file is closed. Close it either way.
const char *ifc_elf_open(ifc_elf *file, const ifc_image *image);
// Adds the sections that hold any record to the module.
const char *ifc_elf_read_records(ifc_elf *file, const char *place, ifc_module *module);
// The cause of libelf's last failure.
const char *ifc_elf_damage(ifc_elf *file);
void ifc_elf_close(ifc_elf *file);

#endif
