// SPDX-License-Identifier: GPL-3.0-or-later
// Byte-order marks, UTF-16 and UTF-32, line ends, and the invisible characters that come with pasted text.
#include "policy/encoding.h"

#include "policy/spelling.h"

#include <iconv.h>
#include <string.h>

enum { DOS_END_OF_FILE = 0x1A };

// A file is known by its byte-order mark, or by the zeroes in its first character. '?' is any byte but 0.
static const struct encoding {
  const char *name, *start;
  size_t length;
} encodings[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4}, {"UTF-32BE", "\0\0\xFE\xFF", 4}, {"UTF-16LE", "\xFF\xFE", 2},
    {"UTF-16BE", "\xFE\xFF", 2},     {"UTF-32LE", "?\0\0\0", 4},      {"UTF-32BE", "\0\0\0?", 4},
    {"UTF-16LE", "?\0", 2},          {"UTF-16BE", "\0?", 2},
};

static bool starts_as(const struct encoding *encoding, const char *bytes, size_t size) {
  if (size < encoding->length)
    return false;
  for (size_t i = 0; i < encoding->length; i++)
    if (encoding->start[i] == '?' ? !bytes[i] : bytes[i] != encoding->start[i])
      return false;
  return true;
}

static const char *wide_encoding(const char *bytes, size_t size) {
  for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++)
    if (starts_as(&encodings[i], bytes, size))
      return encodings[i].name;
  return NULL;
}

// `text` has room for `*length` bytes, and `*length` becomes the number written.
static bool convert(const char *encoding, const char *bytes, size_t size, char *text, size_t *length) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  char *input = (char *)bytes;
  size_t room = *length;
  bool converted = iconv(converter, &input, &size, &text, &room) != (size_t)-1;
  iconv_close(converter);
  *length -= room;
  return converted;
}

static bool is_invisible(uint32_t code) {
  return code == 0xFEFF || code == 0x2060 || code == 0xAD || (code >= 0x200B && code <= 0x200F);
}

static bool is_blank(uint32_t code) {
  return code == '\t' || code == '\f' || code == '\v' || code == 0xA0 || code == 0x202F || code == 0x3000 ||
         (code >= 0x2000 && code <= 0x200A);
}

static bool ends_line(uint32_t code) {
  return code == '\n' || code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

// Works in place, up to the first NUL, and gives the number of the last line.
static uint32_t normalize(char *text, bool keeps_tabs) {
  uint32_t line = 1;
  char *out = text;
  while (*text) {
    uint32_t code = 0;
    size_t length = ifc_decode_character(text, &code);
    if (!length) {
      *out++ = *text++;
      continue;
    }
    if (code == '\r' && text[1] == '\n')
      length++;
    if (ends_line(code)) {
      *out++ = '\n';
      line++;
    } else if (is_blank(code)) {
      *out++ = code == '\t' && keeps_tabs ? '\t' : ' ';
    } else if (!is_invisible(code) && !(code == DOS_END_OF_FILE && !text[1])) {
      out = (char *)memmove(out, text, length) + length;
    }
    text += length;
  }
  *out = '\0';
  return line;
}

char *ifc_decode_text(ifc_problems *problems, const char *path, const char *bytes, size_t size,
                      bool keeps_tabs) {
  const char *encoding = wide_encoding(bytes, size);
  size_t length = encoding ? 2 * size : size;
  char *text = ifc_allocate(length + 1, 1);
  if (!encoding && size)
    memcpy(text, bytes, size);
  if (encoding && !convert(encoding, bytes, size, text, &length)) {
    IFC_COMPLAIN(problems, ((ifc_text_place){.file = path}),
                 "the file starts like %s but cannot be read as that; save it as UTF-8", encoding);
  } else {
    bool has_nul = strlen(text) < length;
    uint32_t line = normalize(text, keeps_tabs);
    if (!has_nul)
      return text;
    ifc_problems_add(problems, (ifc_text_place){.file = path, .line = line},
                     "the file holds a NUL byte, so it is not text or mixes encodings; save it as UTF-8");
  }
  ifc_release(text);
  return NULL;
}
