// SPDX-License-Identifier: GPL-3.0-or-later
// Merging a directive's claims into an annotation.
#include "policy/annotator.h"

#include <string.h>

static const ifc_label UNPARSED = UINT32_MAX - 1;

// A row has one position, but each of its labels may come from another line.
typedef struct ifc_origins {
  ifc_position of[IFC_SLOTS];
} origins;

static ifc_name *slot_of(ifc_annotation *annotation, int slot) {
  ifc_name *slots[IFC_SLOTS] = {&annotation->label, &annotation->address_label, &annotation->pc_label,
                                &annotation->declassify};
  return slots[slot];
}

static ifc_text_place place_of(const ifc_program *program, ifc_position position) {
  return (ifc_text_place){position.file ? ifc_name_text(&program->names, position.file) : "<unknown>",
                          position.line, position.column};
}

static ifc_label parsed(ifc_annotator *annotator, ifc_name text, ifc_position position) {
  uint32_t *known = ifc_map_at(&annotator->labels, text);
  if (!*known) {
    ifc_label label = IFC_PUBLIC;
    const char *cause =
        ifc_label_parse(annotator->policy->lattice, ifc_name_text(&annotator->program->names, text), &label);
    if (cause)
      ifc_problems_add(&annotator->policy->problems, place_of(annotator->program, position), cause);
    *known = (cause ? UNPARSED : label) + 1;
  }
  return *known - 1;
}

static bool is_contradictory(uint32_t flags) {
  return (flags & IFC_ANNOTATED_UNTRUSTED) && (flags & (IFC_ANNOTATED_GUARDED | IFC_ANNOTATED_FORMAT));
}

void ifc_annotator_start(ifc_annotator *annotator, ifc_policy *policy, ifc_program *program) {
  *annotator =
      (ifc_annotator){.policy = policy, .program = program, .first_added = program->annotations.count};
  for (uint32_t i = 1; i < program->annotations.count && !ifc_problems_full(&policy->problems); i++) {
    ifc_annotation *row = &program->annotations.items[i];
    for (int slot = 0; slot < IFC_SLOTS; slot++)
      if (*slot_of(row, slot))
        parsed(annotator, *slot_of(row, slot), row->position);
    if (is_contradictory(row->flags))
      IFC_COMPLAIN(&policy->problems, place_of(program, row->position),
                   "this is declared both untrusted and guarded; keep one of the two");
  }
}

void ifc_annotator_free(ifc_annotator *annotator) {
  ifc_map_free(&annotator->labels);
  IFC_FREE(annotator->origins);
}

static origins origins_of(const ifc_annotator *annotator, uint32_t annotation) {
  if (annotation >= annotator->first_added)
    return annotator->origins.items[annotation - annotator->first_added];
  ifc_position position = annotator->program->annotations.items[annotation].position;
  return (origins){{position, position, position, position}};
}

static void check_agrees(ifc_annotator *annotator, ifc_directive *directive, int slot, ifc_name name,
                         ifc_name earlier_text, ifc_position earlier_position) {
  static const char *const slot_words[IFC_SLOTS] = {"label", "address label", "pc label",
                                                    "declassified label"};
  ifc_policy *policy = annotator->policy;
  ifc_label label = policy->claims.items[directive->claims].labels[slot].label;
  ifc_label earlier = parsed(annotator, earlier_text, earlier_position);
  if (earlier == label || earlier == UNPARSED || directive->reported)
    return;
  ifc_text_place place = place_of(annotator->program, earlier_position);
  const char *subject = name ? ifc_name_text(&annotator->program->names, name) : directive->text;
  IFC_COMPLAIN(&policy->problems, directive->place, "this gives '%s' the %s '%s', but %s:%u gives it '%s'",
               subject, slot_words[slot], ifc_label_text(policy->lattice, label), place.file, place.line,
               ifc_label_text(policy->lattice, earlier));
  directive->reported = true;
}

uint32_t ifc_annotate(ifc_annotator *annotator, ifc_directive *directive, uint32_t annotation,
                      ifc_name name) {
  ifc_program *program = annotator->program;
  const ifc_claims *claims = &annotator->policy->claims.items[directive->claims];
  ifc_position here = {ifc_name_of(&program->names, directive->place.file), directive->place.line,
                       directive->place.column, 0};
  ifc_annotation row = program->annotations.items[annotation];
  origins from = origins_of(annotator, annotation);
  directive->matched = true;
  if (!is_contradictory(row.flags) && is_contradictory(row.flags | claims->flags) && !directive->reported) {
    ifc_text_place place = place_of(program, row.position);
    IFC_COMPLAIN(&annotator->policy->problems, directive->place,
                 "with %s:%u, this makes '%s' both untrusted and guarded; keep one of the two", place.file,
                 place.line, directive->text);
    directive->reported = true;
  }
  row.flags |= claims->flags;
  for (int slot = 0; slot < IFC_SLOTS; slot++) {
    if (!claims->labels[slot].word_count)
      continue;
    ifc_name *text = slot_of(&row, slot);
    if (*text) {
      check_agrees(annotator, directive, slot, name, *text, from.of[slot]);
    } else {
      *text = ifc_name_of(&program->names,
                          ifc_label_text(annotator->policy->lattice, claims->labels[slot].label));
      from.of[slot] = here;
    }
  }
  if (!memcmp(&row, &program->annotations.items[annotation], sizeof row))
    return annotation;
  // Messages cite the position as the place of the label, where there is one.
  row.position = row.label ? from.of[IFC_SLOT_LABEL] : here;
  IFC_PUSH(annotator->origins, from);
  return IFC_PUSH(program->annotations, row);
}
