// SPDX-License-Identifier: GPL-3.0-or-later
// The proposed policy: its lines, from all the programs.
#ifndef IFC_CHECK_SUGGEST_PROPOSAL_H
#define IFC_CHECK_SUGGEST_PROPOSAL_H

#include "copies.h"

#include <stdio.h>

#define IFC_PROPOSED_LABEL "secret"

typedef struct ifc_proposed {
  const char *directive; // up to the colon, if it has one
  const char *reason, *place;
  bool is_doubtful;
} ifc_proposed;

typedef IFC_ARRAY(ifc_proposed) ifc_proposed_lines;

// All zeroes is an empty proposal.
typedef struct ifc_proposal {
  ifc_proposed_lines libraries, secrets;
  bool joins_passwords; // a library's policy has the label `password`
  ifc_names directives;
  ifc_map lines; // by directive: its place in `secrets`, + 1
  ifc_arena storage;
} ifc_proposal;

// libraries.c: adds a `use` line for each shipped policy that knows a function that a program calls.
void ifc_propose_libraries(ifc_proposal *proposal, const ifc_program *programs, uint32_t count);
// Adds the holders that are believed to be secret, unless they would get the label anyway.
void ifc_propose_secrets(ifc_proposal *proposal, const ifc_copies *copies);
// trial.c: applies the proposal to the programs, and makes each line doubtful that would stop a check.
void ifc_try_proposal(ifc_proposal *proposal, ifc_program *programs, uint32_t count);

// "file:line", safe for a comment.
const char *ifc_proposal_place(ifc_proposal *proposal, const ifc_program *program, ifc_position position);
// A policy that has read the `use` lines, and is not finished.
ifc_policy *ifc_proposed_libraries(ifc_proposal *proposal);
void ifc_print_proposal(ifc_proposal *proposal, FILE *stream);
void ifc_proposal_free(ifc_proposal *proposal);

#endif
