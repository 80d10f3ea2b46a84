// SPDX-License-Identifier: GPL-3.0-or-later
// What lowering needs to know of a body beyond each statement. It is the same for all of the body's
// instances.
#ifndef IFC_FLOW_LOWER_SURVEY_H
#define IFC_FLOW_LOWER_SURVEY_H

#include "flow/lower/site.h"
#include "flow/program/control.h"

typedef struct ifc_value_facts {
  uint32_t used_as;     // the struct that the address in it is taken to lead to, or 0
  uint32_t object;      // the value that is the start of its local object, if that object has versions
  bool is_passed_on;    // the address in it serves for more than accesses within its type
  bool is_address_math; // an integer that the function makes from a pointer, or makes a pointer from
  bool varies;          // each turn of a loop may give it anew, from nothing that a PHI shows
} ifc_value_facts;

typedef struct ifc_survey {
  ifc_value_facts *values;
  ifc_control control;
  ifc_digraph branches; // for each block, those that it depends on directly; empty if pc is not followed
} ifc_survey;

ifc_survey ifc_survey_body(const ifc_lowering *lowering, uint32_t body);
void ifc_survey_free(ifc_survey *survey);
// Adds the sizes of the headers that the body steps back over.
void ifc_note_headers(ifc_lowering *lowering, uint32_t number, const ifc_survey *survey);
// Whether every branch that decides if `block` runs is known to decide for `other` too.
bool ifc_runs_within(const ifc_survey *survey, uint32_t other, uint32_t block);

#endif
