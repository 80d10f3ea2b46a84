// SPDX-License-Identifier: GPL-3.0-or-later
// How a selector changes with the address that it is counted from, and which accesses meet it.
#ifndef IFC_FLOW_SEARCH_SELECTORS_H
#define IFC_FLOW_SEARCH_SELECTORS_H

#include "flow/search/paths.h"

// A selector may fall partly inside a member and partly outside, so one step can give two.
typedef struct ifc_selectors {
  ifc_selector items[2];
  unsigned count;
  bool is_unlikely; // the first rests on a use of memory that is allowed, but rare
} ifc_selectors;

// From the address before a shift to the one after it, and the other way.
ifc_selectors ifc_shift_forwards(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift);
ifc_selectors ifc_shift_backwards(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift);
// Whether a selector from outside a member lies in the struct that a step back from that member leads to.
bool ifc_fits_container(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift);

static inline bool ifc_access_meets(const ifc_access *access, const ifc_selector *selector) {
  if (selector->span.start >= access->end || selector->span.end <= access->start ||
      (selector->range && access->range >= selector->range))
    return false;
  return !selector->span.stride ||
         !ifc_span_is_empty(ifc_span_clipped(selector->span, access->start, access->end));
}

// The part of a selector that lies in an object of a struct type. Its span may be empty.
ifc_selector ifc_selector_in_struct(const ifc_fields *fields, ifc_selector selector, uint32_t type);
ifc_selector ifc_selector_for(const ifc_access *access, bool is_store);
// A selector that a block copy meets, as it goes backwards from the other side. `ends_path` says that secret
// bits lie there, and not a pointer.
ifc_selector ifc_selector_transferred(ifc_selector selector, const ifc_access *access, bool ends_path);
// A selector that has gone back to an object, as it goes forwards from there. Its span may be empty.
ifc_selector ifc_selector_turned(ifc_selector selector, ifc_node_row object);
// One for secret bits in an object, without the telling apart of the numbers in an array.
ifc_selector ifc_selector_blurred(ifc_selector selector, ifc_node_row object);

#endif
