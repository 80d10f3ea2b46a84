// SPDX-License-Identifier: GPL-3.0-or-later
// Walks the members of a static archive. libelf cannot read thin archives, and takes one that is cut short
// for a shorter one.
#ifndef IFC_CHECK_AR_FILE_H
#define IFC_CHECK_AR_FILE_H

#include "base/memory.h"

#include <stdbool.h>

typedef struct ifc_archive {
  const char *next, *end;
  const char *long_names;
  size_t long_names_size;
  bool thin;
  bool damaged; // set when the walk ends early
} ifc_archive;

typedef struct ifc_archive_member {
  const char *name;
  const char *bytes; // null in a thin archive, where the name is a path from the archive's folder
  size_t size;
} ifc_archive_member;

// False if the bytes are no archive.
bool ifc_archive_open(ifc_archive *archive, const char *bytes, size_t size);
// False at the end. The archive's own tables are passed over. The name lives in the arena.
bool ifc_archive_next(ifc_archive *archive, ifc_arena *arena, ifc_archive_member *member);

#endif
