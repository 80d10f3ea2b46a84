// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/hubs.h"

enum { HUB_MEMBERS = 20 }; // A struct with fewer is a container, however many use it.

// Its first member, or 0 if it is not large.
static uint32_t large_struct(const ifc_subject *subject, uint32_t type) {
  const ifc_type *record = ifc_type_at(subject, type);
  bool is_large = record->kind == IFC_TYPE_STRUCT && record->member_count >= HUB_MEMBERS;
  return is_large ? ifc_field_of(&subject->fields, record->first_member) : 0;
}

void ifc_find_hubs(const ifc_site *site) {
  const ifc_subject *subject = site->subject;
  ifc_map uses = {0};
  IFC_EACH (body, subject->program->bodies)
    IFC_EACH (statement, body->statements) {
      uint32_t record = statement->operation == IFC_OP_MEMBER ? large_struct(subject, statement->type) : 0;
      if (!record || (*ifc_map_at(&uses, record))++ != subject->budget.hub_uses)
        continue;
      ifc_node hub = ifc_new_node(site, IFC_NODE_GLOBAL | IFC_NODE_OBJECT | IFC_NODE_HUB);
      site->graph->nodes.items[hub].size = statement->type;
      *ifc_map_at(&site->lowering->hubs, record) = hub;
      if (ifc_type_at(subject, statement->type)->name) // Other units may know no more than the tag.
        *ifc_map_at(&site->lowering->hubs, ifc_pair(1, ifc_type_at(subject, statement->type)->name)) = hub;
    }
  ifc_map_free(&uses);
}

ifc_node ifc_share_hub(const ifc_site *site, ifc_node node, uint32_t type, ifc_node first_own) {
  if (!site->lowering->hubs.count || !node)
    return node;
  uint32_t pointee = ifc_pointee_type(site->subject, type);
  const ifc_type *record = ifc_type_at(site->subject, pointee);
  bool is_opaque = record->kind == IFC_TYPE_STRUCT && !record->member_count;
  ifc_node hub = ifc_map_get(&site->lowering->hubs,
                             is_opaque ? ifc_pair(1, record->name) : large_struct(site->subject, pointee));
  ifc_node_row row = site->graph->nodes.items[node];
  if (!hub || row.hub == hub)
    return node;
  if (node < first_own || row.hub || (row.flags & (IFC_NODE_OBJECT | IFC_NODE_GLOBAL)))
    node = ifc_define(site, (ifc_edge){IFC_EDGE_COPY, .from = node}, IFC_NO_STEP);
  site->graph->nodes.items[node].hub = hub;
  return node;
}
