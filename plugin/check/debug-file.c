// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "debug-file.h"

#include "report/path.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

bool ifc_is_debug_file_of(const ifc_linked_file *program, const ifc_linked_file *debug) {
  if (!debug->elf.records.count)
    return false;
  if (*program->elf.build_id || *debug->elf.build_id)
    return !strcmp(program->elf.build_id, debug->elf.build_id);
  return *program->elf.debug_link &&
         crc32_z(0, (const Bytef *)debug->image.bytes, debug->image.size) == program->elf.debug_checksum;
}

static bool try_path(const ifc_linked_file *program, const char *path, ifc_linked_file *found) {
  *found = (ifc_linked_file){.image = {.place = path, .path = path}};
  if (!ifc_image_load(&found->image) && !ifc_elf_open(&found->elf, &found->image) &&
      ifc_is_debug_file_of(program, found))
    return true;
  ifc_linked_file_close(found);
  return false;
}

bool ifc_find_debug_file(const ifc_linked_file *program, const char *folder, ifc_arena *arena,
                         ifc_linked_file *found) {
  const char *id = program->elf.build_id;
  if (*id &&
      try_path(program, ifc_arena_format(arena, "%s/.build-id/%.2s/%s.debug", folder, id, id + 2), found))
    return true;
  const char *name = ifc_path_name(program->elf.debug_link);
  char *real = *name && program->image.path ? realpath(program->image.path, NULL) : NULL;
  if (!real)
    return false;
  const char *own = ifc_arena_format(arena, "%.*s", (int)(ifc_path_name(real) - real), real);
  free(real);
  return try_path(program, ifc_arena_format(arena, "%s%s", own, name), found) ||
         try_path(program, ifc_arena_format(arena, "%s.debug/%s", own, name), found) ||
         try_path(program, ifc_arena_format(arena, "%s%s%s", folder, own, name), found);
}

void ifc_linked_file_close(ifc_linked_file *file) {
  ifc_elf_close(&file->elf);
  ifc_image_free(&file->image);
}
