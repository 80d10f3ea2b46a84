// SPDX-License-Identifier: GPL-3.0-or-later
// A SARIF log between sarif.c, which fills it, and sarif-file.c, which stores it.
#ifndef IFC_REPORT_SARIF_LOG_H
#define IFC_REPORT_SARIF_LOG_H

#include "report/line-hash.h"
#include "report/sarif.h"

#include <jansson.h>

#define IFC_SARIF_TOOL "gcc-ifc"
#define IFC_SARIF_ROOT "SRCROOT"

enum { IFC_SARIF_HATCH_RULE = IFC_RULES };

struct ifc_sarif {
  json_t *results, *notifications;
  json_t *artifacts;     // every artifactLocation within those two, with an absolute URI
  json_t *places;        // the physicalLocations so far, which results share
  const char *directory; // where relative file names start
  const char *root;      // the source root, if the user has named it
  bool fits_github;
  ifc_sources sources;
  ifc_line_hashes line_hashes;
  ifc_arena storage;
};

// The absolute URI of a file; of a folder, ending in '/'.
const char *ifc_sarif_uri(ifc_sarif *log, const char *file);
const char *ifc_sarif_folder_uri(ifc_sarif *log, const char *folder);

// Finishes the log, once. URIs that start with `root` become relative to it. GitHub keeps the results of each
// `category` apart.
json_t *ifc_sarif_document(ifc_sarif *log, const char *root, const char *category);

// sarif-flood.c
typedef struct ifc_sarif_selection {
  enum ifc_sarif_detail {
    IFC_SARIF_WHOLE,
    IFC_SARIF_WITHOUT_PATH,
    IFC_SARIF_COUNTED
  } *
      details; // by finding
  uint32_t counted;
  const ifc_finding *nearest_counted;
} ifc_sarif_selection;

ifc_sarif_selection ifc_sarif_select(ifc_arena *arena, const ifc_report *report, bool fits_github);

// sarif-rules.c
const char *ifc_sarif_rule_name(int rule);
json_t *ifc_sarif_rules(void);

#endif
