// SPDX-License-Identifier: GPL-3.0-or-later
// Texts repeat a great deal, so the data has each once, in `texts`, and refers to it by its index there.
// page/page.js reads the rows that are packed here.
#include "html.h"

#include "print.h"
#include "report/path.h"
#include "report/text.h"

#include <jansson.h>
#include <string.h>

#define EMBED(name, file)                                                                                    \
  __asm__(".pushsection .rodata\n.globl " #name "\n" #name ": .incbin \"plugin/check/page/" file             \
          "\"\n.byte 0\n.popsection");                                                                       \
  extern const char name[] // NOLINT(bugprone-macro-parentheses)

EMBED(ifc_page_style, "page.css");
EMBED(ifc_page_body, "page.html");
EMBED(ifc_page_script, "page.js");

enum { LINES_AROUND = 8, LONGEST_LINE = 400, LONGEST_NUMBER = 16 };

typedef struct page {
  const ifc_outcome *outcome;
  ifc_names texts;
  json_t *sources; // by file, then by line: the lines around each place
  ifc_map quoted;  // those places, by file and line
  ifc_sources files;
  ifc_arena storage;
} page;

static int text(page *data, const char *words) {
  return (int)ifc_name_of(&data->texts, words);
}

// Tabs stay, for the browser to lay out.
static json_t *printable_line(const char *line) {
  char text[LONGEST_LINE + sizeof "\\xff..."];
  size_t used = 0;
  for (size_t length = 0; *line && used < LONGEST_LINE; line += length ? length : 1) {
    length = *line == '\t' ? 1 : ifc_text_printable_length(line);
    used += (size_t)(length ? snprintf(text + used, sizeof text - used, "%.*s", (int)length, line)
                            : snprintf(text + used, sizeof text - used, "\\x%02x", (unsigned char)*line));
  }
  (void)snprintf(text + used, sizeof text - used, "%s", *line ? "..." : "");
  return json_string(text);
}

static void quote_around(page *data, const char *file, uint32_t line) {
  char key[LONGEST_NUMBER];
  (void)snprintf(key, sizeof key, "%d", text(data, file));
  if (!json_object_get(data->sources, key))
    json_object_set_new(data->sources, key, json_object());
  json_t *lines = json_object_get(data->sources, key);
  const char *path = ifc_path_resolve(&data->storage, data->outcome->console->source_root, file);
  for (uint32_t i = 0; i <= 2 * LINES_AROUND; i++) {
    uint32_t number = line + i - LINES_AROUND;
    (void)snprintf(key, sizeof key, "%u", number);
    const char *content = ifc_source_line(&data->files, path, number);
    if (content && !json_object_get(lines, key))
      json_object_set_new(lines, key, printable_line(content));
  }
}

// [file, line, column, function, text]
static json_t *remark(page *data, ifc_position position, uint32_t function, const char *words) {
  const ifc_results *results = data->outcome->results;
  const char *file = ifc_name_text(&results->program.names, position.file);
  if (position.line && !(*ifc_map_at(&data->quoted, ifc_pair(position.file, position.line)))++)
    quote_around(data, file, position.line);
  return json_pack("[iIIii]", text(data, file), (json_int_t)position.line, (json_int_t)position.column,
                   text(data, ifc_results_function(results, function)), text(data, words));
}

static json_t *remarks(page *data, const ifc_remark *list, uint32_t count) {
  json_t *rows = json_array();
  for (uint32_t i = 0; i < count; i++)
    json_array_append_new(rows, remark(data, list[i].position, list[i].function, list[i].text));
  return rows;
}

// [remark, rule, source, label, sink, cause, steps, notes]
static json_t *finding(page *data, const ifc_finding *found) {
  return json_pack("[oiiiiioo]", remark(data, found->position, found->function, found->message),
                   text(data, ifc_rule_name(found->rule)), text(data, found->source),
                   text(data, found->label), text(data, found->sink), (int)found->cause,
                   remarks(data, found->steps, found->step_count),
                   remarks(data, found->notes, found->note_count));
}

// [the error as a finding, its findings, how many of those stand at it]
static json_t *errors(page *data) {
  const ifc_arrangement *arrangement = &data->outcome->arrangement;
  json_t *rows = json_array();
  for (uint32_t i = 0; i < arrangement->errors.count; i++) {
    const ifc_members *members = &arrangement->members.items[i];
    json_t *findings = json_array();
    for (uint32_t j = 0; j < members->count; j++)
      json_array_append_new(findings, finding(data, members->findings[j]));
    json_array_append_new(rows, json_pack("[ooi]", finding(data, &arrangement->errors.items[i]), findings,
                                          (int)members->own_count));
  }
  return rows;
}

static json_t *add_list(json_t *document, const char *name) {
  json_t *list = json_array();
  json_object_set_new(document, name, list);
  return list;
}

static void add_lists(page *data, json_t *document) {
  const ifc_outcome *outcome = data->outcome;
  const ifc_report *report = outcome->shown;
  json_t *list = add_list(document, "causes");
  IFC_EACH (cause, report->causes)
    json_array_append_new(list,
                          json_pack("[oi]", remark(data, cause->position, cause->function, cause->message),
                                    text(data, cause->policy)));
  list = add_list(document, "hatches");
  IFC_EACH (hatch, report->hatches)
    json_array_append_new(list, json_pack("[oi]", remark(data, hatch->position, hatch->function, hatch->what),
                                          text(data, hatch->dropped)));
  list = add_list(document, "unknownCallees");
  ifc_names lines = ifc_unknown_callee_lines(outcome->results);
  IFC_EACH (line, lines.texts)
    json_array_append_new(list, json_integer(text(data, *line)));
  ifc_names_free(&lines);
  list = add_list(document, "failures");
  IFC_EACH (failure, outcome->console->failures.texts)
    json_array_append_new(list, json_integer(text(data, *failure)));
  list = add_list(document, "files");
  IFC_EACH (path, outcome->arguments->files)
    json_array_append_new(list, json_integer(text(data, ifc_path_name(*path))));
  list = add_list(document, "texts");
  for (ifc_name name = 0; name <= data->texts.texts.count; name++)
    json_array_append_new(list,
                          json_string(ifc_text_printable(&data->storage, ifc_name_text(&data->texts, name))));
}

// JSON has '<' only within strings, where an escape keeps it from ending the element.
static int write_escaped(const char *bytes, size_t size, void *stream) {
  for (size_t i = 0; i < size; i++)
    (void)(bytes[i] == '<' ? fputs("\\u003c", stream) : putc(bytes[i], stream));
  return 0;
}

void ifc_html_write(const ifc_outcome *outcome, FILE *stream) {
  page data = {.outcome = outcome, .sources = json_object()};
  const ifc_report *report = outcome->shown;
  json_t *document =
      json_pack("{so so so si si}", "sources", data.sources, "errors", errors(&data), "caveats",
                remarks(&data, report->caveats.items, report->caveats.count), "hidden", (int)outcome->hidden,
                "otherRules", (int)(outcome->results->report.findings.count - report->findings.count));
  add_lists(&data, document);
  (void)fprintf(stream,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                "<meta name=\"viewport\" content=\"width=device-width\">\n<title>Information flow</title>\n"
                "<style>\n%s</style>\n%s<script type=\"application/json\" id=\"data\">",
                ifc_page_style, ifc_page_body);
  (void)json_dump_callback(document, write_escaped, stream, JSON_COMPACT);
  (void)fprintf(stream, "</script>\n<script>\n%s</script>\n", ifc_page_script);
  json_decref(document);
  ifc_names_free(&data.texts);
  ifc_map_free(&data.quoted);
  ifc_sources_free(&data.files);
  ifc_arena_free(&data.storage);
}
