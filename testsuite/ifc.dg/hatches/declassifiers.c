// SPDX-License-Identifier: GPL-3.0-or-later
// A declassifier releases its result and what it writes through its parameters, and nothing else.
#include "../common.h"

struct box {
  char *bytes;
  int size;
};
static char *remembered;

IFC_DECLASSIFIER static void seal(struct box *box, const char *text) {
  box->bytes = strdup(text);
  if (text[0])
    box->size = (int)strlen(text);
}
IFC_DECLASSIFIER static char *masked(const char *text) { return strdup(text); }
IFC_DECLASSIFIER static struct box boxed(void) { return (struct box){password, secret}; }
IFC_DECLASSIFIER static int chatty(int x) {
  log_int(x); // { dg-error "'secret'.*'log_int'.*ifc-explicit" }
  return x > 0;
}
IFC_DECLASSIFIER static void keeps(char *to) { remembered = to; }
__attribute__((declassify("B"))) static void to_b(int *to) { *to = both; }
IFC_DECLASSIFIER IFC_PC_LABEL("A") static void sets(int *to) { *to = 1; }
IFC_DECLASSIFIER void encrypt(char *out, const char *in);

void released(char *outside) {
  struct box box;
  char sealed[16];
  seal(&box, password);
  log_format("%s %d", box.bytes, box.size);
  log_text(masked(password));
  log_text(boxed().bytes);
  pub = boxed().size;
  to_b(&other);
  encrypt(sealed, password);
  encrypt(outside, password);
  log_text(sealed);
}
void not_released(void) {
  char buffer[4];
  int x = 0, y = 0;
  pub = chatty(secret);
  keeps(buffer);
  remembered[0] = password[0]; // { dg-error "'password'.*ifc-explicit" }
  to_b(&x);
  pub = x; // { dg-error "'B'.*'pub'.*ifc-explicit" }
  if (secret)
    sets(&y);
  pub = y; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void variables(void) {
  char shown[16] IFC_DECLASSIFIER;
  int flag IFC_DECLASSIFIER = secret;
  int chosen IFC_DECLASSIFIER = 0;
  strcpy(shown, password);
  puts(shown);
  pub = flag;
  if (secret)
    chosen = 1;
  pub = chosen; // { dg-error "'secret'.*'pub'.*ifc-implicit" }
}
void expressions(void) {
  struct box box = {password, secret};
  struct box copy = IFC_DECLASSIFY(box);
  log_format("%s %d", copy.bytes, copy.size);
  IFC_ASSERT_LABEL(box, "A");
  IFC_ASSERT_LABEL(box.bytes, "A");
  IFC_ASSERT_LABEL(IFC_DECLASSIFY_TO(pub, "B"), "B");
  IFC_ASSERT_LABEL(IFC_RELABEL("text", "A"), "A");
  if (other) {
    IFC_ASSERT_LABEL(pub + 1, "public");
    both = IFC_RELABEL(secret, "A");
  }
  IFC_ASSERT_LABEL(pub, "A"); // { dg-error "'public'.*'A'.*ifc-annotation" }
}

struct account {
  int pin IFC_LABEL("A");
  const char *token IFC_LABEL("A");
};
static struct account account;
static void show_account(const struct account *shown) { log_format("%d %s", shown->pin, shown->token); }
void labelled_fields(void) {
  show_account(IFC_DECLASSIFY(&account));
  pub = IFC_DECLASSIFY(&account)->pin;
  pub = account.pin; // { dg-error "pin.*'pub'.*ifc-explicit" }
}
