// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "image.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

const char *ifc_image_load(ifc_image *image) {
  int descriptor = open(image->path, O_RDONLY | O_NONBLOCK);
  struct stat status;
  const char *failure = NULL;
  if (descriptor < 0 || fstat(descriptor, &status) != 0) {
    failure = strerror(errno);
  } else if (!S_ISREG(status.st_mode) || !status.st_size) {
    failure = S_ISREG(status.st_mode) ? "the file is empty" : "not a regular file";
  } else {
    image->size = (size_t)status.st_size;
    image->bytes = mmap(NULL, image->size, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, 0);
    failure = image->bytes == MAP_FAILED ? strerror(errno) : NULL;
  }
  if (descriptor >= 0)
    (void)close(descriptor);
  if (failure)
    image->bytes = NULL;
  return failure;
}

void ifc_image_free(ifc_image *image) {
  if (!image->path)
    ifc_release(image->bytes);
  else if (image->bytes)
    (void)munmap(image->bytes, image->size);
  image->bytes = NULL;
}
