// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/texts.h"

#include "policy/spelling.h"

#include <string.h>

// Each writes one text, with its end, where its first argument leads. A size of 0 is not reckoned with.
static const char *const writers[] = {"sprintf", "snprintf", "vsprintf", "vsnprintf",
                                      "strcpy",  "stpcpy",   "strlcpy"};

void ifc_note_text(const ifc_site *site, uint32_t callee, ifc_operand address, ifc_node contents) {
  const ifc_subject *subject = site->subject;
  const ifc_body *body = &subject->program->bodies.items[site->body];
  const char *name = ifc_without_prefix(ifc_symbol_name(subject, callee), "__builtin_");
  bool writes_text = false;
  for (size_t i = 0; i < sizeof writers / sizeof *writers; i++)
    writes_text |= !strcmp(name, writers[i]);
  if (!writes_text || !subject->models[callee]->built_in || !site->statement ||
      ifc_named_callee(subject->program, body, &body->statements.items[site->statement]) != callee)
    return;
  site->lowering->latest_text.body = site->body;
  site->lowering->latest_text.statement = site->statement;
  site->lowering->latest_text.address = address.value;
  site->lowering->latest_text.contents = ifc_bits_of(site, contents, (ifc_step){IFC_ROLE_LIBRARY, callee, 0});
}

// An array is taken for its first element.
static uint32_t start_of(const ifc_outline *outline, uint32_t address) {
  for (;;) {
    address = ifc_original_value(outline, address);
    const ifc_statement *definer = ifc_definer(outline, address);
    const uint32_t *operands = ifc_operands(outline->body, definer);
    if (definer->operation != IFC_OP_ELEMENT ||
        outline->body->values.items[operands[1]].kind != IFC_VALUE_INTEGER ||
        outline->body->values.items[operands[1]].number)
      return address;
    address = operands[0];
  }
}

bool ifc_is_latest_text(const ifc_site *site, ifc_operand address) {
  const ifc_outline *outline = &site->subject->outlines[site->body];
  uint32_t written = site->lowering->latest_text.statement;
  if (site->lowering->latest_text.body != site->body || written >= site->statement || !address.value ||
      outline->blocks[written] != outline->blocks[site->statement])
    return false;
  for (uint32_t between = site->statement - 1; between > written; between--) {
    unsigned operation = outline->body->statements.items[between].operation;
    if (operation == IFC_OP_STORE || operation == IFC_OP_CALL)
      return false;
  }
  return start_of(outline, address.value) == start_of(outline, site->lowering->latest_text.address);
}
