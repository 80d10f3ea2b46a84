// SPDX-License-Identifier: GPL-3.0-or-later
// The lines of source files, each file read once.
#ifndef IFC_REPORT_SOURCE_H
#define IFC_REPORT_SOURCE_H

#include "base/names.h"

#include <stdbool.h>

// A file that cannot be read has no lines.
typedef struct ifc_source {
  char *text;        // with a null character at the end of each line
  ifc_indices lines; // where each starts; the first after any byte-order mark
  bool ends_in_newline;
} ifc_source;

// All zeroes is an empty cache.
typedef struct ifc_sources {
  ifc_names paths;
  IFC_ARRAY(ifc_source) files; // path N is at N - 1
} ifc_sources;

// Valid until another file is read.
const ifc_source *ifc_source_file(ifc_sources *sources, const char *path);
// A line, counted from 1, without its line ending. Null if it cannot be read. Only regular files are read.
const char *ifc_source_line(ifc_sources *sources, const char *path, uint32_t line);
// The length in bytes of the word, or else of the character, that starts a text.
size_t ifc_source_token_length(const char *text);
void ifc_sources_free(ifc_sources *sources);

#endif
