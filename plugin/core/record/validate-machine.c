// SPDX-License-Identifier: GPL-3.0-or-later
// Checks that the machine IR from a file keeps every promise of ir/machine.h.
#include "record/validate.h"

#define MALFORMED(cause) "it is malformed: " cause

static bool is_function_or_none(const ifc_program *program, uint32_t symbol) {
  return !symbol || program->symbols.items[symbol].kind == IFC_SYMBOL_FUNCTION;
}

static bool is_valid_locus(const ifc_program *program, const ifc_machine *machine, uint32_t number) {
  const ifc_locus *locus = &machine->loci.items[number];
  uint32_t statements = program->bodies.items[program->symbols.items[locus->function].body].statements.count;
  return is_function_or_none(program, locus->function) && locus->caller < number &&
         (!locus->continues || number + 1 < machine->loci.count) &&
         (!locus->statement_count ||
          (locus->statement && (uint64_t)locus->statement + locus->statement_count <= statements));
}

static bool is_valid_instruction(const ifc_machine *machine, const ifc_routine *routine,
                                 const ifc_instruction *instruction) {
  unsigned opcode = instruction->opcode;
  bool names_label = opcode == IFC_DO_LABEL || opcode == IFC_DO_GOTO || opcode == IFC_DO_BRANCH;
  return opcode < IFC_OPCODES && instruction->target < routine->register_count &&
         instruction->first < routine->register_count && instruction->second < routine->register_count &&
         (!instruction->locus || instruction->locus < machine->loci.count) &&
         (!instruction->access || instruction->access < machine->loci.count) &&
         (!names_label ||
          (instruction->number >= (opcode == IFC_DO_LABEL) && instruction->number <= routine->label_count));
}

const char *ifc_machine_validate(const ifc_program *program, const ifc_machine *machine) {
  for (uint32_t number = 1; number < machine->loci.count; number++)
    if (!is_valid_locus(program, machine, number))
      return MALFORMED("its machine code comes from statements that it does not have");
  IFC_EACH (function, machine->merged)
    if (!is_function_or_none(program, *function))
      return MALFORMED("what is merged is no function");
  uint32_t next = 0;
  IFC_EACH (routine, machine->routines) {
    if (!is_function_or_none(program, routine->function) ||
        routine->instruction_count > machine->instructions.count - next ||
        routine->label_count > routine->instruction_count || routine->register_count < IFC_FIRST_REGISTER ||
        routine->register_count > IFC_MAX_REGISTERS)
      return MALFORMED("a routine has impossible sizes, or comes from no function");
    for (uint32_t i = 0; i < routine->instruction_count; i++)
      if (!is_valid_instruction(machine, routine, &machine->instructions.items[next++]))
        return MALFORMED("an instruction is unknown, or names what its routine does not have");
  }
  return next == machine->instructions.count ? NULL : MALFORMED("an instruction belongs to no routine");
}
