// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/declarations.h"

#include "base/digraph.h"

enum { REACHES_ANNOTATION = 1, HAS_LABELS = 2, HAS_POINTERS = 4, LEADS_TO_FUNCTION = 8, HAS_GUARDS = 16 };
enum { LABEL, ADDRESS_LABEL, PC_LABEL, DECLASSIFY, LABELS_OF_ANNOTATION };

static ifc_label said(const ifc_declarations *all, uint32_t annotation, unsigned which) {
  return all->labels[(size_t)annotation * LABELS_OF_ANNOTATION + which];
}

static bool is_record(const ifc_type *type) {
  return type->kind == IFC_TYPE_STRUCT || type->kind == IFC_TYPE_UNION;
}

static bool is_annotated(const ifc_program *program, const ifc_type *type) {
  bool annotated = type->annotation;
  for (uint32_t i = 0; i < type->member_count; i++)
    annotated |= program->members.items[type->first_member + i].annotation != 0;
  return annotated;
}

// Arcs from each type to those that mention it, or with `by_value` only to those that contain it.
static ifc_digraph users_of_types(const ifc_program *program, bool by_value) {
  ifc_arcs arcs = {0};
  for (uint32_t number = 1; number < program->types.count; number++) {
    const ifc_type *type = &program->types.items[number];
    if (by_value && (type->kind == IFC_TYPE_POINTER || type->kind == IFC_TYPE_FUNCTION))
      continue;
    if (type->target)
      IFC_PUSH(arcs, (ifc_arc){type->target, number});
    for (uint32_t i = 0; i < type->member_count; i++)
      IFC_PUSH(arcs, (ifc_arc){program->members.items[type->first_member + i].type, number});
  }
  ifc_digraph users = ifc_digraph_of(&arcs, program->types.count);
  IFC_FREE(arcs);
  return users;
}

bool ifc_signature_has_labels(const ifc_declarations *all, uint32_t type) {
  const ifc_type *signature = ifc_type_resolved(all->program, type);
  if (signature->kind != IFC_TYPE_FUNCTION)
    return false;
  ifc_declared place = ifc_declared_result(all, 0, type, IFC_UNSAID);
  for (uint32_t position = signature->member_count; position && !ifc_declares(&place); position--)
    place = ifc_declared_parameter(all, 0, type, position);
  return ifc_declares(&place);
}

static bool has_labelled_field(const ifc_declarations *all, uint32_t number, bool is_public) {
  const ifc_type *type = &all->program->types.items[number];
  for (uint32_t i = 0; is_record(type) && i < type->member_count; i++) {
    ifc_declared field = ifc_declared_field(all, number, type->first_member + i, NULL);
    if (is_public ? field.data == IFC_PUBLIC : ifc_has_label(&field))
      return true;
  }
  return false;
}

static bool starts_trait(const ifc_declarations *all, uint32_t number, unsigned trait) {
  const ifc_type *type = &all->program->types.items[number];
  switch (trait) {
  case REACHES_ANNOTATION:
    return is_annotated(all->program, type);
  case HAS_LABELS:
  case HAS_GUARDS:
    return !ifc_type_is_plain(all, number) && has_labelled_field(all, number, trait == HAS_GUARDS);
  case HAS_POINTERS:
    return type->kind == IFC_TYPE_POINTER || type->kind == IFC_TYPE_VOID ||
           (is_record(type) && !type->member_count);
  default:
    return type->kind == IFC_TYPE_FUNCTION;
  }
}

static void spread_trait(ifc_declarations *all, const ifc_digraph *users, unsigned trait) {
  uint8_t *seen = ifc_allocate(users->node_count, 1);
  ifc_indices reached = {0};
  for (uint32_t number = 0; number < users->node_count; number++)
    if (starts_trait(all, number, trait))
      ifc_digraph_postorder(users, number, seen, &reached);
  IFC_EACH (number, reached)
    all->type_traits[*number] |= trait;
  IFC_FREE(reached);
  ifc_release(seen);
}

static void read_labels(ifc_declarations *all) {
  const ifc_program *program = all->program;
  ifc_label *label = all->labels =
      ifc_allocate((size_t)program->annotations.count * LABELS_OF_ANNOTATION, sizeof *label);
  IFC_EACH (annotation, program->annotations) {
    ifc_name texts[] = {annotation->label, annotation->address_label, annotation->pc_label,
                        annotation->declassify};
    for (unsigned i = 0; i < LABELS_OF_ANNOTATION; i++, label++)
      if (texts[i])
        (void)ifc_label_parse(all->lattice, ifc_name_text(&program->names, texts[i]), label);
      else
        *label = IFC_UNSAID;
  }
}

void ifc_declarations_init(ifc_declarations *all, const ifc_program *program, ifc_lattice *lattice) {
  *all = (ifc_declarations){program, lattice, ifc_allocate(program->types.count, 1), NULL};
  read_labels(all);
  ifc_digraph users = users_of_types(program, false);
  ifc_digraph containers = users_of_types(program, true);
  spread_trait(all, &users, REACHES_ANNOTATION);
  spread_trait(all, &users, LEADS_TO_FUNCTION);
  spread_trait(all, &containers, HAS_POINTERS);
  spread_trait(all, &containers, HAS_LABELS);
  spread_trait(all, &containers, HAS_GUARDS);
  ifc_digraph_free(&containers);
  ifc_digraph_free(&users);
}

void ifc_declarations_free(ifc_declarations *all) {
  ifc_release(all->labels);
  ifc_release(all->type_traits);
}

ifc_label ifc_own_label(const ifc_declarations *all, uint32_t symbol) {
  return said(all, all->program->symbols.items[symbol].annotation, LABEL);
}

ifc_label ifc_released_label(const ifc_declarations *all, uint32_t symbol) {
  return said(all, all->program->symbols.items[symbol].annotation, DECLASSIFY);
}

ifc_label ifc_join_said(const ifc_declarations *all, ifc_label a, ifc_label b) {
  if (a == IFC_UNSAID || b == IFC_UNSAID)
    return a == IFC_UNSAID ? b : a;
  return ifc_label_join(all->lattice, a, b);
}

bool ifc_type_is_plain(const ifc_declarations *all, uint32_t type) {
  return !(all->type_traits[type] & REACHES_ANNOTATION);
}

bool ifc_type_has_labels(const ifc_declarations *all, uint32_t type) {
  return all->type_traits[type] & HAS_LABELS;
}

bool ifc_type_has_guards(const ifc_declarations *all, uint32_t type) {
  return all->type_traits[type] & HAS_GUARDS;
}

bool ifc_type_has_pointers(const ifc_declarations *all, uint32_t type) {
  return all->type_traits[type] & HAS_POINTERS;
}

bool ifc_type_leads_to_function(const ifc_declarations *all, uint32_t type) {
  return all->type_traits[type] & LEADS_TO_FUNCTION;
}

static void add_promise(const ifc_declarations *all, uint32_t annotation, ifc_promise *promise) {
  promise->pc = ifc_join_said(all, promise->pc, said(all, annotation, PC_LABEL));
  promise->side_effect_free |=
      (all->program->annotations.items[annotation].flags & IFC_ANNOTATED_SIDE_EFFECT_FREE) != 0;
}

ifc_declared ifc_declared_place(const ifc_declarations *all, uint32_t annotation, uint32_t type,
                                ifc_label inherited) {
  const ifc_program *program = all->program;
  ifc_declared declared = {.value = IFC_UNSAID, .data = inherited};
  const ifc_type *element = ifc_type_resolved(program, type);
  while (element->kind == IFC_TYPE_ARRAY)
    element = ifc_type_resolved(program, element->target);
  bool is_pointer = element->kind == IFC_TYPE_POINTER;
  declared.pointee = is_pointer ? element->target : 0;

  // A label on the typedef of what a pointer leads to is the pointer's label too.
  for (unsigned pointers_passed = 0;; type = program->types.items[type].target) {
    if (annotation) {
      declared.data = ifc_join_said(all, declared.data, said(all, annotation, LABEL));
      if (!pointers_passed)
        declared.value = ifc_join_said(all, declared.value, said(all, annotation, ADDRESS_LABEL));
      if (pointers_passed <= 1)
        add_promise(all, annotation, &declared.promise);
    }
    const ifc_type *row = &program->types.items[type];
    bool leads_on =
        row->kind == IFC_TYPE_ALIAS || row->kind == IFC_TYPE_ARRAY || row->kind == IFC_TYPE_POINTER;
    if (!leads_on || ifc_type_is_plain(all, type))
      break;
    pointers_passed += row->kind == IFC_TYPE_POINTER;
    annotation = row->annotation;
  }
  if (!is_pointer)
    declared.value = declared.data;
  return declared;
}

static ifc_declared with_source(ifc_declared declared, enum ifc_source_kind kind, uint32_t symbol,
                                uint32_t member) {
  if (ifc_declares(&declared))
    declared.source = (ifc_source){kind, symbol, member};
  return declared;
}

ifc_declared ifc_declared_variable(const ifc_declarations *all, uint32_t symbol) {
  const ifc_symbol *row = &all->program->symbols.items[symbol];
  if (row->parameter && row->owner) {
    uint32_t signature = all->program->symbols.items[row->owner].type;
    if (row->parameter <= ifc_type_resolved(all->program, signature)->member_count)
      return ifc_declared_parameter(all, row->owner, signature, row->parameter);
  }
  // The compiler's temporaries take their types from expressions, and labels live on declarations.
  bool temporary = !row->name && !row->annotation;
  ifc_declared declared = ifc_declared_place(all, row->annotation, row->type, IFC_UNSAID);
  if (temporary || (all->program->annotations.items[row->annotation].flags & IFC_ANNOTATED_ASSERT))
    return (ifc_declared){.value = IFC_UNSAID, .data = IFC_UNSAID, .pointee = declared.pointee};
  return with_source(declared, IFC_SOURCE_SYMBOL, symbol, 0);
}

ifc_declared ifc_declared_field(const ifc_declarations *all, uint32_t record, uint32_t member,
                                const ifc_declared *container) {
  const ifc_program *program = all->program;
  const ifc_member *row = &program->members.items[member];
  uint32_t of_record = ifc_type_resolved(program, record)->annotation;
  ifc_declared declared = ifc_declared_place(all, row->annotation, row->type, said(all, of_record, LABEL));
  if (declared.pointee)
    declared.value = ifc_join_said(all, declared.value, said(all, of_record, ADDRESS_LABEL));
  declared = with_source(declared, IFC_SOURCE_FIELD, 0, member);
  if (container && container->data != IFC_UNSAID) {
    declared.source = ifc_or_public(declared.data) ? declared.source : container->source;
    declared.data = ifc_join_said(all, declared.data, container->data);
    declared.value = declared.pointee ? declared.value : declared.data;
  }
  return declared;
}

ifc_declared ifc_declared_parameter(const ifc_declarations *all, uint32_t function, uint32_t type,
                                    uint32_t position) {
  const ifc_type *signature = ifc_type_resolved(all->program, type);
  if (signature->kind != IFC_TYPE_FUNCTION || !position || position > signature->member_count)
    return ifc_undeclared();
  uint32_t member = signature->first_member + position - 1;
  const ifc_member *row = &all->program->members.items[member];
  ifc_declared declared = ifc_declared_place(all, row->annotation, row->type, IFC_UNSAID);
  return with_source(declared, IFC_SOURCE_PARAMETER, function, member);
}

ifc_declared ifc_declared_result(const ifc_declarations *all, uint32_t function, uint32_t type,
                                 ifc_label inherited) {
  const ifc_program *program = all->program;
  const ifc_type *signature = ifc_type_resolved(program, type);
  uint32_t result = signature->kind == IFC_TYPE_FUNCTION ? signature->target : 0;
  ifc_declared declared =
      ifc_declared_place(all, program->symbols.items[function].annotation, result, inherited);
  declared.promise =
      ifc_declared_place(all, 0, result, IFC_UNSAID).promise; // the function's own is not its result's
  return with_source(declared, function ? IFC_SOURCE_SYMBOL : IFC_SOURCE_UNKNOWN, function, 0);
}

ifc_promise ifc_function_promise(const ifc_declarations *all, uint32_t function) {
  ifc_promise promise = {0};
  const ifc_program *program = all->program;
  add_promise(all, program->symbols.items[function].annotation, &promise);
  return promise;
}

bool ifc_promises_no_effects(const ifc_program *program) {
  IFC_EACH (annotation, program->annotations)
    if (annotation->flags & IFC_ANNOTATED_SIDE_EFFECT_FREE)
      return true;
  return false;
}

ifc_label ifc_labels_in(const ifc_declarations *all, uint32_t annotation) {
  ifc_label labels = IFC_PUBLIC;
  for (unsigned which = 0; which < LABELS_OF_ANNOTATION; which++)
    labels = ifc_join_said(all, labels, said(all, annotation, which));
  return labels;
}

bool ifc_annotation_admits(const ifc_declarations *all, uint32_t annotation, ifc_label label) {
  bool admits = true;
  for (unsigned which = LABEL; which <= ADDRESS_LABEL; which++)
    admits &= said(all, annotation, which) == IFC_UNSAID ||
              ifc_label_flows(all->lattice, label, said(all, annotation, which));
  return admits;
}
