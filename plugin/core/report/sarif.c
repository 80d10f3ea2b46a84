// SPDX-License-Identifier: GPL-3.0-or-later
// Turns reports into the objects of SARIF 2.1.0, the OASIS standard.
#include "report/sarif-log.h"

#include "report/fingerprint.h"
#include "report/path.h"
#include "report/text.h"

#include <stdio.h>
#include <string.h>

#define SCHEMA "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

ifc_sarif *ifc_sarif_new(void) {
  ifc_sarif *log = ifc_allocate(1, sizeof *log);
  log->results = json_array();
  log->notifications = json_array();
  log->artifacts = json_array();
  log->places = json_object();
  log->directory = ifc_path_working_directory(&log->storage);
  return log;
}

void ifc_sarif_set_root(ifc_sarif *log, const char *folder) {
  if (*folder)
    log->root = log->directory =
        ifc_path_resolve(&log->storage, log->directory, ifc_arena_format(&log->storage, "%s/.", folder));
}

void ifc_sarif_fit_github(ifc_sarif *log, bool fits) {
  log->fits_github = fits;
}

void ifc_sarif_free(ifc_sarif *log) {
  json_decref(log->results);
  json_decref(log->notifications);
  json_decref(log->artifacts);
  json_decref(log->places);
  ifc_line_hashes_free(&log->line_hashes);
  ifc_sources_free(&log->sources);
  ifc_arena_free(&log->storage);
  ifc_release(log);
}

const char *ifc_sarif_uri(ifc_sarif *log, const char *file) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  enum { ESCAPE_LENGTH = 3 };
  const char *path = ifc_path_resolve(&log->storage, log->directory, file);
  path += *path == '/';
  char *encoded = ifc_arena_allocate(&log->storage, strlen(path) * ESCAPE_LENGTH + 1);
  for (char *next = encoded; *path; path++)
    next += snprintf(next, ESCAPE_LENGTH + 1, strchr(plain, *path) ? "%c" : "%%%02X", (unsigned char)*path);
  return ifc_arena_format(&log->storage, "file:///%s", encoded);
}

const char *ifc_sarif_folder_uri(ifc_sarif *log, const char *folder) {
  const char *uri = ifc_sarif_uri(log, ifc_arena_format(&log->storage, "%s/.", folder));
  return uri[strlen(uri) - 1] == '/' ? uri : ifc_arena_format(&log->storage, "%s/", uri);
}

// Braces would be placeholders (section 3.11.5), and "](" would make a link (3.11.6).
static json_t *message(ifc_sarif *log, const char *text) {
  static const char *const doubled[] = {"{{", "}}"};
  text = ifc_text_replace(&log->storage, ifc_text_printable(&log->storage, text), "{}", doubled);
  static const char *const escaped[] = {"\\[", "\\]"};
  return json_pack("{ss}", "text",
                   strstr(text, "](") ? ifc_text_replace(&log->storage, text, "[]", escaped) : text);
}

// GCC counts bytes, and SARIF counts characters.
static json_int_t character_column(const char *line, size_t byte_column) {
  json_int_t column = (json_int_t)byte_column;
  for (size_t at = 0, length = 0; line && at + 1 < byte_column && line[at]; at += length) {
    uint32_t code = 0;
    length = ifc_text_decode(line + at, &code);
    length += !length;
    column -= (json_int_t)length - 1;
  }
  return column < 1 ? 1 : column;
}

// It covers the word at the position; without a column, the line.
static json_t *region(ifc_sarif *log, const char *file, ifc_position position) {
  const char *line =
      ifc_source_line(&log->sources, ifc_path_resolve(&log->storage, log->directory, file), position.line);
  size_t start = position.column ? position.column : 1;
  size_t length = line ? strlen(line) : 0;
  if (start > length)
    length = 1;
  else if (position.column)
    length = ifc_source_token_length(line + start - 1);
  json_int_t number = position.line;
  return json_pack("{sI sI sI sI}", "startLine", number, "startColumn", character_column(line, start),
                   "endLine", number, "endColumn", character_column(line, start + length));
}

static json_t *physical_location(ifc_sarif *log, const char *file, ifc_position position) {
  const char *key = ifc_arena_format(&log->storage, "%u:%u:%s", position.line, position.column, file);
  json_t *place = json_incref(json_object_get(log->places, key));
  if (place)
    return place;
  json_t *artifact = json_pack("{ss}", "uri", ifc_sarif_uri(log, file));
  json_array_append(log->artifacts, artifact);
  place = json_pack("{so so*}", "artifactLocation", artifact, "region",
                    position.line ? region(log, file, position) : NULL);
  json_object_set_nocheck(log->places, key, place);
  return place;
}

static json_t *location(ifc_sarif *log, const ifc_program *program, const ifc_remark *remark) {
  const char *file = ifc_name_text(&program->names, remark->position.file);
  const char *function = ifc_name_text(&program->names, program->symbols.items[remark->function].name);
  json_t *logical = NULL;
  if (*function)
    logical = json_pack("[{ss ss}]", "name", ifc_text_printable(&log->storage, function), "kind", "function");
  return json_pack("{so* so* so*}", "physicalLocation",
                   *file ? physical_location(log, file, remark->position) : NULL, "logicalLocations", logical,
                   "message", remark->text ? message(log, remark->text) : NULL);
}

static json_t *add_result(ifc_sarif *log, const ifc_program *program, int rule, const char *level,
                          ifc_remark remark) {
  json_t *text = message(log, remark.text);
  remark.text = NULL;
  const char *path =
      ifc_path_resolve(&log->storage, log->directory, ifc_name_text(&program->names, remark.position.file));
  json_t *result =
      json_pack("{ss si ss so s[o] s{ss*} s{}}", "ruleId", ifc_sarif_rule_name(rule), "ruleIndex", rule,
                "level", level, "message", text, "locations", location(log, program, &remark),
                "partialFingerprints", "primaryLocationLineHash",
                ifc_line_hash(&log->line_hashes, &log->sources, path, remark.position.line), "properties");
  json_array_append_new(log->results, result);
  return result;
}

static json_t *add_notification(ifc_sarif *log, const char *level, const char *text) {
  json_t *notification =
      json_pack("{ss so s{}}", "level", level, "message", message(log, text), "properties");
  json_array_append_new(log->notifications, notification);
  return notification;
}

static void set_property(ifc_sarif *log, json_t *result, const char *name, const char *text) {
  if (text && *text)
    json_object_set_new(json_object_get(result, "properties"), name,
                        json_string(ifc_text_printable(&log->storage, text)));
}

static json_t *code_flows(ifc_sarif *log, const ifc_program *program, const ifc_finding *finding) {
  json_t *steps = json_array();
  for (uint32_t i = 0; i < finding->step_count; i++)
    json_array_append_new(steps, json_pack("{so sI}", "location", location(log, program, &finding->steps[i]),
                                           "nestingLevel", (json_int_t)finding->steps[i].depth));
  return json_pack("[{s[{so}]}]", "threadFlows", "locations", steps);
}

static void add_related(ifc_sarif *log, const ifc_program *program, json_t *result, ifc_remark remark) {
  if (!json_object_get(result, "relatedLocations"))
    json_object_set_new(result, "relatedLocations", json_array());
  json_t *notes = json_object_get(result, "relatedLocations");
  json_t *note = location(log, program, &remark);
  json_object_set_new(note, "id",
                      json_integer((json_int_t)json_array_size(notes))); // the array's items must differ
  json_array_append_new(notes, note);
}

static json_t *add_finding(ifc_sarif *log, const ifc_program *program, const ifc_finding *finding,
                           const char *level, bool with_path) {
  json_t *result = add_result(log, program, (int)finding->rule, level,
                              (ifc_remark){finding->position, finding->function, 0, finding->message});
  if (finding->step_count && with_path)
    json_object_set_new(result, "codeFlows", code_flows(log, program, finding));
  for (uint32_t i = 0; i < finding->note_count; i++)
    add_related(log, program, result, finding->notes[i]);
  json_t *fingerprints = json_object_get(result, "partialFingerprints");
  json_object_set_new(fingerprints, "ifcFlow/v1",
                      json_string(ifc_fingerprint_v1(&log->storage, program, finding)));
  json_object_set_new(fingerprints, "ifcFlow/v2",
                      json_string(ifc_fingerprint(&log->storage, program, finding)));
  set_property(log, result, "source", finding->source);
  set_property(log, result, "sourceLabel", finding->label);
  set_property(log, result, "sink", finding->sink);
  set_property(log, result, "sinkLabel", finding->bound);
  return result;
}

static void add_cause(ifc_sarif *log, const ifc_program *program, json_t *result, const ifc_cause *cause) {
  add_related(log, program, result,
              (ifc_remark){cause->position, cause->function, 0,
                           ifc_arena_format(&log->storage, "the cause: %s", cause->message)});
  set_property(log, result, "cause", cause->message);
  set_property(log, result, "policy", cause->policy);
}

static void add_findings(ifc_sarif *log, const ifc_program *program, const ifc_report *report,
                         const char *level) {
  ifc_sarif_selection selection = ifc_sarif_select(&log->storage, report, log->fits_github);
  IFC_EACH (finding, report->findings) {
    enum ifc_sarif_detail detail = selection.details[finding - report->findings.items];
    if (detail == IFC_SARIF_COUNTED)
      continue;
    json_t *result = add_finding(log, program, finding, level, detail == IFC_SARIF_WHOLE);
    if (detail == IFC_SARIF_WITHOUT_PATH)
      add_related(log, program, result,
                  (ifc_remark){finding->position, finding->function, 0, "'--all' writes its path"});
    if (finding->cause)
      add_cause(log, program, result, &report->causes.items[finding->cause - 1]);
  }
  if (!selection.counted)
    return;
  const ifc_cause *cause = &report->causes.items[selection.nearest_counted->cause - 1];
  const char *text =
      ifc_arena_format(&log->storage, "%u more finding%s cannot be ruled out; '--all' lists every one",
                       selection.counted, ifc_text_plural(selection.counted));
  add_result(log, program, (int)cause->rule, level, (ifc_remark){cause->position, cause->function, 0, text});
}

void ifc_sarif_add(ifc_sarif *log, const ifc_program *program, const ifc_report *report, bool warnings) {
  add_findings(log, program, report, warnings ? "warning" : "error");
  IFC_EACH (caveat, report->caveats) {
    json_t *notification = add_notification(log, "warning", caveat->text);
    if (caveat->position.file)
      json_object_set_new(notification, "locations", json_pack("[o]", location(log, program, caveat)));
  }
  IFC_EACH (hatch, report->hatches) {
    json_t *result = add_result(log, program, IFC_SARIF_HATCH_RULE, "none",
                                (ifc_remark){hatch->position, hatch->function, 0, hatch->what});
    json_object_set_new(result, "kind", json_string("review"));
    set_property(log, result, "dropped", hatch->dropped);
  }
}

void ifc_sarif_add_failure(ifc_sarif *log, const char *text) {
  add_notification(log, "error", text);
}

static bool has_failed(const ifc_sarif *log) {
  for (size_t i = 0; i < json_array_size(log->notifications); i++) {
    const char *level = json_string_value(json_object_get(json_array_get(log->notifications, i), "level"));
    if (!level || !strcmp(level, "error"))
      return true;
  }
  return false;
}

json_t *ifc_sarif_document(ifc_sarif *log, const char *root, const char *category) {
  size_t length = strlen(root);
  for (size_t i = 0; i < json_array_size(log->artifacts); i++) {
    json_t *artifact = json_array_get(log->artifacts, i);
    const char *uri = json_string_value(json_object_get(artifact, "uri"));
    if (!strncmp(uri, root, length)) {
      json_object_set_new(artifact, "uri", json_string(uri + length));
      json_object_set_new(artifact, "uriBaseId", json_string(IFC_SARIF_ROOT));
    }
  }
  json_t *tool = json_pack("{s{ss ss so}}", "driver", "name", IFC_SARIF_TOOL, "version", IFC_VERSION, "rules",
                           ifc_sarif_rules());
  json_t *invocation = json_pack("{sb sO}", "executionSuccessful", !has_failed(log),
                                 "toolExecutionNotifications", log->notifications);
  const char *id =
      ifc_arena_format(&log->storage, IFC_SARIF_TOOL "/%s/", ifc_text_printable(&log->storage, category));
  json_t *run = json_pack("{so s{ss} s[o] s{s{ss}} ss sO}", "tool", tool, "automationDetails", "id", id,
                          "invocations", invocation, "originalUriBaseIds", IFC_SARIF_ROOT, "uri", root,
                          "columnKind", "unicodeCodePoints", "results", log->results);
  return json_pack("{ss ss s[o]}", "$schema", SCHEMA, "version", "2.1.0", "runs", run);
}
