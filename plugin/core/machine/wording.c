// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/wording.h"

enum { STEPS = 3, MOST_NOTES = 2 };

// A system header's inline function is nothing that the user can change, so this gives its call.
static const ifc_locus *users_locus(const ifc_program *program, const ifc_machine *machine, uint32_t locus) {
  static const ifc_locus nowhere = {0};
  const ifc_locus *row = locus ? &machine->loci.items[locus] : &nowhere;
  while (row->caller && program->symbols.items[row->function].flags & IFC_SYMBOL_SYSTEM)
    row = &machine->loci.items[row->caller];
  return row;
}

static ifc_remark remark_at(const ifc_program *program, const ifc_locus *locus, uint32_t routine_function) {
  ifc_remark remark = {locus->position, .function = locus->function ? locus->function : routine_function};
  const ifc_symbol *function = &program->symbols.items[remark.function];
  if (locus->statement_count)
    remark.position = program->bodies.items[function->body].statements.items[locus->statement].position;
  remark.position = remark.position.line ? remark.position : function->position;
  return remark;
}

ifc_position ifc_position_of_locus(const ifc_program *program, const ifc_machine *machine, uint32_t locus) {
  return locus ? remark_at(program, &machine->loci.items[locus], 0).position : (ifc_position){0};
}

ifc_remark ifc_place_of_hazard(const ifc_program *program, const ifc_hazard *hazard) {
  return remark_at(program, users_locus(program, hazard->machine, hazard->locus), hazard->routine->function);
}

// It names no pattern, which a baseline would lose with the next compiler.
static const char *sink_words(const ifc_narrator *narrator, const ifc_instruction *instruction) {
  switch (instruction->opcode) {
  case IFC_DO_LOAD:
    return "the address of a load";
  case IFC_DO_STORE:
    return "the address of a store";
  case IFC_DO_DIVIDE:
    return "an operand of a division instruction";
  case IFC_DO_CALL:
    if (!instruction->name)
      return "the running time of a routine of libgcc";
    return IFC_SAY(narrator, "the running time of '%s'",
                   ifc_name_text(&narrator->subject->program->names, instruction->name));
  default:
    return instruction->number ? "a conditional jump" : "a jump";
  }
}

static const char *advice_for(const ifc_instruction *instruction) {
  switch (instruction->opcode) {
  case IFC_DO_DIVIDE:
    return "write the shift or the multiplication yourself; an unsigned value needs only '>>'";
  case IFC_DO_CALL:
    return "the target has no instruction for this, so GCC calls libgcc; compute with integers no wider than "
           "a register instead";
  case IFC_DO_BRANCH:
    return "compute with masks on integers no wider than a register, and hide each mask from the optimiser "
           "with '__asm__(\"\" : \"+r\"(mask))'";
  default:
    return "hide the secret or its mask from the optimiser with '__asm__(\"\" : \"+r\"(mask))', so that it "
           "stays out of the address";
  }
}

static ifc_remark entrance_step(const ifc_narrator *narrator, const ifc_hazard *hazard) {
  const ifc_program *program = narrator->subject->program;
  const ifc_instruction *entrance = hazard->entrance.instruction;
  const ifc_symbol *variable = &program->symbols.items[entrance->symbol];
  uint32_t locus = entrance->access ? entrance->access : entrance->locus;
  ifc_remark step =
      remark_at(program, users_locus(program, hazard->machine, locus), hazard->entrance.function);
  if (entrance->opcode == IFC_DO_PARAMETER || entrance->flags & IFC_ACCESS_SLOT) {
    const char *name = ifc_source_name(narrator->subject, entrance->symbol);
    step = remark_at(program, &(ifc_locus){.position = variable->position}, hazard->entrance.function);
    step.text = name ? IFC_SAY(narrator, "it arrives in '%s'", name) : "it arrives in a parameter";
  } else {
    step.text = entrance->opcode == IFC_DO_CALL   ? "it comes back from this call"
                : entrance->opcode == IFC_DO_LOAD ? "it is loaded here"
                                                  : "it is computed here";
  }
  if (!hazard->entrance.is_exact)
    step.text =
        IFC_SAY(narrator, "%s, as far as the optimised code can be matched with the source", step.text);
  return step;
}

static const char *last_words(const ifc_narrator *narrator, const ifc_hazard *hazard, const char *sink) {
  const ifc_names *names = &narrator->subject->program->names;
  const ifc_instruction *instruction = hazard->instruction;
  const char *pattern =
      instruction->name && instruction->opcode != IFC_DO_CALL
          ? IFC_SAY(narrator, ", which '-S -dp' marks as '%s'", ifc_name_text(names, instruction->name))
          : "";
  return IFC_SAY(narrator, "in the code of '%s' it %s %s%s%s", ifc_name_text(names, hazard->routine->name),
                 hazard->is_sure ? "decides" : "may decide", sink, pattern,
                 instruction->locus ? ""
                                    : "; the optimiser has lost its line, and this is the last before it");
}

ifc_finding ifc_word_hazard(const ifc_narrator *narrator, const ifc_secrecy *secrecy,
                            const ifc_hazard *hazard) {
  const ifc_program *program = narrator->subject->program;
  const ifc_locus *locus = users_locus(program, hazard->machine, hazard->locus);
  ifc_secret origin = secrecy->origins.items[hazard->entrance.origin];
  ifc_remark place = ifc_place_of_hazard(program, hazard);
  ifc_edge at = {.body = program->symbols.items[place.function].body,
                 .statement = locus->statement_count ? locus->statement + locus->statement_count - 1 : 0};
  ifc_remark *steps = ifc_arena_allocate(&narrator->report->storage, (STEPS + MOST_NOTES) * sizeof *steps);
  ifc_remark *notes = steps + STEPS;
  ifc_finding finding = {IFC_RULE_TIMING_COMPILED,
                         place.position,
                         place.function,
                         .source = ifc_source_words(narrator, origin.source),
                         .sink = sink_words(narrator, hazard->instruction),
                         .label = ifc_label_words(narrator, origin.label),
                         .bound = "public",
                         .steps = steps,
                         .notes = notes,
                         .step_count = STEPS,
                         .sink_position = place.position,
                         .sink_function = place.function,
                         .statement =
                             at.statement ? ifc_spell_statement(narrator, at.body, at.statement) : "",
                         .before = ifc_neighbour_hash(narrator, &at, -1),
                         .after = ifc_neighbour_hash(narrator, &at, 1),
                         .is_past_budget = origin.is_past_budget,
                         .distance = !hazard->is_sure};
  finding.sink_statement = finding.statement;
  finding.message =
      IFC_SAY(narrator, "as compiled, %s (label '%s') %s %s, whose timing is 'public'", finding.source,
              finding.label, hazard->is_sure ? "decides" : "may decide", finding.sink);
  steps[0] = ifc_remark_at_source(narrator, origin.source, &at,
                                  IFC_SAY(narrator, "%s has label '%s'%s", finding.source, finding.label,
                                          ifc_policy_words(narrator, origin.source)));
  steps[1] = entrance_step(narrator, hazard);
  if (origin.is_past_budget)
    steps[1].text = IFC_SAY(
        narrator, "%s; that is not sure, since the budget for telling fields and callers apart is spent",
        steps[1].text);
  steps[2] = (ifc_remark){place.position, place.function, 0, last_words(narrator, hazard, finding.sink)};
  if (locus->caller) {
    notes[0] = remark_at(program, &hazard->machine->loci.items[locus->caller], hazard->routine->function);
    notes[finding.note_count++].text = "this is the call that was inlined";
  }
  notes[finding.note_count++] =
      (ifc_remark){place.position, place.function, 0, advice_for(hazard->instruction)};
  return finding;
}
