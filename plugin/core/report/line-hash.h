// SPDX-License-Identifier: GPL-3.0-or-later
// The `primaryLocationLineHash` by which GitHub's code scanning knows a line from one commit to the next.
#ifndef IFC_REPORT_LINE_HASH_H
#define IFC_REPORT_LINE_HASH_H

#include "report/source.h"

// All zeroes is an empty cache.
typedef struct ifc_line_hashes {
  ifc_names paths;
  IFC_ARRAY(const struct ifc_hashed_line *) files; // path N is at N - 1
  ifc_arena storage;
} ifc_line_hashes;

// Such as "271789c17abda88f:1", living as long as the cache. Null if the line cannot be read.
const char *ifc_line_hash(ifc_line_hashes *hashes, ifc_sources *sources, const char *path, uint32_t line);
void ifc_line_hashes_free(ifc_line_hashes *hashes);

#endif
