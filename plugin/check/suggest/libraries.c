// SPDX-License-Identifier: GPL-3.0-or-later
// Proposes the shipped policies that apply to a program, each at the first call that it knows.
#include "../shipped.h"
#include "proposal.h"

static void find_uses(ifc_proposal *proposal, const ifc_program *program, ifc_libraries *libraries,
                      ifc_map *proposed) {
  bool *seen = ifc_allocate(program->symbols.count, sizeof(bool));
  IFC_EACH (body, program->bodies)
    IFC_EACH (statement, body->statements) {
      uint32_t callee = ifc_named_callee(program, body, statement);
      const ifc_library *library = seen[callee] ? NULL : ifc_library_of(libraries, program, callee, true);
      seen[callee] = true;
      if (!library || (*ifc_map_at(proposed, (uintptr_t)library))++)
        continue;
      const char *name = ifc_name_text(&program->names, program->symbols.items[callee].name);
      IFC_PUSH(proposal->libraries,
               (ifc_proposed){.directive = ifc_arena_format(&proposal->storage, "use %s", library->name),
                              .reason = ifc_arena_format(&proposal->storage, "calls '%s'", name),
                              .place = ifc_proposal_place(proposal, program, statement->position)});
      proposal->joins_passwords |= ifc_policy_ships_label(library->policy, "password");
    }
  ifc_release(seen);
}

void ifc_propose_libraries(ifc_proposal *proposal, const ifc_program *programs, uint32_t count) {
  ifc_libraries libraries = {0};
  ifc_map proposed = {0};
  for (uint32_t i = 0; i < count; i++)
    find_uses(proposal, &programs[i], &libraries, &proposed);
  ifc_map_free(&proposed);
  ifc_libraries_free(&libraries);
}
