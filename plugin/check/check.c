// SPDX-License-Identifier: GPL-3.0-or-later
#include "check.h"

#include "folded.h"
#include "groups.h"
#include "ir/dump.h"
#include "machine/check.h"
#include "machine/dump.h"
#include "machines.h"
#include "progress.h"
#include "suggest/suggest.h"

typedef struct session {
  const ifc_arguments *arguments;
  ifc_console *console;
  ifc_policy *policy;
  IFC_ARRAY(ifc_program) programs;
} session;

// The console shows a failure once, however often it is told.
static void show_problems(const session *check) {
  for (uint32_t i = 0; i < ifc_policy_problem_count(check->policy); i++) {
    const ifc_problem *problem = ifc_policy_problem(check->policy, i);
    ifc_say(check->console, IFC_FAILURE, (ifc_place){problem->file, problem->line, problem->column}, "%s",
            problem->message);
  }
}

static bool read_policies(const session *check) {
  bool read = true;
  for (uint32_t i = 0; i < check->arguments->policies.count; i++)
    read &= ifc_policy_read_file(check->policy, check->arguments->policies.items[i]);
  return read && ifc_policy_finish(check->policy);
}

static bool build_programs(session *check, const ifc_modules *modules) {
  ifc_groups groups = ifc_group_modules(modules);
  bool built = true;
  for (uint32_t i = 0; i < groups.count; i++) {
    ifc_program program;
    built &= ifc_join_units(&groups.items[i], check->arguments->unrecorded, ifc_policy_lattice(check->policy),
                            check->console, &program) &&
             ifc_policy_apply_whole(check->policy, &program);
    IFC_PUSH(check->programs, program);
  }
  ifc_groups_free(&groups);
  return built;
}

static bool has_labels(const ifc_program *program) {
  for (uint32_t i = 1; i < program->annotations.count; i++)
    if (program->annotations.items[i].label || program->annotations.items[i].address_label)
      return true;
  return false;
}

// A policy line may be meant for any of the programs. The largest has the most names to suggest.
static void check_labels(const session *check) {
  const ifc_program *largest = check->programs.items;
  bool labelled = false;
  for (uint32_t i = 0; i < check->programs.count; i++) {
    const ifc_program *program = &check->programs.items[i];
    ifc_report_folded_secrets(program, ifc_policy_lattice(check->policy), check->console);
    largest = program->symbols.count > largest->symbols.count ? program : largest;
    labelled |= has_labels(program);
  }
  if (ifc_policy_check_matched(check->policy, largest) && !labelled && !check->arguments->analysis.integrity)
    ifc_say(check->console, IFC_NOTE, IFC_NOWHERE,
            "nothing has a label, so there is no secret to follow; name the secrets with '--policy FILE', "
            "or let '--suggest' propose them");
}

static void analyse(const session *check, const ifc_program *program, ifc_results *results) {
  if (check->arguments->dump_ir)
    ifc_ir_dump(program, stdout);
  ifc_report report = {0};
  ifc_options options = check->arguments->analysis;
  options.secrecy = options.constant_time ? ifc_secrecy_new() : NULL;
  if (check->arguments->dump_ir && options.secrecy)
    ifc_machine_dump(program, stdout);
  if (options.progress)
    ifc_progress_start();
  ifc_analyze(program, check->policy, &options, &report);
  if (options.progress)
    ifc_progress_end();
  if (options.secrecy) {
    ifc_check_machine_code(program, check->policy, &options, &report, &report);
    ifc_require_machine_code(program, &options, check->console);
  }
  ifc_secrecy_delete(options.secrecy);
  ifc_results_add(results, program, &report);
  ifc_report_free(&report);
}

static bool prepare(session *check, const ifc_modules *modules) {
  return read_policies(check) && !ifc_console_failed(check->console) && build_programs(check, modules);
}

static void finish(session *check) {
  IFC_EACH (program, check->programs)
    ifc_program_free(program);
  check->console->quoted = IFC_NOWHERE; // its file's name has been freed
  IFC_FREE(check->programs);
  ifc_policy_free(check->policy);
}

bool ifc_check_modules(const ifc_modules *modules, const ifc_arguments *arguments, ifc_console *console,
                       ifc_results *results) {
  session check = {arguments, console, ifc_policy_new(), {0}};
  bool ready = prepare(&check, modules);
  if (ready)
    check_labels(&check);
  show_problems(&check);
  (void)fflush(console->stream);
  for (uint32_t i = 0; ready && i < check.programs.count; i++)
    analyse(&check, &check.programs.items[i], results);
  finish(&check);
  return ready;
}

void ifc_suggest_for_modules(const ifc_modules *modules, const ifc_arguments *arguments, FILE *stream,
                             ifc_console *console) {
  session check = {arguments, console, ifc_policy_new(), {0}};
  if (prepare(&check, modules) && ifc_policy_check_matched(check.policy, check.programs.items))
    ifc_suggest(check.programs.items, check.programs.count, stream);
  show_problems(&check);
  finish(&check);
}
