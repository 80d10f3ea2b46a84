// SPDX-License-Identifier: GPL-3.0-or-later
#include "inputs.h"

#include "ar-file.h"
#include "debug-file.h"
#include "elf-file.h"
#include "package.h"
#include "report/path.h"

#include <string.h>

// Linked files wait until all are open, since a debug file may be named before or after its program.
typedef struct waiting_file {
  ifc_linked_file file;
  bool is_taken; // as the debug file of another
} waiting_file;

typedef struct reading {
  const ifc_arguments *arguments;
  ifc_console *console;
  ifc_modules modules;
  ifc_module *unlinked;
  IFC_ARRAY(waiting_file) linked;
  IFC_ARRAY(ifc_image) files; // a named file, then those that its thin archives lead to
  ifc_names seen;             // among those
  ifc_arena storage;
} reading;

static void fail(reading *input, const char *place, const char *cause) {
  if (cause)
    ifc_say(input->console, IFC_FAILURE, (ifc_place){.file = place}, "%s", cause);
}

static void explain_missing_records(reading *input, const char *place) {
  ifc_say(
      input->console, IFC_NOTE, (ifc_place){.file = place},
      "compile with '-fplugin=ifc -fplugin-arg-ifc-whole-program'; if it was stripped, also name its debug "
      "file or its -dbgsym package, or their folder with '--debug-root'");
}

static void refuse_without_records(reading *input, const char *place) {
  fail(input, place, "it has no records, so nothing in it can be checked");
  explain_missing_records(input, place);
}

static ifc_module *new_module(reading *input) {
  ifc_module *module = ifc_allocate(1, sizeof *module);
  IFC_PUSH(input->modules, module);
  return module;
}

static ifc_module *unlinked_module(reading *input) {
  input->unlinked = input->unlinked ? input->unlinked : new_module(input);
  return input->unlinked;
}

// Each of these returns whether the file has records, or a failure that has been told.
static bool read_object(reading *input, const ifc_image *image) {
  ifc_module *module = unlinked_module(input);
  uint32_t known = module->sections.count;
  ifc_elf file;
  const char *failure = ifc_elf_open(&file, image);
  failure = failure ? failure : ifc_elf_read(module, image->place, &file, &file);
  fail(input, image->place, failure);
  ifc_elf_close(&file);
  return failure || module->sections.count > known;
}

static bool read_member(reading *input, const char *place, const char *bytes, size_t size) {
  bool linked = false;
  if (!ifc_elf_identify(bytes, size, &linked) || linked) {
    // It may be code all the same, such as another compiler's bitcode.
    ifc_module_add_facts(unlinked_module(input), place, IFC_FACT_FOREIGN);
    return false;
  }
  ifc_image aligned = {place, NULL, memcpy(ifc_allocate(size, 1), bytes, size), size};
  bool answered = read_object(input, &aligned);
  ifc_image_free(&aligned);
  return answered;
}

static bool read_archive(reading *input, ifc_archive *archive, const ifc_image *file) {
  const char *folder =
      ifc_arena_format(&input->storage, "%.*s", (int)(ifc_path_name(file->path) - file->path), file->path);
  bool answered = false;
  for (ifc_archive_member member; ifc_archive_next(archive, &input->storage, &member);) {
    const char *place = ifc_arena_format(&input->storage, "%s(%s)", file->place, member.name);
    if (!strcmp(ifc_path_name(member.name), "__.LIBDEP")) // the libraries that it needs
      continue;
    if (member.bytes) {
      answered |= read_member(input, place, member.bytes, member.size);
      continue;
    }
    const char *path =
        ifc_arena_format(&input->storage, "%s%s", *member.name == '/' ? "" : folder, member.name);
    IFC_PUSH(input->files, (ifc_image){.place = place, .path = path});
  }
  if (archive->damaged)
    fail(input, file->place, "the archive is damaged or cut short");
  return answered || archive->damaged;
}

// Takes the image.
static void keep_linked(reading *input, ifc_image *image) {
  ifc_linked_file file = {.image = *image};
  image->bytes = NULL;
  const char *failure = ifc_elf_open(&file.elf, &file.image);
  fail(input, image->place, failure);
  if (failure)
    ifc_linked_file_close(&file);
  else
    IFC_PUSH(input->linked, (waiting_file){.file = file});
}

static void read_package(reading *input, const ifc_image *file) {
  ifc_package package;
  const char *failure = ifc_package_unpack(file, &input->storage, &package);
  fail(input, file->place, failure);
  IFC_EACH (image, package.linked)
    if (failure)
      ifc_image_free(image);
    else
      keep_linked(input, image);
  if (package.unlinked && !failure)
    ifc_say(input->console, IFC_NOTE, (ifc_place){.file = package.unlinked},
            "the static libraries and objects of a package are not checked");
  IFC_FREE(package.linked);
}

// Thin archives can name one file many times, or themselves.
static bool is_new(reading *input, const char *path) {
  uint32_t known = input->seen.texts.count;
  const char *directory = ifc_path_working_directory(&input->storage);
  return ifc_name_of(&input->seen, ifc_path_resolve(&input->storage, directory, path)) > known || !*path;
}

static bool read_file(reading *input, ifc_image file, bool is_member) {
  const char *failure = ifc_image_load(&file);
  ifc_archive archive;
  bool linked = false;
  bool answered = true;
  if (failure)
    fail(input, file.place, ifc_arena_format(&input->storage, "cannot read it: %s", failure));
  else if (!is_member && ifc_is_package(&file))
    read_package(input, &file);
  else if (ifc_archive_open(&archive, file.bytes, file.size))
    answered = read_archive(input, &archive, &file);
  else if (is_member)
    answered = read_member(input, file.place, file.bytes, file.size);
  else if (!ifc_elf_identify(file.bytes, file.size, &linked))
    fail(input, file.place,
         file.size > 2 && !strncmp(file.bytes, "#!", 2)
             ? "it is a script, not a program; libtool keeps the real one in .libs/"
             : "it is not an ELF file, an archive or a Debian package");
  else if (linked)
    keep_linked(input, &file);
  else
    answered = read_object(input, &file);
  ifc_image_free(&file);
  return answered;
}

static void read_named(reading *input, const char *path) {
  bool answered = false;
  IFC_PUSH(input->files, (ifc_image){.place = path, .path = path});
  for (uint32_t i = 0; i < input->files.count; i++)
    if (is_new(input, input->files.items[i].path))
      answered |= read_file(input, input->files.items[i], i > 0);
  if (!answered)
    refuse_without_records(input, path);
  IFC_FREE(input->files);
  ifc_names_free(&input->seen);
  input->seen = (ifc_names){0};
}

static void read_linked(reading *input, ifc_linked_file *loaded, ifc_linked_file *debug) {
  ifc_module *module = new_module(input);
  module->path = ifc_arena_format(&module->storage, "%s", loaded->image.place);
  const char *failure = ifc_elf_read(module, debug->image.place, &loaded->elf, &debug->elf);
  fail(input, debug->image.place, failure);
  if (!failure && !module->sections.count)
    refuse_without_records(input, loaded->image.place);
}

static ifc_linked_file *take_debug_file(reading *input, const ifc_linked_file *program) {
  IFC_EACH (other, input->linked)
    if (!other->file.elf.has_code && ifc_is_debug_file_of(program, &other->file)) {
      other->is_taken = true;
      return &other->file;
    }
  return NULL;
}

static void read_program(reading *input, ifc_linked_file *program) {
  ifc_linked_file *debug = program->elf.records.count ? program : take_debug_file(input, program);
  ifc_linked_file found;
  const char *root = input->arguments->debug_root ? input->arguments->debug_root : "/usr/lib/debug";
  if (debug) {
    read_linked(input, program, debug);
  } else if (ifc_find_debug_file(program, root, &input->storage, &found)) {
    read_linked(input, program, &found);
    ifc_linked_file_close(&found);
  } else if (program->image.path) {
    refuse_without_records(input, program->image.place);
  } else {
    ifc_say(input->console, ifc_unrecorded_severity(input->arguments->unrecorded),
            (ifc_place){.file = program->image.place}, "it has no records, and is not checked");
  }
}

ifc_modules ifc_inputs_read(const ifc_arguments *arguments, ifc_console *console) {
  reading input = {.arguments = arguments, .console = console};
  IFC_EACH (path, arguments->files)
    read_named(&input, *path);
  IFC_EACH (each, input.linked)
    if (each->file.elf.has_code)
      read_program(&input, &each->file);
  IFC_EACH (each, input.linked) {
    ifc_linked_file *file = &each->file;
    if (!file->elf.has_code && !each->is_taken && (file->elf.records.count || file->image.path))
      read_linked(&input, file, file);
    ifc_linked_file_close(file);
  }
  if (!input.modules.count && !ifc_console_failed(console)) {
    fail(&input, NULL, "no file in the packages has records, so nothing can be checked");
    explain_missing_records(&input, NULL);
  }
  console->quoted = IFC_NOWHERE; // its file's name is about to be freed
  IFC_FREE(input.linked);
  ifc_arena_free(&input.storage);
  return input.modules;
}

void ifc_inputs_free(ifc_modules *modules) {
  for (uint32_t i = 0; i < modules->count; i++) {
    ifc_module_free(modules->items[i]);
    ifc_release(modules->items[i]);
  }
  IFC_FREE(*modules);
}
