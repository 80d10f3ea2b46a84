// SPDX-License-Identifier: GPL-3.0-or-later
// Following a directive's path through members, and testing that its claims fit what stands at the end.
#include "policy/search.h"

#include "policy/elements.h"
#include "policy/spelling.h"

#include <stdlib.h>

enum { MOST_ANONYMOUS_NESTING = 64 };

void ifc_search_missed(ifc_search *search, uint32_t part, enum ifc_miss miss) {
  if (part > search->missed_part || (part == search->missed_part && miss > search->miss)) {
    search->missed_part = part;
    search->miss = miss;
  }
}

bool ifc_search_matches(ifc_search *search, uint32_t part, const char *name) {
  if (search->suggesting && part == search->missed_part)
    ifc_nearest_offer(&search->nearest, name);
  return *name && ifc_pattern_matches(search->directive->path[part], name);
}

static bool is_wrapper(const ifc_type *type) {
  return type->kind == IFC_TYPE_ALIAS || type->kind == IFC_TYPE_ARRAY;
}

// The type behind any aliases and arrays.
static uint32_t element_of(const ifc_program *program, uint32_t type) {
  while (is_wrapper(&program->types.items[type]))
    type = program->types.items[type].target;
  return type;
}

static enum ifc_miss misfit(const ifc_program *program, const ifc_claims *claims, uint32_t type) {
  const ifc_type *element = &program->types.items[element_of(program, type)];
  bool is_pointer = element->kind == IFC_TYPE_POINTER;
  if (claims->labels[IFC_SLOT_ADDRESS].word_count && !is_pointer)
    return IFC_MISS_NO_ADDRESS;
  if ((claims->labels[IFC_SLOT_PC].word_count || (claims->flags & ~(uint32_t)IFC_ANNOTATED_INTEGRITY)) &&
      !(is_pointer && ifc_type_resolved(program, element->target)->kind == IFC_TYPE_FUNCTION))
    return IFC_MISS_NOT_CALLABLE;
  return IFC_MISS_NONE;
}

uint32_t ifc_search_found(ifc_search *search, uint32_t annotation, ifc_name name, uint32_t type) {
  ifc_annotator *annotator = search->annotator;
  enum ifc_miss miss =
      misfit(annotator->program, &annotator->policy->claims.items[search->directive->claims], type);
  if (!miss)
    return ifc_annotate(annotator, search->directive, annotation, name);
  ifc_search_missed(search, search->directive->length, miss);
  return annotation;
}

void ifc_unshare_members(ifc_program *program, uint32_t type) {
  ifc_type *row = &program->types.items[type];
  uint32_t first = program->members.count;
  for (uint32_t i = 0; i < row->member_count; i++)
    IFC_PUSH(program->members, program->members.items[row->first_member + i]);
  row->first_member = first;
}

// Copies a struct or function type with the aliases, arrays and pointers around it.
static uint32_t copy_of(ifc_program *program, uint32_t type) {
  uint32_t outermost = IFC_PUSH(program->types, program->types.items[type]);
  uint32_t copy = outermost;
  while (is_wrapper(&program->types.items[copy]) || program->types.items[copy].kind == IFC_TYPE_POINTER) {
    uint32_t inner = IFC_PUSH(program->types, program->types.items[program->types.items[copy].target]);
    program->types.items[copy].target = inner;
    copy = inner;
  }
  ifc_unshare_members(program, copy);
  return outermost;
}

// Whether things other than this member of `owner` may have the member's struct type.
static bool has_shared_type(const ifc_program *program, uint32_t owner, uint32_t member) {
  uint32_t type = program->members.items[member].type;
  for (; is_wrapper(&program->types.items[type]); type = program->types.items[type].target)
    if (program->types.items[type].name)
      return true;
  const ifc_type *row = &program->types.items[owner];
  for (uint32_t i = row->first_member; i < row->first_member + row->member_count; i++)
    if (i != member && element_of(program, program->members.items[i].type) == type)
      return true;
  return program->types.items[type].name;
}

static bool has_members(const ifc_type *type) {
  return type->kind == IFC_TYPE_STRUCT || type->kind == IFC_TYPE_UNION;
}

// The function type that a pointer, or an array of them, leads to; or null.
static const ifc_type *function_behind(const ifc_program *program, uint32_t type) {
  const ifc_type *pointer = &program->types.items[element_of(program, type)];
  const ifc_type *target = ifc_type_resolved(program, pointer->target);
  return pointer->kind == IFC_TYPE_POINTER && target->kind == IFC_TYPE_FUNCTION ? target : NULL;
}

// A copy of a function pointer's type, with the claims on one of its parameters.
static uint32_t search_parameter(ifc_search *search, uint32_t type, uint32_t part) {
  ifc_program *program = search->annotator->program;
  const ifc_type *function = function_behind(program, type);
  uint32_t position = search->directive->position;
  if (!function || position > function->member_count) {
    ifc_search_missed(search, part, function ? IFC_MISS_PARAMETER : IFC_MISS_NOT_FUNCTION);
    return type;
  }
  ifc_member parameter = program->members.items[function->first_member + position - 1];
  uint32_t annotation = ifc_search_found(search, parameter.annotation, parameter.name, parameter.type);
  if (annotation == parameter.annotation)
    return type;
  type = copy_of(program, type);
  program->members.items[function_behind(program, type)->first_member + position - 1].annotation = annotation;
  return type;
}

// NOLINTBEGIN(misc-no-recursion): a path's length and the nesting of anonymous members are both limited.

static uint32_t search_members(ifc_search *search, uint32_t type, uint32_t part, bool copying, int nesting);

// The array as a struct, in which the element that the path names is a member with the directive applied.
static uint32_t search_element(ifc_search *search, uint32_t type, uint32_t part) {
  ifc_program *program = search->annotator->program;
  const ifc_directive *directive = search->directive;
  if (!ifc_has_elements(program, type)) {
    ifc_search_missed(search, part,
                      ifc_type_resolved(program, type)->kind == IFC_TYPE_POINTER ? IFC_MISS_POINTER
                                                                                 : IFC_MISS_NOT_ARRAY);
    return type;
  }
  uint32_t row = 0;
  uint32_t split = ifc_split_array(program, type, strtol(directive->path[part] + 1, NULL, 10), &row);
  if (!split) {
    ifc_search_missed(search, part, IFC_MISS_ELEMENT);
    return type;
  }
  const ifc_member before = program->members.items[row];
  ifc_member member = before;
  if (part + 1 == directive->length)
    member.annotation = ifc_search_found(search, member.annotation, member.name, member.type);
  else
    member.type = search_members(search, member.type, part + 1, true, 0);
  program->members.items[row] = member;
  return member.type == before.type && member.annotation == before.annotation ? type : split;
}

// The member's row as the directive would have it.
static ifc_member search_member(ifc_search *search, uint32_t owner, uint32_t index, uint32_t part,
                                bool copying, int nesting) {
  const ifc_program *program = search->annotator->program;
  ifc_member member = program->members.items[index];
  bool is_aggregate = has_members(&program->types.items[element_of(program, member.type)]);
  if (!member.name || ifc_has_elements(program, owner)) {
    if (is_aggregate && nesting < MOST_ANONYMOUS_NESTING)
      member.type = search_members(search, member.type, part, copying, nesting + 1);
  } else if (!ifc_search_matches(search, part, ifc_name_text(&program->names, member.name))) {
    ifc_search_missed(search, part, IFC_MISS_MEMBER);
  } else if (part + 1 == search->directive->length) {
    member.annotation = ifc_search_found(search, member.annotation, member.name, member.type);
  } else if (!copying && is_aggregate && !ifc_is_index(search->directive->path[part + 1]) &&
             has_shared_type(program, owner, index)) {
    ifc_search_missed(search, part + 1, IFC_MISS_SHARED);
  } else {
    member.type = search_members(search, member.type, part + 1, copying, nesting);
  }
  return member;
}

static uint32_t search_members(ifc_search *search, uint32_t type, uint32_t part, bool copying, int nesting) {
  ifc_program *program = search->annotator->program;
  if (ifc_is_index(search->directive->path[part]))
    return search_element(search, type, part);
  if (search->directive->position && part + 1 == search->directive->length)
    return search_parameter(search, type, part);
  uint32_t owner = element_of(program, type);
  const ifc_type row = program->types.items[owner];
  if (!has_members(&row)) {
    ifc_search_missed(search, part, row.kind == IFC_TYPE_POINTER ? IFC_MISS_POINTER : IFC_MISS_NOT_AGGREGATE);
    return type;
  }
  ifc_search_missed(search, part, IFC_MISS_INCOMPLETE);
  for (uint32_t i = 0; i < row.member_count; i++) {
    ifc_member member = search_member(search, owner, row.first_member + i, part, copying, nesting);
    const ifc_member *original = &program->members.items[row.first_member + i];
    if (member.type == original->type && member.annotation == original->annotation)
      continue;
    if (copying && element_of(program, type) == owner)
      type = copy_of(program, type);
    program->members.items[program->types.items[element_of(program, type)].first_member + i] = member;
  }
  return type;
}

// NOLINTEND(misc-no-recursion)

uint32_t ifc_search_members(ifc_search *search, uint32_t type, uint32_t part, bool copying) {
  return search_members(search, type, part, copying, 0);
}
