// SPDX-License-Identifier: GPL-3.0-or-later
// Parses a model's parameters and clauses. docs/models.md has the syntax.
#include "policy/model-parser.h"

#include "policy/model-terms.h"
#include "policy/nearest.h"

#include <string.h>

static ifc_term *parse_terms(ifc_model_parser *parser) {
  ifc_term *first = ifc_parse_term(parser);
  for (ifc_term *last = first; ifc_scan_continuing_mark(parser->scanner, ",");) {
    ifc_term *term = ifc_parse_term(parser);
    last->next = term;
    last = term;
  }
  return first;
}

static ifc_term *parse_optional_terms(ifc_model_parser *parser) {
  return ifc_scan_at_line_end(parser->scanner) || *parser->scanner->at == ';' ? NULL : parse_terms(parser);
}

static ifc_term *parse_place(ifc_model_parser *parser) {
  ifc_text_place place = ifc_scan_place(parser->scanner);
  ifc_term *term = ifc_parse_term(parser);
  switch (term->kind) {
  case IFC_TERM_RESULT:
  case IFC_TERM_LOCAL:
  case IFC_TERM_ERRNO:
  case IFC_TERM_STATE:
  case IFC_TERM_CONTENTS:
  case IFC_TERM_ELEMENTS:
    break;
  case IFC_TERM_PARAMETER:
    IFC_SCAN_FAIL(parser->scanner, place,
                  "the parameter '%s' is not a place; for what it points to, write '*%s'", term->name,
                  term->name);
    break;
  default:
    ifc_scan_fail(parser->scanner, place,
                  "this term is not a place; the places are *T, T[N], return, errno, $NAME and @NAME");
  }
  return term;
}

static ifc_term *parse_target(ifc_model_parser *parser) {
  ifc_term *term = parse_place(parser);
  if (term->kind == IFC_TERM_LOCAL && !parser->scanner->failed)
    parser->locals[term->number].written = true;
  return term;
}

static void parse_call(ifc_model_parser *parser, ifc_clause *clause) {
  clause->kind = IFC_CLAUSE_CALL;
  clause->callee = ifc_parse_term(parser);
  ifc_scan_expect_mark(parser->scanner, "(");
  if (!ifc_scan_mark(parser->scanner, ")")) {
    clause->terms = parse_terms(parser);
    ifc_scan_expect_mark(parser->scanner, ")");
  }
  if (ifc_scan_keyword(parser->scanner, "when"))
    clause->conditions = parse_terms(parser);
}

static void parse_write(ifc_model_parser *parser, ifc_clause *clause) {
  clause->target = parse_target(parser);
  clause->by_branching = ifc_scan_mark(parser->scanner, "<~");
  if (clause->by_branching || ifc_scan_mark(parser->scanner, "<-")) {
    clause->kind = IFC_CLAUSE_DERIVE;
    clause->terms = parse_optional_terms(parser);
  } else if (!ifc_scan_mark(parser->scanner, "=")) {
    ifc_scan_expected(parser->scanner, "'<-', '<~' or '='");
  } else if (ifc_scan_keyword(parser->scanner, "call")) {
    parse_call(parser, clause);
  } else {
    clause->kind = IFC_CLAUSE_ASSIGN;
    clause->terms = parse_terms(parser);
  }
}

// A parameter may have the name of a clause: `output[size] <- ...` starts with a place.
static bool starts_clause(ifc_model_parser *parser, const char *keyword) {
  ifc_scanner ahead = *parser->scanner;
  if (!ifc_scan_keyword(&ahead, keyword) || ifc_scan_mark(&ahead, "[") || ifc_scan_mark(&ahead, "+") ||
      ifc_scan_mark(&ahead, "->"))
    return false;
  *parser->scanner = ahead;
  return true;
}

static ifc_clause *parse_clause(ifc_model_parser *parser) {
  ifc_clause *clause = ifc_arena_allocate(parser->arena, sizeof *clause);
  if (starts_clause(parser, "copy")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_COPY, .target = parse_target(parser)};
    if (!ifc_scan_continuing_mark(parser->scanner, ","))
      ifc_scan_expected(parser->scanner, "',' and the place to copy from");
    clause->terms = parse_place(parser);
  } else if (starts_clause(parser, "output")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_OUTPUT, .terms = parse_optional_terms(parser)};
  } else if (starts_clause(parser, "stream")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_STREAM, .target = ifc_parse_term(parser)};
    if (ifc_scan_mark(parser->scanner, "<-"))
      clause->terms = parse_optional_terms(parser);
  } else if (starts_clause(parser, "keep")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_KEEP, .terms = parse_terms(parser)};
  } else if (starts_clause(parser, "timing")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_TIMING, .terms = parse_terms(parser)};
  } else if (starts_clause(parser, "release")) {
    *clause = (ifc_clause){.kind = IFC_CLAUSE_RELEASE, .terms = parse_terms(parser)};
  } else if (starts_clause(parser, "call")) {
    parse_call(parser, clause);
  } else {
    parse_write(parser, clause);
  }
  return clause;
}

static void parse_clauses(ifc_model_parser *parser) {
  const ifc_clause **link = &parser->model->clauses;
  do {
    if (starts_clause(parser, "crash")) {
      parser->model->crashes = true;
    } else if (starts_clause(parser, "fails")) {
      parser->model->fails = true;
    } else if (starts_clause(parser, "status")) {
      parser->model->fails = parser->model->is_status = true;
    } else {
      ifc_clause *clause = parse_clause(parser);
      *link = clause;
      link = &clause->next;
    }
  } while (ifc_scan_continuing_mark(parser->scanner, ";"));
}

static void parse_parameter(ifc_model_parser *parser) {
  ifc_scanner *scanner = parser->scanner;
  ifc_text_place place = ifc_scan_place(scanner);
  const char *name = ifc_scan_expect_word(scanner, "", "a parameter's name");
  if (!strcmp(name, "void"))
    ifc_scan_fail(scanner, place, "parameters have names and no types; write '()' for none");
  else if (ifc_is_term_word(name) || !strcmp(name, "call") || !strcmp(name, "when"))
    IFC_SCAN_FAIL(scanner, place, "'%s' has a meaning in models, so it cannot name a parameter", name);
  else if (ifc_parameter_number(parser, name) >= 0)
    IFC_SCAN_FAIL(scanner, place, "two parameters are named '%s'", name);
  else if (parser->model->parameter_count == IFC_MODEL_MAX_PARAMETERS)
    IFC_SCAN_FAIL(scanner, place, "a model has at most %d parameters", IFC_MODEL_MAX_PARAMETERS);
  else
    parser->parameters[parser->model->parameter_count++] = name;
}

static void parse_parameters(ifc_model_parser *parser) {
  ifc_scanner *scanner = parser->scanner;
  ifc_scan_expect_mark(scanner, "(");
  if (ifc_scan_mark(scanner, ")"))
    return;
  do {
    parser->model->variadic = ifc_scan_mark(scanner, "...");
    if (!parser->model->variadic)
      parse_parameter(parser);
  } while (!parser->model->variadic && ifc_scan_continuing_mark(scanner, ","));
  if (!ifc_scan_mark(scanner, ")"))
    ifc_scan_expected(scanner,
                      parser->model->variadic ? "')' after '...'" : "',' or ')' after a parameter's name");
}

static void check_locals(ifc_model_parser *parser) {
  for (const ifc_model_local *unwritten = parser->locals; unwritten < parser->locals + parser->local_count;
       unwritten++) {
    if (unwritten->written)
      continue;
    ifc_nearest nearest = {.word = unwritten->name};
    for (uint32_t i = 0; i < parser->local_count; i++)
      if (parser->locals[i].written)
        ifc_nearest_offer(&nearest, parser->locals[i].name);
    IFC_SCAN_FAIL(parser->scanner, unwritten->first_use, "'$%s' is never written%s", unwritten->name,
                  ifc_problems_hint(parser->scanner->problems, nearest.best, ""));
  }
}

ifc_model *ifc_parse_model(ifc_scanner *scanner, ifc_arena *arena) {
  ifc_model_parser parser = {.scanner = scanner, .arena = arena};
  parser.model = ifc_arena_allocate(arena, sizeof *parser.model);
  parse_parameters(&parser);
  bool has_clauses = ifc_scan_continuing_mark(scanner, ":");
  if (has_clauses)
    parse_clauses(&parser);
  if (!ifc_scan_at_line_end(scanner))
    ifc_scan_expected(scanner, has_clauses ? "';' or the end of the line" : "':' or the end of the line");
  check_locals(&parser);
  return scanner->failed ? NULL : parser.model;
}
