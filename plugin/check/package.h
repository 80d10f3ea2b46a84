// SPDX-License-Identifier: GPL-3.0-or-later
// Unpacks the ELF files of a Debian package into memory, with libarchive. Nothing is written to disk.
#ifndef IFC_CHECK_PACKAGE_H
#define IFC_CHECK_PACKAGE_H

#include "image.h"

typedef struct ifc_package {
  IFC_ARRAY(ifc_image) linked; // programs, libraries and debug files, which the caller frees
  const char *unlinked;        // the place of a static library or an object, if it has any
} ifc_package;

bool ifc_is_package(const ifc_image *file);
// Returns null, or the cause of the failure. Texts live in the arena.
const char *ifc_package_unpack(const ifc_image *file, ifc_arena *arena, ifc_package *package);

#endif
