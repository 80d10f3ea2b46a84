// SPDX-License-Identifier: GPL-3.0-or-later
// File names, brought to one spelling so that they can be compared and shown.
#ifndef IFC_REPORT_PATH_H
#define IFC_REPORT_PATH_H

#include "base/memory.h"

// The absolute name of the working directory, or "" if it has none.
const char *ifc_path_working_directory(ifc_arena *arena);

// `file` as seen from `directory`, which may be "". The result has no "." segment, and has ".." only at its
// start. An absolute result whose folder exists has no link in that folder's name. "<built-in>" and other
// names that are no files stay as they are.
const char *ifc_path_resolve(ifc_arena *arena, const char *directory, const char *file);

// The rest of a resolved path after a resolved folder, or the whole path if it is not in that folder.
const char *ifc_path_from(const char *folder, const char *path);

// The nearest folder with a ".git" that holds this absolute one, or is it. Null if there is none.
const char *ifc_path_repository(ifc_arena *arena, const char *folder);

// What follows the last '/'.
const char *ifc_path_name(const char *path);

#endif
