// SPDX-License-Identifier: GPL-3.0-or-later
// Words and marks of policy text, and the places where they stand.
#include "policy/scanner.h"

#include "policy/spelling.h"

#include <string.h>

static const char *next(ifc_scanner *scanner) {
  while (*scanner->at == ' ' || *scanner->at == '\t')
    scanner->at++;
  if (*scanner->at == '#')
    scanner->at += strcspn(scanner->at, "\n");
  return scanner->at;
}

ifc_text_place ifc_scan_place(ifc_scanner *scanner) {
  return (ifc_text_place){scanner->file, scanner->line, (uint32_t)(next(scanner) - scanner->line_start) + 1};
}

bool ifc_scan_at_line_end(ifc_scanner *scanner) {
  const char *text = next(scanner);
  return !*text || *text == '\n';
}

bool ifc_scan_next_line(ifc_scanner *scanner) {
  const char *end = strchr(scanner->at, '\n');
  if (!end)
    return false;
  scanner->at = scanner->line_start = end + 1;
  scanner->line++;
  scanner->failed = false;
  return true;
}

bool ifc_scan_mark(ifc_scanner *scanner, const char *mark) {
  if (scanner->failed)
    return false;
  const char *text = next(scanner);
  scanner->at = ifc_without_prefix(text, mark);
  return scanner->at != text;
}

bool ifc_scan_continuing_mark(ifc_scanner *scanner, const char *mark) {
  if (!ifc_scan_mark(scanner, mark))
    return false;
  while (ifc_scan_at_line_end(scanner) && ifc_scan_next_line(scanner)) {
  }
  return true;
}

bool ifc_scan_keyword(ifc_scanner *scanner, const char *keyword) {
  const char *text = next(scanner);
  return *text == *keyword && ifc_word_length(text, "") == strlen(keyword) && ifc_scan_mark(scanner, keyword);
}

size_t ifc_scan_past_word(ifc_scanner *scanner, const char *marks) {
  const char *text = next(scanner);
  size_t length = scanner->failed ? 0 : ifc_word_length(text, marks);
  if (length > IFC_LONGEST_WORD)
    IFC_SCAN_FAIL(scanner, ifc_scan_place(scanner), "a name is longer than %d bytes", IFC_LONGEST_WORD);
  if (scanner->failed)
    return 0;
  scanner->at += length;
  return length;
}

const char *ifc_scan_word(ifc_scanner *scanner, const char *marks) {
  size_t length = ifc_scan_past_word(scanner, marks);
  ifc_name word = ifc_name_of_bytes(scanner->words, scanner->at - length, length);
  return word ? ifc_name_text(scanner->words, word) : NULL;
}

void ifc_scan_expect_mark(ifc_scanner *scanner, const char *mark) {
  if (!ifc_scan_mark(scanner, mark))
    ifc_scan_expected(scanner, ifc_arena_format(&scanner->problems->texts, "'%s'", mark));
}

const char *ifc_scan_expect_word(ifc_scanner *scanner, const char *marks, const char *what) {
  const char *word = ifc_scan_word(scanner, marks);
  if (!word)
    ifc_scan_expected(scanner, what);
  return word ? word : "";
}

void ifc_scan_expected(ifc_scanner *scanner, const char *what) {
  if (scanner->failed)
    return;
  const char *found = "the end of the line";
  if (!ifc_scan_at_line_end(scanner))
    found = ifc_describe_text(&scanner->problems->texts, scanner->at);
  bool c_comment = scanner->at[0] == '/' && (scanner->at[1] == '/' || scanner->at[1] == '*');
  IFC_SCAN_FAIL(scanner, ifc_scan_place(scanner), "expected %s, found %s%s", what, found,
                c_comment ? "; a comment starts with '#'" : "");
}

void ifc_scan_fail(ifc_scanner *scanner, ifc_text_place place, const char *message) {
  if (!scanner->failed)
    ifc_problems_add(scanner->problems, place, message);
  scanner->failed = true;
}
