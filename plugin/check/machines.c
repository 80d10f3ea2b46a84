// SPDX-License-Identifier: GPL-3.0-or-later
#include "machines.h"

#include "machine/check.h"

enum { MOST_UNITS_NAMED = 5 };

static const ifc_body *body_of(const ifc_program *program, uint32_t function) {
  return &program->bodies.items[program->symbols.items[function].body];
}

static bool is_same_place(ifc_position a, ifc_position b) {
  return a.file == b.file && a.line == b.line && a.column == b.column;
}

// An inline function has the same positions in every unit, but other flags may give it other statements.
static void rebase_locus(const ifc_program *program, ifc_locus *locus, uint32_t leader) {
  const ifc_body *body = body_of(program, leader);
  locus->position = body_of(program, locus->function)->statements.items[locus->statement].position;
  uint32_t first = locus->statement;
  if (first >= body->statements.count ||
      !is_same_place(body->statements.items[first].position, locus->position))
    for (first = 1; first < body->statements.count &&
                    !is_same_place(body->statements.items[first].position, locus->position);)
      first++;
  uint32_t end = first;
  while (end < body->statements.count && is_same_place(body->statements.items[end].position, locus->position))
    end++;
  locus->statement = end > first ? first : 0;
  locus->statement_count = end - first;
}

// The linker has dropped the code of a weak definition that gave way, or nothing calls it.
static void drop_overridden(const ifc_linking *linking, ifc_machine *machine) {
  uint32_t next = 0;
  uint32_t kept = 0;
  IFC_EACH (routine, machine->routines) {
    uint32_t count = routine->instruction_count;
    if (linking->symbol_leaders[routine->function] != routine->function &&
        linking->program->symbols.items[routine->function].flags & IFC_SYMBOL_WEAK)
      routine->instruction_count = routine->label_count = 0;
    for (uint32_t i = 0; i < routine->instruction_count; i++)
      machine->instructions.items[kept++] = machine->instructions.items[next + i];
    next += count;
  }
  machine->instructions.count = kept;
}

static uint32_t count_staying(const ifc_linking *linking, const ifc_machine *machine) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < machine->body_count; i++) {
    uint32_t function = linking->program->bodies.items[machine->first_body + i].function;
    count += linking->symbol_leaders[function] == function;
  }
  return count;
}

void ifc_rebase_machines(const ifc_linking *linking) {
  uint32_t next_body = 1;
  IFC_EACH (machine, linking->program->machines) {
    machine->body_count = count_staying(linking, machine);
    machine->first_body = next_body;
    next_body += machine->body_count;
    drop_overridden(linking, machine);
    IFC_EACH (locus, machine->loci)
      if (locus->statement_count && linking->symbol_leaders[locus->function] != locus->function)
        rebase_locus(linking->program, locus, linking->symbol_leaders[locus->function]);
  }
}

static bool handles_secrets(const ifc_machine *machine, const ifc_options *options) {
  for (uint32_t i = 0; i < machine->body_count; i++)
    if (ifc_handles_secrets(options->secrecy, machine->first_body + i))
      return true;
  return false;
}

void ifc_require_machine_code(const ifc_program *program, const ifc_options *options, ifc_console *console) {
  uint32_t missing = 0;
  IFC_EACH (machine, program->machines)
    if (machine->state != IFC_MACHINE_COMPLETE && handles_secrets(machine, options) &&
        missing++ < MOST_UNITS_NAMED)
      ifc_say(console, IFC_FAILURE, (ifc_place){.file = ifc_name_text(&program->names, machine->source)},
              "the timing of the compiled code is not checked: %s", ifc_why_unchecked(machine->state));
  if (missing > MOST_UNITS_NAMED)
    ifc_say(console, IFC_NOTE, IFC_NOWHERE, "nor is it in %u more of the units that handle secrets",
            missing - MOST_UNITS_NAMED);
}
