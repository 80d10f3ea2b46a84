// SPDX-License-Identifier: GPL-3.0-or-later
//     program -> holders -> copies between them -> beliefs -> proposal -> trial -> text
#include "suggest.h"

#include "evidence.h"
#include "proposal.h"

static void propose_for(ifc_proposal *proposal, const ifc_program *program, ifc_policy *models) {
  ifc_holders holders;
  ifc_holders_init(&holders, program);
  ifc_copies copies = ifc_find_copies(&holders, models);
  ifc_judge_by_name(&holders);
  ifc_judge_by_origin(&copies);
  ifc_judge_upstream(&copies);
  ifc_propose_secrets(proposal, &copies);
  ifc_copies_free(&copies);
  ifc_holders_free(&holders);
}

void ifc_suggest(ifc_program *programs, uint32_t count, FILE *stream) {
  ifc_proposal proposal = {0};
  ifc_propose_libraries(&proposal, programs, count);
  ifc_policy *models = ifc_proposed_libraries(&proposal);
  for (uint32_t i = 0; i < count; i++)
    propose_for(&proposal, &programs[i], models);
  ifc_policy_free(models);
  ifc_try_proposal(&proposal, programs, count);
  ifc_print_proposal(&proposal, stream);
  ifc_proposal_free(&proposal);
}
