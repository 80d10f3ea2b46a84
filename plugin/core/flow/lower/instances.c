// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/instances.h"

#include "flow/lower/hubs.h"
#include "flow/program/layout.h"

#include <string.h>

typedef struct body_state {
  uint32_t specialised;
  uint32_t entry; // from 1, among those that wait
  bool has_general;
} body_state;

struct ifc_instances {
  ifc_pool keys;
  ifc_indices ports; // by key
  IFC_ARRAY(ifc_instance) waiting;
  uint32_t taken;
  body_state *bodies;
  int64_t statements_left;
};

ifc_instances *ifc_instances_new(const ifc_subject *subject) {
  ifc_instances *instances = ifc_allocate(1, sizeof *instances);
  instances->bodies = ifc_allocate(subject->program->bodies.count, sizeof(body_state));
  instances->statements_left = subject->budget.specialised;
  IFC_PUSH(instances->ports, 0);
  return instances;
}

void ifc_instances_free(ifc_instances *instances) {
  ifc_pool_free(&instances->keys);
  IFC_FREE(instances->ports);
  IFC_FREE(instances->waiting);
  ifc_release(instances->bodies);
  ifc_release(instances);
}

static ifc_node new_ports(const ifc_site *site, uint32_t function) {
  const ifc_subject *subject = site->subject;
  uint32_t signature = ifc_symbol_at(subject, function)->type;
  ifc_node first = site->graph->nodes.count;
  for (unsigned port = 0; port < IFC_PORT_ARGUMENTS; port++)
    ifc_new_node(site, IFC_NODE_PORT | (port == IFC_PORT_PC ? IFC_NODE_PC : 0) |
                           (port == IFC_PORT_ERRNO ? IFC_NODE_ERRNO : 0) |
                           (port == IFC_PORT_VARARGS ? IFC_NODE_OF_LOGGER : 0) |
                           (port <= IFC_PORT_ERRNO_OUT ? IFC_NODE_RESULT : 0));
  for (uint32_t i = 0; i < ifc_type_at(subject, signature)->member_count; i++)
    ifc_share_hub(
        site,
        ifc_new_node(site,
                     IFC_NODE_PORT |
                         ifc_flags_for_pointee(
                             subject, ifc_pointee_type(subject, ifc_parameter_type(subject, signature, i)))),
        ifc_parameter_type(subject, signature, i), first);
  ifc_share_hub(site, first + IFC_PORT_RESULT, ifc_result_type(subject, signature), first);
  return first;
}

static ifc_specialisation specialisation_for(const ifc_site *site, uint32_t function,
                                             const ifc_operand *arguments, uint32_t count) {
  ifc_specialisation key;
  memset(&key, 0, sizeof key);
  key.body = ifc_symbol_at(site->subject, function)->body;
  unsigned used = 0;
  for (uint32_t i = 0; i < count && i < IFC_TRACKED_PARAMETERS && used < IFC_MOST_CONSTANT_ARGUMENTS; i++) {
    ifc_constant constant = arguments[i].constant;
    bool is_usable = constant.kind == IFC_CONSTANT_FUNCTION ||
                     (constant.kind == IFC_CONSTANT_INTEGER && constant.number >= 0);
    if (is_usable && (site->lowering->traits[function].selects >> i & 1))
      key.arguments[used++] = (ifc_constant){constant.number, constant.kind, true, i + 1};
  }
  return key;
}

ifc_node ifc_instance_for(const ifc_site *site, uint32_t function, const ifc_operand *arguments,
                          uint32_t count) {
  ifc_instances *instances = site->lowering->instances;
  ifc_specialisation key = specialisation_for(site, function, arguments, count);
  body_state *body = &instances->bodies[key.body];
  if (key.arguments[0].parameter && !ifc_pool_find(&instances->keys, &key, sizeof key)) {
    uint32_t most = site->subject->budget.instances + 2 * site->lowering->traits[function].cases;
    site->graph->lacks_instances |= instances->statements_left <= 0;
    if (body->specialised < most && instances->statements_left > 0)
      body->specialised++;
    else
      key = specialisation_for(site, function, NULL, 0);
  }
  uint32_t number = ifc_pool_add(&instances->keys, &key, sizeof key);
  if (number == instances->ports.count) {
    IFC_PUSH(instances->ports, new_ports(site, function));
    IFC_PUSH(instances->waiting, (ifc_instance){key, instances->ports.items[number], false});
    body->has_general |= !key.arguments[0].parameter;
  }
  return instances->ports.items[number];
}

void ifc_add_entry(ifc_instances *instances, uint32_t body, bool is_unlikely) {
  body_state *state = &instances->bodies[body];
  if (!state->entry)
    state->entry =
        IFC_PUSH(instances->waiting, (ifc_instance){.specialisation.body = body, .is_unlikely = true}) + 1;
  instances->waiting.items[state->entry - 1].is_unlikely &= is_unlikely;
  state->has_general = true;
}

bool ifc_has_general_instance(const ifc_instances *instances, uint32_t body) {
  return instances->bodies[body].has_general;
}

bool ifc_next_instance(ifc_instances *instances, ifc_instance *instance) {
  if (instances->taken == instances->waiting.count)
    return false;
  *instance = instances->waiting.items[instances->taken++];
  return true;
}

void ifc_charge_instance(ifc_instances *instances, uint32_t statements) {
  instances->statements_left -= statements;
}
