// SPDX-License-Identifier: GPL-3.0-or-later
// Recursive descent over a model's terms. docs/models.md has the syntax.
#include "policy/model-terms.h"

#include "policy/nearest.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

// Parentheses nest without making a term deeper.
enum { MOST_NESTING = 2 * IFC_MODEL_MAX_DEPTH, MOST_DIGITS = 18 };

static const struct term_word {
  const char *word;
  enum ifc_term_kind kind;
  int arguments;
} term_words[] = {
    {"return", IFC_TERM_RESULT, 0},      {"errno", IFC_TERM_ERRNO, 0},     {"new", IFC_TERM_NEW, 0},
    {"opened", IFC_TERM_OPENED, 0},      {"outside", IFC_TERM_OUTSIDE, 0}, {"reach", IFC_TERM_REACH, 1},
    {"listed", IFC_TERM_LISTED, 1},      {"printed", IFC_TERM_PRINTED, 2}, {"ifnull", IFC_TERM_IF_NULL, 2},
    {"ifwithin", IFC_TERM_IF_WITHIN, 4},
};

// A parameter may have one of these names, and then hides the word.
enum narrowing { MEMBER, BYTES, SCANNED, PER, UNLESS_ALSO, UNLESS_FROM, NARROWINGS };
static const char *const narrowing_words[NARROWINGS] = {"member", "bytes",      "scanned",
                                                        "per",    "unlessalso", "unlessfrom"};

static const char *const clause_words[] = {"release", "copy",  "output", "stream", "keep", "call",
                                           "timing",  "crash", "fails",  "status", "when"};

static const struct term_word *term_word_of(const char *word) {
  for (size_t i = 0; i < COUNT(term_words); i++)
    if (!strcmp(word, term_words[i].word))
      return &term_words[i];
  return NULL;
}

static bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

bool ifc_is_term_word(const char *word) {
  return is_digit(*word) || term_word_of(word);
}

int ifc_parameter_number(const ifc_model_parser *parser, const char *word) {
  for (uint32_t i = 0; i < parser->model->parameter_count; i++)
    if (parser->parameters[i] == word)
      return (int)i;
  return -1;
}

// NOLINTBEGIN(misc-no-recursion): the depth of terms and their nesting are both limited.

static int depth_of(const ifc_term *term) {
  if (!term)
    return 0;
  int operand = depth_of(term->operand);
  int first = depth_of(term->first);
  return 1 + (operand > first ? operand : first);
}

static void fail_too_deep(ifc_model_parser *parser) {
  IFC_SCAN_FAIL(parser->scanner, ifc_scan_place(parser->scanner), "a term is nested more than %d deep",
                IFC_MODEL_MAX_DEPTH);
}

static ifc_term *make_term(ifc_model_parser *parser, ifc_term term) {
  if (!parser->scanner->failed && depth_of(&term) > IFC_MODEL_MAX_DEPTH)
    fail_too_deep(parser);
  parser->model->refinable |= term.refinement != IFC_REFINE_NONE;
  return memcpy(ifc_arena_allocate(parser->arena, sizeof term), &term, sizeof term);
}

static ifc_term *parse_local(ifc_model_parser *parser, ifc_text_place place) {
  const char *name = ifc_scan_expect_word(parser->scanner, "", "a name after '$'");
  uint32_t number = 0;
  while (number < parser->local_count && parser->locals[number].name != name)
    number++;
  if (number == IFC_MODEL_MAX_LOCALS)
    IFC_SCAN_FAIL(parser->scanner, place, "a model has at most %d locals", IFC_MODEL_MAX_LOCALS);
  else if (number == parser->local_count)
    parser->locals[parser->local_count++] = (ifc_model_local){name, place, false};
  return make_term(parser, (ifc_term){.kind = IFC_TERM_LOCAL, .number = number, .name = name});
}

static ifc_term *number_term(ifc_model_parser *parser, const char *word, ifc_text_place place) {
  ifc_term term = {.kind = IFC_TERM_NUMBER};
  if (strlen(word) > MOST_DIGITS || word[strspn(word, "0123456789")])
    IFC_SCAN_FAIL(parser->scanner, place, "'%s' is not a decimal number of at most %d digits", word,
                  MOST_DIGITS);
  else
    for (; *word; word++)
      term.number = term.number * 10 + (*word - '0');
  return make_term(parser, term);
}

static void expect_later_argument(ifc_model_parser *parser) {
  if (!ifc_scan_continuing_mark(parser->scanner, ","))
    ifc_scan_expected(parser->scanner, "',' and another argument");
}

// Only a bound may be negative.
static ifc_term *parse_bound(ifc_model_parser *parser) {
  expect_later_argument(parser);
  bool negative = ifc_scan_mark(parser->scanner, "-");
  ifc_term *bound = ifc_parse_term(parser);
  if (negative)
    bound->number = -bound->number;
  return bound;
}

static void parse_bounds(ifc_model_parser *parser, ifc_term *term, ifc_text_place place) {
  const ifc_term *low = parse_bound(parser);
  term->second = parse_bound(parser);
  term->number = low->number;
  if (low->kind != IFC_TERM_NUMBER || term->second->kind != IFC_TERM_NUMBER ||
      low->number > term->second->number)
    ifc_scan_fail(parser->scanner, place,
                  "the bounds of 'ifwithin' must be two numbers, the lower one first");
}

static void expect_parameter(ifc_model_parser *parser, const ifc_term *term, const char *word,
                             ifc_text_place place) {
  if (term->kind != IFC_TERM_PARAMETER)
    IFC_SCAN_FAIL(parser->scanner, place, "the first argument of '%s' must be a parameter", word);
}

static ifc_term *parse_arguments(ifc_model_parser *parser, const struct term_word *word,
                                 ifc_text_place place) {
  ifc_term term = {.kind = word->kind};
  if (!word->arguments)
    return make_term(parser, term);
  ifc_scan_expect_mark(parser->scanner, "(");
  term.operand = ifc_parse_term(parser);
  if (term.kind == IFC_TERM_IF_NULL ||
      (term.kind == IFC_TERM_IF_WITHIN && term.operand->kind != IFC_TERM_REST))
    expect_parameter(parser, term.operand, word->word, place);
  if (term.kind == IFC_TERM_IF_WITHIN)
    parse_bounds(parser, &term, place);
  if (word->arguments > 1) {
    expect_later_argument(parser);
    term.first = ifc_parse_term(parser);
  }
  ifc_scan_expect_mark(parser->scanner, ")");
  return make_term(parser, term);
}

static ifc_term *parse_count(ifc_model_parser *parser);

static ifc_term parse_per_handle(ifc_model_parser *parser, const ifc_term *handle) {
  ifc_scan_expect_mark(parser->scanner, "@");
  return (ifc_term){.kind = IFC_TERM_STATE,
                    .name = ifc_scan_expect_word(parser->scanner, "", "a name after '@'"),
                    .refinement = IFC_REFINE_PER_HANDLE,
                    .key = handle};
}

static ifc_term parse_unless(ifc_model_parser *parser, const ifc_term *parameter,
                             enum ifc_refinement refinement) {
  ifc_term term = {
      .kind = IFC_TERM_IF_WITHIN, .number = INT64_MIN, .operand = parameter, .refinement = refinement};
  term.second = make_term(parser, (ifc_term){.kind = IFC_TERM_NUMBER, .number = INT64_MAX});
  ifc_text_place place = ifc_scan_place(parser->scanner);
  if (refinement == IFC_REFINE_UNLESS_ALSO)
    term.key = number_term(parser, ifc_scan_expect_word(parser->scanner, "", "a number"), place);
  else
    term.subject = ifc_scan_expect_word(parser->scanner, "", "a function's name");
  expect_later_argument(parser);
  term.first = ifc_parse_term(parser);
  return term;
}

static ifc_term *parse_narrowing(ifc_model_parser *parser, enum narrowing word, ifc_text_place place) {
  ifc_scan_expect_mark(parser->scanner, "(");
  const ifc_term *operand = ifc_parse_term(parser);
  if (word >= SCANNED)
    expect_parameter(parser, operand, narrowing_words[word], place);
  if (word != MEMBER && word != SCANNED)
    expect_later_argument(parser);
  ifc_term term = {.kind = IFC_TERM_CONTENTS, .operand = operand, .in_member = word == MEMBER};
  if (word == BYTES) {
    term.refinement = IFC_REFINE_BYTES;
    term.key = parse_count(parser);
  } else if (word == SCANNED) {
    term = (ifc_term){.kind = IFC_TERM_OUTSIDE, .refinement = IFC_REFINE_SCANNED, .key = operand};
  } else if (word == PER) {
    term = parse_per_handle(parser, operand);
  } else if (word != MEMBER) {
    term =
        parse_unless(parser, operand, word == UNLESS_ALSO ? IFC_REFINE_UNLESS_ALSO : IFC_REFINE_UNLESS_FROM);
  }
  ifc_scan_expect_mark(parser->scanner, ")");
  return make_term(parser, term);
}

static void fail_unknown(ifc_model_parser *parser, const char *word, ifc_text_place place) {
  ifc_nearest nearest = {.word = word};
  for (uint32_t i = 0; i < parser->model->parameter_count; i++)
    ifc_nearest_offer(&nearest, parser->parameters[i]);
  for (size_t i = 0; i < COUNT(term_words); i++)
    ifc_nearest_offer(&nearest, term_words[i].word);
  for (size_t i = 0; i < NARROWINGS; i++)
    ifc_nearest_offer(&nearest, narrowing_words[i]);
  for (size_t i = 0; i < COUNT(clause_words); i++)
    ifc_nearest_offer(&nearest, clause_words[i]);
  if (nearest.best && !nearest.distance)
    IFC_SCAN_FAIL(parser->scanner, place, "expected a term, found '%s'; is a ';' missing or misplaced?",
                  word);
  else if (place.column == 1)
    IFC_SCAN_FAIL(
        parser->scanner, place,
        "unknown name '%s' in the model that goes on here, since its last line ends in ';', ',' or ':'",
        word);
  else
    IFC_SCAN_FAIL(parser->scanner, place, "'%s' is not a parameter of this model, nor a word of the syntax%s",
                  word, ifc_problems_hint(parser->scanner->problems, nearest.best, ""));
}

static ifc_term *parse_named(ifc_model_parser *parser, ifc_text_place place) {
  const char *word = ifc_scan_expect_word(parser->scanner, "", "a term");
  if (is_digit(*word))
    return number_term(parser, word, place);
  if (term_word_of(word))
    return parse_arguments(parser, term_word_of(word), place);
  int number = ifc_parameter_number(parser, word);
  for (enum narrowing i = MEMBER; number < 0 && i < NARROWINGS; i++)
    if (!strcmp(word, narrowing_words[i]))
      return parse_narrowing(parser, i, place);
  if (number < 0)
    fail_unknown(parser, word, place);
  return make_term(parser, (ifc_term){.kind = IFC_TERM_PARAMETER, .number = number, .name = word});
}

static ifc_term *parse_primary(ifc_model_parser *parser) {
  ifc_scanner *scanner = parser->scanner;
  ifc_text_place place = ifc_scan_place(scanner);
  if (ifc_scan_mark(scanner, "(")) {
    ifc_term *term = ifc_parse_term(parser);
    ifc_scan_expect_mark(scanner, ")");
    return term;
  }
  if (ifc_scan_mark(scanner, "...")) {
    if (!parser->model->variadic)
      ifc_scan_fail(scanner, place, "'...' is used, but the model's parameters do not end in '...'");
    return make_term(parser, (ifc_term){.kind = IFC_TERM_REST});
  }
  if (ifc_scan_mark(scanner, "$"))
    return parse_local(parser, place);
  if (ifc_scan_mark(scanner, "@"))
    return make_term(parser, (ifc_term){.kind = IFC_TERM_STATE,
                                        .name = ifc_scan_expect_word(scanner, "", "a name after '@'")});
  return parse_named(parser, place);
}

static ifc_term *parse_count(ifc_model_parser *parser) {
  ifc_text_place place = ifc_scan_place(parser->scanner);
  if (++parser->nesting > MOST_NESTING)
    fail_too_deep(parser);
  ifc_term *term = parse_named(parser, place);
  parser->nesting--;
  if (term->kind != IFC_TERM_NUMBER && term->kind != IFC_TERM_PARAMETER)
    ifc_scan_fail(parser->scanner, place, "a count in '[]' must be a number or a parameter");
  return term;
}

// `&` takes only a name, so `&@state+` is an address anywhere in the state.
static ifc_term *parse_address(ifc_model_parser *parser) {
  ifc_text_place place = ifc_scan_place(parser->scanner);
  if (!ifc_scan_mark(parser->scanner, "&"))
    return parse_primary(parser);
  ifc_term *operand = parse_primary(parser);
  if (operand->kind != IFC_TERM_STATE && operand->kind != IFC_TERM_ERRNO)
    ifc_scan_fail(parser->scanner, place, "'&' applies only to '@NAME' and 'errno'");
  return make_term(parser, (ifc_term){.kind = IFC_TERM_ADDRESS, .operand = operand});
}

static ifc_term *parse_postfix(ifc_model_parser *parser) {
  for (ifc_term *term = parse_address(parser);;) {
    ifc_term outer = {.kind = IFC_TERM_INSIDE, .operand = term};
    if (ifc_scan_mark(parser->scanner, "[")) {
      outer.kind = IFC_TERM_ELEMENTS;
      outer.first = parse_count(parser);
      if (ifc_scan_mark(parser->scanner, "*"))
        outer.second = parse_count(parser);
      ifc_scan_expect_mark(parser->scanner, "]");
    } else if (ifc_scan_mark(parser->scanner, "->")) {
      if (term->kind != IFC_TERM_PARAMETER && term->refinement != IFC_REFINE_FIELD)
        ifc_scan_fail(parser->scanner, ifc_scan_place(parser->scanner),
                      "'->' follows only a parameter or another member");
      outer.kind = IFC_TERM_CONTENTS;
      outer.refinement = IFC_REFINE_FIELD;
      outer.subject = ifc_scan_expect_word(parser->scanner, "", "a member's name");
    } else if (!ifc_scan_mark(parser->scanner, "+")) {
      return term;
    }
    term = make_term(parser, outer);
  }
}

ifc_term *ifc_parse_term(ifc_model_parser *parser) {
  if (++parser->nesting > MOST_NESTING)
    fail_too_deep(parser);
  ifc_term *term =
      ifc_scan_mark(parser->scanner, "*")
          ? make_term(parser, (ifc_term){.kind = IFC_TERM_CONTENTS, .operand = ifc_parse_term(parser)})
          : parse_postfix(parser);
  parser->nesting--;
  return term;
}

// NOLINTEND(misc-no-recursion)
