// SPDX-License-Identifier: GPL-3.0-or-later
// GitHub's upload action warns about a hash other than its own. That is a polynomial in 37, modulo 2^64, of
// the 100 UTF-16 units from the line's start, without spaces and tabs. A line ends in '\n', and the file in
// 0xffff and then zeroes. After the colon comes the count of the lines so far with that hash.
#include "report/line-hash.h"

#include "report/text.h"

#include <inttypes.h>

enum { BASE = 37, WINDOW = 100, END_OF_FILE = 0xffff, NOT_UTF_8 = 0xfffd, BYTE_ORDER_MARK = 0xfeff };

struct ifc_hashed_line {
  uint64_t hash;
  uint32_t occurrence;
};

static void add_units(ifc_indices *units, const char *text) {
  while (*text) {
    uint32_t code = 0;
    size_t length = ifc_text_decode(text, &code);
    text += length ? length : 1;
    code = length ? code : NOT_UTF_8;
    if (code > 0xffff) {
      IFC_PUSH(*units, 0xd800 + ((code - 0x10000) >> 10));
      code = 0xdc00 + (code & 0x3ff);
    }
    if (code != ' ' && code != '\t')
      IFC_PUSH(*units, code);
  }
}

static const struct ifc_hashed_line *hash_file(ifc_arena *arena, const ifc_source *source) {
  uint32_t count = source->lines.count;
  uint32_t *starts = ifc_allocate(count + 1, sizeof *starts);
  ifc_indices units = {0};
  if (source->lines.items[0])
    IFC_PUSH(units, BYTE_ORDER_MARK);
  for (uint32_t i = 0; i < count; i++) {
    add_units(&units, source->text + source->lines.items[i]);
    if (i + 1 < count || source->ends_in_newline)
      IFC_PUSH(units, '\n');
    starts[i + 1] = units.count;
  }
  IFC_PUSH(units, END_OF_FILE);
  struct ifc_hashed_line *lines = ifc_arena_allocate(arena, count * sizeof *lines);
  ifc_map occurrences = {0};
  for (uint32_t i = 0; i < count; i++) {
    for (uint32_t at = starts[i]; at < starts[i] + WINDOW; at++)
      lines[i].hash = lines[i].hash * BASE + (at < units.count ? units.items[at] : 0);
    lines[i].occurrence = ++*ifc_map_at(&occurrences, lines[i].hash);
  }
  ifc_map_free(&occurrences);
  ifc_release(starts);
  IFC_FREE(units);
  return lines;
}

const char *ifc_line_hash(ifc_line_hashes *hashes, ifc_sources *sources, const char *path, uint32_t line) {
  if (!ifc_source_line(sources, path, line))
    return NULL;
  ifc_name name = ifc_name_of(&hashes->paths, path);
  if (name > hashes->files.count)
    IFC_PUSH(hashes->files, hash_file(&hashes->storage, ifc_source_file(sources, path)));
  const struct ifc_hashed_line *hashed = &hashes->files.items[name - 1][line - 1];
  return ifc_arena_format(&hashes->storage, "%" PRIx64 ":%" PRIu32, hashed->hash, hashed->occurrence);
}

void ifc_line_hashes_free(ifc_line_hashes *hashes) {
  ifc_names_free(&hashes->paths);
  IFC_FREE(hashes->files);
  ifc_arena_free(&hashes->storage);
}
