// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/library.h"

#include "policy/spelling.h"

#include <string.h>

// A program may declare `system` itself. It may also have a `readline` of its own in another unit, which the
// parameters tell apart if anything does.
static bool is_library_function(const ifc_subject *subject, uint32_t function, const ifc_model *model) {
  const ifc_symbol *symbol = ifc_symbol_at(subject, function);
  const ifc_type *signature = ifc_signature_of(subject, function);
  return (symbol->flags & IFC_SYMBOL_SYSTEM) ||
         (!symbol->body &&
          ((signature->flags & IFC_TYPE_UNPROTOTYPED) || signature->member_count == model->parameter_count));
}

const ifc_model *ifc_integrity_model(const ifc_subject *subject, uint32_t function) {
  const char *name = ifc_symbol_name(subject, function);
  if (ifc_annotation_of(subject, function)->declassify)
    return NULL;
  const ifc_model *model = ifc_policy_integrity_model(subject->policy, name);
  if (model && is_library_function(subject, function, model))
    return model;
  return ifc_policy_model(subject->policy, name, ifc_symbol_at(subject, function)->flags & IFC_SYMBOL_SYSTEM);
}

static bool is_parameter(const ifc_term *term, int64_t index) {
  return term && term->kind == IFC_TERM_PARAMETER && term->number == index;
}

static const char *name_of_guard(const ifc_term *term) {
  const char *name = term && term->kind == IFC_TERM_STATE ? ifc_without_prefix(term->name, "guarded_") : NULL;
  return name && name != term->name ? name : NULL;
}

bool ifc_is_guard(const ifc_term *term) {
  return name_of_guard(term);
}

const char *ifc_guarded_as(const ifc_model *model, uint32_t index) {
  for (const ifc_clause *clause = model ? model->clauses : NULL; clause; clause = clause->next)
    for (const ifc_term *term = clause->terms; term; term = term->next) {
      if ((term->kind == IFC_TERM_PRINTED && is_parameter(term->operand, index)) ||
          (term->refinement == IFC_REFINE_SCANNED && is_parameter(term->key, index)))
        return "format";
      if (ifc_is_guard(clause->target) && is_parameter(term->operand, index))
        return name_of_guard(clause->target);
    }
  return NULL;
}

bool ifc_is_input(const ifc_model *model, const ifc_term *term) {
  if (term->kind == IFC_TERM_STATE)
    return !strcmp(term->name, "untrusted");
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next)
    if (clause->kind == IFC_CLAUSE_STREAM && clause->target->kind == IFC_TERM_PARAMETER &&
        term->kind == IFC_TERM_CONTENTS && is_parameter(term->operand, clause->target->number))
      return true;
  return false;
}

bool ifc_may_echo(const ifc_model *model) {
  bool sends = false;
  bool gives = false;
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next) {
    sends |= clause->kind == IFC_CLAUSE_OUTPUT && clause->terms;
    gives |= clause->kind == IFC_CLAUSE_ASSIGN || clause->kind == IFC_CLAUSE_CALL ||
             (clause->kind == IFC_CLAUSE_DERIVE && !clause->terms);
  }
  return sends && gives;
}

static bool is_wide_character(const ifc_program *program, uint32_t type) {
  for (; type; type = program->types.items[type].target)
    if (!strcmp(ifc_name_text(&program->names, program->types.items[type].name), "wchar_t"))
      return true;
  return false;
}

bool ifc_is_scanned_number(const ifc_subject *subject, const ifc_model *model, uint32_t type) {
  const ifc_type *row = ifc_type_at(subject, type);
  bool scans = false;
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next)
    scans |= clause->terms && clause->terms->refinement == IFC_REFINE_SCANNED;
  return scans && (row->kind == IFC_TYPE_INTEGER || row->kind == IFC_TYPE_SCALAR) && row->size > IFC_BYTE &&
         !is_wide_character(subject->program, type);
}
