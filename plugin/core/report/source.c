// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "report/source.h"

#include "report/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { LARGEST_FILE = 256 << 20 };

static ifc_source load(const char *path) {
  static const char byte_order_mark[] = "\xef\xbb\xbf";
  ifc_source source = {0};
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > LARGEST_FILE)
    return source;
  FILE *file = fopen(path, "rb");
  if (!file)
    return source;
  source.text = ifc_allocate((size_t)status.st_size + 1, 1);
  uint32_t size = (uint32_t)fread(source.text, 1, (size_t)status.st_size, file);
  (void)fclose(file);
  source.ends_in_newline = size && (source.text[size - 1] == '\n' || source.text[size - 1] == '\r');
  uint32_t at =
      strncmp(source.text, byte_order_mark, sizeof byte_order_mark - 1) ? 0 : sizeof byte_order_mark - 1;
  while (at < size) {
    IFC_PUSH(source.lines, at);
    while (at < size && source.text[at] != '\n' && source.text[at] != '\r')
      at++;
    uint32_t ending = source.text[at] == '\r' && source.text[at + 1] == '\n' ? 2 : 1;
    source.text[at] = 0;
    at += ending;
  }
  return source;
}

const ifc_source *ifc_source_file(ifc_sources *sources, const char *path) {
  ifc_name name = ifc_name_of(&sources->paths, path);
  if (name > sources->files.count)
    IFC_PUSH(sources->files, load(path));
  return &sources->files.items[name - 1];
}

const char *ifc_source_line(ifc_sources *sources, const char *path, uint32_t line) {
  if (!line || !*path)
    return NULL;
  const ifc_source *source = ifc_source_file(sources, path);
  return line <= source->lines.count ? source->text + source->lines.items[line - 1] : NULL;
}

size_t ifc_source_token_length(const char *text) {
  size_t length = 0;
  while (isalnum((unsigned char)text[length]) || text[length] == '_')
    length++;
  uint32_t code = 0;
  length = length ? length : ifc_text_decode(text, &code);
  return length ? length : 1;
}

void ifc_sources_free(ifc_sources *sources) {
  for (uint32_t i = 0; i < sources->files.count; i++) {
    ifc_release(sources->files.items[i].text);
    IFC_FREE(sources->files.items[i].lines);
  }
  IFC_FREE(sources->files);
  ifc_names_free(&sources->paths);
}
