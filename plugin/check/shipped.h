// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the shipped policy that describes a library's function.
#ifndef IFC_CHECK_SHIPPED_H
#define IFC_CHECK_SHIPPED_H

#include "policy/policy.h"

// A policy that has read just `use NAME`.
typedef struct ifc_library {
  const char *name;
  ifc_policy *policy;
} ifc_library;

// All zeroes is ready for use; the policies are read at the first question.
typedef struct ifc_libraries {
  IFC_ARRAY(ifc_library) all;
  ifc_policy *none;
} ifc_libraries;

// The library whose policy has a model for the function, or with `or_labels` any line about it; or null.
const ifc_library *ifc_library_of(ifc_libraries *libraries, const ifc_program *program, uint32_t function,
                                  bool or_labels);
void ifc_libraries_free(ifc_libraries *libraries);

#endif
