// SPDX-License-Identifier: GPL-3.0-or-later
// The parser of models. Private to this folder.
#ifndef IFC_POLICY_MODEL_PARSER_H
#define IFC_POLICY_MODEL_PARSER_H

#include "policy/model.h"
#include "policy/scanner.h"

// Reads a model from the '(' after its names to the end of its last line. Null if the scanner fails.
ifc_model *ifc_parse_model(ifc_scanner *scanner, ifc_arena *arena);

#endif
