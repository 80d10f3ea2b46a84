// SPDX-License-Identifier: GPL-3.0-or-later
// A cursor over policy text, shared by the parsers of directives and of models. Private to this folder.
#ifndef IFC_POLICY_SCANNER_H
#define IFC_POLICY_SCANNER_H

#include "policy/problems.h"

// Every function first skips spaces and a comment. After a failure nothing more is taken or reported until
// the next line, so a parser need not test each step.
typedef struct ifc_scanner {
  ifc_problems *problems;
  ifc_names *words; // keeps the words that are taken: equal ones have the same address
  const char *file;
  const char *at, *line_start;
  uint32_t line;
  bool failed;
} ifc_scanner;

ifc_text_place ifc_scan_place(ifc_scanner *scanner);
bool ifc_scan_at_line_end(ifc_scanner *scanner);
// Leaves the rest of the line, and any failure, behind. False at the end of the text.
bool ifc_scan_next_line(ifc_scanner *scanner);

// These take what they ask for if it comes next.
bool ifc_scan_mark(ifc_scanner *scanner, const char *mark);
// Takes a mark after which a model may go on in a later line.
bool ifc_scan_continuing_mark(ifc_scanner *scanner, const char *mark);
bool ifc_scan_keyword(ifc_scanner *scanner, const char *keyword);
// A word of letters, digits, `_` and `marks`, or null.
const char *ifc_scan_word(ifc_scanner *scanner, const char *marks);
// The same without keeping the word: its length, or 0.
size_t ifc_scan_past_word(ifc_scanner *scanner, const char *marks);

// These fail otherwise. A missing word is "".
void ifc_scan_expect_mark(ifc_scanner *scanner, const char *mark);
const char *ifc_scan_expect_word(ifc_scanner *scanner, const char *marks, const char *what);

// Fails with "expected WHAT, found ...".
void ifc_scan_expected(ifc_scanner *scanner, const char *what);
void ifc_scan_fail(ifc_scanner *scanner, ifc_text_place place, const char *message);
#define IFC_SCAN_FAIL(scanner, place, ...)                                                                   \
  ifc_scan_fail(scanner, place, ifc_arena_format(&(scanner)->problems->texts, __VA_ARGS__))

#endif
