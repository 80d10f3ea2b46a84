// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/mirror.h"

#include "flow/search/demand.h"

#include <string.h>

static ifc_graph copy_of(const ifc_graph *graph) {
  ifc_graph copy = *graph;
  memset(&copy.edges, 0, sizeof copy.edges);
  IFC_RESERVE(copy.edges, graph->edges.count);
  IFC_EACH (edge, graph->edges)
    IFC_PUSH(copy.edges, *edge);
  return copy;
}

static unsigned operation_of(const ifc_subject *subject, const ifc_edge *edge) {
  return edge->statement
             ? subject->program->bodies.items[edge->body].statements.items[edge->statement].operation
             : IFC_OPERATIONS;
}

static ifc_edge as_demand(ifc_edge edge, enum ifc_demand_kind kind) {
  edge.kind = IFC_EDGE_DEMAND;
  edge.detail = kind;
  return edge;
}

// An index translates data where the function itself reads the element, as from a table of letters. Handed on
// in a pointer, it only chooses among texts, and asking for it would lead to every length in the program.
static void add_lookups(const ifc_subject *subject, const ifc_graph *graph, ifc_edge index,
                        ifc_graph *mirror) {
  ifc_indices addresses = {0};
  ifc_map seen = {0};
  for (uint32_t next = IFC_PUSH(addresses, index.to); next < addresses.count; next++)
    IFC_EACH_ARC (at, graph->uses, addresses.items[next]) {
      ifc_edge use = graph->edges.items[graph->uses.targets[at]];
      bool reads = use.kind == IFC_EDGE_LOAD || use.kind == IFC_EDGE_TRANSFER;
      if (use.from != addresses.items[next] || use.body != index.body)
        continue;
      if (use.kind <= IFC_EDGE_SHIFT && !(*ifc_map_at(&seen, use.to))++) {
        IFC_PUSH(addresses, use.to);
      } else if (reads && ifc_access_at(graph, use.detail)->content != IFC_HOLDS_POINTER &&
                 (use.kind == IFC_EDGE_TRANSFER || operation_of(subject, &use) == IFC_OP_LOAD)) {
        use.from = index.from;
        if (use.kind == IFC_EDGE_LOAD)
          use = as_demand(use, IFC_DEMAND_BITS);
        else
          use.kind = IFC_EDGE_STORE;
        IFC_PUSH(mirror->edges, use);
      }
    }
  ifc_map_free(&seen);
  IFC_FREE(addresses);
}

ifc_graph ifc_mirror_of(const ifc_subject *subject, const ifc_graph *graph) {
  ifc_graph mirror = copy_of(graph);
  for (uint32_t number = 1; number < graph->edges.count; number++) {
    ifc_edge edge = graph->edges.items[number];
    unsigned operation = operation_of(subject, &edge);
    edge.flags &= (uint8_t)~IFC_EDGE_TO_STREAM;
    if (edge.kind == IFC_EDGE_FLOW && (operation == IFC_OP_OFFSET || operation == IFC_OP_ELEMENT)) {
      add_lookups(subject, graph, edge, &mirror);
      edge.from = 0;
    } else if (edge.kind == IFC_EDGE_FLOW) {
      edge = as_demand(edge, IFC_DEMAND_BITS);
    } else if (edge.kind == IFC_EDGE_ABSORB) {
      edge = as_demand(edge, IFC_DEMAND_NO_WRITES);
    } else if (edge.kind == IFC_EDGE_RELEASE ||
               (edge.kind == IFC_EDGE_GUARD && (edge.flags & IFC_EDGE_READS) && edge.to &&
                ifc_contract_at(graph, edge.detail)->data == IFC_PUBLIC)) {
      edge = as_demand(edge, IFC_DEMAND_NO_READS);
    } else if (edge.kind == IFC_EDGE_GUARD) {
      edge.kind = IFC_EDGE_COPY;
    }
    mirror.edges.items[number] = edge;
  }
  ifc_graph_finish(&mirror);
  return mirror;
}

static bool is_visited(const ifc_graph *graph, const uint8_t *visited, ifc_node node) {
  return !node || visited[node] || visited[ifc_hub_or_self(graph, node)];
}

// The search takes short cuts between headers and their blocks, so the mark may need a step that the demand
// has passed by. A guard need not be passed to be broken.
static bool is_needed(const ifc_graph *graph, const uint8_t *visited, const ifc_edge *edge) {
  bool has_from = is_visited(graph, visited, edge->from);
  bool has_to = is_visited(graph, visited, edge->to);
  if (edge->kind == IFC_EDGE_SHIFT && ifc_shift_at(graph, edge->detail)->kind == IFC_SHIFT_CONTAINER)
    return true;
  return edge->kind <= IFC_EDGE_SHIFT || edge->kind == IFC_EDGE_GUARD ? has_from || has_to
                                                                      : has_from && has_to;
}

ifc_graph ifc_slice_of(const ifc_graph *graph, const uint8_t *visited) {
  ifc_graph slice = copy_of(graph);
  IFC_EACH (edge, slice.edges)
    if (!is_needed(graph, visited, edge))
      *edge = (ifc_edge){0};
  ifc_graph_finish(&slice);
  return slice;
}

void ifc_graph_copy_free(ifc_graph *copy) {
  IFC_FREE(copy->edges);
  ifc_digraph_free(&copy->uses);
  ifc_digraph_free(&copy->definitions);
}
