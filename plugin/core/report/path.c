// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "report/path.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *real_path(ifc_arena *arena, const char *path) {
  char *real = realpath(path, NULL);
  const char *copy = real ? ifc_arena_format(arena, "%s", real) : NULL;
  free(real);
  return copy;
}

const char *ifc_path_working_directory(ifc_arena *arena) {
  const char *directory = real_path(arena, ".");
  return directory ? directory : "";
}

static const char *simplified(ifc_arena *arena, const char *path) {
  char *result = ifc_arena_allocate(arena, strlen(path) + 2);
  bool absolute = *path == '/';
  char *end = result;
  if (absolute)
    *end++ = '/';
  char *fixed = end; // ".." removes nothing before this
  for (size_t length = 0; *(path += strspn(path, "/")); path += length) {
    length = strcspn(path, "/");
    bool up = length == 2 && !strncmp(path, "..", 2);
    if (up && end > fixed) {
      for (end--; end > fixed && end[-1] != '/';)
        end--;
    } else if (!(length == 1 && *path == '.') && !(up && absolute)) {
      end = (char *)memcpy(end, path, length) + length;
      *end++ = '/';
      fixed = up ? end : fixed;
    }
  }
  end[end > result + absolute ? -1 : 0] = 0;
  return result;
}

const char *ifc_path_resolve(ifc_arena *arena, const char *directory, const char *file) {
  if (!*file || (*file == '<' && file[strlen(file) - 1] == '>'))
    return file;
  const char *path = *file == '/' || !*directory ? file : ifc_arena_format(arena, "%s/%s", directory, file);
  if (*path == '/') {
    const char *name = ifc_path_name(path);
    const char *folder = real_path(arena, ifc_arena_format(arena, "%.*s", (int)(name - path), path));
    if (folder)
      path = ifc_arena_format(arena, "%s/%s", folder, name);
  }
  return simplified(arena, path);
}

const char *ifc_path_from(const char *folder, const char *path) {
  size_t length = strlen(folder);
  return length && !strncmp(path, folder, length) && path[length] == '/' ? path + length + 1 : path;
}

const char *ifc_path_repository(ifc_arena *arena, const char *folder) {
  char *above = ifc_arena_format(arena, "%s", folder);
  for (char *slash = NULL; (slash = strrchr(above, '/')); *slash = 0)
    if (access(ifc_arena_format(arena, "%s/.git", above), F_OK) == 0)
      return above;
  return NULL;
}

const char *ifc_path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}
