// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/explain/words.h"

#include <string.h>

enum { LONGEST_EXPRESSION = 8, MOST_ARGUMENTS_SPELT = 12, NEIGHBOURHOOD = 64 };

ifc_remark ifc_remark_at(const ifc_narrator *narrator, const ifc_edge *edge, const char *text) {
  const ifc_subject *subject = narrator->subject;
  const ifc_body *body = &subject->program->bodies.items[edge->body];
  ifc_remark remark = {.function = body->function, .text = text};
  if (edge->statement)
    remark.position = body->statements.items[edge->statement].position;
  if (!remark.position.line)
    remark.position =
        ifc_symbol_at(subject,
                      edge->symbol && (!edge->statement || !body->function) ? edge->symbol : body->function)
            ->position;
  return remark;
}

ifc_remark ifc_remark_at_source(const ifc_narrator *narrator, ifc_source source, const ifc_edge *edge,
                                const char *text) {
  const ifc_symbol *symbol = ifc_symbol_at(narrator->subject, source.symbol);
  ifc_remark remark = {narrator->subject->program->members.items[source.member].position,
                       symbol->kind == IFC_SYMBOL_FUNCTION ? source.symbol : symbol->owner, 0, text};
  remark.position = remark.position.line ? remark.position : symbol->position;
  return remark.position.line && source.kind != IFC_SOURCE_INPUT ? remark
                                                                 : ifc_remark_at(narrator, edge, text);
}

const char *ifc_label_words(const ifc_narrator *narrator, ifc_label label) {
  return IFC_SAY(narrator, "%s", ifc_label_text(narrator->subject->lattice, ifc_or_public(label)));
}

const char *ifc_source_name(const ifc_subject *subject, uint32_t symbol) {
  const ifc_symbol *row = ifc_symbol_at(subject, symbol);
  bool hidden = !row->name || ((row->flags & IFC_SYMBOL_ARTIFICIAL) && row->kind != IFC_SYMBOL_FUNCTION);
  return hidden ? NULL : ifc_symbol_name(subject, symbol);
}

static const char *without_prefix(const char *name, const char *prefix) {
  return strncmp(name, prefix, strlen(prefix)) ? name : name + strlen(prefix);
}

// The C library's headers and GCC rename calls; the user wrote the plain name.
static const char *plain_name(const ifc_narrator *narrator, uint32_t symbol) {
  const char *name = ifc_source_name(narrator->subject, symbol);
  if (!name || !(ifc_symbol_at(narrator->subject, symbol)->flags & IFC_SYMBOL_SYSTEM))
    return name;
  name = without_prefix(without_prefix(without_prefix(name, "__builtin_"), "__isoc99_"), "__isoc23_");
  size_t length = strlen(name);
  bool fortified =
      length > strlen("___chk") && !strncmp(name, "__", 2) && !strcmp(name + length - strlen("_chk"), "_chk");
  return fortified ? IFC_SAY(narrator, "%.*s", (int)(length - strlen("___chk")), name + 2) : name;
}

const char *ifc_callee_words(const ifc_narrator *narrator, uint32_t function) {
  const char *name = plain_name(narrator, function);
  if (!name)
    return "a function pointer";
  return ifc_symbol_at(narrator->subject, function)->flags & IFC_SYMBOL_PART
             ? "a parallel region"
             : IFC_SAY(narrator, "'%s'", name);
}

const char *ifc_source_words(const ifc_narrator *narrator, ifc_source source) {
  const ifc_program *program = narrator->subject->program;
  const char *name = ifc_source_name(narrator->subject, source.symbol);
  const char *member = ifc_name_text(&program->names, program->members.items[source.member].name);
  switch (source.kind) {
  case IFC_SOURCE_SYMBOL:
    if (program->symbols.items[source.symbol].kind == IFC_SYMBOL_FUNCTION)
      return IFC_SAY(narrator, "the result of %s", ifc_callee_words(narrator, source.symbol));
    return name ? IFC_SAY(narrator, "'%s'", name) : "the relabelled value";
  case IFC_SOURCE_FIELD:
    return *member ? IFC_SAY(narrator, "field '%s'", member) : "an unnamed field";
  case IFC_SOURCE_PARAMETER:
    return *member ? IFC_SAY(narrator, "parameter '%s'", member)
                   : IFC_SAY(narrator, "a parameter of %s", ifc_callee_words(narrator, source.symbol));
  case IFC_SOURCE_STARTING_PC:
    return IFC_SAY(narrator, "the pc_label of %s", ifc_callee_words(narrator, source.symbol));
  case IFC_SOURCE_DECLASSIFIED:
    return name ? IFC_SAY(narrator, "what '%s' declassifies", name) : "the declassified value";
  case IFC_SOURCE_INPUT:
    return IFC_SAY(narrator, "input from %s", ifc_callee_words(narrator, source.symbol));
  default:
    return "data from another unit";
  }
}

const char *ifc_policy_words(const ifc_narrator *narrator, ifc_source source) {
  const ifc_program *program = narrator->subject->program;
  const ifc_member *member = &program->members.items[source.member];
  const ifc_symbol *symbol = &program->symbols.items[source.symbol];
  ifc_position said =
      program->annotations.items[source.member ? member->annotation : symbol->annotation].position;
  // Only the compiler's own positions have a handle, and a record's stand in a source file.
  const char *file = ifc_name_text(&program->names, said.file);
  const char *ending = strrchr(file, '.');
  bool is_source = said.handle || said.file == (source.member ? member->position : symbol->position).file ||
                   (ending && (!strcmp(ending, ".h") || !strcmp(ending, ".c")));
  return said.line && !is_source ? IFC_SAY(narrator, " by %s:%u", file, said.line) : "";
}

typedef struct spelling {
  const char *text; // null when there is none
  bool is_place;    // the text names what the value leads to, rather than the value
} spelling;

// NOLINTNEXTLINE(misc-no-recursion): no deeper than LONGEST_EXPRESSION
static spelling spell(const ifc_narrator *narrator, const ifc_outline *outline, uint32_t value,
                      unsigned depth) {
  const ifc_program *program = narrator->subject->program;
  const ifc_body *body = outline->body;
  const char *name = plain_name(narrator, body->values.items[value].symbol);
  const ifc_statement *definer = ifc_definer(outline, value);
  if (name || !definer->operand_count || depth == LONGEST_EXPRESSION)
    return (spelling){name, body->values.items[value].kind == IFC_VALUE_ADDRESS};
  spelling base = spell(narrator, outline, ifc_operands(body, definer)[0], depth + 1);
  if (!base.text || definer->operation == IFC_OP_PHI || definer->operation == IFC_OP_COMPUTE)
    return (spelling){0};
  if (definer->operation == IFC_OP_CALL)
    return strcmp(base.text, "__errno_location") ? (spelling){IFC_SAY(narrator, "%s(...)", base.text), false}
                                                 : (spelling){"errno", true};
  if (definer->operation == IFC_OP_LOAD)
    return (spelling){base.is_place ? base.text : IFC_SAY(narrator, "*%s", base.text), false};
  ifc_name member = definer->operation == IFC_OP_MEMBER ? program->members.items[definer->number].name : 0;
  if (!member)
    return base;
  const char *format = base.text[0] == '*' ? "(%s)%s%s" : "%s%s%s";
  return (spelling){IFC_SAY(narrator, format, base.text, base.is_place ? "." : "->",
                            ifc_name_text(&program->names, member)),
                    true};
}

static const char *place_behind(const ifc_narrator *narrator, const ifc_outline *outline, uint32_t value) {
  spelling address = spell(narrator, outline, value, 0);
  return address.text && !address.is_place ? IFC_SAY(narrator, "*%s", address.text) : address.text;
}

const char *ifc_place_name(const ifc_narrator *narrator, const ifc_edge *edge) {
  const ifc_outline *outline = &narrator->subject->outlines[edge->body];
  const ifc_statement *access = edge->statement ? &outline->body->statements.items[edge->statement] : NULL;
  if (!access || (access->operation != IFC_OP_LOAD && access->operation != IFC_OP_STORE))
    return NULL;
  return place_behind(narrator, outline, ifc_operands(outline->body, access)[0]);
}

// Numbers are left out, since __LINE__ is one.
static const char *spell_operand(const ifc_narrator *narrator, const ifc_outline *outline, uint32_t number) {
  const ifc_value *value = &outline->body->values.items[number];
  if (value->kind == IFC_VALUE_STRING)
    return IFC_SAY(narrator, "\"%s\"",
                   ifc_name_text(&narrator->subject->program->names, (ifc_name)value->number));
  const char *text = spell(narrator, outline, number, 0).text;
  return text ? text : "_";
}

const char *ifc_spell_statement(const ifc_narrator *narrator, uint32_t body, uint32_t number) {
  if (!number)
    return "";
  const ifc_outline *outline = &narrator->subject->outlines[body];
  const ifc_statement *statement = &outline->body->statements.items[number];
  const uint32_t *operands = ifc_operands(outline->body, statement);
  unsigned operation = statement->operation;
  bool has_head = operation == IFC_OP_CALL || operation == IFC_OP_STORE;
  uint32_t count =
      statement->number == IFC_OPERATOR_SWITCH && operation == IFC_OP_BRANCH ? 1 : statement->operand_count;
  const char *list = "";
  for (uint32_t i = has_head; i < count && i <= MOST_ARGUMENTS_SPELT && operation != IFC_OP_PHI; i++)
    list =
        IFC_SAY(narrator, "%s%s%s", list, *list ? ", " : "", spell_operand(narrator, outline, operands[i]));
  if (operation == IFC_OP_CALL)
    return IFC_SAY(narrator, "%s(%s)", spell_operand(narrator, outline, operands[0]), list);
  if (operation == IFC_OP_RETURN || operation == IFC_OP_BRANCH)
    return IFC_SAY(narrator, operation == IFC_OP_RETURN ? "return %s" : "if (%s)", list);
  const char *target =
      operation == IFC_OP_STORE
          ? place_behind(narrator, outline, operands[0])
          : ifc_source_name(narrator->subject, outline->body->values.items[statement->result].symbol);
  return IFC_SAY(narrator, "%s = %s", target ? target : "_", list);
}

uint32_t ifc_neighbour_hash(const ifc_narrator *narrator, const ifc_edge *edge, int direction) {
  const ifc_body *body = &narrator->subject->program->bodies.items[edge->body];
  uint32_t number = edge->statement;
  for (unsigned passed = 0; edge->statement && passed < NEIGHBOURHOOD; passed++) {
    number += (uint32_t)direction;
    if (!number || number >= body->statements.count)
      break;
    const ifc_statement *other = &body->statements.items[number];
    if ((other->operation != IFC_OP_CALL && other->operation != IFC_OP_STORE) ||
        other->position.line == body->statements.items[edge->statement].position.line)
      continue;
    uint32_t hash = 2166136261U; // FNV-1a, because baselines store it.
    for (const char *text = ifc_spell_statement(narrator, edge->body, number); *text; text++)
      hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
  }
  return 0;
}
