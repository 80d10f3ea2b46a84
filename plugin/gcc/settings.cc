// SPDX-License-Identifier: GPL-3.0-or-later
// Reads the -fplugin-arg-ifc-NAME options and the policy files.
#include "settings.h"

#include "diagnostics.h"

namespace ifc {

Settings settings;

namespace {

struct Option {
  const char *name;
  const char *value; // how the usage shows it; null if there is none
  bool *flag;        // set when the option has no value; null if it needs one
  bool (*take)(const char *value);
  const char *help;
};

bool take_policy(const char *path) {
  IFC_PUSH(settings.policy_paths, path);
  return true;
}

bool take_sarif(const char *path) {
  settings.sarif = path;
  return true;
}

bool take_dump(const char *what) {
  settings.dump_ir = true;
  return !strcmp(what, "ir");
}

const Option options[] = {
    {"policy", "=FILE", nullptr, take_policy, "read a policy; may be repeated"},
    {"warn", nullptr, &settings.warn, nullptr, "give warnings instead of errors"},
    {"all", nullptr, &settings.all, nullptr, "show every finding, and fold none under a common cause"},
    {"infer-effects", nullptr, &settings.analysis.infer_effects, nullptr,
     "judge a call under a secret branch by the callee's body"},
    {"infer-globals", nullptr, &settings.analysis.infer_globals, nullptr,
     "infer the labels of static variables that no other unit can reach"},
    {"no-implicit", nullptr, &settings.analysis.no_implicit, nullptr, "ignore flows through branches"},
    {"constant-time", nullptr, &settings.analysis.constant_time, nullptr,
     "also report branches, addresses and divisions that depend on secrets"},
    {"integrity", nullptr, &settings.analysis.integrity, nullptr,
     "also report untrusted input that reaches a format, a command or another guarded argument"},
    {"whole-program", nullptr, &settings.whole_program, nullptr,
     "record the unit in its object file, and leave the verdict to ifc-check"},
    {"sarif", "=PATH", nullptr, take_sarif, "write the findings as SARIF, to a file or into a folder"},
    {"audit", nullptr, &settings.analysis.audit, nullptr, "list every escape hatch"},
    {"dump", "[=ir]", &settings.analysis.dump, take_dump, "list the inferred labels, or the flow IR"},
    {"help", nullptr, &settings.help, nullptr, "print this list"},
};

ifc_arena texts;

const char *spelling(const Option &option) {
  return ifc_arena_format(&texts, "%s%s", option.name, option.value ? option.value : "");
}

void report_unknown(const char *plugin, const char *name) {
  ifc_nearest nearest = {name, nullptr, 0};
  const char *list = "";
  for (const Option &option : options) {
    ifc_nearest_offer(&nearest, option.name);
    list = ifc_arena_format(&texts, "%s%s%s", list, *list ? ", " : "", spelling(option));
  }
  const char *hint = nearest.best ? ifc_arena_format(&texts, " (did you mean '%s'?)", nearest.best) : "";
  error_at(UNKNOWN_LOCATION, "unknown option %<-fplugin-arg-%s-%s%>%s; the options are %s", plugin, name,
           hint, list);
}

bool read_option(const char *plugin, const plugin_argument &given) {
  for (const Option &option : options) {
    if (strcmp(option.name, given.key) != 0)
      continue;
    if (!given.value && option.flag)
      return *option.flag = true;
    if (given.value && *given.value && option.take && option.take(given.value))
      return true;
    error_at(UNKNOWN_LOCATION, "%<-fplugin-arg-%s-%s%s%s%> is malformed; write %<-fplugin-arg-%s-%s%>",
             plugin, given.key, given.value ? "=" : "", given.value ? given.value : "", plugin,
             spelling(option));
    return false;
  }
  report_unknown(plugin, given.key);
  return false;
}

// The name that `asm` gave to a variable or function, or null.
const char *given_name(tree decl) {
  const char *name = DECL_ASSEMBLER_NAME_SET_P(decl) ? IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME_RAW(decl)) : "";
  return *name == '*' ? name + 1 : nullptr;
}

// Only a regular file can be read a second time.
uint64_t mix_file(uint64_t checksum, const char *path) {
  struct stat status = {};
  FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : nullptr;
  if (!file)
    return checksum;
  char bytes[BUFSIZ];
  while (size_t size = fread(bytes, 1, sizeof bytes, file))
    checksum = ifc_mix(checksum, ifc_hash_bytes(bytes, size));
  fclose(file);
  return checksum;
}

} // namespace

bool read_options(const plugin_name_args &plugin) {
  bool valid = true;
  for (int i = 0; i < plugin.argc; i++)
    valid &= read_option(plugin.base_name, plugin.argv[i]);
  return valid;
}

bool read_policy() {
  settings.policy = ifc_policy_new();
  if (!checks_integrity())
    ifc_policy_ignore_integrity(settings.policy);
  bool valid = true;
  for (uint32_t i = 0; i < settings.policy_paths.count; i++)
    valid &= ifc_policy_read_file(settings.policy, settings.policy_paths.items[i]);
  valid = valid && ifc_policy_finish(settings.policy);
  print_policy_problems();
  return valid;
}

const char *usage() {
  const char *text = "gcc-ifc " IFC_VERSION " checks the flow of information in C.\n"
                     "Give each option as -fplugin-arg-ifc-NAME:";
  for (const Option &option : options)
    text = ifc_arena_format(&texts, "%s\n  %-15s %s", text, spelling(option), option.help);
  return text;
}

bool policy_mentions(tree identifier) {
  return identifier && settings.policy_paths.count &&
         ifc_policy_mentions(settings.policy, IDENTIFIER_POINTER(identifier));
}

bool policy_mentions_symbol(tree decl) {
  return policy_mentions(DECL_NAME(decl)) ||
         (given_name(decl) && ifc_policy_mentions(settings.policy, given_name(decl)));
}

bool policy_names_variable(tree variable) {
  if (!settings.policy_paths.count || !DECL_NAME(variable))
    return false;
  tree owner = DECL_EXTERNAL(variable) ? NULL_TREE : decl_function_context(variable);
  const char *function = owner ? IDENTIFIER_POINTER(DECL_NAME(owner)) : nullptr;
  for (const char *name : {IDENTIFIER_POINTER(DECL_NAME(variable)), given_name(variable)})
    if (name &&
        ifc_policy_names_variable(settings.policy, function, name, AGGREGATE_TYPE_P(TREE_TYPE(variable))))
      return true;
  return false;
}

bool policy_names_struct(tree identifier) {
  return identifier && ifc_policy_names_struct(settings.policy, IDENTIFIER_POINTER(identifier));
}

uint64_t policy_checksum() {
  static const uint64_t checksum = [] {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < settings.policy_paths.count; i++)
      sum = mix_file(sum, settings.policy_paths.items[i]);
    return sum;
  }();
  return checksum;
}

} // namespace ifc
