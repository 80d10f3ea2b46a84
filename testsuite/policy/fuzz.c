// SPDX-License-Identifier: GPL-3.0-or-later
// Feeds damaged policies to the reader, and applies those that it accepts to a small program.
//
//   fuzz SEED RUNS FAILURE SAMPLE...
//
// An input is a few lines of a sample with random edits. The sanitizers watch memory and arithmetic, and
// `require` the promises of policy.h. The input that breaks either is written to the file FAILURE.
#include "policy/policy.h"
#include "random.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_INPUT = 8192, LONGEST_SAMPLE = 1 << 16, MOST_SAMPLES = 64 };

static struct sample {
  char text[LONGEST_SAMPLE];
  size_t size;
} samples[MOST_SAMPLES];
static size_t sample_count;

static char input[LONGEST_INPUT];
static size_t input_size;
static const char *failure_path;

// Both sanitizers end in `abort`, so that one handler saves the input.
const char *__asan_default_options(void);
const char *__ubsan_default_options(void);
const char *__asan_default_options(void) {
  return "abort_on_error=1";
}
const char *__ubsan_default_options(void) {
  return "abort_on_error=1";
}

static void save_input(int signal_number) {
  FILE *file = fopen(failure_path, "wb");
  if (file) {
    fwrite(input, 1, input_size, file);
    fclose(file);
  }
  fprintf(stderr, "FAIL: signal %d on the input in %s\n", signal_number, failure_path);
  _Exit(1);
}

static void require(bool holds, const char *promise) {
  if (!holds) {
    fprintf(stderr, "broken: %s\n", promise);
    abort();
  }
}

static void insert(size_t at, const char *bytes, size_t size) {
  if (input_size + size > LONGEST_INPUT)
    return;
  memmove(input + at + size, input + at, input_size - at);
  memcpy(input + at, bytes, size);
  input_size += size;
}

// Half of all lines come from the first sample, which has the directives.
static void insert_lines(size_t at, uint32_t count) {
  const struct sample *sample = &samples[random_below(2) ? 0 : random_below(sample_count)];
  const char *start = sample->text + random_below(sample->size);
  while (start > sample->text && (start[-1] != '\n' || *start == ' '))
    start--;
  const char *end = start;
  // The indented lines that continue a model stay with it.
  for (; *end && count; end++)
    count -= *end == '\n' && end[1] != ' ';
  insert(at, start, (size_t)(end - start));
}

static void edit(void) {
  static const char *const pieces[] = {"*",          "?",
                                       ".",          ",",
                                       ":",          ";",
                                       "(",          ")",
                                       "[",          "]",
                                       "+",          "&",
                                       "$x",         "@s",
                                       "...",        "<-",
                                       "=",          ">",
                                       "\"",         "#",
                                       "\n",         "\r",
                                       " ",          "0",
                                       "4294967297", "public",
                                       " address ",  "reach(",
                                       ".*",         "a.",
                                       "\xC3",       "\xC3\xA9",
                                       "\xFF\xFE",   "\xEF\xBB\xBF",
                                       " when ",     ", declassify",
                                       "\nlabel ",   " call ",
                                       "\nmodel ",   "ifnull(",
                                       "\nlibrary\n"};
  size_t at = random_below(input_size + 1);
  const char *piece = pieces[random_below(sizeof pieces / sizeof *pieces)];
  size_t removed = random_below((input_size - at < 12 ? input_size - at : 12) + 1);
  char byte = (char)random_below(256);
  switch (random_below(8)) {
  case 0:
    insert(at, &byte, 1);
    break;
  case 1:
    insert_lines(at, 1);
    break;
  case 2:
    for (uint32_t count = random_below(300); count; count--)
      insert(at, piece, strlen(piece));
    break;
  case 3:
    input_size = at;
    break;
  case 4:
  case 5:
    memmove(input + at, input + at + removed, input_size - at - removed);
    input_size -= removed;
    insert(at, "*", random_below(2));
    break;
  default:
    insert(at, piece, strlen(piece));
  }
}

static void widen(void) {
  input_size = input_size < LONGEST_INPUT / 2 ? input_size : LONGEST_INPUT / 2;
  uint32_t big_endian = random_below(2);
  for (size_t i = input_size; i--;) {
    input[2 * i + big_endian] = input[i];
    input[2 * i + !big_endian] = 0;
  }
  input_size *= 2;
}

static void make_input(void) {
  input_size = 0;
  if (!random_below(4))
    insert(0, samples[0].text, samples[0].size);
  for (uint32_t count = random_below(3) + !input_size; count; count--)
    insert_lines(input_size, 1 + random_below(4));
  for (uint32_t count = 1 + random_below(2); count; count--) {
    if (!random_below(30))
      widen();
    else
      edit();
  }
}

static uint32_t add_type(ifc_program *program, uint16_t kind, const char *name, uint32_t target) {
  return IFC_PUSH(program->types, (ifc_type){.kind = kind,
                                             .name = ifc_name_of(&program->names, name),
                                             .target = target,
                                             .first_member = program->members.count});
}

// Adds to the latest type.
static void add_member(ifc_program *program, const char *name, uint32_t type) {
  IFC_PUSH(program->members, (ifc_member){.name = ifc_name_of(&program->names, name), .type = type});
  program->types.items[program->types.count - 1].member_count++;
}

static uint32_t add_symbol(ifc_program *program, const char *name, ifc_symbol symbol) {
  symbol.name = ifc_name_of(&program->names, name);
  return IFC_PUSH(program->symbols, symbol);
}

// Has most of what sample.policy names.
static void make_program(ifc_program *program) {
  ifc_program_init(program, 64);
  uint32_t number = add_type(program, IFC_TYPE_INTEGER, NULL, 0);
  uint32_t text = add_type(program, IFC_TYPE_POINTER, NULL, number);
  uint32_t hook = add_type(program, IFC_TYPE_POINTER, NULL, add_type(program, IFC_TYPE_FUNCTION, NULL, 0));
  uint32_t inner = add_type(program, IFC_TYPE_UNION, NULL, 0);
  add_member(program, "pin", number);
  uint32_t account = add_type(program, IFC_TYPE_STRUCT, "account", 0);
  add_member(program, "password", text);
  add_member(program, NULL, inner);
  add_member(program, "card", inner);
  add_member(program, "compare", hook);
  uint32_t accounts =
      add_type(program, IFC_TYPE_ARRAY, NULL, add_type(program, IFC_TYPE_ALIAS, "account_t", account));
  uint32_t label =
      IFC_PUSH(program->annotations, (ifc_annotation){.label = ifc_name_of(&program->names, "alice")});
  add_symbol(program, "master_key",
             (ifc_symbol){.kind = IFC_SYMBOL_STATIC, .type = text, .annotation = label});
  add_symbol(program, "admins", (ifc_symbol){.kind = IFC_SYMBOL_STATIC, .type = accounts});
  static const char *const functions[] = {"login", "getpass", "EVP_Digest", "seal"};
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    uint32_t type = add_type(program, IFC_TYPE_FUNCTION, NULL, text);
    add_member(program, "user", account);
    add_member(program, "password", text);
    uint32_t owner =
        add_symbol(program, functions[i], (ifc_symbol){.kind = IFC_SYMBOL_FUNCTION, .type = type});
    add_symbol(program, "user",
               (ifc_symbol){.kind = IFC_SYMBOL_AUTOMATIC, .type = account, .owner = owner, .parameter = 1});
    add_symbol(program, "digest", (ifc_symbol){.type = number, .owner = owner});
  }
}

static void check_program(ifc_policy *policy, const ifc_program *program) {
  for (uint32_t i = 1; i < program->annotations.count; i++) {
    const char *text = ifc_name_text(&program->names, program->annotations.items[i].label);
    ifc_label label = IFC_PUBLIC;
    require(!*text || !ifc_label_parse(ifc_policy_lattice(policy), text, &label), "applied labels parse");
  }
  for (uint32_t i = 0; i < program->types.count; i++) {
    const ifc_type *type = &program->types.items[i];
    require(type->target < program->types.count &&
                type->first_member + type->member_count <= program->members.count,
            "types name rows that exist");
  }
}

static void check_problems(const ifc_policy *policy, bool good) {
  require(good == !ifc_policy_problem_count(policy), "a step fails exactly when it adds a problem");
  for (uint32_t i = 0; i < ifc_policy_problem_count(policy); i++) {
    const ifc_problem *problem = ifc_policy_problem(policy, i);
    require(*problem->file && problem->line <= input_size + 1 && *problem->message,
            "a problem has a place and a cause");
    for (const char *letter = problem->message; *letter; letter++)
      require((unsigned char)*letter >= ' ' && *letter != 0x7F, "a message has no control characters");
  }
}

// Whether the reader accepted the input.
static bool run(void) {
  // An exact copy lets the sanitizer see a read past the end.
  char *bytes = memcpy(ifc_allocate(input_size, 1), input, input_size);
  ifc_policy *policy = ifc_policy_new();
  bool accepted = ifc_policy_read_bytes(policy, "input", bytes, input_size);
  ifc_release(bytes);
  accepted &= ifc_policy_finish(policy);
  check_problems(policy, accepted);
  ifc_policy_mentions(policy, "master_key");
  ifc_policy_model(policy, "__builtin_log_line", false);
  if (accepted) {
    ifc_program program;
    make_program(&program);
    bool applied = ifc_policy_apply_whole(policy, &program);
    if (applied)
      check_program(policy, &program);
    applied &= ifc_policy_check_matched(policy, &program);
    ifc_program_free(&program);
    check_problems(policy, applied);
  }
  ifc_policy_free(policy);
  return accepted;
}

int main(int count, char **arguments) {
  if (count < 5 || count - 4 > MOST_SAMPLES) {
    fputs("usage: fuzz SEED RUNS FAILURE SAMPLE...\n", stderr);
    return 2;
  }
  random_state = strtoull(arguments[1], NULL, 10) << 40;
  unsigned long runs = strtoul(arguments[2], NULL, 10);
  failure_path = arguments[3];
  for (int i = 4; i < count; i++, sample_count++) {
    FILE *file = fopen(arguments[i], "rb");
    require(file != NULL, "the samples can be read");
    samples[sample_count].size = fread(samples[sample_count].text, 1, LONGEST_SAMPLE - 1, file);
    fclose(file);
  }
  signal(SIGABRT, save_input);
  unsigned long accepted = 0;
  for (unsigned long i = 0; i < runs; i++) {
    make_input();
    accepted += run();
  }
  printf("%lu inputs, %lu accepted\n", runs, accepted);
  return 0;
}
