// SPDX-License-Identifier: GPL-3.0-or-later
#define _GNU_SOURCE
#include "elf-sections.h"

#include <string.h>
#include <zstd.h>

// Older headers lack ELFCOMPRESS_ZSTD.
enum { COMPRESSED_WITH_ZSTD = 2, LARGEST_SECTION = 1 << 30, LONGEST_BUILD_ID = 64 };

static const char gnu_compressed_records[] = ".zdebug_ifc";

bool ifc_elf_identify(const char *bytes, size_t size, bool *linked) {
  if (size < sizeof(Elf32_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0)
    return false;
  *linked = bytes[offsetof(Elf32_Ehdr, e_type) + (bytes[EI_DATA] == ELFDATA2MSB)] != ET_REL;
  return true;
}

const char *ifc_elf_damage(ifc_elf *file) {
  const char *cause = elf_errmsg(0);
  return ifc_arena_format(&file->storage, "the ELF file is damaged or cut short: %s",
                          cause ? cause : "its sections cannot be read");
}

static const char *name_of(ifc_elf *file, Elf_Scn *section, GElf_Shdr *header) {
  size_t strings = 0;
  return elf_getshdrstrndx(file->elf, &strings) == 0 && gelf_getshdr(section, header)
             ? elf_strptr(file->elf, strings, header->sh_name)
             : NULL;
}

static void read_notes(ifc_elf *file, Elf_Data *data) {
  GElf_Nhdr note;
  size_t name = 0;
  size_t content = 0;
  const unsigned char *bytes = data->d_buf;
  for (size_t at = 0; (at = gelf_getnote(data, at, &note, &name, &content));) {
    if (note.n_namesz != sizeof ELF_NOTE_GNU || memcmp(bytes + name, ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) != 0)
      continue;
    file->linker_folds |= note.n_type == NT_GNU_GOLD_VERSION;
    if (note.n_type != NT_GNU_BUILD_ID || note.n_descsz > LONGEST_BUILD_ID || *file->build_id)
      continue;
    for (size_t i = 0; i < note.n_descsz; i++)
      file->build_id = ifc_arena_format(&file->storage, "%s%02x", file->build_id, bytes[content + i]);
  }
}

// A file's name, and in the last four bytes its checksum.
static void read_debug_link(ifc_elf *file, const Elf_Data *data) {
  const unsigned char *bytes = data->d_buf;
  size_t width = sizeof file->debug_checksum;
  if (data->d_size <= width || !memchr(bytes, 0, data->d_size - width))
    return;
  file->debug_link = data->d_buf;
  bool big_endian = file->header.e_ident[EI_DATA] == ELFDATA2MSB;
  for (size_t i = 0; i < width; i++)
    file->debug_checksum = file->debug_checksum << 8 | bytes[data->d_size - (big_endian ? width - i : i + 1)];
}

static void read_identity(ifc_elf *file, Elf_Scn *section, const GElf_Shdr *header, const char *name) {
  bool is_link = !strcmp(name, ".gnu_debuglink");
  bool wanted = is_link || header->sh_type == SHT_NOTE || !strcmp(name, ".comment");
  Elf_Data *data = wanted ? elf_getdata(section, NULL) : NULL;
  if (!data || !data->d_buf)
    return;
  if (header->sh_type == SHT_NOTE)
    read_notes(file, data);
  else if (is_link)
    read_debug_link(file, data);
  else
    file->linker_folds |= memmem(data->d_buf, data->d_size, "LLD ", strlen("LLD ")) ||
                          memmem(data->d_buf, data->d_size, "mold ", strlen("mold "));
}

const char *ifc_elf_open(ifc_elf *file, const ifc_image *image) {
  (void)elf_version(EV_CURRENT);
  (void)elf_errno(); // forgets the last file's error
  *file = (ifc_elf){.elf = elf_memory(image->bytes, image->size), .build_id = "", .debug_link = ""};
  size_t count = 0;
  if (!file->elf || !gelf_getehdr(file->elf, &file->header) || elf_getshdrnum(file->elf, &count) != 0 ||
      (file->header.e_shoff && !count))
    return ifc_elf_damage(file);
  for (Elf_Scn *section = NULL; (section = elf_nextscn(file->elf, section));) {
    GElf_Shdr header;
    const char *name = name_of(file, section, &header);
    if (!name)
      return ifc_elf_damage(file);
    if (!strcmp(name, IFC_RECORD_SECTION) || !strcmp(name, IFC_FORMER_RECORD_SECTION) ||
        !strcmp(name, gnu_compressed_records))
      IFC_PUSH(file->records, section);
    else if (header.sh_type == SHT_SYMTAB)
      file->symbols = section;
    else if (header.sh_type == SHT_SYMTAB_SHNDX)
      file->large_indices = section;
    else if (header.sh_type == SHT_DYNSYM || !strcmp(name, ".dynsym"))
      file->dynamic_symbols = section;
    else if (header.sh_type == SHT_DYNAMIC)
      file->dynamic = section;
    else
      read_identity(file, section, &header, name);
    file->has_code |= header.sh_type == SHT_PROGBITS && header.sh_flags & SHF_ALLOC;
    file->has_lto |= !strncmp(name, ".gnu.lto_", strlen(".gnu.lto_"));
  }
  file->has_code |= !count;
  return NULL;
}

static void add_records(ifc_module *module, const char *place, const uint8_t *bytes, size_t size) {
  ifc_record_cursor cursor = {bytes, bytes ? bytes + size : NULL};
  if (ifc_record_more(&cursor))
    ifc_module_add_section(module, place, cursor.next, (size_t)(cursor.end - cursor.next));
}

static const char *not_decompressed(ifc_elf *file, const char *cause) {
  return ifc_arena_format(&file->storage, "cannot decompress its records: %s", cause);
}

// libelf does this itself only from version 0.189.
static const char *read_zstd(ifc_elf *file, Elf_Scn *section, size_t size, const char *place,
                             ifc_module *module) {
  const Elf_Data *data = elf_getdata(section, NULL);
  size_t start = gelf_fsize(file->elf, ELF_T_CHDR, 1, EV_CURRENT);
  if (!data || data->d_size < start)
    return ifc_elf_damage(file);
  uint8_t *bytes = ifc_resize(NULL, size + 1, 1);
  size_t given = ZSTD_decompress(bytes, size, (const char *)data->d_buf + start, data->d_size - start);
  if (given == size)
    add_records(module, place, bytes, size);
  ifc_release(bytes);
  return given == size
             ? NULL
             : not_decompressed(file, ZSTD_isError(given) ? ZSTD_getErrorName(given) : "they are cut short");
}

static const char *read_section(ifc_elf *file, Elf_Scn *section, const char *place, ifc_module *module) {
  GElf_Shdr header;
  GElf_Chdr compression = {0};
  const char *name = name_of(file, section, &header);
  if (!name || (header.sh_flags & SHF_COMPRESSED && !gelf_getchdr(section, &compression)))
    return ifc_elf_damage(file);
  if (compression.ch_size > LARGEST_SECTION)
    return not_decompressed(file, "they would take more than 1 GiB");
  if (compression.ch_type == COMPRESSED_WITH_ZSTD)
    return read_zstd(file, section, compression.ch_size, place, module);
  if (header.sh_flags & SHF_COMPRESSED
          ? elf_compress(section, 0, 0) < 0
          : !strcmp(name, gnu_compressed_records) && elf_compress_gnu(section, 0, 0) < 0)
    return not_decompressed(file, elf_errmsg(-1));
  const Elf_Data *data = elf_getdata(section, NULL);
  if (!data)
    return ifc_elf_damage(file);
  add_records(module, place, data->d_buf, data->d_size);
  return NULL;
}

const char *ifc_elf_read_records(ifc_elf *file, const char *place, ifc_module *module) {
  const char *failure = NULL;
  for (uint32_t i = 0; i < file->records.count && !failure; i++)
    failure = read_section(file, file->records.items[i], place, module);
  return failure;
}

void ifc_elf_close(ifc_elf *file) {
  (void)elf_end(file->elf);
  IFC_FREE(file->records);
  ifc_arena_free(&file->storage);
}
