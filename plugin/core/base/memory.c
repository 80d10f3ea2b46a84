// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 32 * 1024, ALIGNMENT = 8, SMALL_ARRAY = 1024, COULD_NOT_CHECK = 2 };

struct ifc_chunk {
  struct ifc_chunk *older;
  uint64_t data[];
};

static _Noreturn void out_of_memory(void) {
  (void)fputs("ifc: error: out of memory; nothing was checked\n", stderr);
  exit(COULD_NOT_CHECK);
}

void *ifc_allocate(size_t count, size_t size) {
  void *block = calloc(count ? count : 1, size ? size : 1);
  if (!block)
    out_of_memory();
  return block;
}

void *ifc_resize(void *block, size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes))
    out_of_memory();
  block = realloc(block, bytes ? bytes : 1);
  if (!block)
    out_of_memory();
  return block;
}

void ifc_release(void *block) {
  free(block);
}

void *ifc_array_grow(void *items, uint32_t *capacity, size_t needed, size_t size) {
  uint64_t grown = (uint64_t)*capacity + (*capacity < SMALL_ARRAY ? *capacity * 3 + 4 : *capacity / 2);
  if (grown < needed)
    grown = needed;
  if (grown > UINT32_MAX)
    out_of_memory();
  *capacity = (uint32_t)grown;
  return ifc_resize(items, (size_t)grown, size);
}

void *ifc_arena_allocate(ifc_arena *arena, size_t size) {
  size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
  if (size > arena->left || !arena->next) {
    size_t room = size > CHUNK_SIZE ? size : CHUNK_SIZE;
    struct ifc_chunk *chunk = ifc_allocate(1, sizeof *chunk + room);
    chunk->older = arena->chunks;
    *arena = (ifc_arena){chunk, (char *)chunk->data, room};
  }
  void *block = arena->next;
  arena->next += size;
  arena->left -= size;
  return block;
}

enum { USUAL_TEXT = 512 }; // A text that is no longer is formatted once.

// Most texts only join strings, which is far quicker without vsnprintf. Gives the length, or -1 for any
// other.
static int join(char usual[USUAL_TEXT], const char *format, va_list strings) {
  size_t length = 0;
  while (*format) {
    if (format[0] == '%' && format[1] != 's')
      return -1;
    const char *part = *format == '%' ? va_arg(strings, const char *) : format;
    if (!part)
      return -1;
    size_t size = *format == '%' ? strlen(part) : strcspn(format, "%");
    if (size >= USUAL_TEXT - length)
      return -1;
    memcpy(usual + length, part, size); // NOLINT(bugprone-not-null-terminated-result): it has a length
    length += size;
    format += *format == '%' ? 2 : size;
  }
  return (int)length;
}

char *ifc_arena_format(ifc_arena *arena, const char *format, ...) {
  va_list joined;
  va_list measured;
  va_list printed;
  va_start(joined, format);
  va_copy(measured, joined);
  va_copy(printed, joined);
  char usual[USUAL_TEXT];
  int length = join(usual, format, joined);
  length = length < 0 ? vsnprintf(usual, sizeof usual, format, measured) : length;
  size_t size = length < 0 ? 1 : (size_t)length + 1;
  char *text = ifc_arena_allocate(arena, size);
  if (size > sizeof usual)
    (void)vsnprintf(text, size, format, printed);
  else
    memcpy(text, usual, size - 1);
  va_end(printed);
  va_end(measured);
  va_end(joined);
  return text;
}

void ifc_arena_free(ifc_arena *arena) {
  while (arena->chunks) {
    struct ifc_chunk *older = arena->chunks->older;
    free(arena->chunks);
    arena->chunks = older;
  }
  *arena = (ifc_arena){0};
}
