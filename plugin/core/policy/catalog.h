// SPDX-License-Identifier: GPL-3.0-or-later
// The models that a policy knows, the user's and the built-in ones, by name. Private to this folder.
#ifndef IFC_POLICY_CATALOG_H
#define IFC_POLICY_CATALOG_H

#include "policy/model.h"
#include "policy/scanner.h"

// The files of attrs/models/, one after another. The build generates it.
extern const char ifc_builtin_models[];
// Likewise attrs/integrity.ifc.
extern const char ifc_integrity_models[];

// Names of functions, each with the number of its definition.
typedef struct ifc_shelf {
  IFC_ARRAY(struct ifc_shelf_entry) entries;
  ifc_map by_name;      // hash of a name -> entry + 1
  ifc_indices patterns; // the entries whose names have wildcards
} ifc_shelf;

// With all else zeroes, a catalog has only its built-in models.
typedef struct ifc_catalog {
  const char *built_in_text;
  ifc_shelf users, shipped, built_in;
  IFC_ARRAY(struct ifc_model_definition) definitions;
  ifc_names words;
  ifc_arena models;
} ifc_catalog;

// Reads a model of the user's or of a shipped policy, from just after the word `model`.
void ifc_catalog_read(ifc_catalog *catalog, ifc_scanner *scanner, bool shipped);
// As `ifc_policy_model`.
const ifc_model *ifc_catalog_find(ifc_catalog *catalog, ifc_problems *problems, const char *name,
                                  bool system);
void ifc_catalog_free(ifc_catalog *catalog);

#endif
