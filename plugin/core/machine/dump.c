// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/dump.h"

#include <inttypes.h>

static const char *const opcodes[IFC_OPCODES] = {"move",   "add",       "compute",  "divide", "load",
                                                 "store",  "parameter", "argument", "call",   "result",
                                                 "branch", "goto",      "stop",     "label"};
// Lowest bit first.
static const char *const flags[] = {"object", "slot", "constant", "pointer", "asm",
                                    "partly", "open", "helper",   NULL};

static void print_number(FILE *stream, const char *prefix, int64_t number) {
  if (number)
    (void)fprintf(stream, " %s%" PRId64, prefix, number);
}

static void print_name(FILE *stream, const ifc_program *program, const char *prefix, ifc_name name) {
  if (name)
    (void)fprintf(stream, " %s'%s'", prefix, ifc_name_text(&program->names, name));
}

// The line and column, and those of the calls that were inlined. A '?' says that no statement is there.
static void print_locus(FILE *stream, const ifc_program *program, const ifc_machine *machine,
                        const char *prefix, uint32_t locus) {
  for (; locus; locus = machine->loci.items[locus].caller, prefix = "<") {
    const ifc_locus *row = &machine->loci.items[locus];
    const ifc_body *body = &program->bodies.items[program->symbols.items[row->function].body];
    ifc_position position =
        row->statement_count ? body->statements.items[row->statement].position : row->position;
    (void)fprintf(stream, " %s %u:%u%s", prefix, position.line, position.column,
                  row->statement_count ? "" : "?");
  }
}

static void print_instruction(FILE *stream, const ifc_program *program, const ifc_machine *machine,
                              const ifc_instruction *instruction) {
  (void)fprintf(stream, "  %s", opcodes[instruction->opcode]);
  print_number(stream, "t=r", instruction->target);
  print_number(stream, "r", instruction->first);
  print_number(stream, "r", instruction->second);
  print_number(stream, "", instruction->number);
  print_number(stream, "size ", instruction->size);
  for (unsigned bit = 0; flags[bit]; bit++)
    if (instruction->flags >> bit & 1)
      (void)fprintf(stream, " %s", flags[bit]);
  print_name(stream, program, "", instruction->name);
  print_name(stream, program, "of ", program->symbols.items[instruction->symbol].name);
  print_name(stream, program, "member ", program->members.items[instruction->member].name);
  print_locus(stream, program, machine, "as at", instruction->access);
  print_locus(stream, program, machine, " #", instruction->locus);
  (void)fputc('\n', stream);
}

void ifc_machine_dump(const ifc_program *program, FILE *stream) {
  IFC_EACH (machine, program->machines) {
    uint32_t next = 0;
    IFC_EACH (routine, machine->routines) {
      (void)fprintf(stream, "routine '%s'\n", ifc_name_text(&program->names, routine->name));
      for (uint32_t i = 0; i < routine->instruction_count; i++)
        print_instruction(stream, program, machine, &machine->instructions.items[next++]);
    }
  }
}
