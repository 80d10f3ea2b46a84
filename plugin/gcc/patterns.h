// SPDX-License-Identifier: GPL-3.0-or-later
// Recovers from GIMPLE what the source said more plainly, by following definitions and uses.
#ifndef IFC_GCC_PATTERNS_H
#define IFC_GCC_PATTERNS_H

#include "core-api.h"

namespace ifc {

// The most definitions or uses that a search follows.
constexpr int search_depth = 8;

// What this operand is a copy or conversion of, or null.
tree source_of(tree operand);
// A number of bytes that a variable offset is a multiple of: the size of an element, where one was indexed.
int64_t stride_of(tree offset);
// Whether this integer was converted from a pointer.
bool holds_address(tree operand);
// Whether this turns an integer into a pointer to something volatile.
bool makes_volatile_pointer(const gassign *assignment);
// The address of the field that, by `counted_by`, holds the size of what a pointer leads into; or null.
tree counter_of(tree pointer);
// The bits of this SSA name that its uses look at. GCC tests a bit-field by loading its neighbours too.
uint64_t bits_used(tree name);
// Whether every argument is a copy of the same constant.
bool is_uniform(gphi *phi);
// The ASCII outline of a wide string literal if it holds '%', else 0.
ifc_name narrowed_format(ifc_names &names, tree string);

// Whether a sanitizer, a profiler or GCC itself added this statement, beside the work of the source.
bool is_instrumentation(const gimple *statement);
// Whether this block does nothing but report a failed check of -fsanitize=undefined.
bool reports_failed_check(basic_block block);

} // namespace ifc

#endif
