// SPDX-License-Identifier: GPL-3.0-or-later
// The lists of `audit` and `dump`, from what the watches have measured.
#include "flow/explain/explain.h"
#include "flow/integrity/wording.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

typedef struct sort_key {
  const char *file;
  ifc_position position;
  uint32_t row;
} sort_key;

static int by_position(const void *left, const void *right) {
  const sort_key *a = left;
  const sort_key *b = right;
  if (a->file != b->file)
    return strcmp(a->file, b->file);
  uint64_t first = ifc_pair(a->position.line, a->position.column);
  uint64_t second = ifc_pair(b->position.line, b->position.column);
  return first != second ? (first > second) - (first < second) : (a->row > b->row) - (a->row < b->row);
}

void ifc_sort_by_position(const ifc_program *program, void *rows, uint32_t count, size_t size,
                          size_t offset) {
  if (!count)
    return;
  sort_key *keys = ifc_allocate(count, sizeof *keys);
  char *copy = memcpy(ifc_allocate(count, size), rows, count * size);
  for (uint32_t i = 0; i < count; i++) {
    memcpy(&keys[i].position, copy + i * size + offset, sizeof keys[i].position);
    keys[i].file = ifc_name_text(&program->names, keys[i].position.file);
    keys[i].row = i;
  }
  qsort(keys, count, sizeof *keys, by_position);
  for (uint32_t i = 0; i < count; i++)
    memcpy((char *)rows + i * size, copy + keys[i].row * size, size);
  ifc_release(copy);
  ifc_release(keys);
}

typedef struct item {
  ifc_edge edge;
  ifc_label label;
} item;

typedef struct listing {
  const ifc_narrator *narrator;
  IFC_ARRAY(item) items;
  ifc_map numbers;
} listing;

static void note(listing *state, ifc_edge edge, ifc_label label) {
  uint32_t *successor = ifc_map_at(
      &state->numbers, ifc_mix(ifc_pair(edge.body, edge.statement), ifc_pair(edge.symbol, edge.number)));
  if (!*successor)
    *successor = IFC_PUSH(state->items, (item){edge, IFC_PUBLIC}) + 1;
  item *known = &state->items.items[*successor - 1];
  known->label = ifc_label_join(state->narrator->subject->lattice, known->label, label);
}

// The first statement of the IFC_UNCHECKED that holds a statement.
static ifc_edge region_of(const ifc_program *program, uint32_t body, uint32_t statement) {
  const ifc_statement *statements = program->bodies.items[body].statements.items;
  while (statement > 1 && (statements[statement - 1].flags & IFC_STATEMENT_UNCHECKED) &&
         statements[statement].position.line - statements[statement - 1].position.line <= 1)
    statement--;
  return (ifc_edge){.number = IFC_HATCH_UNCHECKED, .body = body, .statement = statement};
}

static const char *hatch_words(const ifc_narrator *narrator, const ifc_edge *edge) {
  const char *callee = ifc_callee_words(narrator, edge->symbol);
  const char *label = ifc_label_words(narrator, edge->detail);
  if (narrator->subject->untrusted && edge->number != IFC_HATCH_UNCHECKED)
    return ifc_endorsement_words(narrator, edge);
  switch (edge->number) {
  case IFC_HATCH_DECLASSIFY:
    return IFC_SAY(narrator, "declassification to '%s'", label);
  case IFC_HATCH_DECLASSIFIER:
    return IFC_SAY(narrator, "declassification to '%s' by %s", label, callee);
  case IFC_HATCH_UNCHECKED:
    return "IFC_UNCHECKED";
  case IFC_HATCH_CALL:
    return IFC_SAY(narrator, "IFC_CALL of %s", callee);
  case IFC_HATCH_TRUSTED:
    return IFC_SAY(narrator, "call of trusted %s", callee);
  case IFC_HATCH_PURE:
    return IFC_SAY(narrator, "call of bodiless const or pure %s", callee);
  case IFC_HATCH_ALLOW:
    return IFC_SAY(narrator, "call of %s under 'allow %s'", callee, label);
  default:
    return IFC_SAY(narrator, "labelled stream from %s", callee);
  }
}

static void note_hatch(listing *state, ifc_edge edge, ifc_label measured) {
  const ifc_subject *subject = state->narrator->subject;
  if (edge.number == IFC_HATCH_DECLASSIFIER &&
      edge.symbol == subject->program->bodies.items[edge.body].function)
    edge.statement = 0; // It is listed once, at the function.
  note(state, edge,
       (edge.number == IFC_HATCH_ALLOW ? ifc_label_meet : ifc_label_without)(subject->lattice, measured,
                                                                             edge.detail));
}

// What nobody asked for is listed only where it lets something go. Secrets have listed each IFC_UNCHECKED.
static bool is_listed_unreached(const ifc_subject *subject, const ifc_edge *hatch) {
  if (subject->untrusted)
    return hatch->number != IFC_HATCH_UNCHECKED && !subject->models[hatch->symbol];
  return hatch->number != IFC_HATCH_PURE;
}

void ifc_report_hatches(const ifc_narrator *narrator) {
  const ifc_program *program = narrator->subject->program;
  ifc_report *report = narrator->report;
  listing state = {.narrator = narrator};
  for (uint32_t body = 1; body < program->bodies.count; body++)
    for (uint32_t statement = 1; statement < program->bodies.items[body].statements.count; statement++)
      if (program->bodies.items[body].statements.items[statement].flags & IFC_STATEMENT_UNCHECKED)
        note(&state, region_of(program, body, statement), IFC_PUBLIC);
  for (uint32_t number = 1; number < narrator->graph->edges.count; number++) {
    const ifc_edge *edge = ifc_edge_at(narrator, number);
    ifc_label measured = ifc_map_get(&narrator->leaks->watched, number);
    if (edge->role == IFC_ROLE_HATCH)
      note_hatch(&state, *edge, measured);
    else if (measured && edge->kind != IFC_EDGE_WATCH)
      note(&state, region_of(program, edge->body, edge->statement), measured);
  }
  IFC_EACH (hatch, state.items) {
    ifc_remark at = ifc_remark_at(narrator, &hatch->edge, NULL);
    if (hatch->label || is_listed_unreached(narrator->subject, &hatch->edge))
      IFC_PUSH(report->hatches, (ifc_hatch){at.position, at.function, hatch_words(narrator, &hatch->edge),
                                            hatch->label ? ifc_label_words(narrator, hatch->label) : ""});
  }
  ifc_sort_by_position(program, report->hatches.items, report->hatches.count, sizeof(ifc_hatch),
                       offsetof(ifc_hatch, position));
  IFC_FREE(state.items);
  ifc_map_free(&state.numbers);
}

void ifc_report_inferred(const ifc_narrator *narrator) {
  const ifc_subject *subject = narrator->subject;
  const ifc_program *program = subject->program;
  ifc_report *report = narrator->report;
  listing state = {.narrator = narrator};
  uint8_t *reached = ifc_allocate(program->bodies.count, 1);
  for (uint32_t number = 1; number < narrator->graph->edges.count; number++) {
    const ifc_edge *edge = ifc_edge_at(narrator, number);
    ifc_label label =
        edge->role == IFC_ROLE_DUMP ? ifc_map_get(&narrator->leaks->watched, number) : IFC_PUBLIC;
    reached[edge->body] |= label != IFC_PUBLIC;
    if (label && ifc_source_name(subject, edge->symbol))
      note(&state, (ifc_edge){.symbol = edge->symbol}, label);
  }
  IFC_EACH (variable, state.items) {
    const ifc_symbol *symbol = ifc_symbol_at(subject, variable->edge.symbol);
    IFC_PUSH(report->inferred, (ifc_remark){symbol->position, symbol->owner, 0,
                                            IFC_SAY(narrator, "'%s' has label '%s'",
                                                    ifc_symbol_name(subject, variable->edge.symbol),
                                                    ifc_label_words(narrator, variable->label))});
  }
  ifc_sort_by_position(program, report->inferred.items, report->inferred.count, sizeof(ifc_remark),
                       offsetof(ifc_remark, position));
  uint32_t counts[2] = {0};
  for (uint32_t body = 1; body < program->bodies.count; body++)
    counts[reached[body]] += ifc_has_body(subject, program->bodies.items[body].function);
  IFC_PUSH(report->inferred, (ifc_remark){.text = IFC_SAY(narrator, "secrets reach %u of %u functions",
                                                          counts[1], counts[0] + counts[1])});
  ifc_release(reached);
  IFC_FREE(state.items);
  ifc_map_free(&state.numbers);
}
