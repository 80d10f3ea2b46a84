// SPDX-License-Identifier: GPL-3.0-or-later
#define _XOPEN_SOURCE 700
#include "arguments.h"

#include "policy/nearest.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  POLICY,
  SUGGEST,
  NO_IMPLICIT,
  INFER_EFFECTS,
  INFER_GLOBALS,
  CONSTANT_TIME,
  INTEGRITY,
  UNRECORDED,
  ALL,
  RULE,
  BASELINE,
  WRITE_BASELINE,
  SARIF,
  HTML,
  GRAPH,
  AUDIT,
  DUMP,
  DUMP_IR,
  SOURCE_ROOT,
  DEBUG_ROOT,
  COLOR,
  HELP,
  VERSION,
  OPTIONS
};

// getopt gives an option's number plus this, to keep it apart from letters.
enum { FIRST_CODE = 256 };

static const struct {
  const char *name, *value, *help;
} options[OPTIONS] = {
    [POLICY] = {"policy", "FILE", "read a policy; may repeat"},
    [SUGGEST] = {"suggest", NULL, "print a proposed policy, and check nothing"},
    [NO_IMPLICIT] = {"no-implicit", NULL, "ignore flows through branches"},
    [INFER_EFFECTS] = {"infer-effects", NULL, "judge calls under a secret branch by their bodies"},
    [INFER_GLOBALS] = {"infer-globals", NULL, "infer the labels of unlabelled static variables"},
    [CONSTANT_TIME] = {"constant-time", NULL, "also report secrets that decide timing"},
    [INTEGRITY] = {"integrity", NULL, "also report untrusted input at guarded arguments"},
    [UNRECORDED] = {"unrecorded", "HOW", "code without a record: warn (default), error, trust"},
    [ALL] = {"all", NULL, "unfold the findings that have one cause"},
    [RULE] = {"rule", "RULE", "show the findings of this rule alone; may repeat"},
    [BASELINE] = {"baseline", "FILE", "hide the findings that FILE accepts; may repeat"},
    [WRITE_BASELINE] = {"write-baseline", "FILE", "accept all the findings, and write them to FILE"},
    [SARIF] = {"sarif", "FILE", "write the findings as SARIF 2.1.0"},
    [HTML] = {"html", "FILE", "write a report for a web browser"},
    [GRAPH] = {"graph", "FILE", "write the flows for Graphviz"},
    [AUDIT] = {"audit", NULL, "list the escape hatches and the labels they drop"},
    [DUMP] = {"dump", NULL, "list the inferred labels"},
    [DUMP_IR] = {"dump-ir", NULL, "list the joined program's flow IR"},
    [SOURCE_ROOT] = {"source-root", "DIR", "look for sources with relative names in DIR"},
    [DEBUG_ROOT] = {"debug-root", "DIR", "look for debug files in DIR, not /usr/lib/debug"},
    [COLOR] = {"color", "WHEN", "colour: auto (default), always, never"},
    [HELP] = {"help", NULL, "show this text"},
    [VERSION] = {"version", NULL, "show the version"},
};

static void print_help(void) {
  enum { HELP_COLUMN = 25 };
  (void)puts("Usage: ifc-check [OPTION]... FILE...\n"
             "Check the information flow of a whole program that was compiled with\n"
             "'-fplugin=ifc -fplugin-arg-ifc-whole-program'. A FILE is an executable,\n"
             "a shared library, an archive, an object, a debug file or a Debian package.\n");
  for (int i = 0; i < OPTIONS; i++) {
    int width = printf("  --%s %s", options[i].name, options[i].value ? options[i].value : "");
    (void)printf("%*s%s\n", HELP_COLUMN - width, "", options[i].help);
  }
  (void)puts("\nExit status: 0 clean, 1 findings, 2 could not check. See ifc-check(1).");
}

bool ifc_is_capable_terminal(FILE *stream) {
  const char *terminal = getenv("TERM");
  return isatty(fileno(stream)) && terminal && strcmp(terminal, "dumb") != 0;
}

static bool wants_colour(void) {
  const char *refusal = getenv("NO_COLOR");
  const char *gcc_colours = getenv("GCC_COLORS");
  return ifc_is_capable_terminal(stderr) && !(refusal && *refusal) && !(gcc_colours && !*gcc_colours);
}

// The place of an option's value among its three choices.
static int choose(ifc_console *console, int option, const char *const choices[3]) {
  for (int i = 0; i < 3; i++)
    if (!strcmp(optarg, choices[i]))
      return i;
  ifc_say(console, IFC_FAILURE, IFC_NOWHERE, "'--%s' takes '%s', '%s' or '%s', not '%s'",
          options[option].name, choices[0], choices[1], choices[2], optarg);
  return 0;
}

// "ifc-" may be left off.
static uint32_t bit_of_rule(ifc_console *console) {
  const char *names = "";
  for (int rule = 0; rule < IFC_RULES; rule++) {
    const char *name = ifc_rule_name((ifc_rule)rule);
    if (!strcmp(optarg, name) || !strcmp(optarg, name + strlen("ifc-")))
      return 1U << rule;
    names = ifc_arena_format(&console->storage, "%s%s'%s'", names, rule ? ", " : "", name);
  }
  ifc_say(console, IFC_FAILURE, IFC_NOWHERE, "'--rule' takes one of %s, not '%s'", names, optarg);
  return 0;
}

static void take_option(ifc_arguments *arguments, int option, ifc_console *console) {
  bool *const flags[OPTIONS] = {[NO_IMPLICIT] = &arguments->analysis.no_implicit,
                                [INFER_EFFECTS] = &arguments->analysis.infer_effects,
                                [INFER_GLOBALS] = &arguments->analysis.infer_globals,
                                [CONSTANT_TIME] = &arguments->analysis.constant_time,
                                [INTEGRITY] = &arguments->analysis.integrity,
                                [AUDIT] = &arguments->audit,
                                [DUMP] = &arguments->analysis.dump,
                                [ALL] = &arguments->all,
                                [SUGGEST] = &arguments->suggest,
                                [DUMP_IR] = &arguments->dump_ir};
  const char **const paths[OPTIONS] = {[WRITE_BASELINE] = &arguments->new_baseline,
                                       [SARIF] = &arguments->sarif,
                                       [HTML] = &arguments->html,
                                       [GRAPH] = &arguments->graph,
                                       [DEBUG_ROOT] = &arguments->debug_root,
                                       [SOURCE_ROOT] = &console->source_root};
  if (flags[option]) {
    *flags[option] = true;
  } else if (paths[option]) {
    *paths[option] = optarg;
  } else if (option == POLICY) {
    IFC_PUSH(arguments->policies, optarg);
  } else if (option == BASELINE) {
    IFC_PUSH(arguments->baselines, optarg);
  } else if (option == RULE) {
    arguments->chosen_rules |= bit_of_rule(console);
  } else if (option == UNRECORDED) {
    arguments->unrecorded =
        (ifc_unrecorded)choose(console, option, (const char *[]){"warn", "error", "trust"});
  } else {
    int choice = choose(console, option, (const char *[]){"auto", "always", "never"});
    console->colour = choice ? choice == 1 : wants_colour();
  }
}

static void reject_option(const char *word, ifc_console *console) {
  if (optopt >= FIRST_CODE) {
    int option = optopt - FIRST_CODE;
    ifc_say(console, IFC_FAILURE, IFC_NOWHERE, "'--%s' %s value", options[option].name,
            options[option].value ? "needs a" : "takes no");
    return;
  }
  word = optopt ? ifc_arena_format(&console->storage, "-%c", optopt)
                : ifc_arena_format(&console->storage, "%.*s", (int)strcspn(word, "="), word);
  ifc_nearest nearest = {.word = word + strspn(word, "-")};
  for (int i = 0; i < OPTIONS; i++)
    ifc_nearest_offer(&nearest, options[i].name);
  ifc_say(console, IFC_FAILURE, IFC_NOWHERE,
          nearest.best ? "unknown option '%s'; did you mean '--%s'?" : "unknown option '%s'; try '--%s'",
          word, nearest.best ? nearest.best : "help");
}

// `--sarif prog lib.so` is an easy slip, and would destroy the program.
static void protect(const char *output, const ifc_paths *inputs, ifc_console *console) {
  struct stat written;
  struct stat input;
  if (!output || stat(output, &written) != 0 || !S_ISREG(written.st_mode))
    return;
  bool precious = false;
  for (uint32_t i = 0; i < inputs->count; i++)
    precious |= stat(inputs->items[i], &input) == 0 && input.st_dev == written.st_dev &&
                input.st_ino == written.st_ino;
  char start[4] = {0};
  FILE *file = fopen(output, "rb");
  if (file && fread(start, sizeof start, 1, file))
    precious |= !memcmp(start, "\177ELF", sizeof start) || !memcmp(start, "!<", 2);
  if (file)
    (void)fclose(file);
  if (precious)
    ifc_say(console, IFC_FAILURE, (ifc_place){.file = output},
            "will not write over a policy, a program or an archive");
}

bool ifc_arguments_parse(ifc_arguments *arguments, int count, char **words, ifc_console *console) {
  struct option table[OPTIONS + 1] = {0};
  for (int i = 0; i < OPTIONS; i++)
    table[i] = (struct option){options[i].name, options[i].value ? required_argument : no_argument, NULL,
                               FIRST_CODE + i};
  *console = (ifc_console){.stream = stderr, .colour = wants_colour(), .source_root = ""};
  opterr = 0;
  for (int code = 0; (code = getopt_long(count, words, "h", table, NULL)) != -1;) {
    int option = code == 'h' ? HELP : code - FIRST_CODE;
    if (option == HELP)
      print_help();
    else if (option == VERSION)
      (void)puts("ifc-check (gcc-ifc) " IFC_VERSION);
    else if (option < 0)
      reject_option(words[optind - 1], console);
    else
      take_option(arguments, option, console);
    if (option == HELP || option == VERSION || ifc_console_failed(console))
      return false;
  }
  for (int i = optind; i < count; i++)
    IFC_PUSH(arguments->files, words[i]);
  if (!arguments->files.count)
    ifc_say(console, IFC_FAILURE, IFC_NOWHERE, "no file to check; try '--help'");
  if (arguments->suggest &&
      (arguments->sarif || arguments->html || arguments->graph || arguments->new_baseline))
    ifc_say(console, IFC_FAILURE, IFC_NOWHERE,
            "'--suggest' only prints a policy; for a report, run again with '--policy FILE'");
  protect(arguments->sarif, &arguments->policies, console);
  arguments->analysis.audit = arguments->audit || arguments->html;
  protect(arguments->html, &arguments->policies, console);
  protect(arguments->graph, &arguments->policies, console);
  protect(arguments->new_baseline, &arguments->policies, console);
  return !ifc_console_failed(console);
}

void ifc_arguments_free(ifc_arguments *arguments) {
  IFC_FREE(arguments->files);
  IFC_FREE(arguments->policies);
  IFC_FREE(arguments->baselines);
}
