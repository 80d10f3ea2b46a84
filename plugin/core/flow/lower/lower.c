// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/lower.h"

#include "flow/graph/extents.h"
#include "flow/lower/body.h"
#include "flow/lower/call.h"
#include "flow/lower/declared.h"
#include "flow/lower/hubs.h"

static void move_to_first_mention(ifc_site *site, uint32_t function) {
  const ifc_program *program = site->subject->program;
  for (site->body = 1; site->body < program->bodies.count; site->body++) {
    const ifc_body *body = &program->bodies.items[site->body];
    for (site->statement = 1; site->statement < body->statements.count; site->statement++) {
      const ifc_statement *statement = &body->statements.items[site->statement];
      for (uint32_t i = statement->operation == IFC_OP_CALL; i < statement->operand_count;
           i += statement->operation == IFC_OP_PHI ? 2 : 1) {
        const ifc_value *value = &body->values.items[ifc_operands(body, statement)[i]];
        if (value->kind == IFC_VALUE_ADDRESS && value->symbol == function)
          return;
      }
    }
  }
  site->body = site->statement = 0;
}

// Where neither the pointer's type nor the function's has labels, the function is checked like an exported
// one.
static void add_escape(ifc_site site, const ifc_escape *escape, ifc_map *done) {
  const ifc_subject *subject = site.subject;
  const ifc_declarations *all = &subject->declarations;
  uint32_t function = escape->target.function;
  uint32_t own = function ? ifc_symbol_at(subject, function)->type : escape->target.type.signature;
  ifc_function_type known_as = escape->known_as;
  bool pointer_has_labels =
      ifc_or_public(known_as.result) || ifc_signature_has_labels(all, known_as.signature);
  ifc_declared result =
      ifc_declared_result(all, function, own, function ? IFC_UNSAID : escape->target.type.result);
  if (!pointer_has_labels && ifc_has_body(subject, function))
    ifc_add_entry(site.lowering->instances, ifc_symbol_at(subject, function)->body,
                  escape->target.is_unlikely && subject->budget.is_large);
  bool is_unchanged = !function && own == known_as.signature && escape->target.type.result == known_as.result;
  if ((!pointer_has_labels && !ifc_has_label(&result) && !ifc_signature_has_labels(all, own)) ||
      is_unchanged || (*ifc_map_at(done, ifc_hash_bytes(escape, sizeof *escape)))++)
    return;
  site.body = escape->body;
  site.statement = escape->statement;
  if (!site.statement && function)
    move_to_first_mention(&site, function);
  site.function = subject->program->bodies.items[site.body].function;
  ifc_declared taken = ifc_declared_result(all, 0, known_as.signature, known_as.result);
  if (pointer_has_labels || ifc_has_label(&result))
    ifc_expose(&site, ifc_call_from_outside(&site, escape->target, known_as), &taken, 0, IFC_SEED_LEFT_OPEN,
               0, (ifc_step){IFC_ROLE_HELD, function, 0});
  else
    ifc_call_from_outside(&site, escape->target, known_as);
}

static void add_entries(const ifc_site *site) {
  const ifc_subject *subject = site->subject;
  for (uint32_t body = 1; body < subject->program->bodies.count; body++) {
    uint32_t function = subject->program->bodies.items[body].function;
    if (!function || (ifc_has_body(subject, function) && ifc_others_reach(ifc_symbol_at(subject, function))))
      ifc_add_entry(site->lowering->instances, body, false);
  }
  ifc_map done = {0};
  const ifc_escape *escape = NULL;
  for (uint32_t i = 0; (escape = ifc_escape_at(site->lowering->targets, i)); i++)
    add_escape(*site, escape, &done);
  ifc_map_free(&done);
}

static void lower_waiting(ifc_lowering *lowering, const ifc_survey *surveys) {
  for (ifc_instance instance; ifc_next_instance(lowering->instances, &instance);)
    ifc_lower_instance(lowering, &instance, &surveys[instance.specialisation.body]);
}

// Whatever can be loaded from a member that another unit has is that unit's too.
static ifc_node new_containers(const ifc_site *site) {
  ifc_node containers = ifc_new_node(site, IFC_NODE_GLOBAL);
  uint32_t access = ifc_add_access(site->graph, ifc_access_onwards(IFC_RANGE_MEMBER));
  ifc_emit(site, (ifc_edge){IFC_EDGE_LOAD, .from = containers, .to = containers, .detail = access},
           IFC_NO_STEP);
  return containers;
}

void ifc_lower_program(const ifc_subject *subject, ifc_graph *graph) {
  const ifc_program *program = subject->program;
  ifc_graph_init(graph);
  ifc_traits *traits = ifc_find_traits(subject);
  ifc_targets *targets = ifc_find_targets(subject);
  ifc_lowering lowering = {subject,
                           graph,
                           traits,
                           targets,
                           ifc_instances_new(subject),
                           .statics = ifc_allocate(program->symbols.count, sizeof(ifc_node)),
                           .follows_pc = !subject->options.no_implicit || ifc_promises_no_effects(program)};
  ifc_site nowhere = {.lowering = &lowering, .subject = subject, .graph = graph};
  lowering.any_errno = ifc_new_node(&nowhere, IFC_NODE_GLOBAL);
  lowering.errno_by_pointer = ifc_new_node(&nowhere, IFC_NODE_GLOBAL);
  ifc_find_hubs(&nowhere);
  graph->containers = new_containers(&nowhere);
  ifc_survey *surveys = ifc_allocate(program->bodies.count, sizeof *surveys);
  for (uint32_t body = 1; body < program->bodies.count; body++) {
    surveys[body] = ifc_survey_body(&lowering, body);
    ifc_note_headers(&lowering, body, &surveys[body]);
  }

  add_entries(&nowhere);
  lower_waiting(&lowering, surveys);
  graph->first_uncalled_edge = graph->edges.count;
  // Code that no call reaches, or none with the right constants, may still leak by itself.
  for (uint32_t body = 1; body < program->bodies.count; body++) {
    uint32_t function = program->bodies.items[body].function;
    if (ifc_has_body(subject, function) && !ifc_has_general_instance(lowering.instances, body))
      ifc_instance_for(&nowhere, function, NULL, 0);
    lower_waiting(&lowering, surveys);
    if (subject->options.progress)
      subject->options.progress(body, program->bodies.count);
  }

  for (uint32_t body = 1; body < program->bodies.count; body++)
    ifc_survey_free(&surveys[body]);
  ifc_release(surveys);
  ifc_release(lowering.statics);
  ifc_map_free(&lowering.header_sizes);
  ifc_map_free(&lowering.states);
  ifc_map_free(&lowering.hubs);
  ifc_names_free(&lowering.state_names);
  ifc_instances_free(lowering.instances);
  ifc_targets_free(targets);
  ifc_release(traits);
  ifc_graph_finish(graph);
  ifc_confine_members(graph, &subject->fields);
}
