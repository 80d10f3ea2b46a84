// SPDX-License-Identifier: GPL-3.0-or-later
// Sends the calls of a function to it or to its twin.
#include "policy/conditions.h"

#include "policy/call-text.h"
#include "policy/search.h"

static bool is_listed(const ifc_policy *policy, const ifc_claims *claims, int64_t value) {
  for (uint32_t i = 0; i < claims->value_count; i++)
    if (policy->condition_values.items[claims->first_value + i] == value)
      return true;
  return false;
}

// A label on a result, or on a parameter that the function can write through, makes secrets. On any other
// parameter it only lets them in.
static bool makes_secrets(const ifc_program *program, const ifc_directive *directive, uint32_t function) {
  const ifc_type *signature = ifc_type_resolved(program, program->symbols.items[function].type);
  if (!directive->position || directive->position > signature->member_count)
    return true;
  const ifc_type *type = ifc_type_resolved(
      program, program->members.items[signature->first_member + directive->position - 1].type);
  return type->kind == IFC_TYPE_POINTER && !ifc_type_is_const(program, type->target);
}

static uint32_t add_twin(ifc_program *program, uint32_t function) {
  ifc_symbol twin = program->symbols.items[function];
  twin.type = IFC_PUSH(program->types, *ifc_type_resolved(program, twin.type));
  ifc_unshare_members(program, twin.type);
  return IFC_PUSH(program->symbols, twin);
}

// Gives a new twin the calls whose argument is a constant that is `listed`, or that is not. 0 if there are
// none.
static uint32_t redirect(ifc_program *program, const ifc_policy *policy, const ifc_claims *claims,
                         bool listed, uint32_t function) {
  uint32_t twin = 0;
  for (uint32_t i = 1; i < program->bodies.count; i++) {
    ifc_body *body = &program->bodies.items[i];
    for (uint32_t j = 1; j < body->statements.count; j++) {
      const ifc_statement *call = &body->statements.items[j];
      int64_t value = 0;
      if (ifc_named_callee(program, body, call) != function ||
          !ifc_constant_argument(program, body, call, claims->condition - 1, &value) ||
          is_listed(policy, claims, value) != listed)
        continue;
      ifc_value callee = body->values.items[ifc_operands(body, call)[0]];
      callee.symbol = twin = twin ? twin : add_twin(program, function);
      body->lists.items[call->first_operand] = IFC_PUSH(body->values, callee);
    }
  }
  return twin;
}

// Calls with an unknown argument, and those through a pointer, stay with the symbol that is safe for them.
void ifc_separate_calls(ifc_twins *twins, ifc_program *program, const ifc_policy *policy,
                        const ifc_directive *directive, uint32_t function, ifc_indices *chosen) {
  chosen->count = 0;
  IFC_PUSH(*chosen, function);
  if (program->symbols.items[function].body)
    return;
  for (uint32_t i = 0; i < twins->count; i++)
    if (twins->items[i].original == function)
      IFC_PUSH(*chosen, twins->items[i].symbol);
  bool labels_twin = !makes_secrets(program, directive, function);
  uint32_t count = chosen->count;
  chosen->count = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t symbol = chosen->items[i];
    uint32_t twin = redirect(program, policy, &policy->claims.items[directive->claims], labels_twin, symbol);
    if (twin)
      IFC_PUSH(*twins, (ifc_twin){function, twin});
    if (twin || !labels_twin)
      chosen->items[chosen->count++] = labels_twin ? twin : symbol;
  }
}
