// SPDX-License-Identifier: GPL-3.0-or-later
// Tells apart the handles, such as thread keys, for which a library keeps state. A variable is a private
// handle when neither its address nor its value goes anywhere but to the `per` parameters of models. No other
// expression can then stand for that handle.
#include "policy/handles.h"

#include "policy/call-text.h"

enum { SHARED = 1, PRIVATE };

// NOLINTNEXTLINE(misc-no-recursion): terms nest no deeper than IFC_MODEL_MAX_DEPTH.
static bool keys_on(const ifc_term *terms, uint32_t position) {
  for (const ifc_term *term = terms; term; term = term->next)
    if ((term->refinement == IFC_REFINE_PER_HANDLE && term->key->number == position) ||
        keys_on(term->operand, position) || keys_on(term->first, position))
      return true;
  return false;
}

static bool takes_handle(ifc_policy *policy, const ifc_program *program, const ifc_body *body,
                         const ifc_statement *statement, uint32_t operand) {
  uint32_t callee = ifc_named_callee(program, body, statement);
  const ifc_symbol *symbol = &program->symbols.items[callee];
  if (!callee || !operand || symbol->annotation)
    return false;
  const ifc_model *model = ifc_policy_model(policy, ifc_name_text(&program->names, symbol->name),
                                            symbol->flags & IFC_SYMBOL_SYSTEM);
  for (const ifc_clause *clause = model ? model->clauses : NULL; clause; clause = clause->next)
    if (keys_on(clause->target, operand - 1) || keys_on(clause->terms, operand - 1))
      return true;
  return false;
}

static bool is_address_of(const ifc_body *body, uint32_t value, uint32_t variable) {
  return body->values.items[value].kind == IFC_VALUE_ADDRESS && body->values.items[value].symbol == variable;
}

static bool stays_private_in(ifc_policy *policy, const ifc_program *program, const ifc_body *body,
                             uint32_t variable) {
  bool *loaded = ifc_allocate(body->values.count, sizeof *loaded);
  const ifc_statement *statements = body->statements.items;
  for (uint32_t i = 1; i < body->statements.count; i++)
    if (statements[i].operation == IFC_OP_LOAD && statements[i].result)
      loaded[statements[i].result] = is_address_of(body, ifc_operands(body, &statements[i])[0], variable);
  bool stays = true;
  for (uint32_t i = 1; i < body->statements.count && stays; i++) {
    const uint32_t *operands = ifc_operands(body, &statements[i]);
    uint32_t step = statements[i].operation == IFC_OP_PHI ? 2 : 1;
    for (uint32_t j = 0; j < statements[i].operand_count && stays; j += step)
      if (loaded[operands[j]] ||
          (is_address_of(body, operands[j], variable) && statements[i].operation != IFC_OP_LOAD))
        stays = takes_handle(policy, program, body, &statements[i], j);
  }
  ifc_release(loaded);
  return stays;
}

static bool is_private(ifc_policy *policy, const ifc_program *program, const ifc_body *user,
                       uint32_t variable) {
  const ifc_symbol *symbol = &program->symbols.items[variable];
  if (ifc_type_resolved(program, symbol->type)->kind != IFC_TYPE_INTEGER)
    return false;
  if (symbol->kind == IFC_SYMBOL_AUTOMATIC)
    return symbol->owner == user->function && stays_private_in(policy, program, user, variable);
  if (!(symbol->flags & IFC_SYMBOL_DEFINED) || symbol->flags & (IFC_SYMBOL_EXPORTED | IFC_SYMBOL_REPLACEABLE))
    return false;
  for (uint32_t i = 1; i < program->bodies.count; i++)
    if (!stays_private_in(policy, program, &program->bodies.items[i], variable))
      return false;
  return true;
}

uint32_t ifc_private_handle(ifc_policy *policy, const ifc_program *program, const ifc_body *body,
                            uint32_t value) {
  const ifc_statement *load = ifc_defining_statement(body, value);
  if (load && load->operation == IFC_OP_LOAD)
    value = ifc_operands(body, load)[0];
  if (body->values.items[value].kind != IFC_VALUE_ADDRESS)
    return 0;
  uint32_t variable = body->values.items[value].symbol;
  uint64_t key = (uintptr_t)&program->symbols.items[variable];
  if (!ifc_map_get(&policy->handles, key))
    *ifc_map_at(&policy->handles, key) = is_private(policy, program, body, variable) ? PRIVATE : SHARED;
  return ifc_map_get(&policy->handles, key) == PRIVATE ? variable : 0;
}
