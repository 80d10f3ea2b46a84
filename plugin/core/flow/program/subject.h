// SPDX-License-Identifier: GPL-3.0-or-later
// The program under analysis, with what is known of it before any flow is followed. Every stage reads this,
// and none changes it.
#ifndef IFC_FLOW_PROGRAM_SUBJECT_H
#define IFC_FLOW_PROGRAM_SUBJECT_H

#include "flow/analyze.h"
#include "flow/budget.h"
#include "flow/program/declarations.h"
#include "flow/program/fields.h"
#include "flow/program/outline.h"

typedef struct ifc_subject {
  const ifc_program *program;
  ifc_policy *policy;
  ifc_lattice *lattice;
  ifc_label untrusted; // while untrusted data is followed in place of secrets, its mark; else public
  ifc_options options;
  ifc_budget budget;
  ifc_declarations declarations;
  ifc_fields fields;
  uint32_t va_list_record;  // the struct that a va_list is an array of; 0 on other targets
  const ifc_model **models; // by symbol: the one that its calls follow, or null
  ifc_outline *outlines;    // by body
} ifc_subject;

void ifc_subject_init(ifc_subject *subject, const ifc_program *program, ifc_policy *policy,
                      const ifc_options *options);
// For a view of integrity, whose labels go into an empty lattice.
void ifc_subject_init_for_integrity(ifc_subject *subject, const ifc_program *view, ifc_policy *policy,
                                    ifc_lattice *lattice, const ifc_options *options);
void ifc_subject_free(ifc_subject *subject);

static inline const ifc_symbol *ifc_symbol_at(const ifc_subject *subject, uint32_t symbol) {
  return &subject->program->symbols.items[symbol];
}

static inline const char *ifc_symbol_name(const ifc_subject *subject, uint32_t symbol) {
  return ifc_name_text(&subject->program->names, ifc_symbol_at(subject, symbol)->name);
}

static inline const ifc_annotation *ifc_annotation_of(const ifc_subject *subject, uint32_t symbol) {
  return &subject->program->annotations.items[ifc_symbol_at(subject, symbol)->annotation];
}

static inline const ifc_type *ifc_type_at(const ifc_subject *subject, uint32_t type) {
  return ifc_type_resolved(subject->program, type);
}

static inline const ifc_type *ifc_signature_of(const ifc_subject *subject, uint32_t function) {
  return ifc_type_at(subject, ifc_symbol_at(subject, function)->type);
}

// These give 0 when the type does not say.
uint32_t ifc_pointee_type(const ifc_subject *subject, uint32_t pointer);
uint32_t ifc_result_type(const ifc_subject *subject, uint32_t signature);
uint32_t ifc_parameter_type(const ifc_subject *subject, uint32_t signature, uint32_t index);
// Whether two rows, perhaps of different units, are one struct or union.
bool ifc_is_same_record(const ifc_subject *subject, uint32_t a, uint32_t b);
bool ifc_is_record(const ifc_subject *subject, uint32_t type);
bool ifc_is_va_list(const ifc_subject *subject, uint32_t type);
// Whether a value of the type is wide enough for a whole address.
bool ifc_may_be_address(const ifc_subject *subject, uint32_t type);
// A constant as address arithmetic takes it, which wraps: with 32-bit pointers, 0xfffffffc is -4.
int64_t ifc_as_offset(const ifc_subject *subject, int64_t number);

// The function that a call names; 0 for a call through a pointer.
uint32_t ifc_direct_callee(const ifc_subject *subject, const ifc_body *body, const ifc_statement *call);
// Whether the function has a body that is to be checked, and whether calls are sure to reach that body.
bool ifc_has_body(const ifc_subject *subject, uint32_t function);
bool ifc_calls_reach_body(const ifc_subject *subject, uint32_t function);
bool ifc_has_labelled_parameter(const ifc_subject *subject, uint32_t function);
// Whether a callee without body or model is a black box. `by_macro` says that the call is in IFC_CALL.
bool ifc_is_black_box(const ifc_subject *subject, uint32_t function, bool by_macro);
// Whether unseen code can name the symbol.
bool ifc_others_reach(const ifc_symbol *symbol);
// Whether a static variable is public or labelled, rather than inferred.
bool ifc_is_declared_static(const ifc_subject *subject, uint32_t symbol);

#endif
