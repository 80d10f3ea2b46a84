// SPDX-License-Identifier: GPL-3.0-or-later
// Makes text that comes from files safe to show: names, paths and source lines may hold any bytes.
#ifndef IFC_REPORT_TEXT_H
#define IFC_REPORT_TEXT_H

#include "base/memory.h"

// The length of the UTF-8 character that starts a text, and its code. 0 if the bytes are not valid UTF-8.
size_t ifc_text_decode(const char *text, uint32_t *code);

// The length of the character that starts a text, or 0 if it is invalid, a control or a bidirectional mark.
size_t ifc_text_printable_length(const char *text);

// Valid UTF-8 on one line: the bytes of what is not printable become `\xNN`.
const char *ifc_text_printable(ifc_arena *arena, const char *text);

// Replaces each of `characters` with the text at the same place in `replacements`.
const char *ifc_text_replace(ifc_arena *arena, const char *text, const char *characters,
                             const char *const *replacements);

static inline const char *ifc_text_or_empty(const char *text) {
  return text ? text : "";
}

// The ending of a regular noun that is counted.
static inline const char *ifc_text_plural(uint32_t count) {
  return count == 1 ? "" : "s";
}

#endif
