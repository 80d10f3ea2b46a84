// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/survey.h"

#include "flow/program/layout.h"

enum { LONGEST_DERIVATION = 8, MOST_BRANCHES = 64 };

static void use_as(const ifc_subject *subject, ifc_value_facts *facts, uint32_t pointee) {
  if (!facts->used_as && ifc_is_record(subject, pointee))
    facts->used_as = pointee;
}

static bool stays_in_type(const ifc_subject *subject, const ifc_outline *outline, const ifc_statement *use) {
  const ifc_statement *definer = ifc_definer(outline, ifc_operands(outline->body, use)[0]);
  uint32_t held = definer->operation == IFC_OP_MEMBER ? subject->program->members.items[definer->number].type
                                                      : ifc_type_at(subject, definer->type)->target;
  if (use->operation == IFC_OP_BITS ||
      (definer->operation != IFC_OP_MEMBER && definer->operation != IFC_OP_ELEMENT))
    return use->operation != IFC_OP_BITS;
  const ifc_type *wanted = ifc_type_at(subject, use->type);
  return wanted == ifc_type_at(subject, held) ||
         (wanted->size && wanted->size <= ifc_type_at(subject, held)->size);
}

static void note_uses(const ifc_subject *subject, const ifc_outline *outline, const ifc_statement *statement,
                      ifc_value_facts *values) {
  const uint32_t *operands = ifc_operands(outline->body, statement);
  unsigned operation = statement->operation;
  bool selects = operation >= IFC_OP_MEMBER && operation <= IFC_OP_BITS;
  bool accesses = (operation == IFC_OP_LOAD || operation == IFC_OP_STORE ||
                   (selects && !values[statement->result].is_passed_on)) &&
                  stays_in_type(subject, outline, statement);
  for (uint32_t i = accesses; i < statement->operand_count; i += operation == IFC_OP_PHI ? 2 : 1)
    values[operands[i]].is_passed_on = true;
  if (operation == IFC_OP_MEMBER || operation == IFC_OP_LOAD || operation == IFC_OP_STORE)
    use_as(subject, &values[operands[0]], statement->type);
  if (operation == IFC_OP_STORE)
    use_as(subject, &values[operands[1]], ifc_pointee_type(subject, statement->type));
  else if (operation == IFC_OP_COPY)
    use_as(subject, &values[operands[0]], values[statement->result].used_as);
  else if (operation == IFC_OP_RETURN)
    use_as(subject, &values[operands[0]],
           ifc_pointee_type(subject, ifc_signature_of(subject, outline->body->function)->target));
  for (uint32_t i = 1; operation == IFC_OP_CALL && i < statement->operand_count; i++)
    use_as(subject, &values[operands[i]],
           ifc_pointee_type(subject, ifc_parameter_type(subject, statement->type, i - 1)));
}

static void find_uses(const ifc_subject *subject, const ifc_outline *outline, ifc_value_facts *values) {
  const ifc_body *body = outline->body;
  for (uint32_t i = 1; i < body->values.count; i++)
    if (body->values.items[i].kind != IFC_VALUE_ADDRESS &&
        ifc_symbol_at(subject, body->values.items[i].symbol)->name) {
      use_as(subject, &values[i], ifc_pointee_type(subject, body->values.items[i].type));
      values[i].is_passed_on = true;
    }
  for (uint32_t i = outline->order.count; i--;) {
    const ifc_block *block = &body->blocks.items[outline->order.items[i]];
    for (uint32_t index = block->statement_count; index--;)
      note_uses(subject, outline, &body->statements.items[block->first_statement + index], values);
  }
}

static bool is_arithmetic(const ifc_statement *statement) {
  return statement->operation <= IFC_OP_COMPUTE || statement->operation == IFC_OP_DIVIDE ||
         statement->operation == IFC_OP_PHI;
}

static void spread_address_math(const ifc_subject *subject, const ifc_body *body,
                                const ifc_statement *statement, bool backwards, ifc_value_facts *values) {
  ifc_value_facts *result = &values[statement->result];
  bool makes_pointer = ifc_pointee_type(subject, body->values.items[statement->result].type);
  for (uint32_t i = 0; i < statement->operand_count; i += statement->operation == IFC_OP_PHI ? 2 : 1) {
    uint32_t operand = ifc_operands(body, statement)[i];
    if (backwards)
      values[operand].is_address_math |= makes_pointer || result->is_address_math;
    else
      result->is_address_math |=
          body->values.items[operand].kind != IFC_VALUE_INTEGER &&
          (values[operand].is_address_math || ifc_pointee_type(subject, body->values.items[operand].type));
  }
}

static void find_address_math(const ifc_subject *subject, const ifc_body *body, ifc_value_facts *values) {
  for (uint32_t i = 1; i < body->statements.count; i++)
    if (is_arithmetic(&body->statements.items[i]))
      spread_address_math(subject, body, &body->statements.items[i], false, values);
  for (unsigned round = 0; round < 2; round++) // The second is for loops.
    for (uint32_t i = body->statements.count; i-- > 1;)
      if (is_arithmetic(&body->statements.items[i]))
        spread_address_math(subject, body, &body->statements.items[i], true, values);
}

// Another thread, or a second return from setjmp, breaks the order that the blocks show.
static bool runs_in_order(const ifc_subject *subject, const ifc_outline *outline) {
  IFC_EACH (statement, outline->body->statements) {
    if (statement->operation != IFC_OP_CALL)
      continue;
    uint32_t callee = ifc_direct_callee(subject, outline->body, statement);
    const ifc_symbol *symbol = ifc_symbol_at(subject, callee);
    if ((symbol->flags & IFC_SYMBOL_PART) || (!symbol->body && ifc_returns_twice(subject, callee)))
      return false;
  }
  return outline->is_complete;
}

static bool is_unlabelled(const ifc_subject *subject, const ifc_value *value) {
  const ifc_symbol *symbol = ifc_symbol_at(subject, value->symbol);
  return !symbol->annotation && ifc_type_is_plain(&subject->declarations, symbol->type) &&
         ifc_type_is_plain(&subject->declarations, value->type) &&
         (!symbol->parameter ||
          ifc_type_is_plain(&subject->declarations, ifc_symbol_at(subject, symbol->owner)->type));
}

static bool starts_object(const ifc_subject *subject, const ifc_outline *outline, uint32_t number) {
  const ifc_value *value = &outline->body->values.items[number];
  const ifc_statement *definer = ifc_definer(outline, number);
  if (definer->operation == IFC_OP_CALL) {
    uint32_t callee = ifc_direct_callee(subject, outline->body, definer);
    return ifc_model_allocates(subject->models[callee]) && !ifc_symbol_at(subject, callee)->annotation;
  }
  return value->kind == IFC_VALUE_ADDRESS &&
         ifc_symbol_at(subject, value->symbol)->kind == IFC_SYMBOL_AUTOMATIC;
}

// An object has versions if every use of it is in sight, through an address that is derived from its start.
static void find_objects(const ifc_lowering *lowering, uint32_t number, ifc_value_facts *values) {
  const ifc_subject *subject = lowering->subject;
  const ifc_outline *outline = &subject->outlines[number];
  const ifc_body *body = outline->body;
  uint8_t *kept = ifc_find_kept_values(subject, lowering->traits, number, false);
  uint8_t *depths = ifc_allocate(body->values.count, 1);
  int64_t left = subject->budget.versions;
  for (uint32_t i = 1; i < body->values.count; i++) {
    if (kept[i] || !starts_object(subject, outline, i) || !is_unlabelled(subject, &body->values.items[i]))
      continue;
    left -= body->blocks.count;
    lowering->graph->lacks_versions |= left < 0;
    values[i].object = left < 0 ? 0 : i;
  }
  IFC_EACH (block, outline->order)
    for (uint32_t i = 0; i < body->blocks.items[*block].statement_count; i++) {
      const ifc_statement *statement =
          &body->statements.items[body->blocks.items[*block].first_statement + i];
      uint32_t base = ifc_derives_address(statement) ? ifc_operands(body, statement)[0] : 0;
      if (!values[base].object || !statement->result)
        continue;
      values[statement->result].object = values[base].object;
      depths[statement->result] = depths[base] + (depths[base] < LONGEST_DERIVATION);
      const ifc_value *result = &body->values.items[statement->result];
      kept[values[base].object] |= depths[base] == LONGEST_DERIVATION || !is_unlabelled(subject, result) ||
                                   !ifc_pointee_type(subject, result->type) ||
                                   !ifc_type_is_plain(&subject->declarations, statement->type);
    }
  for (uint32_t i = 1; i < body->values.count; i++)
    values[i].object = kept[values[i].object] ? 0 : values[i].object;
  ifc_release(depths);
  ifc_release(kept);
}

// A call that leaves the program counts as an exit only if it is checked against a public pc. One that may be
// made under a secret pc decides whether the code after it runs, as any branch does.
static enum ifc_ending ending_of(const ifc_lowering *lowering, const ifc_body *body, const ifc_block *block) {
  const ifc_subject *subject = lowering->subject;
  if (!block->stops)
    return IFC_ENDS_NORMALLY;
  const ifc_statement *last =
      &body->statements
           .items[block->statement_count ? block->first_statement + block->statement_count - 1 : 0];
  if (last->operation != IFC_OP_CALL)
    return IFC_ENDS_IN_CRASH;
  uint32_t callee = ifc_direct_callee(subject, body, last);
  if (!callee)
    return IFC_ENDS_NORMALLY;
  const ifc_model *model = subject->models[callee];
  ifc_promise promise = ifc_function_promise(&subject->declarations, callee);
  bool harmless =
      ifc_calls_reach_body(subject, callee) && (promise.pc || !lowering->traits[callee].has_effects);
  if ((model && model->crashes) || promise.side_effect_free || harmless)
    return IFC_ENDS_IN_CRASH;
  return promise.pc || (last->flags & IFC_STATEMENT_UNCHECKED) ? IFC_ENDS_NORMALLY : IFC_ENDS_IN_EXIT;
}

static void find_control(const ifc_lowering *lowering, const ifc_body *body, ifc_survey *survey) {
  uint8_t *endings = ifc_allocate(body->blocks.count, 1);
  for (uint32_t number = 1; number < body->blocks.count; number++)
    if (!body->blocks.items[number].successor_count)
      endings[number] = (uint8_t)ending_of(lowering, body, &body->blocks.items[number]);
  ifc_control_find(body, endings, &survey->control);
  ifc_release(endings);
  ifc_arcs arcs = {0};
  IFC_EACH (dependence, survey->control.dependences)
    IFC_PUSH(arcs, (ifc_arc){dependence->block, dependence->branch});
  survey->branches = ifc_digraph_of(&arcs, body->blocks.count);
  IFC_FREE(arcs);
}

// A call may give another result each time, and so may a device's register.
static bool gives_anew(const ifc_subject *subject, const ifc_outline *outline, const ifc_statement *statement,
                       const ifc_value_facts *values) {
  const uint32_t *operands = ifc_operands(outline->body, statement);
  if (statement->operation == IFC_OP_CALL)
    return !ifc_model_allocates(subject->models[ifc_direct_callee(subject, outline->body, statement)]);
  bool varies = statement->operation == IFC_OP_LOAD &&
                outline->body->values.items[operands[0]].kind == IFC_VALUE_INTEGER;
  for (uint32_t i = 0; i < statement->operand_count; i += statement->operation == IFC_OP_PHI ? 2 : 1)
    varies |= values[operands[i]].varies;
  return varies;
}

static void find_varying(const ifc_subject *subject, const ifc_outline *outline, ifc_value_facts *values) {
  const ifc_body *body = outline->body;
  uint32_t *components = ifc_digraph_components(&outline->predecessors, NULL);
  IFC_EACH (number, outline->order) {
    bool in_loop = false;
    IFC_EACH_ARC (at, outline->predecessors, *number)
      in_loop |= components[outline->predecessors.targets[at]] == components[*number];
    const ifc_block *block = &body->blocks.items[*number];
    for (uint32_t i = 0; in_loop && i < block->statement_count; i++) {
      const ifc_statement *statement = &body->statements.items[block->first_statement + i];
      values[statement->result].varies = statement->result && gives_anew(subject, outline, statement, values);
    }
  }
  ifc_release(components);
}

ifc_survey ifc_survey_body(const ifc_lowering *lowering, uint32_t body) {
  const ifc_subject *subject = lowering->subject;
  const ifc_outline *outline = &subject->outlines[body];
  ifc_survey survey = {.values = ifc_allocate(outline->body->values.count, sizeof *survey.values)};
  find_uses(subject, outline, survey.values);
  find_address_math(subject, outline->body, survey.values);
  if (runs_in_order(subject, outline))
    find_objects(lowering, body, survey.values);
  if (!subject->options.no_implicit && outline->body->blocks.count > 2) {
    find_control(lowering, outline->body, &survey);
    find_varying(subject, outline, survey.values);
  }
  return survey;
}

void ifc_survey_free(ifc_survey *survey) {
  ifc_release(survey->values);
  ifc_control_free(&survey->control);
  ifc_digraph_free(&survey->branches);
}

void ifc_note_headers(ifc_lowering *lowering, uint32_t number, const ifc_survey *survey) {
  const ifc_body *body = &lowering->subject->program->bodies.items[number];
  IFC_EACH (statement, body->statements) {
    const ifc_value *distance =
        &body->values.items[statement->operation == IFC_OP_OFFSET ? ifc_operands(body, statement)[1] : 0];
    uint32_t header = distance->kind == IFC_VALUE_INTEGER ? survey->values[statement->result].used_as : 0;
    if (!header)
      continue;
    int64_t back = -ifc_bits_multiply(ifc_as_offset(lowering->subject, distance->number), IFC_BYTE);
    uint32_t before =
        ifc_pointee_type(lowering->subject, body->values.items[ifc_operands(body, statement)[0]].type);
    if (back > 0 && back >= ifc_type_at(lowering->subject, header)->size &&
        !ifc_is_record(lowering->subject, before))
      *ifc_map_at(&lowering->header_sizes, (uint64_t)back) = true;
  }
}

bool ifc_runs_within(const ifc_survey *survey, uint32_t other, uint32_t block) {
  uint32_t deciding[MOST_BRANCHES] = {other};
  uint32_t count = 1;
  uint32_t missing = survey->branches.first[block + 1] - survey->branches.first[block];
  for (uint32_t next = 0; next < count && missing; next++)
    IFC_EACH_ARC (at, survey->branches, deciding[next]) {
      uint32_t branch = survey->branches.targets[at];
      bool is_new = count < MOST_BRANCHES;
      for (uint32_t i = 1; is_new && i < count; i++)
        is_new = deciding[i] != branch;
      if (!is_new)
        continue;
      deciding[count++] = branch;
      IFC_EACH_ARC (own, survey->branches, block)
        missing -= survey->branches.targets[own] == branch;
    }
  return !missing;
}
