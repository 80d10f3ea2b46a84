// SPDX-License-Identifier: GPL-3.0-or-later
// The search for the things that one directive names, and how far it got. Private to this folder.
#ifndef IFC_POLICY_SEARCH_H
#define IFC_POLICY_SEARCH_H

#include "policy/annotator.h"
#include "policy/nearest.h"

// Why a path led nowhere. Of two misses at the same part, the later kind is the better explanation.
enum ifc_miss {
  IFC_MISS_NONE,
  // Another unit may yet have what these lack.
  IFC_MISS_INCOMPLETE,
  IFC_MISS_LOCAL,
  // These show that the directive is wrong about something that it names.
  IFC_MISS_CERTAIN,
  IFC_MISS_NOT_AGGREGATE = IFC_MISS_CERTAIN,
  IFC_MISS_POINTER,
  IFC_MISS_SHARED,
  IFC_MISS_MEMBER,
  IFC_MISS_NOT_ARRAY,
  IFC_MISS_ELEMENT,
  IFC_MISS_NOT_FUNCTION,
  IFC_MISS_PARAMETER,
  IFC_MISS_UNNAMED_PARAMETER,
  IFC_MISS_UNPROTOTYPED,
  IFC_MISS_VARIADIC,
  IFC_MISS_NO_RESULT,
  IFC_MISS_NO_ADDRESS,
  IFC_MISS_NOT_CALLABLE,
  IFC_MISS_NOT_AUTOMATIC,
};

typedef struct ifc_search {
  ifc_annotator *annotator;
  ifc_directive *directive;
  enum ifc_miss miss;
  uint32_t missed_part; // the furthest part of the path that failed; its length when the claims did not fit
  bool suggesting;      // a second search, for the name that is nearest to that part
  ifc_nearest nearest;
} ifc_search;

void ifc_search_missed(ifc_search *search, uint32_t part, enum ifc_miss miss);
// Whether a part of the path matches a name.
bool ifc_search_matches(ifc_search *search, uint32_t part, const char *name);
// As `ifc_annotate`, for a thing of `type` at the end of the path, if the claims fit that type.
uint32_t ifc_search_found(ifc_search *search, uint32_t annotation, ifc_name name, uint32_t type);

// Follows the path from `part` through the members of `type`. With `copying` the type stays as it is, and the
// result is a copy with the annotations; without, the result is `type`.
uint32_t ifc_search_members(ifc_search *search, uint32_t type, uint32_t part, bool copying);
// Gives a struct or function type a run of member rows that nothing else uses.
void ifc_unshare_members(ifc_program *program, uint32_t type);

// Keeps the explanation of a search that matched nothing, and reports it if it is certain.
void ifc_search_explain(ifc_search *search);

#endif
