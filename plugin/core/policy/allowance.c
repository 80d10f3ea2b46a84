// SPDX-License-Identifier: GPL-3.0-or-later
// `allow` lines: which calls they name, and whether a program has such calls.
#include "policy/directive.h"
#include "policy/directory.h"
#include "policy/nearest.h"
#include "policy/spelling.h"

#include <string.h>

// GCC turns the calls on the right into those on the left before the plugin sees them.
static const struct {
  const char *made, *written;
} rewrites[] = {
    {"__builtin_puts", "printf"},   {"__builtin_putchar", "printf"}, {"__builtin_fputs", "fprintf"},
    {"__builtin_fputc", "fprintf"}, {"__builtin_fwrite", "fprintf"}, {"__builtin_fputc", "fputs"},
    {"__builtin_fwrite", "fputs"},  {"__builtin_strcpy", "stpcpy"},  {"__builtin_memmove", "bcopy"},
    {"__builtin_memset", "bzero"},
};

static bool names_function(const char *pattern, const char *function) {
  if (ifc_pattern_matches(pattern, function))
    return true;
  const char *plain = ifc_without_prefix(function, "__builtin_");
  if (plain == function)
    return false;
  for (size_t i = 0; i < sizeof rewrites / sizeof *rewrites; i++)
    if (!strcmp(function, rewrites[i].made) && ifc_pattern_matches(pattern, rewrites[i].written))
      return true;
  return ifc_pattern_matches(pattern, plain);
}

// Whether any of a run of names is the function's. With `marking`, those that are count as matched.
static bool find_name(ifc_policy *policy, uint32_t first, uint32_t count, const char *function,
                      bool marking) {
  bool found = false;
  for (uint32_t i = first; i < first + count; i++) {
    if (!names_function(policy->allowed_names.items[i].pattern, function))
      continue;
    found = true;
    policy->allowed_names.items[i].matched |= marking;
  }
  return found;
}

static bool covers_callee(ifc_policy *policy, const ifc_allowance *line, const char *callee, bool marking) {
  return find_name(policy, line->first_name, line->callee_count, callee, marking);
}

static bool covers_caller(ifc_policy *policy, const ifc_allowance *line, const char *caller, bool marking) {
  return !line->caller_count ||
         find_name(policy, line->first_name + line->callee_count, line->caller_count, caller, marking);
}

ifc_label ifc_policy_allowed(ifc_policy *policy, const char *callee, const char *caller) {
  ifc_label released = IFC_PUBLIC;
  for (uint32_t i = 0; i < policy->allowances.count; i++) {
    const ifc_allowance *line = &policy->allowances.items[i];
    if (covers_callee(policy, line, callee, false) && covers_caller(policy, line, caller, false))
      released = ifc_label_join(policy->lattice, released, line->label.label);
  }
  return released;
}

typedef struct call_survey {
  ifc_policy *policy;
  const ifc_program *program;
  bool *taken;          // for each symbol: its address is used other than to call it
  ifc_indices indirect; // the functions that call through a pointer
  ifc_indices *callers; // for each symbol
} call_survey;

static const char *name_of(const ifc_program *program, uint32_t symbol) {
  return ifc_name_text(&program->names, program->symbols.items[symbol].name);
}

static void add_caller(ifc_indices *callers, uint32_t caller) {
  if (!callers->count || callers->items[callers->count - 1] != caller)
    IFC_PUSH(*callers, caller);
}

static void survey_body(call_survey *survey, const ifc_body *body) {
  uint32_t caller = ifc_declaring_function(survey->program, &(ifc_symbol){.owner = body->function});
  for (uint32_t i = 1; i < body->statements.count; i++) {
    const ifc_statement *statement = &body->statements.items[i];
    uint32_t step = statement->operation == IFC_OP_PHI ? 2 : 1;
    for (uint32_t j = 0; j < statement->operand_count; j += step) {
      const ifc_value *value = &body->values.items[ifc_operands(body, statement)[j]];
      bool is_address = value->kind == IFC_VALUE_ADDRESS;
      if (statement->operation == IFC_OP_CALL && j == 0)
        add_caller(is_address ? &survey->callers[value->symbol] : &survey->indirect, caller);
      else if (is_address)
        survey->taken[value->symbol] = true;
    }
  }
}

static void mark_calls(call_survey *survey, const ifc_allowance *line, const char *callee,
                       const ifc_indices *callers) {
  for (uint32_t i = 0; i < callers->count; i++)
    if (covers_caller(survey->policy, line, name_of(survey->program, callers->items[i]), true))
      covers_callee(survey->policy, line, callee, true);
}

// A call through a pointer may reach any function whose address is taken.
static void mark_line(call_survey *survey, const ifc_allowance *line) {
  for (uint32_t i = 1; i < survey->program->symbols.count; i++) {
    const char *callee = name_of(survey->program, i);
    if (survey->program->symbols.items[i].kind != IFC_SYMBOL_FUNCTION ||
        !covers_callee(survey->policy, line, callee, false))
      continue;
    mark_calls(survey, line, callee, &survey->callers[i]);
    if (survey->taken[i])
      mark_calls(survey, line, callee, &survey->indirect);
  }
}

static void report(ifc_policy *policy, const ifc_program *program, const ifc_allowance *line,
                   uint32_t index) {
  const ifc_listed_name *name = &policy->allowed_names.items[line->first_name + index];
  ifc_nearest nearest = {.word = name->pattern};
  bool exists = false;
  for (uint32_t i = 1; i < program->symbols.count && !exists; i++) {
    if (program->symbols.items[i].kind != IFC_SYMBOL_FUNCTION)
      continue;
    exists = names_function(name->pattern, name_of(program, i));
    ifc_nearest_offer(&nearest, name_of(program, i));
  }
  const char *cause = "it calls none of the functions after 'to'";
  if (!exists)
    cause = ifc_arena_format(&policy->problems.texts, "the program uses no function '%s'%s", name->pattern,
                             ifc_problems_hint(&policy->problems, nearest.best, ""));
  else if (index < line->callee_count)
    cause = line->caller_count ? "none of the functions after 'in' calls it" : "the program never calls it";
  IFC_COMPLAIN(&policy->problems, name->place, "'%s' matches nothing: %s", name->pattern, cause);
}

void ifc_match_allowances(ifc_policy *policy, const ifc_program *program) {
  if (!policy->allowances.count)
    return;
  call_survey survey = {.policy = policy,
                        .program = program,
                        .taken = ifc_allocate(program->symbols.count, sizeof *survey.taken),
                        .callers = ifc_allocate(program->symbols.count, sizeof *survey.callers)};
  for (uint32_t i = 1; i < program->bodies.count; i++)
    survey_body(&survey, &program->bodies.items[i]);
  for (uint32_t i = 0; i < policy->allowances.count; i++)
    mark_line(&survey, &policy->allowances.items[i]);
  for (uint32_t i = 0; i < program->symbols.count; i++)
    IFC_FREE(survey.callers[i]);
  ifc_release(survey.callers);
  ifc_release(survey.taken);
  IFC_FREE(survey.indirect);
}

void ifc_check_allowances(ifc_policy *policy, const ifc_program *program) {
  for (uint32_t i = 0; i < policy->allowances.count && !ifc_problems_full(&policy->problems); i++) {
    const ifc_allowance *line = &policy->allowances.items[i];
    for (uint32_t j = 0; j < line->callee_count + line->caller_count && !line->optional; j++)
      if (!policy->allowed_names.items[line->first_name + j].matched)
        report(policy, program, line, j);
  }
}
