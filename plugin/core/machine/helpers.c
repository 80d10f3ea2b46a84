// SPDX-License-Identifier: GPL-3.0-or-later
// libgcc names a routine by its operation and the modes of its operands: __udivdi3, __floatuntidf. A name of
// that form counts as taking variable time unless it is known not to, so that a new one is not missed.
#include "machine/helpers.h"

#include <string.h>

static const char *const modes[] = {"qi", "hi", "si", "di", "ti", "hf", "bf", "sf", "df", "xf", "tf",
                                    "kf", "hc", "sc", "dc", "xc", "tc", "kc", "sd", "dd", "td", NULL};
// The ARM EABI's own names, and those for the numbers of any width in C23.
static const char *const families[] = {"__aeabi_", "__mulbitint", "__divmodbitint", NULL};
// These are straight code, or do no arithmetic.
static const char *const harmless[] = {
    "__popcount",   "__parity",    "__bswap",         "__muldi3",       "__multi3",
    "__aeabi_lmul", "__aeabi_mem", "__aeabi_read_tp", "__aeabi_unwind", NULL};

static bool starts_with_any(const char *text, const char *const *starts) {
  for (; *starts; starts++)
    if (!strncmp(text, *starts, strlen(*starts)))
      return true;
  return false;
}

static bool ends_in_mode(const char *name) {
  size_t length = strlen(name);
  length -= length && strchr("234", name[length - 1]);
  return length > strlen("__si") && starts_with_any(name + length - strlen("si"), modes);
}

bool ifc_calls_helper(const ifc_program *program, const ifc_instruction *call) {
  const char *name = ifc_name_text(&program->names, call->name);
  if (!*name)
    return call->flags & IFC_CALL_OF_HELPER;
  // A program that brings its own has had it checked.
  return !program->symbols.items[call->symbol].body && !strncmp(name, "__", 2) &&
         (ends_in_mode(name) || starts_with_any(name, families)) && !starts_with_any(name, harmless);
}
