// SPDX-License-Identifier: GPL-3.0-or-later
// Everything that the plugin says goes through GCC's diagnostics, from here.
#ifndef IFC_GCC_DIAGNOSTICS_H
#define IFC_GCC_DIAGNOSTICS_H

#include "core-api.h"

namespace ifc {

class Unit;

// The place in the user's own text: a macro's argument, or else the point where the macro is expanded.
location_t user_point(location_t location);
// The same, with the range that GCC underlines.
location_t user_location(location_t location);

// Reports a faulty annotation, as an error or under `warn` as a warning, and adds the rule's name.
void complain(location_t location, const char *format, ...) ATTRIBUTE_GCC_DIAG(2, 3);
// A warning that the unit has not been checked. -Werror leaves it a warning, as the code is not at fault.
// `subject` comes before the unit's name.
void warn_not_checked(const char *subject, const char *cause);
// Reports the problems that the policy has gained since the last call.
void print_policy_problems();
void print_report(const Unit &unit, const ifc_report &report);

} // namespace ifc

#endif
