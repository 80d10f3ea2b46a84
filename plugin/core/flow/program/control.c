// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/control.h"

#include "flow/program/outline.h"

enum { EXIT = 0 }; // block 0 stands for the way out

static bool has_successors(const ifc_digraph *successors, uint32_t block) {
  return successors->first[block] < successors->first[block + 1];
}

// The blocks from which every path soon crashes.
static uint8_t *find_doomed(const ifc_digraph *successors, const uint8_t *endings) {
  uint8_t *seen = ifc_allocate(successors->node_count, 1);
  uint8_t *doomed = ifc_allocate(successors->node_count, 1);
  ifc_indices order = {0};
  for (uint32_t block = 1; block < successors->node_count; block++)
    ifc_digraph_postorder(successors, block, seen, &order);
  IFC_EACH (block, order) {
    bool all = has_successors(successors, *block) || endings[*block] == IFC_ENDS_IN_CRASH;
    IFC_EACH_ARC (at, *successors, *block)
      all &= doomed[successors->targets[at]];
    doomed[*block] = all;
  }
  IFC_FREE(order);
  ifc_release(seen);
  return doomed;
}

// For each block of a loop that only a crash can leave, gives the block where its turns begin, and sets its
// ending. Other blocks get 0.
static uint32_t *find_endless_loops(const ifc_digraph *successors, uint8_t *endings) {
  uint32_t count = successors->node_count;
  uint8_t *doomed = find_doomed(successors, endings);
  uint32_t *components = ifc_digraph_components(successors, NULL);
  struct loop {
    uint32_t first, entered;
    bool ends, crashes;
  } *loops = ifc_allocate((size_t)count + 1, sizeof *loops);
  for (uint32_t block = count - 1; block; block--) {
    struct loop *loop = &loops[components[block]];
    loop->first = block;
    loop->ends |= doomed[block] || !has_successors(successors, block);
    IFC_EACH_ARC (at, *successors, block) {
      uint32_t target = successors->targets[at];
      if (components[target] != components[block]) {
        *(doomed[target] ? &loop->crashes : &loop->ends) = true;
        loops[components[target]].entered = target;
      }
    }
  }
  uint32_t *headers = ifc_allocate(count, sizeof *headers);
  for (uint32_t block = 1; block < count; block++) {
    const struct loop *loop = &loops[components[block]];
    if (!loop->ends) {
      headers[block] = loop->entered ? loop->entered : loop->first;
      endings[block] = loop->crashes ? IFC_ENDS_IN_CRASH_OR_NEVER : IFC_ENDS_NORMALLY;
    }
  }
  ifc_release(loops);
  ifc_release(components);
  ifc_release(doomed);
  return headers;
}

static uint8_t *find_best_endings(const ifc_digraph *successors, const uint8_t *endings) {
  uint32_t count = successors->node_count;
  ifc_digraph predecessors = ifc_digraph_reversed(successors);
  uint8_t *best = ifc_allocate(count, 1);
  uint8_t *seen = ifc_allocate(count, 1);
  ifc_indices reached = {0};
  for (unsigned ending = IFC_ENDS_NORMALLY; ending >= IFC_ENDS_IN_CRASH; ending--) {
    reached.count = 0;
    for (uint32_t block = 1; block < count; block++)
      if (endings[block] == ending)
        ifc_digraph_postorder(&predecessors, block, seen, &reached);
    IFC_EACH (block, reached)
      best[*block] = (uint8_t)ending;
  }
  IFC_FREE(reached);
  ifc_release(seen);
  ifc_digraph_free(&predecessors);
  return best;
}

// Sends the arcs that start another turn of an endless loop to the exit. An inner `while` that shares the
// loop's first block reaches it from above in source order, and stays a loop.
static void cut_turns(ifc_digraph *successors, const uint32_t *headers) {
  uint8_t *cut = ifc_allocate(successors->node_count, 1);
  for (uint32_t block = successors->node_count - 1; block; block--) {
    uint32_t header = headers[block];
    IFC_EACH_ARC (at, *successors, block)
      if (header && successors->targets[at] == header && (block >= header || !cut[header])) {
        successors->targets[at] = EXIT;
        cut[header] = true;
      }
  }
  ifc_release(cut);
}

static uint32_t *find_post_dominators(const ifc_digraph *successors, const uint8_t *best) {
  ifc_arcs arcs = {0};
  for (uint32_t block = 1; block < successors->node_count; block++) {
    if (!has_successors(successors, block))
      IFC_PUSH(arcs, (ifc_arc){block, EXIT});
    IFC_EACH_ARC (at, *successors, block)
      if (successors->targets[at] == EXIT || best[successors->targets[at]] == best[block])
        IFC_PUSH(arcs, (ifc_arc){block, successors->targets[at]});
  }
  ifc_digraph forwards = ifc_digraph_of(&arcs, successors->node_count);
  ifc_digraph backwards = ifc_digraph_reversed(&forwards);
  uint32_t *post_dominators = ifc_digraph_dominators(&backwards, &forwards, EXIT);
  ifc_digraph_free(&backwards);
  ifc_digraph_free(&forwards);
  IFC_FREE(arcs);
  return post_dominators;
}

void ifc_control_find(const ifc_body *body, uint8_t *endings, ifc_control *control) {
  ifc_digraph successors = ifc_successor_graph(body);
  uint32_t *headers = find_endless_loops(&successors, endings);
  *control = (ifc_control){.best_ending = find_best_endings(&successors, endings)};
  cut_turns(&successors, headers);
  uint32_t *post_dominators = find_post_dominators(&successors, control->best_ending);

  uint32_t *latest_branch = ifc_allocate(body->blocks.count, sizeof *latest_branch);
  for (uint32_t branch = 1; branch < body->blocks.count; branch++)
    IFC_EACH_ARC (at, successors, branch) {
      uint32_t block = successors.targets[at];
      for (; block != EXIT && block != post_dominators[branch] && latest_branch[block] != branch;
           block = post_dominators[block]) {
        latest_branch[block] = branch;
        IFC_PUSH(control->dependences, (ifc_dependence){block, branch});
      }
    }
  ifc_release(latest_branch);
  ifc_release(post_dominators);
  ifc_release(headers);
  ifc_digraph_free(&successors);
}

void ifc_control_free(ifc_control *control) {
  IFC_FREE(control->dependences);
  ifc_release(control->best_ending);
}

bool ifc_control_chooses(const ifc_control *control, const ifc_body *body, uint32_t from, uint32_t to) {
  const ifc_block *block = &body->blocks.items[from];
  for (uint32_t i = 0; i < block->successor_count; i++) {
    uint32_t other = ifc_successors(body, block)[i];
    if (other != to && control->best_ending[other] >= control->best_ending[to])
      return true;
  }
  return false;
}
