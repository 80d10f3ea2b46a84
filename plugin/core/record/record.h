// SPDX-License-Identifier: GPL-3.0-or-later
// Unit records: a unit's flow IR and machine IR as bytes that travel in its object file. format.h has the
// encoding.
#ifndef IFC_RECORD_RECORD_H
#define IFC_RECORD_RECORD_H

#include "ir/ir.h"

// The section is not loaded, and needs no alignment. The linker may concatenate and pad it. Its name makes
// `strip` and `objcopy` treat it as debug information, and `dwz`, which refuses unknown ".debug" sections,
// pass it.
#define IFC_RECORD_SECTION ".line.ifc"
#define IFC_FORMER_RECORD_SECTION ".debug_ifc"

typedef IFC_ARRAY(uint8_t) ifc_bytes;

// Where a unit came from. Both are given as the debug information would have them, after -ffile-prefix-map.
typedef struct ifc_origin {
  const char *source;    // the main source file
  const char *directory; // the compiler's working directory, which relative file names start from
} ifc_origin;

// Appends the record of one unit. The bytes depend on nothing but the arguments, and not on any `handle`.
void ifc_record_write(const ifc_program *program, ifc_origin origin, ifc_bytes *bytes);

// What is left of a section.
typedef struct ifc_record_cursor {
  const uint8_t *next, *end;
} ifc_record_cursor;

// Skips padding, and tells whether anything follows it.
bool ifc_record_more(ifc_record_cursor *cursor);

// Reads and validates the next record. On success it returns null and has initialised `program`, in whose
// names the origin's texts live. Otherwise it returns the cause, a constant, and there is nothing to free.
const char *ifc_record_read(ifc_record_cursor *cursor, ifc_program *program, ifc_origin *origin);

#endif
