// SPDX-License-Identifier: GPL-3.0-or-later
// Turns reports into the objects of SARIF 2.1.0, the OASIS standard.
#include "report/sarif-log.h"

#include "report/fingerprint.h"
#include "report/path.h"
#include "report/text.h"

#include <stdio.h>
#include <string.h>

#define SCHEMA "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

enum { HATCH_RULE = IFC_RULES };

static const char *const descriptions[] = {
    [IFC_RULE_EXPLICIT] = "Data flows to a place with too low a label.",
    [IFC_RULE_IMPLICIT] = "A secret decides whether a place with too low a label is written.",
    [IFC_RULE_CALL] = "A secret decides whether an unannotated function is called.",
    [IFC_RULE_SIDE_EFFECT] = "A function breaks its side_effect_free promise.",
    [IFC_RULE_ANNOTATION] = "An annotation is malformed, misplaced or conflicting, or an assertion fails.",
    [IFC_RULE_TIMING] = "A secret decides a branch, an address or the running time of an operation.",
    [HATCH_RULE] = "An escape hatch lets data past the check.",
};

static const char *rule_name(int rule) {
  return rule == HATCH_RULE ? "ifc-escape-hatch" : ifc_rule_name((ifc_rule)rule);
}

ifc_sarif *ifc_sarif_new(void) {
  ifc_sarif *log = ifc_allocate(1, sizeof *log);
  log->results = json_array();
  log->failures = json_array();
  log->artifacts = json_array();
  log->directory = ifc_path_working_directory(&log->storage);
  return log;
}

void ifc_sarif_set_root(ifc_sarif *log, const char *folder) {
  if (*folder)
    log->directory =
        ifc_path_resolve(&log->storage, log->directory, ifc_arena_format(&log->storage, "%s/.", folder));
}

void ifc_sarif_free(ifc_sarif *log) {
  json_decref(log->results);
  json_decref(log->failures);
  json_decref(log->artifacts);
  ifc_sources_free(&log->sources);
  ifc_arena_free(&log->storage);
  ifc_release(log);
}

const char *ifc_sarif_uri(ifc_sarif *log, const char *file) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  enum { ESCAPE_LENGTH = 3 };
  const char *path = *file ? ifc_path_resolve(&log->storage, log->directory, file) : log->directory;
  path += *path == '/';
  char *encoded = ifc_arena_allocate(&log->storage, strlen(path) * ESCAPE_LENGTH + 1);
  for (char *next = encoded; *path; path++)
    next += snprintf(next, ESCAPE_LENGTH + 1, strchr(plain, *path) ? "%c" : "%%%02X", (unsigned char)*path);
  return ifc_arena_format(&log->storage, "file:///%s%s", encoded, !*file && *encoded ? "/" : "");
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
static json_int_t character_column(ifc_sarif *log, const char *file, ifc_position position) {
  const char *line =
      ifc_source_line(&log->sources, ifc_path_resolve(&log->storage, log->directory, file), position.line);
  json_int_t column = position.column;
  for (size_t at = 0, length = 0; line && at + 1 < position.column && line[at]; at += length) {
    uint32_t code = 0;
    length = ifc_text_decode(line + at, &code);
    length += !length;
    column -= (json_int_t)length - 1;
  }
  return column < 1 ? 1 : column;
}

static json_t *physical_location(ifc_sarif *log, const char *file, ifc_position position) {
  json_t *artifact = json_pack("{ss}", "uri", ifc_sarif_uri(log, file));
  json_array_append(log->artifacts, artifact);
  json_t *region = position.line ? json_pack("{sI}", "startLine", (json_int_t)position.line) : NULL;
  if (region && position.column)
    json_object_set_new(region, "startColumn", json_integer(character_column(log, file, position)));
  return json_pack("{so so*}", "artifactLocation", artifact, "region", region);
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
  json_t *result =
      json_pack("{ss si ss so s[o] s{}}", "ruleId", rule_name(rule), "ruleIndex", rule, "level", level,
                "message", text, "locations", location(log, program, &remark), "properties");
  json_array_append_new(log->results, result);
  return result;
}

static json_t *add_review(ifc_sarif *log, const ifc_program *program, ifc_remark remark) {
  json_t *result = add_result(log, program, HATCH_RULE, "none", remark);
  json_object_set_new(result, "kind", json_string("review"));
  return result;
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

static json_t *related_locations(ifc_sarif *log, const ifc_program *program, const ifc_finding *finding) {
  json_t *notes = json_array();
  for (uint32_t i = 0; i < finding->note_count; i++) {
    json_t *note = location(log, program, &finding->notes[i]);
    json_object_set_new(note, "id", json_integer(i)); // the array's items must differ
    json_array_append_new(notes, note);
  }
  return notes;
}

void ifc_sarif_add(ifc_sarif *log, const ifc_program *program, const ifc_report *report, bool warnings) {
  for (uint32_t i = 0; i < report->findings.count; i++) {
    const ifc_finding *finding = &report->findings.items[i];
    json_t *result = add_result(log, program, (int)finding->rule, warnings ? "warning" : "error",
                                (ifc_remark){finding->position, finding->function, 0, finding->message});
    if (finding->step_count)
      json_object_set_new(result, "codeFlows", code_flows(log, program, finding));
    if (finding->note_count)
      json_object_set_new(result, "relatedLocations", related_locations(log, program, finding));
    json_object_set_new(result, "partialFingerprints",
                        json_pack("{ss ss}", "ifcFlow/v1",
                                  ifc_fingerprint_v1(&log->storage, program, finding), "ifcFlow/v2",
                                  ifc_fingerprint(&log->storage, program, finding)));
    set_property(log, result, "source", finding->source);
    set_property(log, result, "sourceLabel", finding->label);
    set_property(log, result, "sink", finding->sink);
    set_property(log, result, "sinkLabel", finding->bound);
  }
  for (uint32_t i = 0; i < report->caveats.count; i++)
    add_review(log, program, report->caveats.items[i]);
  for (uint32_t i = 0; i < report->hatches.count; i++) {
    const ifc_hatch *hatch = &report->hatches.items[i];
    json_t *result = add_review(log, program, (ifc_remark){hatch->position, hatch->function, 0, hatch->what});
    set_property(log, result, "dropped", hatch->dropped);
  }
}

void ifc_sarif_add_failure(ifc_sarif *log, const char *text) {
  json_array_append_new(
      log->failures, json_pack("{ss so s{}}", "level", "error", "message", message(log, text), "properties"));
}

json_t *ifc_sarif_document(ifc_sarif *log, const char *root) {
  size_t length = strlen(root);
  for (size_t i = 0; i < json_array_size(log->artifacts); i++) {
    json_t *artifact = json_array_get(log->artifacts, i);
    const char *uri = json_string_value(json_object_get(artifact, "uri"));
    if (!strncmp(uri, root, length)) {
      json_object_set_new(artifact, "uri", json_string(uri + length));
      json_object_set_new(artifact, "uriBaseId", json_string(IFC_SARIF_ROOT));
    }
  }
  json_t *rules = json_array();
  for (int rule = 0; rule <= HATCH_RULE; rule++)
    json_array_append_new(rules, json_pack("{ss so}", "id", rule_name(rule), "shortDescription",
                                           message(log, descriptions[rule])));
  json_t *tool =
      json_pack("{s{ss ss so}}", "driver", "name", IFC_SARIF_TOOL, "version", IFC_VERSION, "rules", rules);
  json_t *invocation = json_pack("{sb sO}", "executionSuccessful", !json_array_size(log->failures),
                                 "toolExecutionNotifications", log->failures);
  json_t *run =
      json_pack("{so s[o] s{s{ss}} ss sO}", "tool", tool, "invocations", invocation, "originalUriBaseIds",
                IFC_SARIF_ROOT, "uri", root, "columnKind", "unicodeCodePoints", "results", log->results);
  return json_pack("{ss ss s[o]}", "$schema", SCHEMA, "version", "2.1.0", "runs", run);
}
