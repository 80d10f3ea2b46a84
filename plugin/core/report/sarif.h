// SPDX-License-Identifier: GPL-3.0-or-later
// Reports as SARIF 2.1.0, written with Jansson (link with -ljansson).
#ifndef IFC_REPORT_SARIF_H
#define IFC_REPORT_SARIF_H

#include "report/report.h"

// A log with one run.
typedef struct ifc_sarif ifc_sarif;

ifc_sarif *ifc_sarif_new(void);
void ifc_sarif_free(ifc_sarif *log);

// Names the source root, from which relative file names start and to which the log's are relative. Otherwise
// they start from the working directory, and the root is the top of the Git repository, or else the deepest
// folder that holds the working directories and the units' main files.
void ifc_sarif_set_root(ifc_sarif *log, const char *folder);

// Keeps a flood within GitHub's limits: of the folded findings, the far ones lose their paths, and the
// farthest are only counted, in one result. A finding with a direct path is always written whole.
void ifc_sarif_fit_github(ifc_sarif *log, bool fits);

// Adds a report's findings, as errors or as warnings, its caveats and its escape hatches.
void ifc_sarif_add(ifc_sarif *log, const ifc_program *program, const ifc_report *report, bool warnings);

// Says that the check was not completed, and why, so that a log without results does not pass for a clean
// one.
void ifc_sarif_add_failure(ifc_sarif *log, const char *text);

// A log is saved once. Both return null, or the cause of the failure, which lives as long as the log.
// Replaces the file at `path`. `subject` tells the run from those on other programs.
const char *ifc_sarif_save(ifc_sarif *log, const char *path, const char *subject);
// For the compiler, of which many may run at once. `source` is the unit's main file. If `path` is a folder,
// or ends in '/', the unit gets a file of its own there. Otherwise its results take the place of its earlier
// ones in the file, under a lock. So call it for a unit without findings too.
const char *ifc_sarif_save_unit(ifc_sarif *log, const char *path, const char *source);

#endif
