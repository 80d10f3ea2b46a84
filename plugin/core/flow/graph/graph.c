// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/graph/graph.h"

void ifc_graph_init(ifc_graph *graph) {
  *graph = (ifc_graph){0};
  IFC_PUSH(graph->nodes, (ifc_node_row){0});
  IFC_PUSH(graph->edges, (ifc_edge){0});
  IFC_PUSH(graph->calls, (ifc_call_row){0});
}

// A hub takes over the edges of its nodes, except those among them.
static void attach(const ifc_graph *graph, ifc_arcs *arcs, ifc_node node, uint32_t number) {
  const ifc_edge *edge = &graph->edges.items[number];
  ifc_node hub = graph->nodes.items[node].hub;
  bool is_copy = edge->kind == IFC_EDGE_COPY || edge->kind >= IFC_EDGE_ENTER;
  IFC_PUSH(*arcs, (ifc_arc){node, number});
  if (hub && edge->kind != IFC_EDGE_FLOW &&
      !(is_copy && graph->nodes.items[edge->from].hub == graph->nodes.items[edge->to].hub))
    IFC_PUSH(*arcs, (ifc_arc){hub, number});
}

void ifc_graph_finish(ifc_graph *graph) {
  ifc_arcs arcs = {0};
  for (uint32_t number = 1; number < graph->edges.count; number++) {
    const ifc_edge *edge = &graph->edges.items[number];
    if (edge->from)
      attach(graph, &arcs, edge->from, number);
    if ((edge->kind == IFC_EDGE_STORE || edge->kind == IFC_EDGE_TRANSFER) && edge->to != edge->from)
      attach(graph, &arcs, edge->to, number);
  }
  graph->uses = ifc_digraph_of(&arcs, graph->nodes.count);
  arcs.count = 0;
  for (uint32_t number = 1; number < graph->edges.count; number++) {
    const ifc_edge *edge = &graph->edges.items[number];
    if (edge->from && edge->to && edge->kind != IFC_EDGE_FLOW && edge->kind != IFC_EDGE_STORE &&
        edge->kind != IFC_EDGE_TRANSFER && edge->from != graph->containers)
      attach(graph, &arcs, edge->to, number);
  }
  graph->definitions = ifc_digraph_of(&arcs, graph->nodes.count);
  IFC_FREE(arcs);
}

void ifc_graph_free(ifc_graph *graph) {
  IFC_FREE(graph->nodes);
  IFC_FREE(graph->edges);
  IFC_FREE(graph->calls);
  IFC_FREE(graph->mentions);
  ifc_map_free(&graph->headers);
  ifc_pool_free(&graph->accesses);
  ifc_pool_free(&graph->shifts);
  ifc_pool_free(&graph->contracts);
  ifc_pool_free(&graph->seeds);
  ifc_digraph_free(&graph->uses);
  ifc_digraph_free(&graph->definitions);
}
