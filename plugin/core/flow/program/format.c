// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/format.h"

#include <string.h>

static const char modifiers[] = "-+ #0'I123456789.*$hlLqjzZt";

const char *ifc_format_text(const ifc_program *program, const ifc_value *value) {
  if (!value || value->kind != IFC_VALUE_STRING)
    return NULL;
  return ifc_name_text(&program->names, (ifc_name)value->number);
}

// Moves `*next` past the next conversion's modifiers, to its letter, and gives the modifiers' start.
static const char *find_conversion(const char **next) {
  const char *percent = strchr(*next, '%');
  if (!percent)
    return NULL;
  *next = percent + 1 + strspn(percent + 1, modifiers);
  return **next ? percent + 1 : NULL;
}

bool ifc_format_has(const char *format, char letter) {
  for (; find_conversion(&format); format++)
    if (*format == letter)
      return true;
  return false;
}

char ifc_format_letter(const char *format, uint32_t index) {
  for (const char *modifier = NULL; (modifier = find_conversion(&format)); format++) {
    if (memchr(modifier, '$', (size_t)(format - modifier)))
      return '?';
    for (; modifier < format; modifier++)
      if (*modifier == '*' && !index--)
        return '*';
    if (*format != '%' && *format != 'm' && !index--)
      return *format;
  }
  return 0;
}
