// SPDX-License-Identifier: GPL-3.0-or-later
// Tries the proposal, so that what is printed can be used as it is. Each line is read as a file of its own,
// whose name leads a problem or an annotation back to the line.
#include "../folded.h"
#include "proposal.h"

#include <string.h>

static void comment_out(ifc_proposal *proposal, const char *file, const char *reason) {
  uint32_t number = ifc_map_get(&proposal->lines, ifc_name_of(&proposal->directives, file));
  ifc_proposed *line = number ? &proposal->secrets.items[number - 1] : NULL;
  if (line && !line->is_doubtful) {
    line->is_doubtful = true;
    line->reason = ifc_arena_format(&proposal->storage, "%s, but %s", line->reason, reason);
  }
}

// Comments out the lines that label the constant, or a member that it contains.
static void doubt_constant(ifc_proposal *proposal, const ifc_program *program, const ifc_symbol *constant) {
  const char *reason =
      ifc_arena_format(&proposal->storage, "the constant '%s' needs a rebuild with this line",
                       ifc_name_text(&program->names, constant->name));
  IFC_ARRAY(ifc_member) parts = {0};
  ifc_map seen = {0};
  IFC_PUSH(parts, (ifc_member){.type = constant->type, .annotation = constant->annotation});
  while (parts.count) {
    ifc_member part = parts.items[--parts.count];
    comment_out(proposal,
                ifc_name_text(&program->names, program->annotations.items[part.annotation].position.file),
                reason);
    const ifc_type *type = &program->types.items[part.type];
    if (type->kind == IFC_TYPE_POINTER || (*ifc_map_at(&seen, part.type))++)
      continue;
    IFC_PUSH(parts, (ifc_member){.type = type->target});
    for (uint32_t i = 0; i < type->member_count; i++)
      IFC_PUSH(parts, program->members.items[type->first_member + i]);
  }
  ifc_map_free(&seen);
  IFC_FREE(parts);
}

void ifc_try_proposal(ifc_proposal *proposal, ifc_program *programs, uint32_t count) {
  ifc_policy *policy = ifc_proposed_libraries(proposal);
  IFC_EACH (line, proposal->secrets) {
    const char *text = ifc_arena_format(&proposal->storage, "%s: " IFC_PROPOSED_LABEL, line->directive);
    if (!line->is_doubtful)
      (void)ifc_policy_read_bytes(policy, line->directive, text, strlen(text));
  }
  (void)ifc_policy_finish(policy);
  for (uint32_t i = 0; i < count; i++) {
    (void)ifc_policy_apply_whole(policy, &programs[i]);
    ifc_indices constants = ifc_folded_secrets(&programs[i], ifc_policy_lattice(policy));
    for (uint32_t j = 0; j < constants.count; j++)
      doubt_constant(proposal, &programs[i], &programs[i].symbols.items[constants.items[j]]);
    IFC_FREE(constants);
  }
  (void)ifc_policy_check_matched(policy, programs);
  for (uint32_t i = 0; i < ifc_policy_problem_count(policy); i++)
    comment_out(proposal, ifc_policy_problem(policy, i)->file, ifc_policy_problem(policy, i)->message);
  ifc_policy_free(policy);
}
