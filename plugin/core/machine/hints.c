// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/hints.h"

#include "machine/helpers.h"

enum { MOST_FUNCTIONS_SURVEYED = 1024 };

typedef struct hinter {
  ifc_seeding *seeding;
  ifc_inquiry *inquiry;
  const ifc_program *program;
  ifc_code code;
  ifc_hints hints;
  ifc_answer any_data, any_pointer; // what the routine's functions read
  const ifc_instruction *call;      // the latest
} hinter;

static ifc_taint taint_of(hinter *state, const ifc_instruction *instruction, ifc_answer answer) {
  if (!answer.certainty)
    return IFC_UNTAINTED;
  ifc_entrance entrance = {answer.origin, state->code.routine->function, instruction,
                           answer.certainty != IFC_MAYBE_SECRET};
  return (ifc_taint){answer.certainty, IFC_PUSH(state->seeding->entrances, entrance)};
}

static void add_reads(hinter *state, uint32_t function) {
  state->any_data = ifc_either_answer(
      state->any_data, ifc_ask_function(state->inquiry, IFC_SECRET_READ, function, 0, IFC_MAYBE_SECRET));
  state->any_pointer =
      ifc_either_answer(state->any_pointer, ifc_ask_function(state->inquiry, IFC_SECRET_POINTER_READ,
                                                             function, 0, IFC_MAYBE_SECRET));
}

// Goes through the functions that may have been inlined into the routine. Some have left no instruction with
// their position, so these are all that it calls in the source and no longer calls.
static void survey_functions(hinter *state) {
  const ifc_secrecy *secrecy = state->inquiry->secrecy;
  ifc_map still_called = {0};
  ifc_map seen = {0};
  ifc_indices pending = {0};
  IFC_PUSH(pending, state->code.routine->function);
  for (uint32_t i = 0; i < state->code.routine->instruction_count; i++) {
    const ifc_instruction *instruction = &state->code.instructions[i];
    IFC_EACH_ROW (row, state->inquiry->machine, instruction->locus) {
      if (!pending.count || pending.items[pending.count - 1] != row->function)
        IFC_PUSH(pending, row->function);
      for (uint32_t j = 0; instruction->opcode == IFC_DO_CALL && j < row->statement_count; j++)
        *ifc_map_at(&still_called, ifc_pair(ifc_body_of(state->inquiry, row->function), row->statement + j)) =
            1;
    }
  }
  while (pending.count) {
    uint32_t function = pending.items[--pending.count];
    uint32_t body = ifc_body_of(state->inquiry, function);
    if (!body || (*ifc_map_at(&seen, body))++)
      continue;
    add_reads(state, function);
    state->hints.has_release |= secrecy->traits[body] & IFC_BODY_RELEASES;
    IFC_EACH_ARC (at, secrecy->calls_in, body) {
      const ifc_call_row *call = &secrecy->calls.items[secrecy->calls_in.targets[at]];
      if (seen.count < MOST_FUNCTIONS_SURVEYED &&
          !ifc_map_get(&still_called, ifc_pair(body, call->statement)))
        IFC_PUSH(pending, call->callee);
    }
  }
  IFC_FREE(pending);
  ifc_map_free(&seen);
  ifc_map_free(&still_called);
}

static ifc_answer ask_parameter(const hinter *state, uint32_t function, uint32_t position, uint32_t type) {
  bool is_released = ifc_map_get(&state->inquiry->secrecy->released_parameters,
                                 ifc_pair(ifc_body_of(state->inquiry, function), position));
  // A struct may have public fields too.
  enum ifc_certainty certainty = is_released                                   ? IFC_ALSO_PUBLIC
                                 : ifc_type_is_aggregate(state->program, type) ? IFC_MAYBE_SECRET
                                                                               : IFC_SURELY_SECRET;
  return ifc_either_answer(
      ifc_ask_function(state->inquiry, IFC_SECRET_PARAMETER, function, position, certainty),
      ifc_ask_function(state->inquiry, IFC_SECRET_PARAMETER_LATER, function, position, IFC_ALSO_PUBLIC));
}

// `where` is the register, or 0 for the stack.
static ifc_taint handed_in(const hinter *state, uint32_t where) {
  uint32_t row = ifc_map_get(&state->seeding->arguments, ifc_pair(state->code.routine->name, where));
  return row ? state->seeding->handed.items[row - 1] : IFC_UNTAINTED;
}

static ifc_taint parameter_taint(hinter *state, const ifc_instruction *instruction, uint32_t where) {
  const ifc_symbol *parameter = &state->program->symbols.items[instruction->symbol];
  const ifc_routine *routine = state->code.routine;
  if (parameter->parameter)
    return taint_of(state, instruction,
                    ask_parameter(state, parameter->owner, parameter->parameter, parameter->type));

  // It has no caller here, or it is a parameter of a body that has given way to another unit's.
  bool is_unknown = where && (instruction->symbol || !ifc_map_get(&state->seeding->called, routine->name));
  return is_unknown ? taint_of(state, instruction,
                               ifc_ask_function(state->inquiry, IFC_SECRET_ANYWHERE, routine->function, 0,
                                                IFC_MAYBE_SECRET))
                    : handed_in(state, where);
}

// For a slot in the caller's part of the stack that no longer has a name.
static ifc_taint any_on_stack(hinter *state, const ifc_instruction *instruction) {
  uint32_t function = state->code.routine->function;
  const ifc_type *signature = ifc_type_resolved(state->program, state->program->symbols.items[function].type);
  ifc_answer answer = {0};
  for (uint32_t position = 1; position <= signature->member_count && !answer.certainty; position++)
    answer = ifc_ask_function(state->inquiry, IFC_SECRET_PARAMETER, function, position, IFC_MAYBE_SECRET);
  return ifc_either_taint(handed_in(state, 0), taint_of(state, instruction, answer));
}

// For a load that has lost its statement: by its member, its variable, or else the whole routine.
static ifc_answer guess_loaded(const hinter *state, const ifc_instruction *load) {
  const ifc_symbol *variable = &state->program->symbols.items[load->symbol];
  bool is_pointer = load->flags & IFC_ACCESS_POINTER;
  ifc_answer by_variable = ifc_ask(state->inquiry, IFC_SECRET_IN_VARIABLE, load->symbol, 0, IFC_MAYBE_SECRET);
  bool is_followed =
      !variable->owner ||
      state->inquiry->secrecy->traits[ifc_body_of(state->inquiry, variable->owner)] & IFC_BODY_FOLLOWED;
  bool is_named_exactly =
      load->symbol && is_followed && !ifc_map_get(&state->inquiry->twins, variable->owner);
  if (is_named_exactly && !by_variable.certainty)
    return by_variable;
  if (by_variable.certainty && variable->kind == IFC_SYMBOL_STATIC &&
      !ifc_type_is_aggregate(state->program, variable->type))
    return (ifc_answer){IFC_SURELY_SECRET, by_variable.origin};
  if (is_pointer && !state->any_pointer.certainty)
    return state->any_pointer;
  const ifc_member *member = &state->program->members.items[load->member];
  if (load->member && load->size && load->size <= member->size / IFC_BYTE && !state->inquiry->twins.count)
    return ifc_ask(state->inquiry, IFC_SECRET_IN_MEMBER, load->member, 0, IFC_MAYBE_SECRET);
  return is_named_exactly ? by_variable : is_pointer ? state->any_pointer : state->any_data;
}

static ifc_answer loaded_object(const hinter *state, const ifc_instruction *load) {
  const ifc_locus_summary *source = ifc_sum_up(state->inquiry, load->access);
  // A built-in that is expanded in place gives its loads no location.
  if (!load->access && !load->member && ifc_sum_up(state->inquiry, load->locus)->traits & IFC_LOCUS_CALLS &&
      state->program->symbols.items[load->symbol].kind == IFC_SYMBOL_REGISTER)
    source = ifc_sum_up(state->inquiry, load->locus);
  if (!(source->traits & IFC_LOCUS_READS))
    return guess_loaded(state, load);
  bool is_widened = source->size && load->size > source->size;
  if (!is_widened)
    return source->loaded;
  ifc_answer answer = ifc_either_answer(source->loaded, source->nearby);
  if (load->member && answer.certainty == IFC_SURELY_SECRET)
    answer.certainty = IFC_MAYBE_SECRET;
  return answer;
}

static ifc_hint hint_for_load(hinter *state, const ifc_instruction *load) {
  ifc_hint hint = {0};
  const ifc_locus_summary *source = ifc_sum_up(state->inquiry, load->access ? load->access : load->locus);
  if (load->flags & IFC_ACCESS_OBJECT) {
    hint.unplaced = taint_of(state, load, loaded_object(state, load));
    hint.flags = source->traits & IFC_LOCUS_RELEASED ? IFC_HINT_RELEASES : 0;
  } else if (load->flags & IFC_ACCESS_BY_ASM) {
    hint.unplaced = taint_of(state, load, source->loaded);
  } else if (load->flags & IFC_ACCESS_SLOT) {
    hint.passed = parameter_taint(state, load, 0);
  } else if (!(load->flags & IFC_ACCESS_CONSTANT)) {
    hint.passed = any_on_stack(state, load);
    hint.given = ifc_at_most(taint_of(state, load, source->loaded), IFC_MAYBE_SECRET);
    hint.unplaced = taint_of(state, load, guess_loaded(state, load));
  }
  return hint;
}

// Whether the source has this call, and so knows its result. A function's split-off part gets a new one.
static bool is_source_call(const hinter *state, const ifc_instruction *call) {
  return ifc_sum_up(state->inquiry, call->locus)->traits & IFC_LOCUS_CALLS &&
         !ifc_calls_helper(state->program, call);
}

static ifc_answer result_of(const hinter *state, const ifc_instruction *call) {
  const ifc_locus_summary *source = ifc_sum_up(state->inquiry, call->locus);
  // Two calls that end alike may have become one, which has the position of either.
  if (source->traits & IFC_LOCUS_CALLS)
    return ifc_either_answer(source->result,
                             ifc_ask_function(state->inquiry, IFC_SECRET_RETURNED,
                                              state->inquiry->machine->loci.items[call->locus].function,
                                              call->symbol, IFC_ALSO_PUBLIC));
  ifc_answer inside =
      ifc_ask_function(state->inquiry, IFC_SECRET_ANYWHERE, call->symbol, 0, IFC_MAYBE_SECRET);
  // Without a position, nothing shows what the call is given through pointers, or what its label is.
  return call->locus || (call->name && !call->symbol)
             ? inside
             : ifc_either_answer(inside,
                                 ifc_ask_function(state->inquiry, IFC_SECRET_ANYWHERE,
                                                  state->code.routine->function, 0, IFC_MAYBE_SECRET));
}

static uint32_t flags_for_result(const hinter *state, const ifc_locus_summary *source) {
  bool is_public = source->traits & IFC_LOCUS_IN_SOURCE && !(source->traits & IFC_LOCUS_HANDLES_SECRET);
  if (source->traits & IFC_LOCUS_RELEASED ||
      (is_public && ifc_follows_release(&state->hints, source->traits)))
    return IFC_HINT_RELEASES;
  return source->traits & IFC_LOCUS_COMPUTES_SECRET ? IFC_HINT_CONFIRMS : 0;
}

static ifc_hint hint_for(hinter *state, const ifc_instruction *instruction) {
  const ifc_locus_summary *source = ifc_sum_up(state->inquiry, instruction->locus);
  switch (instruction->opcode) {
  case IFC_DO_LOAD:
    return hint_for_load(state, instruction);
  case IFC_DO_PARAMETER:
    return (ifc_hint){.given = parameter_taint(state, instruction, instruction->target)};
  case IFC_DO_CALL:
    state->call = instruction;
    // A tail call may leave an argument where the caller put it.
    return (ifc_hint){.passed = instruction->size ? any_on_stack(state, instruction) : IFC_UNTAINTED,
                      .flags = is_source_call(state, instruction) ? 0 : IFC_HINT_PASSES_ON};
  case IFC_DO_RESULT:
    return (ifc_hint){.given = taint_of(state, state->call, result_of(state, state->call)),
                      .flags = source->traits & IFC_LOCUS_RELEASED ? IFC_HINT_RELEASES : 0};
  case IFC_DO_ADD:
  case IFC_DO_COMPUTE:
  case IFC_DO_DIVIDE:
    return (ifc_hint){.given =
                          instruction->first ? taint_of(state, instruction, source->computed) : IFC_UNTAINTED,
                      .flags = flags_for_result(state, source)};
  default:
    return (ifc_hint){0};
  }
}

ifc_hints ifc_find_hints(ifc_seeding *seeding, ifc_code code) {
  static const ifc_instruction no_call = {.opcode = IFC_DO_CALL};
  hinter state = {seeding, &seeding->inquiry, seeding->inquiry.program, code, .call = &no_call};
  survey_functions(&state);
  state.hints.items = ifc_allocate(code.routine->instruction_count, sizeof(ifc_hint));
  for (uint32_t i = 0; i < code.routine->instruction_count; i++) {
    ifc_hint hint = state.hints.items[i] = hint_for(&state, &code.instructions[i]);
    state.hints.has_secret |= hint.given.certainty || hint.unplaced.certainty || hint.passed.certainty;
  }
  return state.hints;
}
