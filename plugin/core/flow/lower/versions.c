// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/lower/versions.h"

typedef struct ifc_version_in_block {
  uint32_t object, block;
  ifc_node first, last;     // `first` is 0 if nothing from before the block counts
  uint32_t statement, edge; // of `last`
} version_in_block;

static version_in_block *entry_for(ifc_versions *versions, uint32_t object, uint32_t block) {
  uint32_t *successor = ifc_map_at(&versions->numbers, ifc_pair(object, block));
  if (!*successor)
    *successor = IFC_PUSH(versions->entries, (version_in_block){.object = object, .block = block}) + 1;
  return &versions->entries.items[*successor - 1];
}

void ifc_start_versions(ifc_versions *versions, uint32_t object, uint32_t block, ifc_node fresh) {
  version_in_block *entry = entry_for(versions, object, block);
  entry->last = fresh;
  entry->statement = 0;
}

ifc_operand ifc_next_version(ifc_versions *versions, const ifc_site *site, uint32_t object, uint32_t block,
                             ifc_node_row like) {
  version_in_block *entry = entry_for(versions, object, block);
  if (entry->last && entry->statement == site->statement) {
    site->graph->edges.items[entry->edge].flags |= IFC_EDGE_READS; // A statement may read what it overwrites.
    return (ifc_operand){.node = entry->last};
  }
  if (!entry->last)
    entry->first = entry->last = ifc_new_node(site, 0);
  ifc_node next = IFC_PUSH(site->graph->nodes, like);
  entry->edge = ifc_emit(site, (ifc_edge){IFC_EDGE_VERSION, .from = entry->last, .to = next}, IFC_NO_STEP);
  entry->statement = site->statement;
  entry->last = next;
  return (ifc_operand){.node = next, .version_edge = entry->edge};
}

// The nearest block at or before this one that uses the object, or where ways meet. 0 if there is none.
static uint32_t nearest_block(const ifc_versions *versions, const ifc_digraph *predecessors, uint32_t object,
                              uint32_t block) {
  while (block && !ifc_map_get(&versions->numbers, ifc_pair(object, block)) &&
         predecessors->first[block + 1] - predecessors->first[block] <= 1)
    block = block == IFC_ENTRY_BLOCK || predecessors->first[block + 1] == predecessors->first[block]
                ? 0
                : predecessors->targets[predecessors->first[block]];
  return block;
}

void ifc_link_versions(ifc_versions *versions, const ifc_site *site, const ifc_constants *constants) {
  const ifc_digraph *predecessors = &site->subject->outlines[site->body].predecessors;
  for (uint32_t i = 0; i < versions->entries.count; i++) {
    version_in_block later = versions->entries.items[i];
    IFC_EACH_ARC (at, *predecessors, later.block) {
      uint32_t block = predecessors->targets[at];
      if (!later.first || !ifc_may_pass(constants, block, later.block) ||
          !(block = nearest_block(versions, predecessors, later.object, block)))
        continue;
      version_in_block *earlier = entry_for(versions, later.object, block);
      if (!earlier->last)
        earlier->first = earlier->last = ifc_new_node(site, 0);
      ifc_emit(site, (ifc_edge){IFC_EDGE_VERSION, .from = earlier->last, .to = later.first}, IFC_NO_STEP);
    }
  }
  IFC_FREE(versions->entries);
  ifc_map_free(&versions->numbers);
}
