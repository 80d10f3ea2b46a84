// SPDX-License-Identifier: GPL-3.0-or-later
// Finding a function's model under the spellings that GCC and glibc give it. Most units need few of the
// built-in models, so their names are indexed at the first look-up and each is parsed when it is asked for.
#include "policy/catalog.h"

#include "policy/model-parser.h"
#include "policy/spelling.h"

#include <string.h>

enum { MOST_SPELLINGS = 32 };

typedef struct ifc_model_definition {
  const char *file;
  uint32_t line;
  const char *source; // from the '(' on; null once a built-in model has been parsed
  const ifc_model *model;
} definition;

// A name, or part of one, that need not end in a NUL.
typedef struct spelling {
  const char *text;
  size_t length;
} spelling;

typedef struct ifc_shelf_entry {
  const char *name; // as in a spelling, but a pattern does end in a NUL
  uint32_t length, definition;
} entry;

static const char *const prefixes[] = {"__builtin_", "__isoc99_", "__isoc23_"};

// The key under which a name is, or would be, filed.
static uint64_t key_of(const ifc_shelf *shelf, spelling name, const entry **found) {
  for (uint64_t key = ifc_hash_bytes(name.text, name.length);; key++) {
    uint32_t number = ifc_map_get(&shelf->by_name, key);
    *found = number ? &shelf->entries.items[number - 1] : NULL;
    if (!number || ((*found)->length == name.length && !memcmp((*found)->name, name.text, name.length)))
      return key;
  }
}

static const entry *find_pattern(const ifc_shelf *shelf, spelling name) {
  char text[IFC_LONGEST_WORD + 1] = "";
  const char *whole = name.text;
  if (name.text[name.length] && name.length <= IFC_LONGEST_WORD)
    whole = memcpy(text, name.text, name.length);
  for (uint32_t i = 0; i < shelf->patterns.count; i++)
    if (ifc_pattern_matches(shelf->entries.items[shelf->patterns.items[i]].name, whole))
      return &shelf->entries.items[shelf->patterns.items[i]];
  return NULL;
}

static const entry *find(const ifc_shelf *shelf, const spelling *spellings, size_t count) {
  const entry *found = NULL;
  for (size_t i = 0; i < count && !found; i++)
    key_of(shelf, spellings[i], &found);
  for (size_t i = 0; i < count && !found; i++)
    found = find_pattern(shelf, spellings[i]);
  return found;
}

// Files an entry under its name, unless an earlier one is there: that is the result.
static const entry *shelve(ifc_shelf *shelf, uint32_t index, ifc_names *words, bool text_stays) {
  entry *added = &shelf->entries.items[index];
  const entry *earlier = NULL;
  uint64_t key = key_of(shelf, (spelling){added->name, added->length}, &earlier);
  if (earlier)
    return earlier;
  *ifc_map_at(&shelf->by_name, key) = index + 1;
  bool wild = memchr(added->name, '*', added->length) || memchr(added->name, '?', added->length);
  if (wild)
    IFC_PUSH(shelf->patterns, index);
  if (wild || !text_stays)
    added->name = ifc_name_text(words, ifc_name_of_bytes(words, added->name, added->length));
  return NULL;
}

// Adds a definition, and an entry for each of its names.
static definition *read_names(ifc_catalog *catalog, ifc_shelf *shelf, ifc_scanner *scanner) {
  do {
    uint32_t length = (uint32_t)ifc_scan_past_word(scanner, IFC_PATTERN_MARKS ".");
    if (!length)
      ifc_scan_expected(scanner, "a function's name");
    IFC_PUSH(shelf->entries, (entry){scanner->at - length, length, catalog->definitions.count});
  } while (ifc_scan_continuing_mark(scanner, ","));
  uint32_t index =
      IFC_PUSH(catalog->definitions, (definition){scanner->file, scanner->line, scanner->at, NULL});
  return &catalog->definitions.items[index];
}

void ifc_catalog_read(ifc_catalog *catalog, ifc_scanner *scanner, bool shipped) {
  ifc_shelf *shelf = shipped ? &catalog->shipped : &catalog->users;
  ifc_text_place place = ifc_scan_place(scanner);
  uint32_t first = shelf->entries.count;
  definition *added = read_names(catalog, shelf, scanner);
  added->model = ifc_parse_model(scanner, &catalog->models);
  if (!added->model)
    return;
  ifc_name source = ifc_name_of_bytes(&catalog->words, added->source, (size_t)(scanner->at - added->source));
  added->source = ifc_name_text(&catalog->words, source);
  for (uint32_t i = first; i < shelf->entries.count; i++) {
    const entry *earlier = shelve(shelf, i, &catalog->words, false);
    const definition *other = earlier ? &catalog->definitions.items[earlier->definition] : added;
    // The same model twice is what naming a policy twice gives, and harmless.
    if (other->source != added->source)
      IFC_SCAN_FAIL(scanner, place, "'%s' already has another model, at %s:%u", earlier->name, other->file,
                    other->line);
  }
}

static ifc_scanner built_in_scanner(ifc_catalog *catalog, ifc_problems *problems, const char *at,
                                    uint32_t line) {
  return (ifc_scanner){problems, &catalog->words, "<built-in models>", at, at, line, false};
}

static void index_built_in(ifc_catalog *catalog, ifc_problems *problems) {
  ifc_scanner scanner = built_in_scanner(catalog, problems, catalog->built_in_text, 1);
  do {
    if (ifc_scan_keyword(&scanner, "model"))
      read_names(catalog, &catalog->built_in, &scanner);
  } while (ifc_scan_next_line(&scanner));
  for (uint32_t i = 0; i < catalog->built_in.entries.count; i++)
    shelve(&catalog->built_in, i, &catalog->words, true);
}

static const ifc_model *built_in_model(ifc_catalog *catalog, ifc_problems *problems, definition *found) {
  if (found->source) {
    ifc_scanner scanner = built_in_scanner(catalog, problems, found->source, found->line);
    ifc_model *model = ifc_parse_model(&scanner, &catalog->models);
    if (model)
      model->built_in = true;
    found->model = model;
    found->source = NULL;
  }
  return found->model;
}

static size_t strip_prefixes(const char *name, spelling *spellings) {
  size_t count = 0;
  spellings[count++] = (spelling){name, strlen(name)};
  for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
    const char *rest = ifc_without_prefix(name, prefixes[i]);
    if (rest != name)
      spellings[count++] = (spelling){rest, strlen(rest)};
    name = rest;
  }
  return count;
}

// Appends the shorter forms of each spelling, and then theirs.
static size_t strip_suffixes(spelling *spellings, size_t count) {
  // glibc declares `read` again as `__read_alias`, so those suffixes may take a leading `__` with them.
  static const struct {
    const char *text;
    bool redirects;
  } suffixes[] = {{"_unlocked", false}, {"64", false}, {"_alias", true}, {"_warn", true}};
  for (size_t i = 0; i < count && count + 2 <= MOST_SPELLINGS; i++) {
    for (size_t j = 0; j < sizeof suffixes / sizeof *suffixes; j++) {
      size_t length = strlen(suffixes[j].text);
      spelling name = spellings[i];
      if (name.length <= length || memcmp(name.text + name.length - length, suffixes[j].text, length) != 0)
        continue;
      name.length -= length;
      spellings[count++] = name;
      if (suffixes[j].redirects && name.length > 2 && !strncmp(name.text, "__", 2))
        spellings[count++] = (spelling){name.text + 2, name.length - 2};
    }
  }
  return count;
}

const ifc_model *ifc_catalog_find(ifc_catalog *catalog, ifc_problems *problems, const char *name,
                                  bool system) {
  spelling spellings[MOST_SPELLINGS];
  size_t count = strip_prefixes(name, spellings);
  const entry *found = find(&catalog->users, spellings, count);
  if (!found && system)
    found = find(&catalog->shipped, spellings, count);
  if (found || !system)
    return found ? catalog->definitions.items[found->definition].model : NULL;
  if (!catalog->built_in.entries.count)
    index_built_in(catalog, problems);
  found = find(&catalog->built_in, spellings, strip_suffixes(spellings, count));
  return found ? built_in_model(catalog, problems, &catalog->definitions.items[found->definition]) : NULL;
}

static void free_shelf(ifc_shelf *shelf) {
  IFC_FREE(shelf->entries);
  ifc_map_free(&shelf->by_name);
  IFC_FREE(shelf->patterns);
}

void ifc_catalog_free(ifc_catalog *catalog) {
  free_shelf(&catalog->users);
  free_shelf(&catalog->shipped);
  free_shelf(&catalog->built_in);
  IFC_FREE(catalog->definitions);
  ifc_names_free(&catalog->words);
  ifc_arena_free(&catalog->models);
}
