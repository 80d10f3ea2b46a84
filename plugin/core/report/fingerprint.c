// SPDX-License-Identifier: GPL-3.0-or-later
#include "report/fingerprint.h"

#include "report/path.h"
#include "report/text.h"

// No field is empty, so that an editor which trims lines does no harm.
static const char *field(ifc_arena *arena, const char *text) {
  return text && *text ? ifc_text_printable(arena, text) : "-";
}

static const char *function_field(ifc_arena *arena, const ifc_program *program, uint32_t function) {
  return field(arena, ifc_name_text(&program->names, program->symbols.items[function].name));
}

// Both versions start and end alike.
static const char *around(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding,
                          const char *middle) {
  const char *file = ifc_path_name(ifc_name_text(&program->names, finding->position.file));
  return ifc_arena_format(arena, "%s\t%s\t%s\t%s\t%s\t%s", ifc_rule_name(finding->rule), field(arena, file),
                          function_field(arena, program, finding->function), middle,
                          field(arena, finding->label), field(arena, finding->bound));
}

const char *ifc_fingerprint(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding) {
  return around(arena, program, finding,
                ifc_arena_format(arena, "%s\t%s\t%s\t%s", field(arena, finding->statement),
                                 field(arena, finding->sink),
                                 function_field(arena, program, ifc_finding_sink(finding).function),
                                 field(arena, finding->sink_statement)));
}

const char *ifc_fingerprint_v1(ifc_arena *arena, const ifc_program *program, const ifc_finding *finding) {
  return around(
      arena, program, finding,
      ifc_arena_format(arena, "%s\t%s", field(arena, finding->source), field(arena, finding->sink)));
}
