// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the debug file that holds a stripped program's records, where GDB would look for it.
#ifndef IFC_CHECK_DEBUG_FILE_H
#define IFC_CHECK_DEBUG_FILE_H

#include "elf-sections.h"

// A linked file that is open.
typedef struct ifc_linked_file {
  ifc_image image;
  ifc_elf elf;
} ifc_linked_file;

// Whether the second has records, and comes from the same link as the first: by the build ID, or else by the
// debug link's checksum.
bool ifc_is_debug_file_of(const ifc_linked_file *program, const ifc_linked_file *debug);

// Looks under `folder` by the build ID, then by the debug link: beside the program, in ".debug" there, and
// under `folder`. The path of what it finds lives in the arena.
bool ifc_find_debug_file(const ifc_linked_file *program, const char *folder, ifc_arena *arena,
                         ifc_linked_file *found);

void ifc_linked_file_close(ifc_linked_file *file);

#endif
