// SPDX-License-Identifier: GPL-3.0-or-later
// Explains the directives that matched nothing.
#include "policy/directory.h"
#include "policy/search.h"
#include "policy/spelling.h"

#include <string.h>

// Each reads "'OWNER' BEFORE 'PART' AFTER", or stops at BEFORE. A near name takes the place of AFTER.
static const struct {
  const char *before, *after;
} explanations[] = {
    [IFC_MISS_INCOMPLETE] = {"is never defined with a member", ""},
    [IFC_MISS_LOCAL] = {"has no local variable or parameter", ""},
    [IFC_MISS_NOT_AGGREGATE] = {"is not a struct or union", NULL},
    [IFC_MISS_POINTER] = {"is a pointer; label all that it leads to, or write 'field TAG.MEMBER'", NULL},
    [IFC_MISS_SHARED] = {"has a type that other things share; label all of it, or write 'field TAG.MEMBER' "
                         "with the tag of that type",
                         NULL},
    [IFC_MISS_MEMBER] = {"has no member", ""},
    [IFC_MISS_NOT_ARRAY] = {"is not an array", NULL},
    [IFC_MISS_ELEMENT] = {"has no element", ""},
    [IFC_MISS_NOT_FUNCTION] = {"is not a function pointer", NULL},
    [IFC_MISS_PARAMETER] = {"has no parameter", ""},
    [IFC_MISS_UNNAMED_PARAMETER] = {"is declared without a parameter named", "; give its position instead"},
    [IFC_MISS_UNPROTOTYPED] =
        {"is declared without a prototype, so its parameters cannot be labelled; write a "
         "model of it instead",
         NULL},
    [IFC_MISS_VARIADIC] = {"has only '...' at position",
                           ", which cannot be labelled; write a model of it instead"},
    [IFC_MISS_NO_RESULT] = {"returns nothing; for what it writes through a pointer, use a 'parameter' line",
                            NULL},
    [IFC_MISS_NO_ADDRESS] = {"is not a pointer, so it takes no address label", NULL},
    [IFC_MISS_NOT_CALLABLE] = {"is not a function pointer, so it takes no side_effect_free or pc_label",
                               NULL},
    [IFC_MISS_NOT_AUTOMATIC] = {"is not an automatic local variable, so it cannot declassify", NULL},
};

static void report(ifc_policy *policy, ifc_directive *directive) {
  IFC_COMPLAIN(&policy->problems, directive->place, "'%s' matches nothing: %s", directive->text,
               directive->miss);
  directive->reported = true;
}

// The length of the first parts of a directive's text.
static int length_before(const ifc_directive *directive, uint32_t part) {
  size_t length = 0;
  for (uint32_t i = 0; i < part; i++)
    length += strlen(directive->path[i]) + (i && !ifc_is_index(directive->path[i]));
  return (int)length;
}

void ifc_search_explain(ifc_search *search) {
  ifc_policy *policy = search->annotator->policy;
  ifc_directive *directive = search->directive;
  ifc_arena *texts = &policy->problems.texts;
  const char *after = explanations[search->miss].after;
  directive->miss = ifc_arena_format(texts, "'%.*s' %s", length_before(directive, search->missed_part),
                                     directive->text, explanations[search->miss].before);
  if (after)
    directive->miss =
        ifc_arena_format(texts, "%s '%s'%s", directive->miss, directive->path[search->missed_part],
                         ifc_problems_hint(&policy->problems, search->nearest.best, after));
  // A library's structs change between versions, and a program may use the same names for other things.
  bool excused = directive->wild || (directive->optional && directive->kind != IFC_DIRECTIVE_PARAMETER);
  if (search->miss >= IFC_MISS_CERTAIN && !excused)
    report(policy, directive);
}

static const char *missing_type(ifc_problems *problems, const ifc_program *program, const char *name) {
  ifc_nearest nearest = {.word = name};
  for (uint32_t i = 1; i < program->types.count; i++)
    ifc_nearest_offer(&nearest, ifc_name_text(&program->names, program->types.items[i].name));
  return ifc_arena_format(&problems->texts, "the program uses no struct, union or typedef '%s'%s", name,
                          ifc_problems_hint(problems, nearest.best, ""));
}

static const char *missing_symbol(ifc_problems *problems, const ifc_program *program,
                                  const ifc_directive *directive) {
  bool variables = directive->kind == IFC_DIRECTIVE_VARIABLE;
  bool functions = !variables || directive->length > 1;
  ifc_nearest nearest = {.word = directive->path[0]};
  const char *local = NULL;
  for (uint32_t i = 1; i < program->symbols.count && !local; i++) {
    const ifc_symbol *symbol = &program->symbols.items[i];
    const char *name = ifc_name_text(&program->names, symbol->name);
    enum ifc_section section = ifc_section_of(program, symbol);
    if ((section == IFC_SECTION_VARIABLES && variables) || (section == IFC_SECTION_FUNCTIONS && functions))
      ifc_nearest_offer(&nearest, name);
    else if (section == IFC_SECTION_LOCALS && variables && ifc_pattern_matches(nearest.word, name))
      local = ifc_arena_format(
          &problems->texts, "%s.%s",
          ifc_name_text(&program->names,
                        program->symbols.items[ifc_declaring_function(program, symbol)].name),
          directive->text);
  }
  return ifc_arena_format(&problems->texts, "the program uses no %s%s%s '%s'%s",
                          variables ? "global variable" : "", variables && functions ? " or " : "",
                          functions ? "function" : "", nearest.word,
                          ifc_problems_hint(problems, local ? local : nearest.best, ""));
}

bool ifc_policy_check_matched(ifc_policy *policy, const ifc_program *program) {
  size_t problems = policy->problems.total;
  for (uint32_t i = 0; i < policy->directives.count; i++) {
    ifc_directive *directive = &policy->directives.items[i];
    if (directive->matched || directive->reported || directive->optional)
      continue;
    if (!directive->miss)
      directive->miss = ifc_starts_at_type(directive)
                            ? missing_type(&policy->problems, program, directive->path[0])
                            : missing_symbol(&policy->problems, program, directive);
    report(policy, directive);
    if (ifc_problems_full(&policy->problems))
      break;
  }
  ifc_check_allowances(policy, program);
  ifc_check_entries(policy, program);
  return policy->problems.total == problems;
}
