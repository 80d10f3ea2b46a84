// SPDX-License-Identifier: GPL-3.0-or-later
// Judges by its words whether a name is that of a secret.
#ifndef IFC_CHECK_SUGGEST_VOCABULARY_H
#define IFC_CHECK_SUGGEST_VOCABULARY_H

#include <stdbool.h>

typedef enum ifc_meaning {
  IFC_MEANS_OTHER,     // password_prompt, keyboard, public_key
  IFC_MEANS_NOTHING,   // data, buf: whatever its struct is for
  IFC_MEANS_KEY,       // key, token: mostly of a table or a parser
  IFC_MEANS_AMBIGUOUS, // pwd, pin
  IFC_MEANS_SECRET,    // new_password, privateKey, passbuf
} ifc_meaning;

ifc_meaning ifc_meaning_of(const char *name);
// Whether any one word of the name, wherever it stands, means a secret. `pw` and `pass` are too
// common as prefixes.
bool ifc_mentions_secret(const char *name);

#endif
