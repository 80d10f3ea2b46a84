// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the input that is copied into a secret. A label starts where it is written, so without one on the
// buffer, a line that is logged before it is parsed would pass.
//
// The walks match calls with returns as in Horwitz, Reps and Binkley, "Interprocedural slicing using
// dependence graphs": one that has gone into a callee does not come out at another call.
#include "evidence.h"

#include <string.h>

// A buffer that feeds more holders than this has many settings or messages, and a label on it would flood.
enum { MOST_OTHER_USES = 8 };
// A function with more callers than this is a general one, whatever it calls its parameter.
enum { MOST_CALLERS = 4 };

typedef struct step {
  uint32_t holder, start;
  bool in_callee;
} step;

typedef struct walk {
  const ifc_copies *copies;
  bool backwards;
  IFC_ARRAY(step) steps;
  ifc_map seen;
} walk;

static void visit(walk *way, step next) {
  if (!ifc_map_get(&way->seen, ifc_pair(next.holder, false)) &&
      !(*ifc_map_at(&way->seen, ifc_pair(next.holder, next.in_callee)))++)
    IFC_PUSH(way->steps, next);
}

static void go_on(walk *way, step from) {
  const ifc_copies *copies = way->copies;
  const ifc_digraph *index = way->backwards ? &copies->into : &copies->out_of;
  ifc_copy_kind inwards = way->backwards ? IFC_COPY_LEAVES : IFC_COPY_ENTERS;
  IFC_EACH_ARC (at, *index, from.holder) {
    const ifc_copy *copy = &copies->all.items[index->targets[at]];
    uint32_t holder = way->backwards ? copy->from : copy->to;
    const ifc_holder *row = &copies->holders->all.items[holder];
    if (!ifc_is_secret(row) && (copy->kind == IFC_COPY_WITHIN || copy->kind == inwards || !from.in_callee))
      visit(way,
            (step){holder, from.start, !ifc_is_shared(row) && (from.in_callee || copy->kind == inwards)});
  }
}

static void walk_free(walk *way) {
  IFC_FREE(way->steps);
  ifc_map_free(&way->seen);
}

static bool is_text_variable(const ifc_holders *holders, const ifc_holder *holder) {
  return (holder->kind == IFC_HOLDER_LOCAL || ifc_is_shared(holder)) &&
         ifc_is_text(holders->program, holder->type);
}

static bool has_many_uses(const ifc_copies *copies, uint32_t buffer) {
  walk way = {.copies = copies};
  uint32_t uses = 0;
  visit(&way, (step){.holder = buffer});
  for (uint32_t i = 0; i < way.steps.count && uses <= MOST_OTHER_USES; i++) {
    step next = way.steps.items[i];
    uses +=
        i && !next.in_callee && is_text_variable(copies->holders, &copies->holders->all.items[next.holder]);
    go_on(&way, next);
  }
  walk_free(&way);
  return uses > MOST_OTHER_USES;
}

static bool is_general_parameter(const ifc_copies *copies, uint32_t holder) {
  uint32_t callers = 0;
  IFC_EACH_ARC (at, copies->into, holder)
    callers += copies->all.items[copies->into.targets[at]].kind == IFC_COPY_ENTERS;
  return callers > MOST_CALLERS;
}

typedef struct verdict {
  step found;
  bool floods;
} verdict;

static void believe(ifc_holders *holders, verdict given) {
  const char *secret = strchr(ifc_holder_directive(holders, given.found.start), ' ') + 1;
  ifc_holder *holder = &holders->all.items[given.found.holder];
  holder->belief = given.floods ? IFC_BELIEF_DOUBTFUL : IFC_BELIEF_LIKELY;
  holder->reason = ifc_arena_format(&holders->storage, "%s is copied into '%s'%s",
                                    holder->is_input ? "input that" : "may be a secret by its name, and",
                                    secret, given.floods ? ", but into much else too" : "");
}

void ifc_judge_upstream(const ifc_copies *copies) {
  ifc_holders *holders = copies->holders;
  walk way = {.copies = copies, .backwards = true};
  for (uint32_t i = 1; i < holders->all.count; i++)
    if (ifc_is_secret(&holders->all.items[i]) && !is_general_parameter(copies, i))
      visit(&way, (step){.holder = i, .start = i});
  IFC_ARRAY(verdict) verdicts = {0};
  for (uint32_t i = 0; i < way.steps.count; i++) {
    step next = way.steps.items[i];
    const ifc_holder *holder = &holders->all.items[next.holder];
    bool is_start = next.holder == next.start;
    if (!is_start && is_text_variable(holders, holder) && (holder->is_input || holder->is_ambiguous))
      IFC_PUSH(verdicts, (verdict){next, has_many_uses(copies, next.holder)});
    // What else is put into a shared buffer has nothing to do with this secret.
    if (is_start || !ifc_is_shared(holder))
      go_on(&way, next);
  }
  IFC_EACH (each, verdicts)
    believe(holders, *each);
  IFC_FREE(verdicts);
  walk_free(&way);
}
