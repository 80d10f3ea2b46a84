// SPDX-License-Identifier: GPL-3.0-or-later
// Writes a file whole or not at all, so that a failure or an interruption leaves the old one as it was.
#ifndef IFC_REPORT_OUTPUT_FILE_H
#define IFC_REPORT_OUTPUT_FILE_H

#include <stdio.h>

// Calls `write` to fill a new file, which then takes the place and the permissions of the one that `path`
// leads to. A pipe, a device or an open descriptor is written directly. Returns 0, or an `errno`.
int ifc_output_replace(const char *path, void (*write)(const void *content, FILE *stream),
                       const void *content);

#endif
