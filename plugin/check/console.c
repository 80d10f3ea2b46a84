// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "console.h"

#include "report/path.h"
#include "report/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <wchar.h>

// Of a longer source line, only the part around the caret is shown.
enum { TAB_WIDTH = 8, MOST_BYTES_BEFORE = 160, MOST_BYTES_AFTER = 160, LONGEST_MESSAGE = 8192 };

static const struct {
  const char *word, *colour;
} severities[] = {
    [IFC_NOTE] = {"note", "01;36"},
    [IFC_WARNING] = {"warning", "01;35"},
    [IFC_FINDING] = {"error", "01;31"},
    [IFC_FAILURE] = {"error", "01;31"},
};

// "" goes back to plain text.
static void paint(const ifc_console *console, const char *colour) {
  if (console->colour)
    (void)fprintf(console->stream, "\033[%sm\033[K", colour);
}

// Writes the character at `*text` and steps over it. Gives the column after it.
static int put_character(FILE *stream, const char **text, int column) {
  int length = (int)ifc_text_printable_length(*text);
  const char *start = *text;
  *text += length ? length : 1;
  if (*start == '\t')
    return column + fprintf(stream, "%*s", TAB_WIDTH - column % TAB_WIDTH, "");
  if (!length)
    return column + fprintf(stream, "\\x%02x", (unsigned char)*start);
  if (length == 1)
    return column + (putc_unlocked(*start, stream) != EOF);
  (void)fwrite(start, 1, (size_t)length, stream);
  uint32_t code = 0;
  (void)ifc_text_decode(start, &code);
  int width = wcwidth((wchar_t)code);
  return column + (width < 0 ? 1 : width);
}

static void quote(ifc_console *console, const char *line, ifc_place place, const char *colour) {
  FILE *stream = console->stream;
  bool has_caret = place.column && place.column <= strlen(line);
  const char *caret = has_caret ? line + place.column - 1 : line;
  const char *next = caret - line > MOST_BYTES_BEFORE ? caret - MOST_BYTES_BEFORE : line;
  int margin = fprintf(stream, " %4" PRIu32, place.line);
  (void)fputs(" | ", stream);
  int column = next > line ? fprintf(stream, "...") : 0;
  while (next < caret)
    column = put_character(stream, &next, column);
  int caret_column = column;
  while (*next && next - caret < MOST_BYTES_AFTER)
    column = put_character(stream, &next, column);
  (void)fputs(*next ? "...\n" : "\n", stream);
  if (!has_caret)
    return;
  (void)fprintf(stream, "%*s | %*s", margin, "", caret_column, "");
  paint(console, colour);
  (void)fputc('^', stream);
  size_t width = (unsigned char)*caret < 0x80 ? ifc_source_token_length(caret) : 1;
  for (size_t i = 1; i < width && caret + i < next; i++)
    (void)fputc('~', stream);
  paint(console, "");
  (void)fputc('\n', stream);
}

static void show_source(ifc_console *console, ifc_severity severity, ifc_place place) {
  ifc_place last = console->quoted;
  console->quoted = place;
  if (!place.line || !place.file || !console->source_root ||
      (severity == IFC_NOTE && last.file == place.file && last.line == place.line &&
       last.column == place.column))
    return;
  const char *path = ifc_path_resolve(&console->storage, console->source_root, place.file);
  const char *line = ifc_source_line(&console->sources, path, place.line);
  if (line)
    quote(console, line, place, severities[severity].colour);
}

ifc_place ifc_place_of(const ifc_program *program, ifc_position position) {
  return (ifc_place){ifc_name_text(&program->names, position.file), position.line, position.column};
}

__attribute__((format(printf, 2, 0))) static const char *printable(ifc_console *console, const char *format,
                                                                   va_list arguments) {
  char text[LONGEST_MESSAGE];
  (void)vsnprintf(text, sizeof text, format, arguments);
  return ifc_text_printable(&console->storage, text);
}

static const char *place_text(ifc_console *console, ifc_place place) {
  if (!place.file || !*place.file)
    return "ifc-check";
  const char *text = ifc_text_printable(&console->storage, place.file);
  if (place.line)
    text = ifc_arena_format(&console->storage, "%s:%" PRIu32, text, place.line);
  if (place.line && place.column)
    text = ifc_arena_format(&console->storage, "%s:%" PRIu32, text, place.column);
  return text;
}

static void put_painted(const ifc_console *console, const char *colour, const char *text) {
  paint(console, colour);
  (void)fprintf(console->stream, "%s:", text);
  paint(console, "");
}

bool ifc_say(ifc_console *console, ifc_severity severity, ifc_place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = printable(console, format, arguments);
  va_end(arguments);
  const char *where = place_text(console, place);
  if (severity == IFC_FAILURE) {
    uint32_t known = console->failures.texts.count;
    if (ifc_name_of(&console->failures, ifc_arena_format(&console->storage, "%s: %s", where, text)) <= known)
      return false;
  }
  put_painted(console, "01", where);
  (void)fputc(' ', console->stream);
  put_painted(console, severities[severity].colour, severities[severity].word);
  (void)fprintf(console->stream, " %s\n", text);
  show_source(console, severity, place);
  return true;
}

void ifc_say_line(ifc_console *console, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)fprintf(console->stream, "%s\n", printable(console, format, arguments));
  va_end(arguments);
}

void ifc_say_heading(ifc_console *console, const char *file, const char *function) {
  put_painted(console, "01", place_text(console, (ifc_place){.file = file}));
  ifc_say_line(console, *function ? " In function '%s':" : " At top level:%s", function);
}

void ifc_console_free(ifc_console *console) {
  ifc_names_free(&console->failures);
  ifc_sources_free(&console->sources);
  ifc_arena_free(&console->storage);
}
