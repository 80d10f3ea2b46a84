// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/loci.h"

#include "machine/twins.h"

enum { DEEPEST_INLINING = 64, CERTAINTY_BITS = 2 };

// NOLINTBEGIN(misc-no-recursion): no deeper than DEEPEST_INLINING

static ifc_answer at_most(ifc_answer answer, enum ifc_certainty certainty) {
  answer.certainty = answer.certainty < certainty ? answer.certainty : certainty;
  return answer;
}

static bool calls(const ifc_inquiry *inquiry, uint32_t locus, uint32_t callee) {
  IFC_EACH_ROW (row, inquiry->machine, locus)
    for (uint32_t i = 0; i < row->statement_count; i++)
      if (ifc_map_get(&inquiry->secrecy->callees,
                      ifc_call_key(ifc_body_of(inquiry, row->function), row->statement + i, callee)))
        return true;
  return false;
}

static ifc_answer holds(ifc_inquiry *inquiry, ifc_mark mark, const ifc_locus *at, unsigned depth);

static ifc_answer brought_by(ifc_inquiry *inquiry, uint32_t context, uint32_t call, unsigned depth) {
  const ifc_secrecy *secrecy = inquiry->secrecy;
  // A recursion may have become a loop within the copy.
  uint32_t recursive = secrecy->contexts.items[context];
  ifc_answer answer = {recursive ? IFC_MAYBE_SECRET : IFC_NOT_SECRET, recursive};
  IFC_EACH_ROW (row, inquiry->machine, call)
    for (uint32_t i = 0; i < row->statement_count; i++) {
      uint64_t key = ifc_call_key(ifc_body_of(inquiry, row->function), row->statement + i, context);
      for (uint32_t mark = ifc_map_get(&secrecy->arrivals, key); mark && answer.certainty < IFC_SURELY_SECRET;
           mark = secrecy->marks.items[mark].next)
        answer = ifc_either_answer(answer, holds(inquiry, secrecy->marks.items[mark], row, depth + 1));
    }
  return answer;
}

// Whether the calls that were inlined to make this copy bring in what a mark's context stands for.
static ifc_answer holds(ifc_inquiry *inquiry, ifc_mark mark, const ifc_locus *at, unsigned depth) {
  const ifc_locus *loci = inquiry->machine->loci.items;
  uint32_t call = at->caller;
  // A part that was split off a function may be inlined back into it.
  while (call && loci[call].function == at->function && !calls(inquiry, call, at->function))
    call = loci[call].caller;
  if (!mark.context || !call)
    return (ifc_answer){IFC_SURELY_SECRET, mark.origin};
  if (depth > DEEPEST_INLINING || !calls(inquiry, call, at->function))
    return (ifc_answer){IFC_MAYBE_SECRET, mark.origin};
  uint32_t known = ifc_map_get(&inquiry->contexts, ifc_pair(mark.context, call));
  if (!known) {
    ifc_answer answer = brought_by(inquiry, mark.context, call, depth);
    known = (answer.origin << CERTAINTY_BITS | answer.certainty) + 1;
    *ifc_map_at(&inquiry->contexts, ifc_pair(mark.context, call)) = known;
  }
  return (ifc_answer){(known - 1) % (1U << CERTAINTY_BITS), (known - 1) >> CERTAINTY_BITS};
}

// NOLINTEND(misc-no-recursion)

static enum ifc_certainty surest_in(const ifc_inquiry *inquiry, uint32_t body) {
  // A value may be secret only for the callers whose constants keep it from the code at hand.
  return inquiry->secrecy->traits[body] & IFC_BODY_UNEVEN ? IFC_MAYBE_SECRET : IFC_SURELY_SECRET;
}

ifc_answer ifc_ask(const ifc_inquiry *inquiry, enum ifc_aspect aspect, uint32_t first, uint32_t second,
                   enum ifc_certainty certainty) {
  uint32_t mark = ifc_first_mark(inquiry->secrecy, aspect, first, second);
  return mark ? (ifc_answer){certainty, inquiry->secrecy->marks.items[mark].origin} : (ifc_answer){0};
}

ifc_answer ifc_ask_function(const ifc_inquiry *inquiry, enum ifc_aspect aspect, uint32_t function,
                            uint32_t second, enum ifc_certainty certainty) {
  uint32_t body = ifc_body_of(inquiry, function);
  ifc_answer answer = at_most(ifc_ask(inquiry, aspect, body, second, certainty), surest_in(inquiry, body));
  for (uint32_t twin = ifc_map_get(&inquiry->twins, function); twin && twin != function;
       twin = ifc_map_get(&inquiry->twins, twin))
    answer = ifc_either_answer(
        answer,
        at_most(ifc_ask(inquiry, aspect, ifc_body_of(inquiry, twin), second, certainty), IFC_MAYBE_SECRET));
  return answer;
}

static ifc_answer ask_twin(ifc_inquiry *inquiry, enum ifc_aspect aspect, uint32_t function, uint32_t twin,
                           uint32_t statement) {
  ifc_answer any = ifc_ask(inquiry, IFC_SECRET_ANYWHERE, ifc_body_of(inquiry, twin), 0, IFC_MAYBE_SECRET);
  if (!any.certainty)
    return any;
  uint32_t *known = ifc_map_at(&inquiry->steps, ifc_pair(function, twin));
  *known = *known ? *known : ifc_run_in_step(inquiry->program, function, twin) + 1U;
  return *known - 1 ? ifc_ask(inquiry, aspect, ifc_body_of(inquiry, twin), statement, IFC_MAYBE_SECRET) : any;
}

static ifc_answer ask_statement(ifc_inquiry *inquiry, enum ifc_aspect aspect, const ifc_locus *at,
                                uint32_t statement) {
  const ifc_secrecy *secrecy = inquiry->secrecy;
  uint32_t body = ifc_body_of(inquiry, at->function);
  ifc_answer answer = {0};
  for (uint32_t mark = ifc_first_mark(secrecy, aspect, body, statement);
       mark && answer.certainty < IFC_SURELY_SECRET; mark = secrecy->marks.items[mark].next)
    answer = ifc_either_answer(answer, holds(inquiry, secrecy->marks.items[mark], at, 0));
  for (uint32_t twin = ifc_map_get(&inquiry->twins, at->function);
       twin && twin != at->function && !answer.certainty; twin = ifc_map_get(&inquiry->twins, twin))
    answer = ask_twin(inquiry, aspect, at->function, twin, statement);
  return at_most(answer, surest_in(inquiry, body));
}

static void add_answer(ifc_answer *place, ifc_answer more) {
  *place = ifc_either_answer(*place, more);
}

static uint32_t traits_of(const ifc_statement *statement) {
  static const uint32_t traits[IFC_OPERATIONS] = {
      [IFC_OP_BRANCH] = IFC_LOCUS_BRANCHES,
      [IFC_OP_DIVIDE] = IFC_LOCUS_DIVIDES,
      [IFC_OP_LOAD] = IFC_LOCUS_READS,
      [IFC_OP_VA_ARG] = IFC_LOCUS_READS | IFC_LOCUS_BRANCHES,
      [IFC_OP_STORE] = IFC_LOCUS_WRITES,
      [IFC_OP_CALL] = IFC_LOCUS_CALLS | IFC_LOCUS_READS | IFC_LOCUS_WRITES};
  return IFC_LOCUS_IN_SOURCE | traits[statement->operation] |
         (statement->flags & IFC_STATEMENT_UNCHECKED ? IFC_LOCUS_UNCHECKED : 0);
}

// What the statements of one locus have in common.
typedef struct tally {
  ifc_locus_summary summary;
  bool loads_public;
} tally;

static void add_load(ifc_inquiry *inquiry, tally *sum, const ifc_locus *at, uint32_t number,
                     ifc_answer result) {
  const ifc_program *program = inquiry->program;
  uint32_t type = program->bodies.items[ifc_body_of(inquiry, at->function)].statements.items[number].type;
  uint32_t size = (uint32_t)(ifc_type_resolved(program, type)->size / IFC_BYTE);
  sum->summary.size = size > sum->summary.size ? size : sum->summary.size;
  sum->loads_public |= !result.certainty || ifc_type_is_aggregate(program, type);
  add_answer(&sum->summary.loaded, result);
  add_answer(&sum->summary.nearby,
             at_most(ask_statement(inquiry, IFC_SECRET_NEARBY, at, number), IFC_MAYBE_SECRET));
}

static void add_statement(ifc_inquiry *inquiry, tally *sum, const ifc_locus *at, uint32_t number) {
  uint32_t body = ifc_body_of(inquiry, at->function);
  const ifc_statement *statement = &inquiry->program->bodies.items[body].statements.items[number];
  ifc_locus_summary *summary = &sum->summary;
  summary->traits |= traits_of(statement);
  if (ifc_map_get(&inquiry->secrecy->after_release, ifc_pair(body, number)))
    summary->traits |= IFC_LOCUS_AFTER_RELEASE;
  ifc_answer later = ifc_ask(inquiry, IFC_SECRET_LATER, body, number, IFC_ALSO_PUBLIC);
  ifc_answer result = ifc_either_answer(ask_statement(inquiry, IFC_SECRET_RESULT, at, number), later);
  ifc_answer operand = ask_statement(inquiry, IFC_SECRET_OPERAND, at, number);
  unsigned operation = statement->operation;
  if (operation == IFC_OP_LOAD || operation == IFC_OP_VA_ARG) {
    // `va_arg` also loads its own public counts, and branches on them.
    sum->loads_public |= operation == IFC_OP_VA_ARG;
    add_load(inquiry, sum, at, number, result);
  } else if (operation == IFC_OP_CALL) {
    // The callee's loads may be here: it is a built-in, or the compiler passes it what a pointer leads to.
    ifc_answer behind = ifc_either_answer(ask_statement(inquiry, IFC_SECRET_BEHIND, at, number), operand);
    add_answer(&summary->loaded, at_most(behind, IFC_MAYBE_SECRET));
    bool is_mixed = ifc_type_is_aggregate(
        inquiry->program, inquiry->program->bodies.items[body].values.items[statement->result].type);
    add_answer(&summary->result, at_most(result, is_mixed ? IFC_MAYBE_SECRET : IFC_SURELY_SECRET));
    operand = behind;
  } else if (operation <= IFC_OP_DIVIDE) {
    add_answer(&summary->computed, later);
    summary->traits |= operand.certainty ? IFC_LOCUS_COMPUTES_SECRET : 0;
  }
  if (result.certainty || operand.certainty)
    summary->traits |= IFC_LOCUS_HANDLES_SECRET;
  if (ifc_map_get(&inquiry->secrecy->released, ifc_pair(body, number)))
    summary->traits |=
        (result.certainty || operand.certainty) && operation != IFC_OP_PHI ? IFC_LOCUS_RELEASED : 0;
  else if (result.certainty && operation != IFC_OP_PHI)
    summary->traits &= ~(uint32_t)IFC_LOCUS_RELEASED;
}

static void add_locus(ifc_inquiry *inquiry, tally *sum, uint32_t locus) {
  IFC_EACH_ROW (row, inquiry->machine, locus)
    for (uint32_t i = 0; i < row->statement_count; i++)
      add_statement(inquiry, sum, row, row->statement + i);
}

const ifc_locus_summary *ifc_sum_up(ifc_inquiry *inquiry, uint32_t locus) {
  if (inquiry->summaries[locus].traits & IFC_LOCUS_SUMMED_UP || !locus)
    return &inquiry->summaries[locus];
  const ifc_locus *loci = inquiry->machine->loci.items;
  tally sum = {.summary.traits = IFC_LOCUS_SUMMED_UP};
  add_locus(inquiry, &sum, locus);
  uint32_t at = locus;
  for (unsigned depth = 0; loci[at].caller && depth < DEEPEST_INLINING; at = loci[at].caller, depth++) {
    const ifc_locus *call = &loci[loci[at].caller];
    // Where a model or a prototype stands for an inlined function, the secrets are known only at its call.
    if (!(inquiry->secrecy->traits[ifc_body_of(inquiry, loci[at].function)] & IFC_BODY_FOLLOWED))
      add_locus(inquiry, &sum, loci[at].caller);
    if (call->statement_count)
      sum.summary.traits |= IFC_LOCUS_UNCHECKED &
                            traits_of(ifc_statement_at(inquiry->program, ifc_body_of(inquiry, call->function),
                                                       call->statement));
  }
  if (sum.loads_public)
    sum.summary.loaded = at_most(sum.summary.loaded, IFC_MAYBE_SECRET);
  inquiry->summaries[locus] = sum.summary;
  return &inquiry->summaries[locus];
}

ifc_inquiry ifc_start_inquiry(const ifc_program *program, const ifc_secrecy *secrecy,
                              const ifc_machine *machine) {
  return (ifc_inquiry){program, secrecy, machine,
                       ifc_allocate((size_t)machine->loci.count + 1, sizeof(ifc_locus_summary)),
                       .twins = ifc_find_twins(program, machine)};
}

void ifc_end_inquiry(ifc_inquiry *inquiry) {
  ifc_release(inquiry->summaries);
  ifc_map_free(&inquiry->contexts);
  ifc_map_free(&inquiry->twins);
  ifc_map_free(&inquiry->steps);
}
