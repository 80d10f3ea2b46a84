// SPDX-License-Identifier: GPL-3.0-or-later
#include "ar-file.h"

#include <ar.h>
#include <string.h>

bool ifc_archive_open(ifc_archive *archive, const char *bytes, size_t size) {
  if (size < SARMAG)
    return false;
  *archive =
      (ifc_archive){.next = bytes + SARMAG, .end = bytes + size, .thin = !memcmp(bytes, "!<thin>\n", SARMAG)};
  return archive->thin || !memcmp(bytes, ARMAG, SARMAG);
}

static bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

// The number that starts a header's field, which is too narrow for it to overflow.
static uint64_t decimal(const char *field, size_t width) {
  uint64_t number = 0;
  for (size_t i = 0; i < width && is_digit(field[i]); i++)
    number = number * 10 + (uint64_t)(field[i] - '0');
  return number;
}

// Null if it is not in the table of long names.
static const char *member_name(const ifc_archive *archive, const struct ar_hdr *header, ifc_arena *arena) {
  const char *name = header->ar_name;
  const char *end = name + sizeof header->ar_name;
  if (*name == '/') {
    uint64_t offset = decimal(name + 1, sizeof header->ar_name - 1);
    if (offset >= archive->long_names_size)
      return NULL;
    name = archive->long_names + offset;
    end = memchr(name, '\n', archive->long_names_size - offset);
    if (!end)
      return NULL;
  }
  while (end > name && (end[-1] == ' ' || end[-1] == '/'))
    end--;
  return ifc_arena_format(arena, "%.*s", (int)(end - name), name);
}

bool ifc_archive_next(ifc_archive *archive, ifc_arena *arena, ifc_archive_member *member) {
  while (archive->next < archive->end) {
    struct ar_hdr header;
    if ((size_t)(archive->end - archive->next) < sizeof header)
      break;
    memcpy(&header, archive->next, sizeof header);
    const char *bytes = archive->next + sizeof header;
    bool table = header.ar_name[0] == '/' && !is_digit(header.ar_name[1]);
    bool stored = table || !archive->thin;
    uint64_t size = stored ? decimal(header.ar_size, sizeof header.ar_size) : 0;
    const char *name = table ? "" : member_name(archive, &header, arena);
    if (memcmp(header.ar_fmag, ARFMAG, sizeof header.ar_fmag) != 0 || !is_digit(header.ar_size[0]) || !name ||
        size > (size_t)(archive->end - bytes))
      break;
    archive->next = bytes + size;
    archive->next += size % 2 && archive->next < archive->end;
    if (!table) {
      *member = (ifc_archive_member){name, stored ? bytes : NULL, size};
      return true;
    }
    if (header.ar_name[1] == '/') {
      archive->long_names = bytes;
      archive->long_names_size = size;
    }
  }
  archive->damaged = archive->next < archive->end;
  return false;
}
