// SPDX-License-Identifier: GPL-3.0-or-later
// The parser of a model's terms, and the state that it shares with that of clauses. Private to this folder.
#ifndef IFC_POLICY_MODEL_TERMS_H
#define IFC_POLICY_MODEL_TERMS_H

#include "policy/model.h"
#include "policy/scanner.h"

typedef struct ifc_model_local {
  const char *name;
  ifc_text_place first_use;
  bool written;
} ifc_model_local;

typedef struct ifc_model_parser {
  ifc_scanner *scanner;
  ifc_arena *arena;
  ifc_model *model;
  const char *parameters[IFC_MODEL_MAX_PARAMETERS];
  ifc_model_local locals[IFC_MODEL_MAX_LOCALS];
  uint32_t local_count, nesting;
} ifc_model_parser;

// Never null: after a failure the term is meaningless, and the model is dropped.
ifc_term *ifc_parse_term(ifc_model_parser *parser);
// The position of a parameter, from 0; or -1.
int ifc_parameter_number(const ifc_model_parser *parser, const char *word);
// Whether a word always starts a term, and so cannot name a parameter.
bool ifc_is_term_word(const char *word);

#endif
