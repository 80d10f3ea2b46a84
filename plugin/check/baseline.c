// SPDX-License-Identifier: GPL-3.0-or-later
#define _DEFAULT_SOURCE
#include "baseline.h"

#include "policy/encoding.h"
#include "report/fingerprint.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PAST_BUDGET "?"
#define HEADING "ifc-baseline"
#define SEPARATOR "\t"

enum { MEBIBYTE = 1 << 20, LARGEST_FILE = 256 * MEBIBYTE, FIELDS = IFC_FINGERPRINT_FIELDS + 2 };
enum { V1_FILE = 1, V1_FUNCTION, V1_SOURCE, V1_SINK, V1_LABEL, V1_BOUND };

static char *trim(char *text) {
  text += strspn(text, " " SEPARATOR);
  for (char *end = text + strlen(text); end > text && strchr(" " SEPARATOR, end[-1]);)
    *--end = 0;
  return text;
}

// Returns whether the line has exactly that many fields.
static bool split(char *line, char **fields, int count) {
  for (int i = 0; i < count; i++) {
    if (!line)
      return false;
    fields[i] = trim(strsep(&line, SEPARATOR));
  }
  return !line;
}

static ifc_name join(ifc_baseline *baseline, char *const *fields, int count) {
  ifc_arena arena = {0};
  const char *key = "";
  for (int i = 0; i < count; i++)
    key = ifc_arena_format(&arena, "%s\t%s", key, fields[i]);
  ifc_name name = ifc_name_of(&baseline->names, key);
  ifc_arena_free(&arena);
  return name;
}

// The key leaves out the rule. So it must not matter that one rule names a stream and another the call.
static ifc_entry entry_of_version_1(ifc_baseline *baseline, char **fields) {
  static const char stream[] = "the stream of ";
  char *sink = fields[V1_SINK] + (strncmp(fields[V1_SINK], stream, strlen(stream)) ? 0 : strlen(stream));
  char *key[] = {fields[V1_FILE], fields[V1_FUNCTION], sink, fields[V1_LABEL], fields[V1_BOUND]};
  return (ifc_entry){true, join(baseline, key, sizeof key / sizeof *key),
                     .source = ifc_name_of(&baseline->names, fields[V1_SOURCE])};
}

static bool parse_entry(ifc_baseline *baseline, char *line, bool is_version_1, ifc_entry *entry) {
  char *fields[FIELDS];
  if (!split(line, fields, is_version_1 ? IFC_FINGERPRINT_V1_FIELDS : FIELDS))
    return false;
  bool is_past_budget = !is_version_1 && *fields[FIELDS - 2] == *PAST_BUDGET;
  if (is_past_budget)
    fields[FIELDS - 2]++;
  *entry = is_version_1 ? entry_of_version_1(baseline, fields)
                        : (ifc_entry){.key = join(baseline, fields, IFC_FINGERPRINT_FIELDS),
                                      .before = ifc_name_of(&baseline->names, fields[FIELDS - 2]),
                                      .after = ifc_name_of(&baseline->names, fields[FIELDS - 1]),
                                      .is_past_budget = is_past_budget};
  return true;
}

// Returns null, or what is wrong with the line.
static const char *parse_heading(char *line, bool *is_version_1) {
  const char *version = strncmp(line, HEADING, strlen(HEADING)) ? "" : trim(line + strlen(HEADING));
  if (!*version || version[strspn(version, "0123456789")])
    return "a baseline starts with the line '" HEADING " 2'; make one with '--write-baseline'";
  *is_version_1 = !strcmp(version, "1");
  return *is_version_1 || !strcmp(version, "2") ? NULL
                                                : "this baseline is of a version newer than this ifc-check";
}

static const char *add_entry(ifc_baseline *baseline, char *line, bool is_version_1) {
  ifc_entry entry;
  if (!parse_entry(baseline, line, is_version_1, &entry))
    return is_version_1 ? "expected a finding, in 7 fields with tabs between them"
                        : "expected a finding, in 11 fields with tabs between them";
  IFC_PUSH(baseline->entries, entry);
  baseline->has_version_1 |= is_version_1;
  return NULL;
}

static void parse_text(ifc_baseline *baseline, char *text, ifc_place place, ifc_console *console) {
  bool has_heading = false;
  bool is_version_1 = false;
  const char *fault = NULL;
  while (text && !fault) {
    char *line = trim(strsep(&text, "\n"));
    place.line++;
    if (!*line || *line == '#')
      continue;
    fault = has_heading ? add_entry(baseline, line, is_version_1) : parse_heading(line, &is_version_1);
    has_heading = true;
  }
  if (!has_heading)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = place.file}, "%s", parse_heading("", &is_version_1));
  else if (fault)
    ifc_say(console, IFC_FAILURE, place, "%s", fault);
}

// The file may be a pipe, so its size is known only by reading.
void ifc_baseline_read(ifc_baseline *baseline, const char *path, ifc_console *console) {
  ifc_place place = {.file = path};
  FILE *file = fopen(path, "rb");
  IFC_ARRAY(char) bytes = {0};
  while (file && !feof(file) && !ferror(file) && bytes.count <= LARGEST_FILE) {
    IFC_RESERVE(bytes, bytes.count + MEBIBYTE);
    bytes.count += (uint32_t)fread(bytes.items + bytes.count, 1, MEBIBYTE, file);
  }
  ifc_problems problems = {0};
  char *text = NULL;
  if (!file || ferror(file))
    ifc_say(console, IFC_FAILURE, place, "cannot read the baseline: %s", strerror(errno));
  else if (bytes.count > LARGEST_FILE)
    ifc_say(console, IFC_FAILURE, place, "a baseline may be at most %d MiB long", LARGEST_FILE / MEBIBYTE);
  else if ((text = ifc_decode_text(&problems, path, bytes.items, bytes.count, true)))
    parse_text(baseline, text, place, console);
  IFC_EACH (problem, problems.listed)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = path, .line = problem->line}, "%s", problem->message);
  if (file)
    (void)fclose(file);
  ifc_problems_free(&problems);
  ifc_release(text);
  IFC_FREE(bytes);
}

static char *line_of(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding) {
  return ifc_arena_format(arena, "%s\t%s%08" PRIx32 "\t%08" PRIx32, ifc_fingerprint(arena, program, finding),
                          finding->is_past_budget ? PAST_BUDGET : "", finding->before, finding->after);
}

ifc_entry ifc_baseline_entry(ifc_baseline *baseline, const ifc_program *program, const ifc_finding *finding,
                             bool is_version_1) {
  ifc_arena arena = {0};
  char *line = is_version_1 ? ifc_arena_format(&arena, "%s", ifc_fingerprint_v1(&arena, program, finding))
                            : line_of(&arena, program, finding);
  ifc_problems none = {0}; // the line is printable
  char *text = ifc_decode_text(&none, "", line, strlen(line), true);
  ifc_entry entry = {0};
  (void)parse_entry(baseline, text, is_version_1, &entry);
  ifc_release(text);
  ifc_arena_free(&arena);
  return entry;
}

static int compare_lines(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The lines are sorted, so that moving code does not change the file.
void ifc_baseline_write(const ifc_results *results, FILE *stream) {
  ifc_arena storage = {0};
  uint32_t count = results->report.findings.count;
  const char **lines = ifc_arena_allocate(&storage, count * sizeof *lines);
  for (uint32_t i = 0; i < count; i++)
    lines[i] = line_of(&storage, &results->program, &results->report.findings.items[i]);
  qsort(lines, count, sizeof *lines, compare_lines);
  (void)fputs(
      HEADING
      " 2\n# rule, file, function, statement; the sink, its function and its statement; the labels of\n"
      "# the data and of the sink; hashes of the code before and after the statement\n",
      stream);
  for (uint32_t i = 0; i < count; i++)
    (void)fprintf(stream, "%s\n", lines[i]);
  ifc_arena_free(&storage);
}

void ifc_baseline_free(ifc_baseline *baseline) {
  IFC_FREE(baseline->entries);
  ifc_names_free(&baseline->names);
}
