// SPDX-License-Identifier: GPL-3.0-or-later
// Fuzzes ifc-check, from its input files through joining to the analysis. Build it with the sanitizers.
//
//     fuzz SEED RUNS SCRATCH POLICY SAMPLE...
//
// A sample is anything that ifc-check reads. Each run changes one, in one of three ways, and leaves it in the
// file SCRATCH: the bytes of its records, or the fields of their rows, both with checksums repaired; or the
// bytes of the whole file. Run N of seed S is run 0 of seed S + N.
#define _XOPEN_SOURCE 700
#include "../../plugin/check/baseline.h"
#include "../../plugin/check/check.h"
#include "../../plugin/check/graph.h"
#include "../../plugin/check/html.h"
#include "../../plugin/check/inputs.h"
#include "../../plugin/check/print.h"
#include "../policy/random.h"
#include "record/format.h"
#include "report/sarif.h"

#include <inttypes.h>
#include <sanitizer/common_interface_defs.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SECONDS_FOR_A_RUN = 120, FIRST_SAMPLE = 5 };
enum { RECORD_BYTES, FIELDS, FILE_BYTES, WAYS };

static const char *scratch;
static char last_words[64];

static void say_last_words(void) {
  (void)!write(STDOUT_FILENO, last_words, strlen(last_words));
}

static void on_signal(int signal) {
  say_last_words();
  _exit(128 + signal);
}

// Mostly near the old value, as that is what gets past the reader.
static uint64_t changed(uint64_t old) {
  static const uint64_t extremes[] = {0,         1,          0xffff, UINT32_MAX, 1ULL << 56, -(1ULL << 56),
                                      INT64_MAX, 1ULL << 63, -1ULL};
  switch (random_below(5)) {
  case 0:
    return extremes[random_below(sizeof extremes / sizeof *extremes)];
  case 1:
    return old ^ 1U << random_below(14);
  case 2:
    return random_below(16);
  default:
    return old + random_below(9) - 4;
  }
}

static void change_bytes(ifc_bytes *bytes, uint32_t start) {
  for (uint32_t edits = 1 + random_below(3); edits && bytes->count > start + 1; edits--) {
    uint32_t at = start + random_below(bytes->count - start);
    if (random_below(8))
      bytes->items[at] = (uint8_t)changed(bytes->items[at]);
    else if (random_below(4))
      memmove(bytes->items + at, bytes->items + at + 1, --bytes->count - at);
    else
      bytes->count = at;
  }
}

static void change_row(const ifc_layout *layout, void *rows, size_t size, uint32_t count) {
  if (count < 2)
    return;
  void *row = (char *)rows + size * (1 + random_below(count - 1));
  const void *other = (char *)rows + size * random_below(count);
  ifc_field field = layout->fields[random_below(layout->field_count)];
  ifc_field_set(row, field,
                random_below(2) ? ifc_field_get(other, field) : changed(ifc_field_get(row, field)));
}

#define CHANGE_ROW(layout, table) change_row(&(layout), (table).items, sizeof *(table).items, (table).count)

static void change_body(ifc_body *body) {
  uint32_t choice = random_below(4);
  uint32_t *item = &body->lists.items[random_below(body->lists.count)];
  ifc_block *block = &body->blocks.items[random_below(body->blocks.count)];
  if (choice == 0)
    CHANGE_ROW(ifc_value_layout, body->values);
  else if (choice == 1)
    CHANGE_ROW(ifc_statement_layout, body->statements);
  else if (choice == 2)
    *item = random_below(random_below(2) ? body->values.count : body->blocks.count);
  else if (random_below(2))
    block->stops = !block->stops;
  else if (random_below(2))
    block->successor_count = random_below(block->successor_count + 1);
  else
    block->statement_count = random_below(block->statement_count + 1);
  // The writer trusts these ranges.
  for (uint32_t i = 1; i < body->statements.count; i++) {
    ifc_statement *statement = &body->statements.items[i];
    if (statement->operand_count > body->lists.count - statement->first_operand)
      statement->operand_count = body->lists.count - statement->first_operand;
  }
}

static void change_machine(ifc_machine *machine) {
  uint32_t choice = random_below(6);
  if (choice == 0)
    CHANGE_ROW(ifc_routine_layout, machine->routines);
  else if (choice == 1)
    IFC_PUSH(machine->merged, machine->loci.items[random_below(machine->loci.count)].function);
  else if (choice == 2)
    CHANGE_ROW(ifc_locus_layout, machine->loci);
  else
    CHANGE_ROW(ifc_instruction_layout, machine->instructions);
}

static void change_fields(ifc_program *unit) {
  for (uint32_t edits = 1 + random_below(3); edits; edits--) {
    uint32_t choice = random_below(14);
    if (choice >= 10)
      change_machine(unit->machines.items);
    else if (choice == 0)
      CHANGE_ROW(ifc_annotation_layout, unit->annotations);
    else if (choice == 1)
      CHANGE_ROW(ifc_type_layout, unit->types);
    else if (choice == 2)
      CHANGE_ROW(ifc_member_layout, unit->members);
    else if (choice <= 4)
      CHANGE_ROW(ifc_symbol_layout, unit->symbols);
    else if (unit->bodies.count > 1)
      change_body(&unit->bodies.items[1 + random_below(unit->bodies.count - 1)]);
  }
}

static void save(const ifc_bytes *bytes) {
  FILE *file = fopen(scratch, "wb");
  if (!file || fwrite(bytes->items, 1, bytes->count, file) != bytes->count || fclose(file) != 0)
    abort();
}

// Changes at least one record of a section. The caller frees the section's new bytes.
static void *change_records(ifc_module *module, int way) {
  ifc_section *section = &module->sections.items[random_below(module->sections.count)];
  ifc_bytes bytes = {0};
  for (bool touched = false; ifc_record_more(&section->bytes);) {
    ifc_program unit;
    ifc_origin origin;
    if (ifc_record_read(&section->bytes, &unit, &origin))
      abort();
    bool chosen = !random_below(3) || (!touched && !ifc_record_more(&section->bytes));
    touched |= chosen;
    uint32_t start = bytes.count;
    if (chosen && way == FIELDS)
      change_fields(&unit);
    ifc_record_write(&unit, origin, &bytes);
    if (chosen && way == RECORD_BYTES)
      change_bytes(&bytes, start + IFC_HEADER_SIZE);
    ifc_record_seal(bytes.items + start, bytes.count - start);
    ifc_program_free(&unit);
  }
  save(&bytes);
  // A block of the exact size lets AddressSanitizer see a read past the end.
  uint8_t *exact = ifc_resize(bytes.items, bytes.count, 1);
  section->bytes = (ifc_record_cursor){exact, exact + bytes.count};
  return exact;
}

static void change_file(const char *path) {
  ifc_bytes bytes = {0};
  FILE *file = fopen(path, "rb");
  for (int byte = 0; (byte = getc(file)) != EOF;)
    IFC_PUSH(bytes, (uint8_t)byte);
  (void)fclose(file);
  // The tables of an ELF file are at its end.
  for (uint32_t edits = 1 + random_below(4); edits; edits--)
    change_bytes(&bytes, random_below(3) && bytes.count > 4096 ? bytes.count - 4096 : 0);
  if (!random_below(4) && bytes.count > 128)
    bytes.items[random_below(128)] = (uint8_t)changed(0);
  save(&bytes);
  IFC_FREE(bytes);
}

// Returns whether the input got as far as the analysis.
static bool run(const char *sample, const char *policy, int way, FILE *sink) {
  ifc_console console = {.stream = sink, .source_root = ""};
  if (way == FILE_BYTES)
    change_file(sample);
  const char *path = way == FILE_BYTES ? scratch : sample;
  ifc_modules modules = ifc_inputs_read(&(ifc_arguments){.files = {&path, 1, 1}}, &console);
  void *records = way == FILE_BYTES ? NULL : change_records(modules.items[0], way);
  ifc_arguments arguments = {.policies = {&policy, random_below(4) > 0, 1},
                             .analysis = {random_below(2), random_below(2), !random_below(4), random_below(2),
                                          true, random_below(2), NULL}};
  ifc_results results;
  ifc_results_init(&results);
  bool analysed = ifc_check_modules(&modules, &arguments, &console, &results);
  if (analysed)
    ifc_suggest_for_modules(&modules, &arguments, sink, &console);
  ifc_outcome outcome = {&arguments, &console, &results, &results.report,
                         .arrangement = ifc_arrange(&results.program, &results.report, false)};
  ifc_print_errors(&outcome, &console);
  ifc_graph_write(&outcome, sink);
  ifc_html_write(&outcome, sink);
  ifc_arrangement_free(&outcome.arrangement);
  ifc_baseline_write(&results, sink);
  ifc_sarif *log = ifc_sarif_new();
  ifc_sarif_add(log, &results.program, &results.report, false);
  if (ifc_sarif_save(log, "/dev/null", "fuzz"))
    abort();
  ifc_sarif_free(log);
  ifc_results_free(&results);
  ifc_inputs_free(&modules);
  ifc_release(records);
  ifc_console_free(&console);
  return analysed;
}

int main(int count, char **words) {
  static const char *const names[WAYS] = {"changed bytes in records", "changed fields",
                                          "changed bytes in files"};
  if (count <= FIRST_SAMPLE) {
    (void)fputs("usage: fuzz SEED RUNS SCRATCH POLICY SAMPLE...\n", stderr);
    return 2;
  }
  uint64_t first = strtoull(words[1], NULL, 10);
  uint64_t end = first + strtoull(words[2], NULL, 10);
  scratch = words[3];
  __sanitizer_set_death_callback(say_last_words);
  (void)signal(SIGALRM, on_signal);
  (void)signal(SIGABRT, on_signal);
  FILE *sink = fopen("/dev/null", "w");
  unsigned outcomes[WAYS][2] = {0};
  for (uint64_t seed = first; seed < end; seed++) {
    (void)snprintf(last_words, sizeof last_words, "FAIL: seed %" PRIu64 "\n", seed);
    (void)alarm(SECONDS_FOR_A_RUN);
    random_state = seed << 24;
    int way = random_below(2) ? FIELDS : (int)random_below(WAYS);
    outcomes[way]
            [run(words[FIRST_SAMPLE + random_below((size_t)count - FIRST_SAMPLE)], words[4], way, sink)]++;
  }
  (void)snprintf(last_words, sizeof last_words, "FAIL: memory has leaked\n");
  (void)fclose(sink);
  // Inputs that are all refused, or all accepted, would prove little.
  bool varied = true;
  for (int way = 0; way < WAYS; way++) {
    varied &= outcomes[way][0] && outcomes[way][1];
    (void)printf("%s: %u refused, %u analysed\n", names[way], outcomes[way][0], outcomes[way][1]);
  }
  (void)printf("%s: each kind of change is both refused and analysed\n", varied ? "PASS" : "FAIL");
  return !varied;
}
