// SPDX-License-Identifier: GPL-3.0-or-later
#include "folded.h"

// What a constant of some type holds that is labelled. A pointer leads to such data only if it has a target.
typedef enum secrecy { UNKNOWN, PUBLIC, POINTER_TO_SECRET, SECRET } secrecy;

typedef struct search {
  const ifc_program *program;
  ifc_lattice *lattice;
  secrecy *types[2]; // without and with a label from around it
  bool *points;      // by symbol: its initialiser gives a target to a labelled pointer
  bool *written;     // by symbol: its initialiser has been seen
} search;

static bool is_secret_label(const search *walk, ifc_name name) {
  ifc_label label = IFC_PUBLIC;
  return name && (ifc_label_parse(walk->lattice, ifc_name_text(&walk->program->names, name), &label) ||
                  label != IFC_PUBLIC);
}

static bool has_label(const search *walk, uint32_t annotation) {
  return is_secret_label(walk, walk->program->annotations.items[annotation].label);
}

static secrecy of_type(const search *walk, uint32_t index, bool labelled);

static secrecy of_declaration(const search *walk, uint32_t annotation, uint32_t type, bool labelled) {
  if (is_secret_label(walk, walk->program->annotations.items[annotation].address_label))
    return SECRET;
  return of_type(walk, type, labelled || has_label(walk, annotation));
}

// What a constant pointer leads to is an object of its own. The reader has bounded the depth of types.
static secrecy of_type(const search *walk, uint32_t index, bool labelled) {
  const ifc_type *type = &walk->program->types.items[index];
  secrecy *known = &walk->types[labelled][index];
  if (*known != UNKNOWN)
    return *known;
  if (type->kind == IFC_TYPE_POINTER)
    return *known = labelled ? POINTER_TO_SECRET : PUBLIC;
  if (!type->target && !type->member_count)
    return *known = labelled || has_label(walk, type->annotation) ? SECRET : PUBLIC;
  *known = type->target ? of_declaration(walk, type->annotation, type->target, labelled) : PUBLIC;
  labelled |= has_label(walk, type->annotation);
  for (uint32_t i = 0; i < type->member_count; i++) {
    const ifc_member *member = &walk->program->members.items[type->first_member + i];
    secrecy part = of_declaration(walk, member->annotation, member->type, labelled);
    *known = part > *known ? part : *known;
  }
  return *known;
}

// Whether a label is on the declaration or on its type as a whole, and not just on a member.
static bool is_labelled(const search *walk, uint32_t annotation, uint32_t index) {
  bool labelled = has_label(walk, annotation);
  for (const ifc_type *type = NULL; index; index = type->kind == IFC_TYPE_POINTER ? 0 : type->target) {
    type = &walk->program->types.items[index];
    labelled |= has_label(walk, type->annotation);
  }
  return labelled;
}

// A step that is not to a member of a struct or to an element may lead to any part.
static bool may_lead_to_label(const search *walk, const ifc_statement *step) {
  if (step->operation != IFC_OP_MEMBER ||
      ifc_type_resolved(walk->program, step->type)->kind != IFC_TYPE_STRUCT)
    return step->operation != IFC_OP_ELEMENT;
  const ifc_member *member = &walk->program->members.items[step->number];
  return is_labelled(walk, member->annotation, member->type);
}

// In a function, a struct is cleared by storing the placeholder constant. Static initialisers store no
// zeroes.
static bool is_null(const search *walk, const ifc_body *body, uint32_t value, uint32_t type) {
  const ifc_value *row = &body->values.items[value];
  return value ? row->kind == IFC_VALUE_INTEGER && !row->number
               : body->function && ifc_type_is_aggregate(walk->program, type);
}

static void find_targets(const search *walk, const ifc_body *body) {
  struct part {
    uint32_t variable;
    bool labelled;
  } *parts = ifc_allocate(body->values.count, sizeof *parts);
  for (uint32_t i = 1; i < body->values.count; i++) {
    const ifc_value *value = &body->values.items[i];
    const ifc_symbol *symbol = &walk->program->symbols.items[value->symbol];
    if (value->kind == IFC_VALUE_ADDRESS && symbol->flags & IFC_SYMBOL_FOLDABLE)
      parts[i] = (struct part){value->symbol, is_labelled(walk, symbol->annotation, symbol->type)};
  }
  IFC_EACH (statement, body->statements) {
    if (!statement->operand_count || statement->operation == IFC_OP_PHI)
      continue;
    const uint32_t *operands = ifc_operands(body, statement);
    struct part whole = parts[operands[0]];
    uint32_t assigned = body->values.items[statement->result].symbol;
    walk->written[assigned] = true;
    walk->points[assigned] |= statement->operation != IFC_OP_COPY || !is_null(walk, body, operands[0], 0);
    if (statement->operation == IFC_OP_STORE) {
      walk->written[whole.variable] = true;
      walk->points[whole.variable] |=
          !is_null(walk, body, operands[1], statement->type) &&
          (whole.labelled || ifc_type_is_aggregate(walk->program, statement->type));
    } else if (statement->result && whole.variable && statement->operation != IFC_OP_LOAD) {
      parts[statement->result] =
          (struct part){whole.variable, whole.labelled || may_lead_to_label(walk, statement)};
    }
  }
  ifc_release(parts);
}

// GCC may have dropped a local's initialiser along with its uses.
static bool holds_secret(const search *walk, uint32_t index) {
  const ifc_symbol *symbol = &walk->program->symbols.items[index];
  secrecy held = of_declaration(walk, symbol->annotation, symbol->type, false);
  bool is_known = walk->written[index] || symbol->kind == IFC_SYMBOL_STATIC;
  return held == SECRET || (held == POINTER_TO_SECRET && (walk->points[index] || !is_known));
}

ifc_indices ifc_folded_secrets(const ifc_program *program, ifc_lattice *lattice) {
  search walk = {program,
                 lattice,
                 {ifc_allocate(program->types.count, sizeof(secrecy)),
                  ifc_allocate(program->types.count, sizeof(secrecy))},
                 ifc_allocate(program->symbols.count, sizeof(bool)),
                 ifc_allocate(program->symbols.count, sizeof(bool))};
  IFC_EACH (body, program->bodies)
    find_targets(&walk, body);
  ifc_indices constants = {0};
  for (uint32_t i = 1; i < program->symbols.count; i++)
    if (program->symbols.items[i].flags & IFC_SYMBOL_FOLDABLE && holds_secret(&walk, i))
      IFC_PUSH(constants, i);
  ifc_release(walk.types[false]);
  ifc_release(walk.types[true]);
  ifc_release(walk.points);
  ifc_release(walk.written);
  return constants;
}

void ifc_report_folded_secrets(const ifc_program *program, ifc_lattice *lattice, ifc_console *console) {
  ifc_indices constants = ifc_folded_secrets(program, lattice);
  for (uint32_t i = 0; i < constants.count; i++) {
    const ifc_symbol *symbol = &program->symbols.items[constants.items[i]];
    ifc_place place = ifc_place_of(program, symbol->position);
    if (ifc_say(
            console, IFC_FAILURE, place,
            "the constant '%s' had no label when it was compiled, so GCC may have folded its value into the "
            "code, where it cannot be followed",
            ifc_name_text(&program->names, symbol->name)))
      ifc_say(console, IFC_NOTE, place,
              "rebuild with the policy ('-fplugin-arg-ifc-policy=FILE'), or label it here");
  }
  IFC_FREE(constants);
}
