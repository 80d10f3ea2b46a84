// SPDX-License-Identifier: GPL-3.0-or-later
// The differences between the versions of GCC in its diagnostics, which change more than the rest of its API.
#ifndef IFC_GCC_GCC_DIAGNOSTICS_H
#define IFC_GCC_GCC_DIAGNOSTICS_H

#include "gcc-api.h"

#if BUILDING_GCC_MAJOR >= 15
#include "simple-diagnostic-path.h"
#else
#include "diagnostic-path.h"
#endif

#if BUILDING_GCC_MAJOR >= 16
constexpr diagnostics::kind DK_WARNING = diagnostics::kind::warning;
constexpr diagnostics::kind DK_ERROR = diagnostics::kind::error;
#endif

// The steps of a finding. GCC's own printer would leak the prefix of the last message into them.
struct DiagnosticPath {
  pretty_printer printer;
#if BUILDING_GCC_MAJOR >= 16
  tree_logical_location_manager functions;
  simple_diagnostic_path steps{functions, &printer};
#else
  simple_diagnostic_path steps{&printer};
#endif
};

// Whether warnings are given in system headers.
inline bool &warns_in_system_headers() {
#if BUILDING_GCC_MAJOR >= 14
  return global_dc->m_warn_system_headers;
#else
  return global_dc->dc_warn_system_headers;
#endif
}

// Turns -Werror on or off, and returns what it was.
inline bool exchange_werror(bool value) {
#if BUILDING_GCC_MAJOR >= 14
  bool before = global_dc->warning_as_error_requested_p();
  global_dc->set_warning_as_error_requested(value);
  return before;
#else
  return std::exchange(global_dc->warning_as_error_requested, value);
#endif
}

#endif
