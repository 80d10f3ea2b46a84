// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the shipped policies that apply to a program.
#include "proposal.h"

#include <string.h>

static bool knows(ifc_policy *library, ifc_policy *none, const char *function) {
  return ifc_policy_mentions(library, function) ||
         (ifc_policy_model(library, function, true) && !ifc_policy_model(none, function, true));
}

static const ifc_statement *first_call(const ifc_program *program, uint32_t function) {
  IFC_EACH (body, program->bodies)
    IFC_EACH (statement, body->statements) {
      const ifc_value *callee =
          &body->values.items[statement->operation == IFC_OP_CALL ? ifc_operands(body, statement)[0] : 0];
      if (callee->kind == IFC_VALUE_ADDRESS && callee->symbol == function)
        return statement;
    }
  return NULL;
}

// Fills in the reason and the place, if the program calls a function that the library's policy knows.
static void find_use(ifc_proposal *proposal, const ifc_program *program, ifc_policy *library,
                     ifc_proposed *line) {
  ifc_policy *none = ifc_policy_new();
  for (uint32_t i = 1; i < program->symbols.count && !line->reason; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    const char *name = ifc_name_text(&program->names, symbol->name);
    if (symbol->kind != IFC_SYMBOL_FUNCTION || !(symbol->flags & IFC_SYMBOL_SYSTEM) ||
        !knows(library, none, name))
      continue;
    const ifc_statement *call = first_call(program, i);
    if (call) {
      line->reason = ifc_arena_format(&proposal->storage, "calls '%s'", name);
      line->place = ifc_proposal_place(proposal, program, call->position);
    }
  }
  ifc_policy_free(none);
}

void ifc_propose_libraries(ifc_proposal *proposal, const ifc_program *programs, uint32_t count) {
  for (const char *name = NULL; (name = ifc_next_shipped_policy(name));) {
    ifc_proposed line = {.directive = ifc_arena_format(&proposal->storage, "use %s", name)};
    ifc_policy *library = ifc_policy_new();
    (void)ifc_policy_read_bytes(library, name, line.directive, strlen(line.directive));
    for (uint32_t i = 0; i < count; i++)
      find_use(proposal, &programs[i], library, &line);
    if (line.reason) {
      IFC_PUSH(proposal->libraries, line);
      proposal->joins_passwords |= ifc_policy_ships_label(library, "password");
    }
    ifc_policy_free(library);
  }
}
