// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/check.h"

#include "flow/explain/explain.h"
#include "machine/wording.h"

#include <stddef.h>

ifc_secrecy *ifc_secrecy_new(void) {
  return ifc_allocate(1, sizeof(ifc_secrecy));
}

void ifc_secrecy_delete(ifc_secrecy *secrecy) {
  if (secrecy)
    ifc_secrecy_free(secrecy);
  ifc_release(secrecy);
}

bool ifc_has_secrets(const ifc_secrecy *secrecy) {
  return secrecy && secrecy->lists[IFC_SECRET_ANYWHERE].count;
}

bool ifc_handles_secrets(const ifc_secrecy *secrecy, uint32_t body) {
  return ifc_first_mark(secrecy, IFC_SECRET_ANYWHERE, body, 0);
}

const char *ifc_why_unchecked(uint32_t state) {
  static const char *const causes[IFC_MACHINE_STATES] = {
      [IFC_MACHINE_UNRECORDED] = "its record is from an older plugin; compile it again",
      [IFC_MACHINE_DEFERRED] =
          "with -flto the link makes the code, where the plugin cannot follow it; compile it with -fno-lto",
      [IFC_MACHINE_SANITIZED] =
          "a sanitizer has added jumps to each access of memory; compile it without -fsanitize=address"};
  return causes[state];
}

static uint64_t line_of(ifc_position position) {
  return ifc_pair(position.file, position.line);
}

static ifc_map lines_explained(const ifc_report *report) {
  ifc_map lines = {0};
  IFC_EACH (finding, report->findings)
    if (finding->rule == IFC_RULE_TIMING) {
      *ifc_map_at(&lines, line_of(finding->position)) = 1;
      *ifc_map_at(&lines, line_of(ifc_finding_sink(finding).position)) = 1;
    }
  return lines;
}

// An instruction may have absorbed a load of another line, whose address has been reported there.
static bool is_explained(const ifc_program *program, const ifc_map *lines, const ifc_hazard *hazard) {
  ifc_position access = ifc_position_of_locus(program, hazard->machine, hazard->instruction->access);
  return ifc_map_get(lines, line_of(ifc_place_of_hazard(program, hazard).position)) ||
         (access.line && ifc_map_get(lines, line_of(access)));
}

// Unrolling and inlining make many of one hazard. A line gets one finding of each kind, a sure one if any is.
static void add_findings(const ifc_narrator *narrator, const ifc_hazards *hazards, const ifc_map *explained) {
  const ifc_program *program = narrator->subject->program;
  ifc_map told = {0};
  for (int is_sure = 1; is_sure >= 0; is_sure--)
    IFC_EACH (hazard, *hazards) {
      const ifc_instruction *instruction = hazard->instruction;
      uint64_t kind =
          ifc_pair(instruction->opcode, instruction->opcode == IFC_DO_CALL ? instruction->name : 0);
      if (hazard->is_sure == is_sure && !is_explained(program, explained, hazard) &&
          !(*ifc_map_at(&told, ifc_mix(kind, line_of(ifc_place_of_hazard(program, hazard).position))))++)
        IFC_PUSH(narrator->report->findings,
                 ifc_word_hazard(narrator, narrator->subject->options.secrecy, hazard));
    }
  ifc_map_free(&told);
}

void ifc_check_machine_code(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                            const ifc_report *of_source, ifc_report *report) {
  if (!ifc_has_secrets(options->secrecy))
    return;
  ifc_hazards hazards = {0};
  bool is_past_budget = false;
  IFC_EACH (machine, program->machines)
    is_past_budget |= ifc_find_hazards(program, options->secrecy, machine, &hazards);
  if (is_past_budget)
    IFC_PUSH(report->caveats,
             (ifc_remark){
                 .text =
                     "the budget for stack slots ran out in a very large function, so they were not told "
                     "apart; the jumps and addresses that its source has were judged by the source alone"});
  if (!hazards.count)
    return;
  ifc_subject subject;
  ifc_subject_init(&subject, program, policy, options);
  ifc_map explained = lines_explained(of_source);
  add_findings(&(ifc_narrator){&subject, .report = report}, &hazards, &explained);
  ifc_sort_by_position(program, report->findings.items, report->findings.count, sizeof(ifc_finding),
                       offsetof(ifc_finding, position));
  ifc_map_free(&explained);
  ifc_subject_free(&subject);
  IFC_FREE(hazards);
}
