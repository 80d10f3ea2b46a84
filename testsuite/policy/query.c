// SPDX-License-Identifier: GPL-3.0-or-later
// Reads policies and prints the answers to questions about them, for policy.exp.
//
//   query FILE... [--label TEXT | --model NAME | --own-model NAME | --mentions NAME | --names NAME |
//                  --allowed CALLEE/CALLER]...
//
// A model is printed with every term in prefix form, so that the text shows the tree.
#include "policy/policy.h"

#include <stdio.h>
#include <string.h>

static void print_terms(const char *before, const ifc_term *terms) {
  static const char *const kinds[] = {
      [IFC_TERM_PARAMETER] = "arg",     [IFC_TERM_REST] = "rest",       [IFC_TERM_NUMBER] = "",
      [IFC_TERM_RESULT] = "result",     [IFC_TERM_LOCAL] = "local",     [IFC_TERM_ERRNO] = "errno",
      [IFC_TERM_STATE] = "@",           [IFC_TERM_ADDRESS] = "address", [IFC_TERM_CONTENTS] = "contents",
      [IFC_TERM_ELEMENTS] = "elements", [IFC_TERM_INSIDE] = "inside",   [IFC_TERM_REACH] = "reach",
      [IFC_TERM_NEW] = "new",           [IFC_TERM_OPENED] = "opened",   [IFC_TERM_OUTSIDE] = "outside",
      [IFC_TERM_PRINTED] = "printed",   [IFC_TERM_LISTED] = "listed",   [IFC_TERM_IF_NULL] = "ifnull",
      [IFC_TERM_IF_WITHIN] = "ifwithin"};
  for (const ifc_term *term = terms; term; term = term->next) {
    printf("%s%s", term == terms ? before : ",", kinds[term->kind]);
    if (term->kind == IFC_TERM_PARAMETER || term->kind == IFC_TERM_NUMBER || term->kind == IFC_TERM_LOCAL ||
        term->kind == IFC_TERM_IF_WITHIN)
      printf("%lld", (long long)term->number);
    if (term->kind == IFC_TERM_STATE)
      printf("%s", term->name);
    if (term->in_member)
      printf("-in-member");
    if (term->refinement) {
      printf("{%s", term->subject ? term->subject : "");
      print_terms("", term->key);
      printf("}");
    }
    if (term->operand) {
      print_terms("(", term->operand);
      print_terms(" ", term->first);
      print_terms(" ", term->second);
      printf(")");
    }
  }
}

static void print_model(const ifc_model *model) {
  static const char *const kinds[] = {
      [IFC_CLAUSE_DERIVE] = "derive", [IFC_CLAUSE_ASSIGN] = "assign", [IFC_CLAUSE_COPY] = "copy",
      [IFC_CLAUSE_OUTPUT] = "output", [IFC_CLAUSE_STREAM] = "stream", [IFC_CLAUSE_KEEP] = "keep",
      [IFC_CLAUSE_CALL] = "call",     [IFC_CLAUSE_TIMING] = "timing", [IFC_CLAUSE_RELEASE] = "release"};
  if (!model) {
    puts("none");
    return;
  }
  printf("%s %u%s%s%s%s", model->built_in ? "built-in" : "user", model->parameter_count,
         model->variadic ? " variadic" : "", model->crashes ? " crashes" : "", model->fails ? " fails" : "",
         model->is_status ? " status" : "");
  for (const ifc_clause *clause = model->clauses; clause; clause = clause->next) {
    printf("; %s", clause->by_branching ? "branch" : kinds[clause->kind]);
    print_terms(" to ", clause->target);
    print_terms(" callee ", clause->callee);
    print_terms(" from ", clause->terms);
    print_terms(" when ", clause->conditions);
  }
  puts("");
}

static bool answer(ifc_policy *policy, const char *question, const char *subject) {
  if (!strcmp(question, "--label")) {
    ifc_label label = IFC_PUBLIC;
    const char *cause = ifc_label_parse(ifc_policy_lattice(policy), subject, &label);
    puts(cause ? cause : ifc_label_text(ifc_policy_lattice(policy), label));
  } else if (!strcmp(question, "--model") || !strcmp(question, "--own-model")) {
    print_model(ifc_policy_model(policy, subject, !strcmp(question, "--model")));
  } else if (!strcmp(question, "--mentions")) {
    puts(ifc_policy_mentions(policy, subject) ? "yes" : "no");
  } else if (!strcmp(question, "--names")) {
    printf("%s%s%s%s-\n", ifc_policy_names_variable(policy, NULL, subject, false) ? "scalar " : "",
           ifc_policy_names_variable(policy, NULL, subject, true) ? "aggregate " : "",
           ifc_policy_names_variable(policy, "f", subject, false) ? "local " : "",
           ifc_policy_names_struct(policy, subject) ? "struct " : "");
  } else if (!strcmp(question, "--allowed")) {
    char callee[64] = "";
    char caller[64] = "";
    (void)sscanf(subject, "%63[^/]/%63s", callee, caller);
    puts(ifc_label_text(ifc_policy_lattice(policy), ifc_policy_allowed(policy, callee, caller)));
  } else {
    return false;
  }
  return true;
}

int main(int count, char **arguments) {
  ifc_policy *policy = ifc_policy_new();
  bool good = true;
  int next = 1;
  for (; next < count && strncmp(arguments[next], "--", 2) != 0; next++)
    good &= ifc_policy_read_file(policy, arguments[next]);
  good &= ifc_policy_finish(policy);
  while (next + 1 < count && answer(policy, arguments[next], arguments[next + 1]))
    next += 2;
  for (uint32_t i = 0; i < ifc_policy_problem_count(policy); i++) {
    const ifc_problem *problem = ifc_policy_problem(policy, i);
    printf("%s:%u:%u: %s\n", problem->file, problem->line, problem->column, problem->message);
  }
  ifc_policy_free(policy);
  return next < count ? 2 : !good;
}
