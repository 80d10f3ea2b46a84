// SPDX-License-Identifier: GPL-3.0-or-later
#define _DEFAULT_SOURCE
#include "report/output-file.h"

#include "report/path.h"

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static const char *beside(ifc_arena *arena, const char *path, const char *name) {
  return ifc_arena_format(arena, "%.*s%s", (int)(ifc_path_name(path) - path), path, name);
}

// Where the links lead, even if nothing is there yet. Null if they lead through an open descriptor, as
// /dev/stdout does, since whoever holds that would not see a new file.
static const char *follow_links(ifc_arena *arena, const char *path) {
  for (int i = 0; i < MOST_LINKS; i++) {
    char *target = ifc_arena_allocate(arena, PATH_MAX + 1);
    if (readlink(path, target, PATH_MAX) < 0)
      return path;
    if (!strncmp(ifc_path_resolve(arena, "", path), "/proc/", strlen("/proc/")))
      return NULL;
    path = *target == '/' ? target : beside(arena, path, target);
  }
  return NULL;
}

static int finish(FILE *stream, bool to_disk) {
  bool written =
      fflush(stream) == 0 && !ferror(stream) && (!to_disk || fsync(fileno(stream)) == 0 || errno == EINVAL);
  int error = written ? 0 : errno ? errno : EIO;
  return fclose(stream) != 0 && !error ? errno : error;
}

// Unlike mkstemp, this leaves the permissions of a new file to the umask.
static FILE *create_beside(ifc_arena *arena, const char *path, const char **name) {
  for (unsigned attempt = 0;; attempt++) {
    *name = beside(arena, path, ifc_arena_format(arena, ".ifc-%ld-%u.tmp", (long)getpid(), attempt));
    FILE *stream = fopen(*name, "wxe");
    if (stream || errno != EEXIST)
      return stream;
  }
}

static int replace(ifc_arena *arena, const char *path, void (*write)(const void *, FILE *),
                   const void *content) {
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && access(path, W_OK) != 0)
    return errno;
  const char *target = !exists || S_ISREG(old.st_mode) ? follow_links(arena, path) : NULL;
  const char *temporary = NULL;
  FILE *stream = target ? create_beside(arena, target, &temporary) : fopen(path, "we");
  if (!stream)
    return errno;
  if (target && exists)
    (void)fchmod(fileno(stream), old.st_mode & ACCESSPERMS); // some file systems have no permissions
  write(content, stream);
  int error = finish(stream, target && exists && old.st_size);
  if (target && !error && rename(temporary, target) != 0)
    error = errno;
  if (target && error)
    (void)unlink(temporary);
  return error;
}

int ifc_output_replace(const char *path, void (*write)(const void *content, FILE *stream),
                       const void *content) {
  ifc_arena arena = {0};
  int error = replace(&arena, path, write, content);
  ifc_arena_free(&arena);
  return error;
}
