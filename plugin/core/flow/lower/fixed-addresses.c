// SPDX-License-Identifier: GPL-3.0-or-later
// Pointers that are made from an integer that held no address. They name no object of the program, but memory
// that others can see, such as a device's registers.
#include "flow/lower/declared.h"
#include "flow/lower/values.h"

enum {
  FIRST_PAGE = 4096, // Addresses this close to null are markers, not memory.
  MOST_TERMS = 32,
};

// Where an integer comes from. A sum has the last of its terms' provenances.
enum provenance {
  FROM_MARKER,  // a small constant
  FROM_NUMBER,  // integers that are too narrow for an address
  FROM_UNKNOWN, // memory, a caller or a callee, where it may have been a pointer
  FROM_FIXED,   // a constant that is large enough for an address
  FROM_POINTER,
};

typedef struct tracer {
  const ifc_values *values;
  uint32_t open[MOST_TERMS]; // the values whose terms are being traced
  unsigned depth, traced;
} tracer;

static enum provenance of_constant(int64_t number) {
  return number >= FIRST_PAGE || number < -FIRST_PAGE ? FROM_FIXED : FROM_MARKER;
}

// A choice is a fixed address if any of its arms is, and a pointer only if all are.
static enum provenance of_choice(enum provenance a, enum provenance b) {
  static const unsigned rank[] = {
      [FROM_POINTER] = 0, [FROM_MARKER] = 1, [FROM_UNKNOWN] = 2, [FROM_NUMBER] = 3, [FROM_FIXED] = 4};
  return rank[a] > rank[b] ? a : b;
}

// In a mask, a product or what is subtracted, a constant is no address, and a pointer may cease to be one.
static enum provenance of_term(const ifc_statement *statement, uint32_t position, enum provenance term) {
  bool is_added = statement->operation == IFC_OP_COPY ||
                  (statement->operation == IFC_OP_COMPUTE &&
                   (statement->number == IFC_OPERATOR_ADD || statement->number == IFC_OPERATOR_OR ||
                    (statement->number == IFC_OPERATOR_SUBTRACT && !position)));
  if (is_added || term < FROM_FIXED)
    return term;
  return term == FROM_POINTER ? FROM_UNKNOWN : FROM_NUMBER;
}

static bool is_open(const tracer *state, uint32_t number) {
  for (unsigned i = 0; i < state->depth; i++)
    if (state->open[i] == number)
      return true;
  return false;
}

// NOLINTNEXTLINE(misc-no-recursion): at most MOST_TERMS deep
static enum provenance trace(tracer *state, uint32_t number) {
  const ifc_values *values = state->values;
  const ifc_value *value = &values->body->values.items[number];
  const ifc_statement *definer = ifc_definer(values->outline, number);
  if (values->constants.values[number].kind == IFC_CONSTANT_INTEGER)
    return of_constant(ifc_as_offset(values->site.subject, values->constants.values[number].number));
  // A loop's own variable adds nothing to the choice at its head, just as a pointer does not.
  if (ifc_pointee_type(values->site.subject, value->type) || definer->operation == IFC_OP_OFFSET ||
      is_open(state, number))
    return FROM_POINTER;
  if (!ifc_may_be_address(values->site.subject, value->type) || definer->operation == IFC_OP_COMPARE)
    return FROM_NUMBER;
  bool is_choice = definer->operation == IFC_OP_PHI;
  if (!definer->operand_count || (definer->operation > IFC_OP_DIVIDE && !is_choice) ||
      state->traced == MOST_TERMS)
    return FROM_UNKNOWN;
  state->traced++;
  state->open[state->depth++] = number;
  enum provenance whole = is_choice ? FROM_POINTER : FROM_MARKER;
  for (uint32_t i = 0; i < definer->operand_count; i += is_choice ? 2 : 1) {
    enum provenance term = trace(state, ifc_operands(values->body, definer)[i]);
    term = is_choice ? of_choice(whole, term) : of_term(definer, i, term);
    whole = is_choice || term > whole ? term : whole;
  }
  state->depth--;
  return whole;
}

ifc_node ifc_fixed_address(const ifc_values *values, const ifc_site *site, uint32_t integer, uint32_t type,
                           bool is_volatile) {
  ifc_declared memory = ifc_undeclared();
  memory.pointee = ifc_pointee_type(site->subject, type);
  if (!memory.pointee)
    return 0;
  enum provenance provenance = trace(&(tracer){.values = values}, integer);
  if (is_volatile ? provenance == FROM_POINTER : provenance != FROM_NUMBER && provenance != FROM_FIXED)
    return 0;
  return ifc_typed(site, ifc_from_outside(site, &memory, type, IFC_CONTRACT_UNTYPED)).node;
}
