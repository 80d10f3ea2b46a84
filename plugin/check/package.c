// SPDX-License-Identifier: GPL-3.0-or-later
#include "package.h"

#include "ar-file.h"
#include "elf-sections.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

static const int64_t most_unpacked = (int64_t)2 << 30;
enum { TAR_BLOCK = 512 };

bool ifc_is_package(const ifc_image *file) {
  static const char start[] = "!<arch>\ndebian-binary";
  return file->size > strlen(start) && !memcmp(file->bytes, start, strlen(start));
}

static const char *damage(ifc_arena *arena, const char *cause) {
  return ifc_arena_format(arena, "the package is damaged or cut short: %s",
                          cause ? cause : "a file ends early");
}

static bool read_exactly(struct archive *tar, char *bytes, size_t size) {
  for (la_ssize_t given = 0; size; bytes += given, size -= (size_t)given)
    if ((given = archive_read_data(tar, bytes, size)) <= 0)
      return false;
  return true;
}

// Only a file that starts as a linked one is kept.
static bool read_entry(struct archive *tar, ifc_image image, ifc_package *package) {
  char start[sizeof(Elf32_Ehdr)];
  bool linked = false;
  if (image.size < sizeof start)
    return true;
  if (!read_exactly(tar, start, sizeof start))
    return false;
  bool is_elf = ifc_elf_identify(start, sizeof start, &linked);
  ifc_archive archive;
  // What dwz takes out of several debug files is an object without code.
  if (((is_elf && !linked) || ifc_archive_open(&archive, start, sizeof start)) &&
      !strstr(image.place, "/.dwz/"))
    package->unlinked = image.place;
  if (!linked)
    return true;
  image.bytes = memcpy(ifc_resize(NULL, image.size, 1), start, sizeof start);
  IFC_PUSH(package->linked, image);
  return read_exactly(tar, image.bytes + sizeof start, image.size - sizeof start);
}

// The sizes count before the bytes are read, so that a small file which unpacks to a vast one is refused at
// once.
static const char *read_tar(struct archive *tar, const char *place, ifc_arena *arena, ifc_package *package) {
  int64_t left = most_unpacked;
  struct archive_entry *entry = NULL;
  for (int status = 0; (status = archive_read_next_header(tar, &entry)) != ARCHIVE_EOF;) {
    // A warning is about a name that the locale cannot spell.
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
      return damage(arena, archive_error_string(tar));
    int64_t size = archive_entry_size(entry);
    if (size < 0 || size > left - TAR_BLOCK || archive_filter_bytes(tar, 0) > most_unpacked)
      return "the package holds more than 2 GiB; unpack it with 'dpkg-deb -x', and name its programs";
    left -= size + TAR_BLOCK;
    const char *name = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "?";
    if (archive_entry_filetype(entry) != AE_IFREG)
      continue;
    ifc_image image = {ifc_arena_format(arena, "%s(%s)", place, name + (strncmp(name, "./", 2) ? 0 : 2)),
                       .size = (size_t)size};
    if (!read_entry(tar, image, package))
      return damage(arena, archive_error_string(tar));
  }
  return NULL;
}

static const char *read_data(const ifc_archive_member *data, const char *place, ifc_arena *arena,
                             ifc_package *package) {
  struct archive *tar = archive_read_new();
  if (!tar)
    return "there is not enough memory to unpack it";
  (void)archive_read_support_format_tar(tar);
  (void)archive_read_support_filter_gzip(tar);
  (void)archive_read_support_filter_bzip2(tar);
  (void)archive_read_support_filter_lzma(tar);
  (void)archive_read_support_filter_xz(tar);
  (void)archive_read_support_filter_zstd(tar);
  const char *failure = archive_read_open_memory(tar, data->bytes, data->size) == ARCHIVE_OK
                            ? read_tar(tar, place, arena, package)
                            : damage(arena, archive_error_string(tar));
  (void)archive_read_free(tar);
  return failure;
}

const char *ifc_package_unpack(const ifc_image *file, ifc_arena *arena, ifc_package *package) {
  *package = (ifc_package){0};
  ifc_archive archive = {0};
  (void)ifc_archive_open(&archive, file->bytes, file->size);
  for (ifc_archive_member member; ifc_archive_next(&archive, arena, &member);)
    if (!strncmp(member.name, "data.tar", strlen("data.tar")))
      return read_data(&member, file->place, arena, package);
  return damage(arena, "it has no whole 'data.tar'");
}
