// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/subject.h"

#include "flow/integrity/library.h"
#include "flow/integrity/view.h"
#include "flow/program/layout.h"

#include <limits.h>
#include <string.h>

// An annotation says how the user wants a library function treated, and so overrides its built-in model.
static const ifc_model *find_model(const ifc_subject *subject, uint32_t function) {
  const ifc_model *model = ifc_policy_model(subject->policy, ifc_symbol_name(subject, function),
                                            ifc_symbol_at(subject, function)->flags & IFC_SYMBOL_SYSTEM);
  const ifc_annotation *annotation = ifc_annotation_of(subject, function);
  bool overridden =
      model && model->built_in && (annotation->flags || annotation->pc_label || annotation->declassify);
  return model && !overridden && !ifc_has_labelled_parameter(subject, function) ? model : NULL;
}

static uint32_t find_va_list_record(const ifc_program *program) {
  for (uint32_t type = 1; type < program->types.count; type++)
    if (program->types.items[type].kind == IFC_TYPE_ALIAS &&
        ifc_type_resolved(program, type)->kind == IFC_TYPE_ARRAY &&
        !strcmp(ifc_name_text(&program->names, program->types.items[type].name), "__builtin_va_list"))
      return (uint32_t)(ifc_element_type(program, type) - program->types.items);
  return 0;
}

static void study(ifc_subject *subject) {
  const ifc_program *program = subject->program;
  subject->budget = ifc_budget_for(program);
  subject->models = ifc_allocate(program->symbols.count, sizeof(ifc_model *));
  subject->outlines = ifc_allocate(program->bodies.count, sizeof(ifc_outline));
  ifc_declarations_init(&subject->declarations, program, subject->lattice);
  ifc_fields_init(&subject->fields, program);
  subject->va_list_record = find_va_list_record(program);
  for (uint32_t symbol = 1; symbol < program->symbols.count; symbol++)
    if (program->symbols.items[symbol].kind == IFC_SYMBOL_FUNCTION)
      subject->models[symbol] = (subject->untrusted ? ifc_integrity_model : find_model)(subject, symbol);
  for (uint32_t body = 1; body < program->bodies.count; body++)
    subject->outlines[body] = ifc_outline_of(&program->bodies.items[body]);
}

void ifc_subject_init(ifc_subject *subject, const ifc_program *program, ifc_policy *policy,
                      const ifc_options *options) {
  *subject = (ifc_subject){program, policy, ifc_policy_lattice(policy), .options = *options};
  study(subject);
}

void ifc_subject_init_for_integrity(ifc_subject *subject, const ifc_program *view, ifc_policy *policy,
                                    ifc_lattice *lattice, const ifc_options *options) {
  *subject =
      (ifc_subject){view, policy, lattice,
                    .options = {.no_implicit = true, .audit = options->audit, .progress = options->progress}};
  (void)ifc_label_parse(lattice, IFC_UNTRUSTED_PRINCIPAL, &subject->untrusted);
  study(subject);
}

void ifc_subject_free(ifc_subject *subject) {
  for (uint32_t body = 1; body < subject->program->bodies.count; body++)
    ifc_outline_free(&subject->outlines[body]);
  ifc_release(subject->outlines);
  ifc_policy_forget_calls(subject->policy);
  ifc_release((void *)subject->models);
  ifc_fields_free(&subject->fields);
  ifc_declarations_free(&subject->declarations);
}

uint32_t ifc_pointee_type(const ifc_subject *subject, uint32_t pointer) {
  const ifc_type *row = ifc_type_at(subject, pointer);
  return row->kind == IFC_TYPE_POINTER ? row->target : 0;
}

uint32_t ifc_result_type(const ifc_subject *subject, uint32_t signature) {
  const ifc_type *row = ifc_type_at(subject, signature);
  return row->kind == IFC_TYPE_FUNCTION ? row->target : 0;
}

uint32_t ifc_parameter_type(const ifc_subject *subject, uint32_t signature, uint32_t index) {
  const ifc_type *row = ifc_type_at(subject, signature);
  bool named = row->kind == IFC_TYPE_FUNCTION && index < row->member_count;
  return named ? subject->program->members.items[row->first_member + index].type : 0;
}

bool ifc_is_record(const ifc_subject *subject, uint32_t type) {
  unsigned kind = ifc_type_at(subject, type)->kind;
  return kind == IFC_TYPE_STRUCT || kind == IFC_TYPE_UNION;
}

bool ifc_is_same_record(const ifc_subject *subject, uint32_t a, uint32_t b) {
  const ifc_type *first = ifc_type_at(subject, a);
  const ifc_type *second = ifc_type_at(subject, b);
  if (!ifc_is_record(subject, a) || first->kind != second->kind || first->name != second->name)
    return false;
  if (!first->member_count || !second->member_count)
    return first->name;
  return ifc_field_of(&subject->fields, first->first_member + first->member_count - 1) ==
         ifc_field_of(&subject->fields, second->first_member + second->member_count - 1);
}

// Its shape depends on the target, but some typedef or tag on the way has the name. As a parameter, an array
// has lost it.
bool ifc_is_va_list(const ifc_subject *subject, uint32_t type) {
  if (ifc_is_same_record(subject, subject->va_list_record, ifc_pointee_type(subject, type)))
    return true;
  for (; type; type = subject->program->types.items[type].target) {
    const ifc_type *row = &subject->program->types.items[type];
    if (row->kind == IFC_TYPE_FUNCTION)
      break;
    if (row->name && strstr(ifc_name_text(&subject->program->names, row->name), "va_list"))
      return true;
  }
  return false;
}

bool ifc_may_be_address(const ifc_subject *subject, uint32_t type) {
  const ifc_type *row = ifc_type_at(subject, type);
  return (row->kind != IFC_TYPE_INTEGER && row->kind != IFC_TYPE_SCALAR) ||
         row->size >= subject->program->pointer_size;
}

int64_t ifc_as_offset(const ifc_subject *subject, int64_t number) {
  uint32_t width = subject->program->pointer_size;
  if (!width || width >= sizeof number * CHAR_BIT)
    return number;
  uint64_t sign = (uint64_t)1 << (width - 1);
  return (int64_t)((((uint64_t)number & (2 * sign - 1)) ^ sign) - sign);
}

uint32_t ifc_direct_callee(const ifc_subject *subject, const ifc_body *body, const ifc_statement *call) {
  const ifc_value *target = &body->values.items[ifc_operands(body, call)[0]];
  bool direct = target->kind == IFC_VALUE_ADDRESS &&
                ifc_symbol_at(subject, target->symbol)->kind == IFC_SYMBOL_FUNCTION;
  return direct ? target->symbol : 0;
}

bool ifc_has_body(const ifc_subject *subject, uint32_t function) {
  const ifc_symbol *symbol = ifc_symbol_at(subject, function);
  if (symbol->kind != IFC_SYMBOL_FUNCTION || !symbol->body)
    return false;
  // A system header's inline body is there only at some optimisation levels.
  return !(symbol->flags & IFC_SYMBOL_SYSTEM) ||
         (!(symbol->flags & IFC_SYMBOL_REPLACEABLE) && !subject->models[function] && !symbol->annotation);
}

bool ifc_calls_reach_body(const ifc_subject *subject, uint32_t function) {
  return ifc_has_body(subject, function) &&
         !(ifc_symbol_at(subject, function)->flags & IFC_SYMBOL_REPLACEABLE) &&
         !(ifc_annotation_of(subject, function)->flags & IFC_ANNOTATED_TRUSTED) && !subject->models[function];
}

bool ifc_has_labelled_parameter(const ifc_subject *subject, uint32_t function) {
  uint32_t signature = ifc_symbol_at(subject, function)->type;
  if (ifc_type_is_plain(&subject->declarations, signature))
    return false;
  for (uint32_t position = ifc_type_at(subject, signature)->member_count; position; position--)
    if (ifc_declared_parameter(&subject->declarations, function, signature, position).data != IFC_UNSAID)
      return true;
  return false;
}

bool ifc_is_black_box(const ifc_subject *subject, uint32_t function, bool by_macro) {
  const ifc_annotation *annotation = ifc_annotation_of(subject, function);
  return by_macro || (annotation->flags & (IFC_ANNOTATED_TRUSTED | IFC_ANNOTATED_SIDE_EFFECT_FREE)) ||
         (ifc_symbol_at(subject, function)->flags & IFC_SYMBOL_PURE) ||
         (annotation->declassify && !ifc_has_labelled_parameter(subject, function));
}

bool ifc_others_reach(const ifc_symbol *symbol) {
  return (symbol->flags & (IFC_SYMBOL_EXPORTED | IFC_SYMBOL_REPLACEABLE)) ||
         !(symbol->flags & IFC_SYMBOL_DEFINED);
}

bool ifc_is_declared_static(const ifc_subject *subject, uint32_t symbol) {
  const ifc_symbol *row = ifc_symbol_at(subject, symbol);
  if (row->kind != IFC_SYMBOL_STATIC || subject->untrusted)
    return false;
  bool compilers_own = (row->flags & IFC_SYMBOL_ARTIFICIAL) && !row->annotation;
  return ifc_others_reach(row) || (!subject->options.infer_globals && !compilers_own);
}
