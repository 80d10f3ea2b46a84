// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/body.h"

#include "flow/lower/call.h"
#include "flow/lower/declared.h"
#include "flow/lower/values.h"

#include <string.h>

typedef struct block_state {
  ifc_node decision; // the pc of what depends on the block's branch
  ifc_node errno_in;
  bool is_lowered;
} block_state;

typedef struct walk {
  ifc_values values;
  ifc_node ports;
  ifc_node callers_pc;
  block_state *blocks;
  bool uses_errno, is_unlikely;
} walk;

static ifc_node port(const walk *state, uint32_t number) {
  return state->ports ? state->ports + number : 0;
}

static void find_pc(walk *state) {
  ifc_values *values = &state->values;
  const ifc_digraph *branches = &values->survey->branches;
  for (uint32_t block = 1; block < branches->node_count; block++)
    if (values->constants.runs[block] && values->body->blocks.items[block].successor_count > 1)
      state->blocks[block].decision = ifc_new_node(&values->site, 0);
  for (uint32_t block = 1; block < branches->node_count; block++) {
    bool has_several =
        branches->first[block + 1] - branches->first[block] > 1 && values->constants.runs[block];
    values->pcs[block] = has_several ? ifc_new_node(&values->site, 0) : 0;
    IFC_EACH_ARC (at, *branches, block)
      if (has_several)
        ifc_flow(&values->site, state->blocks[branches->targets[at]].decision, values->pcs[block],
                 IFC_NO_STEP);
      else
        values->pcs[block] = state->blocks[branches->targets[at]].decision;
  }
}

// What decided that a PHI gets this value. For a version of the same variable, that is whatever decided that
// it was assigned: a later branch that leaves it alone has no say.
static ifc_node pc_of_choice(const walk *state, uint32_t variable, uint32_t value, uint32_t from,
                             uint32_t to) {
  const ifc_values *values = &state->values;
  const ifc_body *body = values->body;
  if (variable && body->values.items[value].symbol == variable &&
      body->values.items[value].kind != IFC_VALUE_ADDRESS) {
    uint32_t definer = values->outline->definers[value];
    return definer && body->statements.items[definer].operation != IFC_OP_PHI
               ? values->pcs[values->outline->blocks[definer]]
               : 0;
  }
  return from && ifc_control_chooses(&values->survey->control, body, from, to) ? state->blocks[from].decision
                                                                               : values->pcs[from];
}

static void lower_phi(walk *state, const ifc_statement *statement) {
  ifc_values *values = &state->values;
  const ifc_site *site = &values->site;
  const uint32_t *operands = ifc_operands(values->body, statement);
  const ifc_value *result = &values->body->values.items[statement->result];
  ifc_operand merged = {.node = ifc_new_node(site, 0), .type = result->type};
  for (uint32_t i = 0; i + 1 < statement->operand_count; i += 2) {
    if (!ifc_may_pass(&values->constants, operands[i + 1], values->block))
      continue;
    ifc_copy(site, ifc_as_type(site, ifc_operand_of(values, operands[i]), result->type).node, merged.node,
             IFC_NO_STEP);
    if (!(statement->flags & IFC_STATEMENT_UNIFORM) && values->survey->control.best_ending)
      ifc_flow(site, pc_of_choice(state, result->symbol, operands[i], operands[i + 1], values->block),
               merged.node, (ifc_step){IFC_ROLE_MERGE, result->symbol, 0});
  }
  ifc_set_value(values, statement->result, merged, false);
}

static void lower_return(walk *state, uint32_t value) {
  const ifc_site *site = &state->values.site;
  const ifc_subject *subject = site->subject;
  uint32_t signature = ifc_symbol_at(subject, site->function)->type;
  ifc_operand result =
      ifc_as_type(site, ifc_operand_of(&state->values, value), ifc_result_type(subject, signature));
  result.node = ifc_labelled_by(site, result.node, site->pc);
  if (ifc_annotation_of(subject, site->function)->declassify) {
    ifc_note_hatch(site, IFC_HATCH_DECLASSIFIER, site->function, result.node,
                   ifc_released_label(&subject->declarations, site->function));
    result = ifc_declassified(site, result, site->function);
  }
  ifc_step step = {IFC_ROLE_RETURN, site->function, 0};
  ifc_declared declared = ifc_declared_result(&subject->declarations, site->function, signature, IFC_UNSAID);
  ifc_check_promise(site, result, &declared);
  if (state->ports)
    ifc_copy(site, ifc_as_declared(site, ifc_admit(site, result, &declared, step), &declared).node,
             port(state, IFC_PORT_RESULT), step);
  else
    ifc_expose(site,
               state->is_unlikely ? (ifc_operand){ifc_unlikely(site, result.node), .type = result.type}
                                  : result,
               &declared, 0, IFC_SEED_LEFT_OPEN, 0, step);
}

static void lower_branch(walk *state, const ifc_statement *statement) {
  ifc_values *values = &state->values;
  const ifc_site *site = &values->site;
  ifc_node decision = state->blocks[values->block].decision;
  for (uint32_t i = 0; i < statement->operand_count && (decision || site->subject->options.constant_time);
       i++) {
    ifc_node condition = ifc_operand_of(values, ifc_operands(values->body, statement)[i]).node;
    ifc_check_timing(site, condition, IFC_TIMING_BRANCH, 0);
    ifc_emit(site, (ifc_edge){IFC_EDGE_FLOW, IFC_EDGE_IMPLICIT, .from = condition, .to = decision},
             (ifc_step){IFC_ROLE_BRANCH, 0, 0});
  }
}

// Whether the block ends in a test for the failure of the call that was the last to touch errno.
static bool tests_failure(const ifc_values *values, const ifc_block *block) {
  if (!values->failing || values->errno_now != values->errno_after_call)
    return false;
  const ifc_statement *test =
      &values->body->statements.items[block->first_statement + block->statement_count - 1];
  if (test->operation != IFC_OP_BRANCH || !(test->flags & IFC_STATEMENT_TESTS_FAILURE))
    return false;
  const uint32_t *operands = ifc_operands(values->body, test);
  // The front end takes any `int` that is compared with 0 for a status. A descriptor or a count is none.
  const ifc_value *bound = &values->body->values.items[operands[test->operand_count - 1]];
  bool needs_status =
      bound->kind == IFC_VALUE_INTEGER && !bound->number && test->number <= IFC_OPERATOR_UNEQUAL &&
      !ifc_pointee_type(values->site.subject, bound->type) &&
      !ifc_may_be_address(values->site.subject, values->body->values.items[values->failing_result].type);
  return ifc_original_value(values->outline, operands[0]) == values->failing_result &&
         (!needs_status || values->failing->is_status);
}

static void pass_errno_on(walk *state, const ifc_block *block) {
  const ifc_values *values = &state->values;
  const ifc_digraph *predecessors = &values->outline->predecessors;
  if (!block->successor_count && !block->stops)
    ifc_flow(&values->site, values->errno_now, port(state, IFC_PORT_ERRNO_OUT), IFC_NO_STEP);
  for (uint32_t i = 0; i < block->successor_count; i++) {
    uint32_t next = ifc_successors(values->body, block)[i];
    ifc_node label = !i && tests_failure(values, block) ? values->errno_on_failure : values->errno_now;
    block_state *successor = &state->blocks[next];
    if (!successor->is_lowered && predecessors->first[next + 1] - predecessors->first[next] == 1)
      successor->errno_in = label;
    else if (ifc_may_pass(&values->constants, values->block, next))
      ifc_flow(&values->site, label, successor->errno_in, IFC_NO_STEP);
  }
}

static bool has_effect(const ifc_statement *statement) {
  return statement->operation == IFC_OP_STORE || statement->operation == IFC_OP_CALL ||
         statement->operation == IFC_OP_VA_ARG;
}

static void lower_block(walk *state, uint32_t number) {
  ifc_values *values = &state->values;
  ifc_site *site = &values->site;
  const ifc_block *block = &values->body->blocks.items[number];
  state->blocks[number].is_lowered = true;
  values->block = number;
  site->pc = values->pcs[number];
  site->effect_pc = 0;
  ifc_flow(site, site->pc, state->blocks[number].decision, IFC_NO_STEP);
  values->errno_now = state->blocks[number].errno_in;
  values->failing = NULL;
  for (uint32_t i = 0; i < block->statement_count; i++) {
    site->statement = block->first_statement + i;
    const ifc_statement *statement = &values->body->statements.items[site->statement];
    site->flags = 0;
    values->first_own = site->graph->nodes.count;
    if (!site->effect_pc && has_effect(statement))
      site->effect_pc = ifc_either(site, site->pc, state->callers_pc);
    site->flags = statement->flags & IFC_STATEMENT_UNCHECKED ? IFC_EDGE_UNCHECKED : 0;
    if (statement->operation == IFC_OP_PHI)
      lower_phi(state, statement);
    else if (statement->operation == IFC_OP_BRANCH)
      lower_branch(state, statement);
    else if (statement->operation != IFC_OP_RETURN)
      ifc_lower_statement(values, statement);
    else if (site->function)
      lower_return(state, ifc_operands(values->body, statement)[0]);
  }
  site->flags = 0;
  if (state->uses_errno)
    pass_errno_on(state, block);
}

static ifc_operand take_parameter(const walk *state, const ifc_value *value) {
  const ifc_site *site = &state->values.site;
  const ifc_subject *subject = site->subject;
  uint32_t signature = ifc_symbol_at(subject, site->function)->type;
  uint32_t position = (uint32_t)value->number;
  ifc_operand given = {.type = value->type};
  if (position > ifc_type_at(subject, signature)->member_count)
    return given;
  ifc_declared declared = ifc_declared_parameter(&subject->declarations, site->function, signature, position);
  ifc_site caller = *site;
  caller.flags |= state->is_unlikely ? IFC_EDGE_GUESSED : 0;
  if (state->ports)
    given.node = port(state, position ? IFC_PORT_ARGUMENTS + position - 1 : IFC_PORT_CHAIN);
  else // The strings that `main` is given are the library's.
    given =
        ifc_from_outside(&caller, &declared, value->type,
                         strcmp(ifc_symbol_name(subject, site->function), "main") ? IFC_CONTRACT_CALLERS : 0);
  if (state->is_unlikely)
    given.node = ifc_unlikely(site, given.node);
  if (ifc_function_promise(&subject->declarations, site->function).side_effect_free) {
    ifc_contract contract = {IFC_UNSAID, IFC_UNSAID, 0, IFC_CONTRACT_PURE, {0}};
    given.node = ifc_define(site,
                            (ifc_edge){IFC_EDGE_GUARD, IFC_EDGE_WRITES, .from = given.node,
                                       .detail = ifc_add_contract(site->graph, contract)},
                            IFC_NO_STEP);
  }
  if (position && ifc_annotation_of(subject, site->function)->declassify &&
      ifc_type_has_pointers(&subject->declarations, value->type)) {
    ifc_note_hatch(site, IFC_HATCH_DECLASSIFIER, site->function, given.node,
                   ifc_released_label(&subject->declarations, site->function));
    given.node = ifc_absorbing(site, given.node, ifc_pointee_type(subject, value->type), site->function);
  }
  return ifc_typed(site, given);
}

static void take_inputs(walk *state) {
  ifc_values *values = &state->values;
  ifc_site *site = &values->site;
  ifc_promise promise = ifc_function_promise(&site->subject->declarations, site->function);
  ifc_source source = {IFC_SOURCE_STARTING_PC, site->function, 0};
  if (promise.side_effect_free) {
    state->callers_pc = ifc_new_node(site, 0);
    ifc_plant(site, state->callers_pc, (ifc_seed){IFC_SEED_PURITY, IFC_PUBLIC, IFC_UNSAID, 0, source},
              IFC_NO_STEP);
  } else if (promise.pc && !site->subject->options.no_implicit) {
    state->callers_pc = site->starting_pc = ifc_labelled(site, IFC_SEED_PC, promise.pc, source);
  } else if (site->lowering->follows_pc) {
    state->callers_pc = port(state, IFC_PORT_PC);
  }
  if (ifc_signature_of(site->subject, site->function)->flags & IFC_TYPE_VARIADIC)
    values->varargs =
        state->ports ? port(state, IFC_PORT_VARARGS) : ifc_outside_memory(site, IFC_PUBLIC, (ifc_source){0});
  for (uint32_t number = 1; number < values->body->values.count; number++)
    if (values->body->values.items[number].kind == IFC_VALUE_PARAMETER) {
      values->first_own = site->graph->nodes.count;
      ifc_set_value(values, number, take_parameter(state, &values->body->values.items[number]), false);
    }
}

static void prepare_errno(walk *state) {
  const ifc_values *values = &state->values;
  const ifc_digraph *predecessors = &values->outline->predecessors;
  for (uint32_t block = 1; block < values->body->blocks.count; block++)
    if (values->constants.runs[block] &&
        (predecessors->first[block + 1] - predecessors->first[block] != 1 || !values->outline->is_complete))
      state->blocks[block].errno_in = ifc_new_node(&values->site, 0);
  ifc_flow(&values->site, port(state, IFC_PORT_ERRNO), state->blocks[IFC_ENTRY_BLOCK].errno_in, IFC_NO_STEP);
}

void ifc_lower_instance(ifc_lowering *lowering, const ifc_instance *instance, const ifc_survey *survey) {
  const ifc_subject *subject = lowering->subject;
  uint32_t number = (uint32_t)instance->specialisation.body;
  const ifc_body *body = &subject->program->bodies.items[number];
  if (body->blocks.count <= IFC_ENTRY_BLOCK)
    return;
  walk state = {.values = {.site = {lowering, subject, lowering->graph, body->function, .body = number},
                           .body = body,
                           .outline = &subject->outlines[number],
                           .survey = survey,
                           .constants = ifc_propagate_constants(subject, &instance->specialisation),
                           .states = ifc_allocate(body->values.count, sizeof(ifc_value_state)),
                           .pcs = ifc_allocate(body->blocks.count, sizeof(ifc_node))},
                .ports = instance->ports,
                .is_unlikely = instance->is_unlikely,
                .blocks = ifc_allocate(body->blocks.count, sizeof(block_state)),
                .uses_errno = lowering->traits[body->function].uses_errno ||
                              !ifc_calls_reach_body(subject, body->function)};
  find_pc(&state);
  if (state.uses_errno)
    prepare_errno(&state);
  if (body->function)
    take_inputs(&state);
  uint32_t statements = 0;
  IFC_EACH (block, state.values.outline->order)
    if (state.values.constants.runs[*block]) {
      lower_block(&state, *block);
      statements += body->blocks.items[*block].statement_count;
    }
  if (instance->specialisation.arguments[0].parameter)
    ifc_charge_instance(lowering->instances, statements);
  state.values.site.statement = 0;
  ifc_link_versions(&state.values.versions, &state.values.site, &state.values.constants);
  ifc_constants_free(&state.values.constants);
  ifc_release(state.values.states);
  ifc_release(state.values.pcs);
  ifc_release(state.blocks);
}
