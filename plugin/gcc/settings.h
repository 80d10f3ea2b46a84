// SPDX-License-Identifier: GPL-3.0-or-later
// The plugin's options, and the policy that they name.
#ifndef IFC_GCC_SETTINGS_H
#define IFC_GCC_SETTINGS_H

#include "core-api.h"

namespace ifc {

struct Settings {
  ifc_options analysis;
  bool warn, all, whole_program, dump_ir, help;
  const char *sarif;
  IFC_ARRAY(const char *) policy_paths;
  ifc_policy *policy;
};

extern Settings settings;

// Both report each mistake as an error, and return false if there was one.
bool read_options(const plugin_name_args &plugin);
bool read_policy();

const char *usage();
// Whether integrity is checked, now or perhaps later from the unit's record.
inline bool checks_integrity() {
  return settings.analysis.integrity || settings.whole_program;
}

// Whether the policy might annotate something with this name, which may be null.
bool policy_mentions(tree identifier);
// The same for a variable or function, under its name in the source or the one that `asm` gave it.
bool policy_mentions_symbol(tree decl);
// Whether a directive labels this variable or a part of it; or the fields of a struct with this name.
bool policy_names_variable(tree variable);
bool policy_names_struct(tree identifier);
// A checksum of the policy files' contents; 0 without any.
uint64_t policy_checksum();

} // namespace ifc

#endif
