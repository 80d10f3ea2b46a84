// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/outline.h"

enum { MOST_COPIES = 16 };

ifc_digraph ifc_successor_graph(const ifc_body *body) {
  ifc_arcs arcs = {0};
  for (uint32_t block = 1; block < body->blocks.count; block++)
    for (uint32_t i = 0; i < body->blocks.items[block].successor_count; i++)
      IFC_PUSH(arcs, (ifc_arc){block, ifc_successors(body, &body->blocks.items[block])[i]});
  ifc_digraph graph = ifc_digraph_of(&arcs, body->blocks.count);
  IFC_FREE(arcs);
  return graph;
}

static void order_blocks(ifc_outline *outline, const ifc_digraph *successors) {
  uint8_t *seen = ifc_allocate(successors->node_count, 1);
  ifc_indices *order = &outline->order;
  for (uint32_t block = IFC_ENTRY_BLOCK; block < successors->node_count; block++) {
    ifc_digraph_postorder(successors, block, seen, order);
    outline->is_complete |= block == IFC_ENTRY_BLOCK && order->count + 1 == successors->node_count;
  }
  for (uint32_t i = 0; i < order->count / 2; i++) {
    uint32_t block = order->items[i];
    order->items[i] = order->items[order->count - 1 - i];
    order->items[order->count - 1 - i] = block;
  }
  ifc_release(seen);
}

ifc_outline ifc_outline_of(const ifc_body *body) {
  ifc_outline outline = {.body = body,
                         .definers = ifc_allocate(body->values.count, sizeof(uint32_t)),
                         .blocks = ifc_allocate(body->statements.count, sizeof(uint32_t))};
  for (uint32_t number = 1; number < body->statements.count; number++)
    outline.definers[body->statements.items[number].result] = number;
  outline.definers[0] = 0;
  for (uint32_t block = 1; block < body->blocks.count; block++)
    for (uint32_t i = 0; i < body->blocks.items[block].statement_count; i++)
      outline.blocks[body->blocks.items[block].first_statement + i] = block;
  ifc_digraph successors = ifc_successor_graph(body);
  outline.predecessors = ifc_digraph_reversed(&successors);
  order_blocks(&outline, &successors);
  ifc_digraph_free(&successors);
  return outline;
}

void ifc_outline_free(ifc_outline *outline) {
  ifc_release(outline->definers);
  ifc_release(outline->blocks);
  ifc_digraph_free(&outline->predecessors);
  IFC_FREE(outline->order);
}

uint32_t ifc_original_value(const ifc_outline *outline, uint32_t value) {
  for (unsigned copies = 0; copies < MOST_COPIES; copies++) {
    const ifc_statement *definer = ifc_definer(outline, value);
    if (definer->operation != IFC_OP_COPY || !definer->operand_count)
      break;
    value = ifc_operands(outline->body, definer)[0];
  }
  return value;
}
