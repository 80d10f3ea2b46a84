// SPDX-License-Identifier: GPL-3.0-or-later
// What declarations and types say about labels: for one place, and for the parts of an aggregate.
#ifndef IFC_FLOW_PROGRAM_DECLARATIONS_H
#define IFC_FLOW_PROGRAM_DECLARATIONS_H

#include "flow/program/span.h"
#include "ir/ir.h"
#include "policy/label.h"

// In place of a label: the declaration says nothing, so the label is inferred or public.
#define IFC_UNSAID UINT32_MAX

static inline ifc_label ifc_or_public(ifc_label label) {
  return label == IFC_UNSAID ? IFC_PUBLIC : label;
}

enum ifc_source_kind {
  IFC_SOURCE_UNKNOWN,      // data from another unit
  IFC_SOURCE_SYMBOL,       // a variable, or a function's result
  IFC_SOURCE_FIELD,        // `member`
  IFC_SOURCE_PARAMETER,    // `member`, of the function `symbol` if that is known
  IFC_SOURCE_STARTING_PC,  // of `symbol`, or of a function pointer
  IFC_SOURCE_DECLASSIFIED, // by `symbol`
  IFC_SOURCE_INPUT,        // what the library function `symbol` reads from outside
};

// The declaration that a label comes from.
typedef struct ifc_source {
  uint32_t kind, symbol, member;
} ifc_source;

// When a function, or one that a pointer holds, may be called.
typedef struct ifc_promise {
  ifc_label pc; // public when there is no `pc_label`
  uint32_t side_effect_free;
} ifc_promise;

static inline bool ifc_promises(ifc_promise promise) {
  return promise.pc || promise.side_effect_free;
}

typedef struct ifc_declared {
  ifc_label value;  // of the bits in the place
  ifc_label data;   // of what an address in the place leads to
  uint32_t pointee; // the type that it leads to, or 0
  ifc_promise promise;
  ifc_source source;
} ifc_declared;

static inline ifc_declared ifc_undeclared(void) {
  return (ifc_declared){.value = IFC_UNSAID, .data = IFC_UNSAID};
}

static inline bool ifc_has_label(const ifc_declared *declared) {
  return declared->value != IFC_UNSAID || declared->data != IFC_UNSAID;
}

static inline bool ifc_declares(const ifc_declared *declared) {
  return ifc_has_label(declared) || ifc_promises(declared->promise);
}

typedef struct ifc_declarations {
  const ifc_program *program;
  ifc_lattice *lattice;
  uint8_t *type_traits;
  ifc_label *labels; // for each annotation, its four labels
} ifc_declarations;

void ifc_declarations_init(ifc_declarations *all, const ifc_program *program, ifc_lattice *lattice);
void ifc_declarations_free(ifc_declarations *all);

// A join in which an unsaid label counts for nothing.
ifc_label ifc_join_said(const ifc_declarations *all, ifc_label a, ifc_label b);
// The label that a symbol's own annotation names, and the one that it declassifies to. Either may be unsaid.
ifc_label ifc_own_label(const ifc_declarations *all, uint32_t symbol);
ifc_label ifc_released_label(const ifc_declarations *all, uint32_t symbol);

// No annotation can be reached from the type.
bool ifc_type_is_plain(const ifc_declarations *all, uint32_t type);
// An object of the type has labelled fields.
bool ifc_type_has_labels(const ifc_declarations *all, uint32_t type);
// Some of them are declared public, as guarded ones are.
bool ifc_type_has_guards(const ifc_declarations *all, uint32_t type);
// An object of the type has pointers in it, or nothing is known of its contents.
bool ifc_type_has_pointers(const ifc_declarations *all, uint32_t type);
// It is a function, or one can be reached from it.
bool ifc_type_leads_to_function(const ifc_declarations *all, uint32_t type);
// It is a function type whose own parameters or result are annotated.
bool ifc_signature_has_labels(const ifc_declarations *all, uint32_t type);

// What a place of `type` has, by `annotation`, its typedefs, and the label of what contains it.
ifc_declared ifc_declared_place(const ifc_declarations *all, uint32_t annotation, uint32_t type,
                                ifc_label inherited);
ifc_declared ifc_declared_variable(const ifc_declarations *all, uint32_t symbol);
// `container` is what holds for the struct as a whole, or null.
ifc_declared ifc_declared_field(const ifc_declarations *all, uint32_t record, uint32_t member,
                                const ifc_declared *container);
// `position` counts from 1 and may lie past the named parameters. `function` may be 0.
ifc_declared ifc_declared_parameter(const ifc_declarations *all, uint32_t function, uint32_t type,
                                    uint32_t position);
// For a function of `type`, by the annotations of `function` if that is not 0, and with `inherited` added.
ifc_declared ifc_declared_result(const ifc_declarations *all, uint32_t function, uint32_t type,
                                 ifc_label inherited);
ifc_promise ifc_function_promise(const ifc_declarations *all, uint32_t function);
// Whether anything in the program is side_effect_free.
bool ifc_promises_no_effects(const ifc_program *program);
// The join of all the labels that an annotation names.
ifc_label ifc_labels_in(const ifc_declarations *all, uint32_t annotation);

// Whether a label flows to those that an annotation gives to data and to addresses.
bool ifc_annotation_admits(const ifc_declarations *all, uint32_t annotation, ifc_label label);

#endif
