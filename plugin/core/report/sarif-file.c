// SPDX-License-Identifier: GPL-3.0-or-later
// Stores SARIF logs. Compilers that share a file take turns under a lock on it, and each puts a whole new
// file in its place, so that neither a reader nor an interrupted build sees half a log.
#define _DEFAULT_SOURCE
#include "report/sarif-log.h"

#include "report/output-file.h"
#include "report/path.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *cause(ifc_sarif *log) {
  return ifc_arena_format(&log->storage, "%s", strerror(errno));
}

static void write_document(const void *document, FILE *stream) {
  (void)json_dumpf(document, stream, JSON_INDENT(1));
  (void)fputc('\n', stream);
}

// Takes the document.
static const char *replace(ifc_sarif *log, json_t *document, const char *path) {
  errno = ifc_output_replace(path, write_document, document);
  const char *failure = errno ? cause(log) : NULL;
  json_decref(document);
  return failure;
}

// The deepest folder that holds both, as a URI.
static const char *common_folder(ifc_sarif *log, const char *a, const char *b) {
  int length = 0;
  for (int i = 0; a[i] && a[i] == b[i]; i++)
    length = a[i] == '/' ? i + 1 : length;
  return ifc_arena_format(&log->storage, "%.*s", length, a);
}

// The URI of the source root, for a check of this file or folder.
static const char *root_of(ifc_sarif *log, const char *file) {
  const char *path = ifc_path_resolve(&log->storage, log->directory, file);
  const char *root = log->root ? log->root : ifc_path_repository(&log->storage, path);
  return root ? ifc_sarif_folder_uri(log, root)
              : common_folder(log, ifc_sarif_folder_uri(log, "."), ifc_sarif_folder_uri(log, path));
}

const char *ifc_sarif_save(ifc_sarif *log, const char *path, const char *subject) {
  return replace(log, ifc_sarif_document(log, root_of(log, "."), subject), path);
}

// The file that a waiter has locked may have been replaced in the meantime. Then it starts again.
static int open_locked(const char *path, struct stat *held) {
  for (;;) {
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (file < 0)
      return file;
    bool locked = flock(file, LOCK_EX) == 0 && fstat(file, held) == 0;
    int error = errno;
    struct stat named;
    if (locked && stat(path, &named) == 0 && named.st_dev == held->st_dev && named.st_ino == held->st_ino)
      return file;
    (void)close(file);
    errno = error;
    if (!locked && error != EINTR)
      return -1;
  }
}

static const char *unit_of(const json_t *item) {
  const char *unit = json_string_value(json_object_get(json_object_get(item, "properties"), "unit"));
  return unit ? unit : "";
}

// Makes the URIs within an earlier result absolute again. Jansson has bounded the depth.
static void take_artifacts(ifc_sarif *log, json_t *value, const char *root) {
  const char *uri = json_string_value(json_object_get(value, "uri"));
  if (uri && json_object_del(value, "uriBaseId") == 0)
    json_object_set_new(value, "uri", json_string(ifc_arena_format(&log->storage, "%s%s", root, uri)));
  if (uri)
    json_array_append(log->artifacts, value);
  for (size_t i = 0; i < json_array_size(value); i++)
    take_artifacts(log, json_array_get(value, i), root);
  for (void *member = json_object_iter(value); member; member = json_object_iter_next(value, member))
    take_artifacts(log, json_object_iter_value(member), root);
}

// Puts the other units' items around this unit's, in order of unit, so that the order of a build is not seen.
static void merge(json_t *items, const json_t *earlier, const char *unit) {
  for (size_t i = 0; i < json_array_size(items); i++)
    json_object_set_new(json_object_get(json_array_get(items, i), "properties"), "unit", json_string(unit));
  for (size_t i = 0, before = 0; i < json_array_size(earlier); i++) {
    json_t *item = json_array_get(earlier, i);
    int order = strcmp(unit_of(item), unit);
    if (order && *unit_of(item))
      json_array_insert(items, order < 0 ? before++ : json_array_size(items), item);
  }
}

// Null if the file holds anything but a log that this program wrote.
static json_t *merged_document(ifc_sarif *log, FILE *file, const char *source, bool is_shared) {
  const char *tool = IFC_SARIF_TOOL;
  const char *unit = ifc_sarif_uri(log, source);
  const char *root = root_of(log, source);
  const char *earlier_root = root;
  json_t *results = NULL;
  json_t *notifications = NULL;
  json_t *earlier = file ? json_loadf(file, 0, NULL) : NULL;
  bool known =
      !file || json_unpack(earlier, "{s[{s{s{ss}} s{s{ss}} so s[{so}]}!]}", "runs", "tool", "driver", "name",
                           &tool, "originalUriBaseIds", IFC_SARIF_ROOT, "uri", &earlier_root, "results",
                           &results, "invocations", "toolExecutionNotifications", &notifications) == 0;
  json_t *document = NULL;
  if (known && !strcmp(tool, IFC_SARIF_TOOL)) {
    merge(log->results, results, unit);
    merge(log->notifications, notifications, unit);
    const char *category =
        is_shared ? "units" : unit + (strncmp(unit, root, strlen(root)) ? 0 : strlen(root));
    if (is_shared && strncmp(root, earlier_root, strlen(earlier_root)) != 0) {
      take_artifacts(log, results, earlier_root);
      take_artifacts(log, notifications, earlier_root);
    }
    document = ifc_sarif_document(log, is_shared ? common_folder(log, root, earlier_root) : root, category);
  }
  json_decref(earlier);
  return document;
}

static const char *update(ifc_sarif *log, const char *path, const char *source, bool is_shared) {
  struct stat status;
  int locked = open_locked(path, &status);
  FILE *file = locked < 0 ? NULL : fdopen(locked, "r");
  if (!file)
    return cause(log);
  json_t *document = merged_document(log, status.st_size ? file : NULL, source, is_shared);
  const char *failure =
      document ? replace(log, document, path)
               : "it holds something other than a log of gcc-ifc; remove it or name another file";
  (void)fclose(file);
  return failure;
}

const char *ifc_sarif_save_unit(ifc_sarif *log, const char *path, const char *source) {
  const char *unit = ifc_sarif_uri(log, source);
  if (*path && !*ifc_path_name(path) && mkdir(path, ACCESSPERMS) != 0 && errno != EEXIST)
    return cause(log);
  struct stat status;
  if (stat(path, &status) != 0 || S_ISREG(status.st_mode))
    return update(log, path, source, true);
  if (!S_ISDIR(status.st_mode))
    return ifc_sarif_save(log, path, "units"); // a pipe or a device has no earlier results
  // The hash tells apart sources of the same name in different folders.
  const char *own = ifc_arena_format(&log->storage, "%s/%.200s.%016" PRIx64 ".sarif", path,
                                     ifc_path_name(source), ifc_hash_bytes(unit, strlen(unit)));
  return update(log, own, source, false);
}
