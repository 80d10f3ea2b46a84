// SPDX-License-Identifier: GPL-3.0-or-later
// The command line.
#ifndef IFC_CHECK_ARGUMENTS_H
#define IFC_CHECK_ARGUMENTS_H

#include "flow/analyze.h"
#include "join.h"

typedef IFC_ARRAY(const char *) ifc_paths;

typedef struct ifc_arguments {
  ifc_paths files, policies, baselines;
  const char *sarif, *graph, *html, *new_baseline, *debug_root;
  ifc_options analysis;
  ifc_unrecorded unrecorded;
  uint32_t chosen_rules; // a bit for each rule to show; none for all
  bool suggest, all, audit, dump_ir;
} ifc_arguments;

// Also sets up the console. Returns whether there is a check to run: not after --help, nor after a failure.
bool ifc_arguments_parse(ifc_arguments *arguments, int count, char **words, ifc_console *console);
void ifc_arguments_free(ifc_arguments *arguments);

// Whether the stream is a terminal that understands colours and erasing.
bool ifc_is_capable_terminal(FILE *stream);

#endif
