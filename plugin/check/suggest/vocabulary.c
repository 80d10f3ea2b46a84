// SPDX-License-Identifier: GPL-3.0-or-later
// As in English, the last noun of a name says what the thing is, and the words before it say whose.
#include "vocabulary.h"

#include <ctype.h>
#include <string.h>

enum { MOST_WORDS = 16, LONGEST_WORD = 40 };

// Each list has a space on both sides of each word.
static const char secrets[] = " password passwords passwd passphrase passcode pass pw secret psk authtok "
                              "credentials bearer privkey seckey ";
static const char ambiguous[] = " pwd pin otp cred creds seed ";
static const char keys[] = " key token ";
// These make a secret of a key, or of an ambiguous word.
static const char secret_kinds[] =
    " private priv secret master session api shared psk enc encryption "
    "decryption cipher crypt hmac mac aes des signing auth access refresh oauth ";
static const char owners[] =
    " user proxy login admin root account client server db sasl card sim key new old "
    "clear plain ";
// These tell the form that a thing is in, and not what it is.
static const char forms[] =
    " buf buff buffer str string text data bytes val value copy ptr p tmp temp new old "
    "plain clear hash hashed crypt crypted encrypted enc hex base b again in out ";
// Anywhere in a name, these make it about a secret and not one.
static const char topics[] = " path file filename dir etc msg message fmt format help usage error err no use "
                             "need needs has is public pub ";
// A pass may also be a round, or a filter.
static const char rounds[] = " first second last next prev multi low high band render ";

typedef struct words {
  char items[MOST_WORDS][LONGEST_WORD + 1];
  int count;
} words;

static bool has_part(const char *list, const char *word, size_t length) {
  for (const char *at = list; at[1]; at = strchr(at + 1, ' '))
    if (!strncmp(at + 1, word, length) && at[length + 1] == ' ')
      return true;
  return false;
}

static bool has(const char *list, const char *word) {
  return has_part(list, word, strlen(word));
}

// A long name loses its first words, which matter least.
static char *start_word(words *split) {
  if (split->count == MOST_WORDS)
    memmove(split->items[0], split->items[1], sizeof split->items[0] * (size_t)--split->count);
  return memset(split->items[split->count++], 0, sizeof split->items[0]);
}

// Splits at all that is no letter, and where camelCase and PINCode start a word.
static words words_of(const char *name) {
  words split = {0};
  char *word = NULL;
  for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
    if (!isalpha(*at)) {
      word = NULL;
      continue;
    }
    if (!word || (isupper(*at) && (islower(at[-1]) || islower(at[1]))))
      word = start_word(&split);
    size_t length = strlen(word);
    if (length < LONGEST_WORD)
      word[length] = (char)tolower(*at);
  }
  return split;
}

static ifc_meaning meaning_of_noun(const char *noun, size_t length) {
  if (has_part(secrets, noun, length))
    return IFC_MEANS_SECRET;
  if (has_part(ambiguous, noun, length))
    return IFC_MEANS_AMBIGUOUS;
  return has_part(keys, noun, length) ? IFC_MEANS_KEY : IFC_MEANS_OTHER;
}

static bool makes_secret(const char *word, size_t length, ifc_meaning noun) {
  return noun != IFC_MEANS_OTHER &&
         (has_part(secret_kinds, word, length) || (noun != IFC_MEANS_KEY && has_part(owners, word, length)));
}

// Whether the word's start, up to `cut`, ends in one that makes a secret of the rest.
static bool ends_in_secret(const char *word, size_t cut) {
  ifc_meaning noun = meaning_of_noun(word + cut, strlen(word + cut));
  for (size_t start = 0; start < cut; start++)
    if ((!start || has_part(owners, word, start)) && makes_secret(word + start, cut - start, noun))
      return true;
  return false;
}

// A word may be several that are run together: userpwd, passbuf. But not bypass or monkey.
static ifc_meaning meaning_of_word(const char *word) {
  size_t length = strlen(word);
  ifc_meaning meaning = meaning_of_noun(word, length);
  for (size_t cut = 1; cut < length && meaning == IFC_MEANS_OTHER; cut++) {
    const char *end = word + cut;
    if (ends_in_secret(word, cut) ||
        (has(" password passwd passphrase ", end) && !has_part(topics, word, cut)))
      meaning = IFC_MEANS_SECRET;
    else if (end[1] && has(forms, end))
      meaning = meaning_of_noun(word, cut);
  }
  return meaning;
}

ifc_meaning ifc_meaning_of(const char *name) {
  words split = words_of(name);
  int last = split.count - 1;
  while (last >= 0 && has(forms, split.items[last]))
    last--;
  if (last < 0)
    return IFC_MEANS_NOTHING;
  for (int i = 0; i < last; i++)
    if (has(topics, split.items[i]))
      return IFC_MEANS_OTHER;
  const char *noun = split.items[last];
  const char *before = last ? split.items[last - 1] : "";
  if (!strcmp(before, "pass") && has(" word phrase code ", noun))
    return IFC_MEANS_SECRET;
  if (!strcmp(noun, "pass") && has(rounds, before))
    return IFC_MEANS_OTHER;
  ifc_meaning meaning = meaning_of_word(noun);
  return makes_secret(before, strlen(before), meaning) ? IFC_MEANS_SECRET : meaning;
}

bool ifc_mentions_secret(const char *name) {
  words split = words_of(name);
  for (int i = 0; i < split.count; i++)
    if (meaning_of_word(split.items[i]) == IFC_MEANS_SECRET && !has(" pw pass ", split.items[i]))
      return true;
  return false;
}
