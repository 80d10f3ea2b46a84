// SPDX-License-Identifier: GPL-3.0-or-later
// The plugin's entry point, and the order in which its parts run.
//
// While GCC parses, attributes become marks. Before its first interprocedural pass, a survey takes down the
// unit's types and symbols. Each function is lowered as soon as it is in SSA form, before UBSan instruments
// it. The unit is judged before anything is inlined, so that the verdict is the same at every level of
// optimisation. Its machine code is taken down last of all, for the record or the check of its timing.
#include "aliases.h"
#include "attributes.h"
#include "body.h"
#include "constant-reads.h"
#include "constants.h"
#include "declarations.h"
#include "diagnostics.h"
#include "guest.h"
#include "ignored.h"
#include "inline-bodies.h"
#include "late.h"
#include "outputs.h"
#include "settings.h"
#include "written-calls.h"

#include "plugin-version.h"

#define IFC_EXPORT __attribute__((visibility("default")))

IFC_EXPORT int plugin_is_GPL_compatible;

namespace ifc {

namespace {

// From the survey to the verdict. Null when the unit gives the plugin nothing to do.
Unit *unit;
enum { NOT_STARTED, STARTED, REPORTED } stage;

// A line of its own in -ftime-report.
class Timed {
public:
  explicit Timed(const char *name) {
    if (g_timer)
      g_timer->push_client_item(name);
  }
  Timed(const Timed &) = delete;
  ~Timed() {
    if (g_timer)
      g_timer->pop_client_item();
  }
};

// Whether there is a check of the machine code to wait for.
bool needs_machine_code(const ifc_report &report) {
  bool fails = seen_error() || (report.findings.count && !settings.warn);
  if (fails || !ifc_has_secrets(settings.analysis.secrecy))
    return false;
  const char *cause = ifc_why_unchecked(expected_machine_code());
  if (cause)
    warn_not_checked("the timing of the code compiled from", cause);
  return !cause;
}

// The pipeline, once GIMPLE has become the flow IR. It leaves no unit.
void judge() {
  Timed timed("ifc analysis");
  ifc_program &program = unit->program;
  bool applied = settings.whole_program || ifc_policy_apply(settings.policy, &program);
  if (settings.dump_ir)
    ifc_ir_dump(&program, stderr);
  ifc_report report = {};
  if (settings.analysis.constant_time)
    settings.analysis.secrecy = ifc_secrecy_new();
  bool will_be_complete = expected_machine_code() == IFC_MACHINE_COMPLETE;
  if (settings.whole_program && !will_be_complete)
    write_record_early(program, expected_machine_code());
  else if (!settings.whole_program && applied)
    ifc_analyze(&program, settings.policy, &settings.analysis, &report);
  print_policy_problems();
  bool waits = settings.whole_program ? will_be_complete : needs_machine_code(report);
  // The log comes first, because -fmax-errors ends the compiler in the middle of the report.
  log_report(program, report);
  if (!waits || settings.whole_program)
    save_log();
  print_report(*unit, report);
  if (waits)
    return await_machine_code(std::exchange(unit, nullptr), report);
  ifc_report_free(&report);
  delete std::exchange(unit, nullptr);
}

void start_parsing() {
  stage = STARTED;
  establish(Fact::STARTED);
}

void report_lost_annotations() {
  stage = REPORTED;
  check_annotations_arrived();
  report_ignored();
}

// No event marks the end of parsing.
void (*front_end_parse_file)();

void parse_file() {
  front_end_parse_file();
  if (settings.whole_program || unit_has_labels())
    hold_inline_bodies();
}

void start_passes() {
  if (precompiling())
    return;
  if (settings.whole_program)
    note_incomplete("the option whole-program leaves the verdict to ifc-check");
  if (!settings.whole_program && !settings.dump_ir && !unit_has_labels())
    return;
  Timed timed("ifc lowering");
  unit = new Unit;
  unit->survey();
}

// Runs before the sanitizers instrument the function.
class LoweringPass : public gimple_opt_pass {
public:
  LoweringPass() : gimple_opt_pass({GIMPLE_PASS, "*ifc-lower", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {}
  bool gate(function *body) override {
    return unit && !holds_assumption(body);
  }
  unsigned execute(function *body) override {
    Timed timed("ifc lowering");
    lower_function(*unit, body);
    return 0;
  }
};

class VerdictPass : public simple_ipa_opt_pass {
public:
  VerdictPass() : simple_ipa_opt_pass({SIMPLE_IPA_PASS, "*ifc", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {}
  unsigned execute(function *) override {
    // Not before: with --coverage, GCC cannot bear an error between its first pass and this one.
    report_lost_annotations();
    release_inline_bodies();
    if (!unit)
      return 0;
    check_aliases();
    judge();
    // From here on, GCC works on what it would have had without the plugin.
    restore_constants();
    symtab_node *node = nullptr;
    FOR_EACH_SYMBOL(node) {
      remove_marks(node->decl);
      forget_constant_reads(node->decl);
    }
    return 0;
  }
};

// One runs after the last pass over GIMPLE, and one after the last that changes the RTL.
template <typename Pass, opt_pass_type type, void (*take)(function *)> class LatePass : public Pass {
public:
  explicit LatePass(const char *name) : Pass({type, name, OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {}
  bool gate(function *) override {
    return awaits_machine_code();
  }
  unsigned execute(function *code) override {
    Timed timed("ifc machine code");
    take(code);
    return 0;
  }
};

void finish_unit() {
  if (!awaits_machine_code())
    return;
  Timed timed("ifc machine code");
  finish_machine_code();
}

void finish_c() {
  if ((stage == STARTED && seen_error()) || awaits_machine_code()) {
    note_incomplete("the unit did not compile");
  } else if (stage == STARTED) {
    report_lost_annotations();
    if (unit_has_labels() && !precompiling())
      warn_not_checked("the information flow in",
                       "-fsyntax-only stops before the check; use -S -o /dev/null instead");
  }
  if (stage != NOT_STARTED && !precompiling())
    save_log();
}

// GCC drops unused symbols before the end, so the policy is consulted earlier.
void note_foreign_labels() {
  if (unit_has_labels())
    establish(Fact::ANNOTATED);
}

void finish_foreign() {
  if (stage == NOT_STARTED || seen_error() || !holds(Fact::ANNOTATED))
    return;
  warn_not_checked("the information flow in", "it has labels, but the plugin checks only C");
  save_log();
}

template <void (*handler)()> void on(const char *plugin, plugin_event event) {
  register_callback(
      plugin, event, [](void *, void *) { handler(); }, nullptr);
}

template <void (*handler)(tree)> void on(const char *plugin, plugin_event event) {
  register_callback(
      plugin, event, [](void *node, void *) { handler(static_cast<tree>(node)); }, nullptr);
}

void add_pass(const char *plugin, opt_pass *pass, const char *after) {
  register_pass_info position = {pass, after, 1, PASS_POS_INSERT_AFTER};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
}

void install(const char *plugin) {
  on<register_attributes>(plugin, PLUGIN_ATTRIBUTES);
  on<announce_policy>(plugin, PLUGIN_PRAGMAS);
  register_roots(plugin);
  on<start_parsing>(plugin, PLUGIN_START_UNIT);
  if (!compiling_c()) {
    on<note_foreign_labels>(plugin, PLUGIN_ALL_IPA_PASSES_START);
    on<finish_foreign>(plugin, PLUGIN_FINISH);
    return;
  }
  watch_redeclarations();
  watch_static_initialisers();
  front_end_parse_file = std::exchange(lang_hooks.parse_file, parse_file);
  on<finish_c>(plugin, PLUGIN_FINISH);
  on<finish_declaration>(plugin, PLUGIN_FINISH_DECL);
  on<finish_type>(plugin, PLUGIN_FINISH_TYPE);
  on<start_function>(plugin, PLUGIN_START_PARSE_FUNCTION);
  on<remember_calls>(plugin, PLUGIN_PRE_GENERICIZE);
  on<start_passes>(plugin, PLUGIN_ALL_IPA_PASSES_START);
  add_pass(plugin, new LoweringPass, "ssa");
  add_pass(plugin, new VerdictPass, "build_ssa_passes");
  on<note_merged_functions>(plugin, PLUGIN_ALL_IPA_PASSES_END);
  add_pass(plugin, new LatePass<gimple_opt_pass, GIMPLE_PASS, take_optimised_code>("*ifc-optimised"),
           "optimized");
  add_pass(plugin, new LatePass<rtl_opt_pass, RTL_PASS, take_machine_code>("*ifc-machine"), "shorten");
  on<finish_unit>(plugin, PLUGIN_FINISH_UNIT);
}

} // namespace

} // namespace ifc

IFC_EXPORT int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version) {
  using namespace ifc;
  // Nothing of another GCC can be relied on, so this uses only the C library.
  if (!plugin_default_version_check(version, &gcc_version)) {
    bool same = !strcmp(version->basever, gcc_version.basever);
    fprintf(stderr, "ifc: error: the plugin was built for GCC %s, but this is %sGCC %s; build it again\n",
            gcc_version.basever, same ? "another build of " : "", version->basever);
    exit(FATAL_EXIT_CODE);
  }
  bool valid = read_options(*plugin);
  static plugin_info description = {IFC_VERSION, settings.help || help_flag ? usage() : nullptr};
  register_callback(plugin->base_name, PLUGIN_INFO, nullptr, &description);
  if (settings.help)
    fprintf(stderr, "%s\n", description.help);
  if (valid && linking())
    return 0;
  if (!valid || !read_policy()) {
    note_incomplete("the options or the policy have mistakes");
    if (main_input_filename && !linking())
      save_log();
    diagnostic_finish(global_dc);
    exit(FATAL_EXIT_CODE);
  }
  install(plugin->base_name);
  return 0;
}
