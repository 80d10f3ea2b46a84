// SPDX-License-Identifier: GPL-3.0-or-later
// The bytes of an input file.
#ifndef IFC_CHECK_IMAGE_H
#define IFC_CHECK_IMAGE_H

#include "base/memory.h"

#include <stdbool.h>

typedef struct ifc_image {
  const char *place; // "prog", "libx.a(y.o)", "x.deb(usr/bin/x)"
  const char *path;  // null for a member of an archive or a package
  char *bytes;       // aligned, and writable because libelf may change them
  size_t size;
} ifc_image;

// Maps the file at the image's path. Returns null, or the cause of the failure.
const char *ifc_image_load(ifc_image *image);
void ifc_image_free(ifc_image *image);

#endif
