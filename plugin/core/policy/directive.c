// SPDX-License-Identifier: GPL-3.0-or-later
// The parser of policy lines. docs/policy.md has the syntax.
#include "policy/directive.h"

#include "policy/nearest.h"
#include "policy/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PATTERNS = 1024, HIGHEST_POSITION = 9999, MOST_DIGITS = 9 };

enum {
  LABEL_LINE = IFC_DIRECTIVE_KINDS,
  MODEL_LINE,
  LIBRARY_LINE,
  ALLOW_LINE,
  ENTRY_LINE,
  USE_LINE,
  UNTRUSTED_LINE,
  GUARDED_LINE,
  ENDORSE_LINE,
  LINE_KINDS
};
static const char *const line_words[LINE_KINDS] = {"variable", "field",     "parameter", "result", "function",
                                                   "label",    "model",     "library",   "allow",  "entry",
                                                   "use",      "untrusted", "guarded",   "endorse"};

static const struct path_form {
  uint32_t shortest, longest;
  const char *usage;
} path_forms[IFC_DIRECTIVE_KINDS] = {
    {1, IFC_MOST_PATH_PARTS, "NAME, FUNCTION.NAME or NAME.MEMBER"},
    {2, IFC_MOST_PATH_PARTS, "TAG.MEMBER"},
    {2, IFC_MOST_PATH_PARTS, "FUNCTION.POSITION, FUNCTION.NAME or TAG.MEMBER.POSITION"},
    {1, 1, "a function's name"},
    {1, 1, "a function's name"},
};

enum claim { TRUSTED, SIDE_EFFECT_FREE, PC_LABEL, DECLASSIFY, ADDRESS_LABEL, ADDRESS, PLAIN_LABEL };
static const char *const claim_words[PLAIN_LABEL] = {"trusted",    "side_effect_free", "pc_label",
                                                     "declassify", "address_label",    "address"};

static bool at_claim_end(ifc_scanner *scanner) {
  return ifc_scan_at_line_end(scanner) || *scanner->at == ',';
}

// Takes the keyword that starts a claim, if there is one. `address` alone is a likely name for a principal.
static enum claim read_claim_word(ifc_scanner *scanner) {
  ifc_scanner ahead = *scanner;
  ifc_scan_place(&ahead);
  if (ifc_word_length(ahead.at, IFC_LABEL_MARKS) != ifc_word_length(ahead.at, ""))
    return PLAIN_LABEL;
  enum claim claim = TRUSTED;
  while (claim < PLAIN_LABEL && !ifc_scan_keyword(&ahead, claim_words[claim]))
    claim++;
  if (claim == ADDRESS && at_claim_end(&ahead))
    return PLAIN_LABEL;
  *scanner = ahead;
  return claim;
}

// Takes a comma, unless another claim follows it.
static bool label_goes_on(ifc_scanner *scanner) {
  ifc_scanner ahead = *scanner;
  return ifc_scan_mark(&ahead, ",") && read_claim_word(&ahead) == PLAIN_LABEL && ifc_scan_mark(scanner, ",");
}

static ifc_label_word read_label_word(ifc_scanner *scanner) {
  ifc_text_place place = ifc_scan_place(scanner);
  return (ifc_label_word){ifc_scan_expect_word(scanner, IFC_LABEL_MARKS, "a label"), place};
}

static ifc_written_label read_label(ifc_policy *policy, ifc_scanner *scanner) {
  uint32_t first = policy->label_words.count;
  bool quoted = ifc_scan_mark(scanner, "\"");
  do
    IFC_PUSH(policy->label_words, read_label_word(scanner));
  while (quoted ? ifc_scan_mark(scanner, ",") : label_goes_on(scanner));
  if (quoted)
    ifc_scan_expect_mark(scanner, "\"");
  return (ifc_written_label){.first_word = first, .word_count = policy->label_words.count - first};
}

static void expect_line_end(ifc_scanner *scanner, const char *what) {
  if (!ifc_scan_at_line_end(scanner))
    ifc_scan_expected(scanner, what);
}

static void read_definitions(ifc_policy *policy, ifc_scanner *scanner) {
  uint32_t first = policy->definitions.count;
  do {
    ifc_label_word name = read_label_word(scanner);
    if (!strcmp(name.text, "public"))
      ifc_scan_fail(scanner, name.place, "'public' is built in, and cannot be declared");
    if (!scanner->failed)
      IFC_PUSH(policy->definitions, (ifc_label_definition){.name = name, .principal = true});
  } while (ifc_scan_mark(scanner, ","));
  bool is_join = ifc_scan_mark(scanner, "=");
  if (!is_join && !ifc_scan_mark(scanner, ">")) {
    expect_line_end(scanner, "',', '=', '>' or the end of the line");
    return;
  }
  ifc_written_label parts = read_label(policy, scanner);
  expect_line_end(scanner, "',' or the end of the line");
  for (uint32_t i = first; i < policy->definitions.count; i++) {
    policy->definitions.items[i].principal = !is_join;
    if (!scanner->failed)
      policy->definitions.items[i].parts = parts;
  }
}

static void check_claim_fits(ifc_scanner *scanner, enum ifc_directive_kind kind, enum claim claim,
                             ifc_text_place place) {
  bool on_function = kind == IFC_DIRECTIVE_FUNCTION;
  if (claim >= ADDRESS_LABEL && on_function) {
    const char *word = claim == PLAIN_LABEL ? ifc_scan_expect_word(scanner, IFC_LABEL_MARKS, "a promise")
                                            : claim_words[claim];
    IFC_SCAN_FAIL(scanner, place, "'%s' is not a promise%s", word,
                  ifc_problems_hint(scanner->problems, ifc_nearest_of(word, claim_words, ADDRESS_LABEL),
                                    "; write trusted, side_effect_free, declassify or pc_label, or label the "
                                    "result with a 'result' line"));
  } else if (claim < ADDRESS_LABEL && !on_function &&
             (claim == TRUSTED || kind == IFC_DIRECTIVE_RESULT ||
              (claim == DECLASSIFY && kind != IFC_DIRECTIVE_VARIABLE))) {
    IFC_SCAN_FAIL(scanner, place,
                  "'%s' belongs in a 'function' line; a principal of that name goes in quotes",
                  claim_words[claim]);
  }
}

static void read_claim(ifc_policy *policy, ifc_scanner *scanner, enum ifc_directive_kind kind,
                       ifc_claims *claims) {
  static const enum ifc_slot slots[] = {[PC_LABEL] = IFC_SLOT_PC,
                                        [DECLASSIFY] = IFC_SLOT_DECLASSIFY,
                                        [ADDRESS_LABEL] = IFC_SLOT_ADDRESS,
                                        [ADDRESS] = IFC_SLOT_ADDRESS,
                                        [PLAIN_LABEL] = IFC_SLOT_LABEL};
  ifc_text_place place = ifc_scan_place(scanner);
  enum claim claim = read_claim_word(scanner);
  check_claim_fits(scanner, kind, claim, place);
  if (claim == TRUSTED || claim == SIDE_EFFECT_FREE) {
    claims->flags |= claim == TRUSTED ? IFC_ANNOTATED_TRUSTED : IFC_ANNOTATED_SIDE_EFFECT_FREE;
    return;
  }
  ifc_written_label *label = &claims->labels[slots[claim]];
  if (label->word_count)
    IFC_SCAN_FAIL(scanner, place, "the line gives %s twice",
                  claim == PLAIN_LABEL ? "a label" : claim_words[claim]);
  else if (claim == DECLASSIFY && at_claim_end(scanner))
    *label =
        (ifc_written_label){IFC_PUSH(policy->label_words, (ifc_label_word){"public", place}), 1, IFC_PUBLIC};
  else
    *label = read_label(policy, scanner);
}

static void read_position(ifc_scanner *scanner, ifc_directive *directive) {
  const char *word = directive->path[directive->length - 1];
  char *end = NULL;
  unsigned long position = strtoul(word, &end, 10);
  if (end == word && directive->length == 2)
    return;
  if (*end || !position || position > HIGHEST_POSITION)
    IFC_SCAN_FAIL(scanner, directive->place, "'%s' is not a parameter's position; they count from 1", word);
  directive->position = (uint32_t)position;
}

static int64_t read_number(ifc_scanner *scanner, const char *what) {
  ifc_text_place place = ifc_scan_place(scanner);
  const char *word = ifc_scan_expect_word(scanner, "", what);
  if (strlen(word) > MOST_DIGITS || word[strspn(word, "0123456789")])
    IFC_SCAN_FAIL(scanner, place, "'%s' is not a decimal number of at most %d digits", word, MOST_DIGITS);
  return scanner->failed ? 0 : strtol(word, NULL, 10);
}

static void read_indices(ifc_scanner *scanner, ifc_directive *directive) {
  ifc_arena *texts = &scanner->words->storage;
  while (directive->kind <= IFC_DIRECTIVE_FIELD && ifc_scan_mark(scanner, "[")) {
    const char *part = ifc_arena_format(texts, "[%d]", (int)read_number(scanner, "an index"));
    ifc_scan_expect_mark(scanner, "]");
    if (directive->length == IFC_MOST_PATH_PARTS) {
      IFC_SCAN_FAIL(scanner, directive->place, "a path has at most %d parts", IFC_MOST_PATH_PARTS);
      return;
    }
    directive->text = ifc_arena_format(texts, "%s%s", directive->text, part);
    directive->path[directive->length++] = part;
    directive->indexed = true;
  }
}

static ifc_directive read_path(ifc_scanner *scanner, enum ifc_directive_kind kind) {
  const struct path_form *form = &path_forms[kind];
  if (kind == IFC_DIRECTIVE_FIELD && !ifc_scan_keyword(scanner, "struct"))
    ifc_scan_keyword(scanner, "union");
  ifc_directive directive = {.kind = kind, .place = ifc_scan_place(scanner)};
  bool goes_on = true;
  while (goes_on && directive.length < form->longest) {
    const char *part =
        ifc_scan_expect_word(scanner, IFC_PATTERN_MARKS, directive.length ? "a name" : form->usage);
    directive.text =
        directive.length ? ifc_arena_format(&scanner->words->storage, "%s.%s", directive.text, part) : part;
    directive.path[directive.length++] = part;
    directive.wild |= ifc_has_wildcard(part);
    read_indices(scanner, &directive);
    goes_on = ifc_scan_mark(scanner, ".");
  }
  if (ifc_scan_mark(scanner, "->"))
    ifc_scan_fail(scanner, directive.place, "a path cannot follow a pointer; write 'field TAG.MEMBER'");
  else if (goes_on && form->longest == IFC_MOST_PATH_PARTS)
    IFC_SCAN_FAIL(scanner, directive.place, "a path has at most %d parts", IFC_MOST_PATH_PARTS);
  else if (goes_on || (directive.length < form->shortest && (at_claim_end(scanner) || *scanner->at == ':')))
    IFC_SCAN_FAIL(scanner, directive.place, "'%s' takes %s", line_words[kind], form->usage);
  else if (directive.length < form->shortest)
    ifc_scan_expected(scanner, "'.'");
  else if (kind == IFC_DIRECTIVE_PARAMETER)
    read_position(scanner, &directive);
  return directive;
}

// Every pattern is tried on every name of the program, so their number is limited.
static void mention(ifc_policy *policy, ifc_scanner *scanner, const ifc_directive *directive, uint32_t part) {
  const char *name = directive->path[part];
  if (!ifc_has_wildcard(name))
    *ifc_map_at(&policy->mentioned, ifc_hash_bytes(name, strlen(name))) = 1;
  else if (policy->mentioned_patterns.count < MOST_PATTERNS)
    IFC_PUSH(policy->mentioned_patterns, name);
  else
    IFC_SCAN_FAIL(scanner, directive->place, "a policy has at most %d names with wildcards", MOST_PATTERNS);
}

static void read_condition(ifc_policy *policy, ifc_scanner *scanner, uint32_t first_directive,
                           ifc_claims *claims) {
  ifc_text_place place = ifc_scan_place(scanner);
  if (!ifc_scan_keyword(scanner, "when"))
    return;
  for (uint32_t i = first_directive; i < policy->directives.count; i++) {
    const ifc_directive *directive = &policy->directives.items[i];
    if (directive->kind != IFC_DIRECTIVE_RESULT && (!directive->position || ifc_starts_at_type(directive)))
      ifc_scan_fail(scanner, place, "'when' goes with 'result FUNCTION' and 'parameter FUNCTION.POSITION'");
  }
  claims->condition = (uint32_t)read_number(scanner, "a parameter's position");
  if (!claims->condition)
    ifc_scan_fail(scanner, place, "the positions of parameters count from 1");
  if (!ifc_scan_keyword(scanner, "is"))
    ifc_scan_expected(scanner, "'is', as in 'when 2 is 6, 7'");
  claims->first_value = policy->condition_values.count;
  do
    IFC_PUSH(policy->condition_values, read_number(scanner, "a number"));
  while (ifc_scan_mark(scanner, ","));
  claims->value_count = policy->condition_values.count - claims->first_value;
}

static void read_paths(ifc_policy *policy, ifc_scanner *scanner, enum ifc_directive_kind kind, bool keeps) {
  do {
    ifc_directive directive = read_path(scanner, kind);
    if (!keeps)
      continue;
    directive.claims = policy->claims.count;
    mention(policy, scanner, &directive, 0);
    if (kind == IFC_DIRECTIVE_VARIABLE && directive.length > 1)
      mention(policy, scanner, &directive, 1);
    IFC_PUSH(policy->directives, directive);
  } while (ifc_scan_mark(scanner, ","));
}

static void read_annotations(ifc_policy *policy, ifc_scanner *scanner, enum ifc_directive_kind kind) {
  uint32_t first = policy->directives.count;
  read_paths(policy, scanner, kind, true);
  ifc_scan_expect_mark(scanner, ":");
  ifc_claims claims = {0};
  do
    read_claim(policy, scanner, kind, &claims);
  while (ifc_scan_mark(scanner, ","));
  read_condition(policy, scanner, first, &claims);
  expect_line_end(scanner, "',' or the end of the line");
  if (scanner->failed)
    policy->directives.count = first;
  else
    IFC_PUSH(policy->claims, claims);
}

// `untrusted KIND NAMES`, `guarded KIND NAMES` or `endorse function NAMES`, from just after the first word.
static void read_integrity(ifc_policy *policy, ifc_scanner *scanner, size_t line) {
  bool endorses = line == ENDORSE_LINE;
  size_t kind = endorses ? IFC_DIRECTIVE_FUNCTION : 0;
  size_t end = endorses ? IFC_DIRECTIVE_KINDS : IFC_DIRECTIVE_FUNCTION;
  while (kind < end && !ifc_scan_keyword(scanner, line_words[kind]))
    kind++;
  if (kind == end) {
    ifc_scan_expected(scanner, endorses ? "'function', as in 'endorse function shell_quote'"
                                        : "'variable', 'field', 'parameter' or 'result'");
    return;
  }
  uint32_t first = policy->directives.count;
  read_paths(policy, scanner, (enum ifc_directive_kind)kind, !policy->ignores_integrity);
  expect_line_end(scanner, "',' or the end of the line");
  uint32_t flags = line == GUARDED_LINE ? IFC_ANNOTATED_GUARDED : IFC_ANNOTATED_UNTRUSTED;
  if (scanner->failed)
    policy->directives.count = first;
  else
    IFC_PUSH(policy->claims, (ifc_claims){.flags = endorses ? IFC_ANNOTATED_ENDORSED : flags});
}

static uint32_t read_names(ifc_listed_names *names, ifc_scanner *scanner, const char *line) {
  uint32_t first = names->count;
  do {
    ifc_text_place place = ifc_scan_place(scanner);
    const char *pattern = ifc_scan_expect_word(scanner, IFC_PATTERN_MARKS, "a function's name");
    if (names->count == MOST_PATTERNS)
      IFC_SCAN_FAIL(scanner, place, "a policy has at most %d names in '%s' lines", MOST_PATTERNS, line);
    if (!scanner->failed)
      IFC_PUSH(*names, (ifc_listed_name){pattern, place, false});
  } while (ifc_scan_mark(scanner, ","));
  return names->count - first;
}

static void read_allowance(ifc_policy *policy, ifc_scanner *scanner) {
  ifc_allowance allowance = {.label = read_label(policy, scanner), .first_name = policy->allowed_names.count};
  if (!ifc_scan_keyword(scanner, "to"))
    ifc_scan_expected(scanner, "'to', as in 'allow LABEL to FUNCTION in CALLER'");
  allowance.callee_count = read_names(&policy->allowed_names, scanner, "allow");
  if (ifc_scan_keyword(scanner, "in"))
    allowance.caller_count = read_names(&policy->allowed_names, scanner, "allow");
  expect_line_end(scanner,
                  allowance.caller_count ? "',' or the end of the line" : "',', 'in' or the end of the line");
  if (scanner->failed)
    policy->allowed_names.count = allowance.first_name;
  else
    IFC_PUSH(policy->allowances, allowance);
}

static void fail_unknown_line(ifc_scanner *scanner, bool after_model) {
  static const char go_on[] = "; to go on with the model above, end its last line in ';'";
  static const char choices[] =
      "; a line starts with label, variable, field, parameter, result, function, "
      "allow, untrusted, guarded, endorse, entry, use, model or library, and a comment with '#'";
  ifc_text_place place = ifc_scan_place(scanner);
  bool continues = after_model && place.column > 1;
  const char *word = ifc_scan_word(scanner, "");
  if (word)
    IFC_SCAN_FAIL(scanner, place, "unknown directive '%s'%s", word,
                  continues ? go_on
                            : ifc_problems_hint(scanner->problems,
                                                ifc_nearest_of(word, line_words, LINE_KINDS), choices));
  else if (continues)
    IFC_SCAN_FAIL(scanner, place, "expected a directive%s", go_on);
  else
    ifc_scan_expected(scanner, "a directive");
}

static size_t read_line_word(ifc_scanner *scanner) {
  size_t kind = 0;
  while (kind < LINE_KINDS && !ifc_scan_keyword(scanner, line_words[kind]))
    kind++;
  return kind;
}

void ifc_read_directives(ifc_policy *policy, const char *path, const char *text, bool shipped) {
  path = ifc_name_text(&policy->words, ifc_name_of(&policy->words, path));
  ifc_scanner scanner = {&policy->problems, &policy->words, path, text, text, 1, false};
  uint32_t first = policy->directives.count;
  uint32_t first_allowance = policy->allowances.count;
  uint32_t first_entry = policy->entries.count;
  bool library = false;
  bool after_model = false;
  bool in_broken_model = false; // whose remaining lines would only give more noise
  do {
    if (ifc_scan_at_line_end(&scanner))
      continue;
    size_t kind = read_line_word(&scanner);
    if (kind < IFC_DIRECTIVE_KINDS) {
      read_annotations(policy, &scanner, (enum ifc_directive_kind)kind);
    } else if (kind == LABEL_LINE) {
      read_definitions(policy, &scanner);
    } else if (kind == MODEL_LINE) {
      ifc_catalog_read(&policy->catalog, &scanner, shipped);
    } else if (kind == ALLOW_LINE) {
      read_allowance(policy, &scanner);
    } else if (kind == ENTRY_LINE) {
      read_names(&policy->entries, &scanner, "entry");
      expect_line_end(&scanner, "',' or the end of the line");
    } else if (kind == USE_LINE) {
      ifc_read_use(policy, &scanner);
      expect_line_end(&scanner, "',' or the end of the line");
    } else if (kind >= UNTRUSTED_LINE && kind <= ENDORSE_LINE) {
      read_integrity(policy, &scanner, kind);
    } else if (kind == LIBRARY_LINE) {
      library = true;
      expect_line_end(&scanner, "the end of the line after 'library'");
    } else if (!in_broken_model) {
      fail_unknown_line(&scanner, after_model);
    }
    if (kind != LINE_KINDS) {
      after_model = kind == MODEL_LINE;
      in_broken_model = after_model && scanner.failed;
    }
  } while (!ifc_problems_full(&policy->problems) && ifc_scan_next_line(&scanner));
  for (uint32_t i = first; i < policy->directives.count; i++)
    policy->directives.items[i].optional |= library;
  for (uint32_t i = first_allowance; i < policy->allowances.count; i++)
    policy->allowances.items[i].optional |= library;
  for (uint32_t i = first_entry; i < policy->entries.count; i++)
    policy->entries.items[i].matched |= library;
}
