// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/view.h"

#include <string.h>

// Where the C library keeps the command line and the environment.
static const char *const untrusted_variables[] = {
    "environ",   "__environ", "optarg", "program_invocation_name", "program_invocation_short_name",
    "__progname"};

bool ifc_speaks_of_integrity(const ifc_program *program) {
  IFC_EACH (annotation, program->annotations)
    if (annotation->flags & IFC_ANNOTATED_INTEGRITY)
      return true;
  return false;
}

static ifc_program copy_of(const ifc_program *program) {
  ifc_program view = {.pointer_size = program->pointer_size, .bodies = program->bodies};
  IFC_EACH (text, program->names.texts)
    ifc_name_of(&view.names, *text);
  IFC_EACH (annotation, program->annotations)
    IFC_PUSH(view.annotations, *annotation);
  IFC_EACH (type, program->types)
    IFC_PUSH(view.types, *type);
  IFC_EACH (member, program->members)
    IFC_PUSH(view.members, *member);
  IFC_EACH (symbol, program->symbols)
    IFC_PUSH(view.symbols, *symbol);
  return view;
}

static void drop_if_empty(const ifc_program *view, uint32_t *annotation) {
  const ifc_annotation *row = &view->annotations.items[*annotation];
  if (!row->label && !row->address_label && !row->pc_label && !row->declassify && !row->flags)
    *annotation = 0;
}

// The analysis treats an entity more closely if it has an annotation at all.
static void drop_empty_annotations(ifc_program *view) {
  IFC_EACH (type, view->types)
    drop_if_empty(view, &type->annotation);
  IFC_EACH (member, view->members)
    drop_if_empty(view, &member->annotation);
  IFC_EACH (symbol, view->symbols)
    drop_if_empty(view, &symbol->annotation);
}

ifc_program ifc_view_of_secrets(const ifc_program *program) {
  ifc_program view = copy_of(program);
  IFC_EACH (annotation, view.annotations)
    annotation->flags &= ~(uint32_t)IFC_ANNOTATED_INTEGRITY;
  drop_empty_annotations(&view);
  return view;
}

static bool is_untrusted_variable(const ifc_program *view, const ifc_symbol *symbol) {
  const char *name = ifc_name_text(&view->names, symbol->link_name);
  bool is_listed = false;
  for (size_t i = 0; i < sizeof untrusted_variables / sizeof *untrusted_variables; i++)
    is_listed |= !strcmp(name, untrusted_variables[i]);
  return is_listed && !(symbol->flags & IFC_SYMBOL_DEFINED);
}

// The vectors are the second and the third parameter. The first only counts.
static void distrust_arguments(ifc_program *view, const ifc_symbol *function, uint32_t annotation) {
  const ifc_type *signature = ifc_type_resolved(view, function->type);
  for (uint32_t i = 1; i < signature->member_count; i++) {
    ifc_member *parameter = &view->members.items[signature->first_member + i];
    parameter->annotation = parameter->annotation ? parameter->annotation : annotation;
  }
}

ifc_program ifc_view_of_integrity(const ifc_program *program) {
  ifc_program view = copy_of(program);
  ifc_name untrusted = ifc_name_of(&view.names, IFC_UNTRUSTED_PRINCIPAL);
  ifc_name trusted = ifc_name_of(&view.names, "public");
  IFC_EACH (annotation, view.annotations) {
    uint32_t flags = annotation->flags & IFC_ANNOTATED_INTEGRITY;
    ifc_name label = flags & (IFC_ANNOTATED_GUARDED | IFC_ANNOTATED_FORMAT) ? trusted : 0;
    *annotation = (ifc_annotation){.label = flags & IFC_ANNOTATED_UNTRUSTED ? untrusted : label,
                                   .declassify = flags & IFC_ANNOTATED_ENDORSED ? trusted : 0,
                                   .flags = flags,
                                   .position = annotation->position};
  }
  drop_empty_annotations(&view);
  uint32_t built_in = IFC_PUSH(view.annotations, (ifc_annotation){.label = untrusted});
  IFC_EACH (symbol, view.symbols) {
    if (symbol->kind == IFC_SYMBOL_STATIC && !symbol->annotation && is_untrusted_variable(&view, symbol))
      symbol->annotation = built_in;
    if (symbol->body && !strcmp(ifc_name_text(&view.names, symbol->link_name), "main"))
      distrust_arguments(&view, symbol, built_in);
    // A replacement would be taken to guard nothing, so the body that is there counts.
    if (symbol->body && (symbol->flags & IFC_SYMBOL_REPLACEABLE) && !(symbol->flags & IFC_SYMBOL_SYSTEM))
      symbol->flags = (uint16_t)((symbol->flags & ~IFC_SYMBOL_REPLACEABLE) | IFC_SYMBOL_EXPORTED);
  }
  return view;
}

void ifc_view_free(ifc_program *view) {
  ifc_names_free(&view->names);
  IFC_FREE(view->annotations);
  IFC_FREE(view->types);
  IFC_FREE(view->members);
  IFC_FREE(view->symbols);
}
