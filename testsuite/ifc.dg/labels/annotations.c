// SPDX-License-Identifier: GPL-3.0-or-later
// Each kind of annotation, with a leak that it must catch beside the use that it must allow.
#include "../common.h"

typedef char key[16] IFC_LABEL("A");
typedef int *hidden_pointer IFC_ADDRESS_LABEL("A");
typedef void quiet(void) IFC_PC_LABEL("A");
struct entry { int id, code IFC_LABEL("A"); };
struct table { struct entry rows[2]; };

void take_table(struct table *);
quiet tick;

void typedefs(key text, hidden_pointer *where) {
  strcpy(text, password);
  puts(text);    // { dg-error "'text'.*'puts'.*ifc-explicit" }
  pub = !*where; // { dg-error "'pub'.*ifc-explicit" }
  pub = !text + !where;
  if (secret)
    tick();
}

void copies(const struct table *from) {
  struct table copy = *from;
  take_table(&copy);
  pub = copy.rows[1].id;
  pub = copy.rows[1].code; // { dg-error "'code'.*'pub'.*ifc-explicit" }
}

void released_fields(struct entry *entry) {
  pub = IFC_DECLASSIFY(entry)->code;
  pub = entry->code; // { dg-error "'code'.*'pub'.*ifc-explicit" }
}

void cast_of_public_memory(void) {
  struct entry *entry = (void *)getenv("ENTRY");
  entry->code = secret; // { dg-error "'secret'.*ifc-explicit" }
}

struct login { char *text IFC_LABEL("A"); };

void labelled_pointer(struct login *fresh, struct login *borrowing, char *theirs) {
  fresh->text = strdup(password);
  borrowing->text = theirs; // { dg-error "'borrowing->text'.*lets another unit write.*ifc-explicit" }
  strcpy(borrowing->text, password); // { dg-error "'password'.*ifc-explicit" }
}

void address_of_a_match(const char *match IFC_LABEL("A") IFC_ADDRESS_LABEL("A"));
void text_of_a_match(const char *match IFC_LABEL("A"));

void addresses(void) {
  address_of_a_match(strchr(password, ':'));
  text_of_a_match(strchr(password, ':')); // { dg-error "'password'.*'text_of_a_match'.*ifc-implicit" }
}

void assertions(void) {
  char *copy = strdup(password);
  IFC_ASSERT_LABEL(copy, "A");
  IFC_ASSERT_LABEL(copy != NULL, "public");
  if (other)
    IFC_ASSERT_LABEL(IFC_RELABEL(1, "A"), "A");
  IFC_ASSERT_LABEL(secret, "A,B"); // { dg-error "ifc-annotation" }
}

// A fault in a body stands there, and a fault in a call stands at the call.
IFC_PC_LABEL("A") static void breaks_its_promise(void) {
  pub = 1; // { dg-error "'pub'.*ifc-implicit" }
}
void fill(int *place IFC_LABEL("A")) { *place = secret; }

void who_is_to_blame(void) {
  if (secret)
    breaks_its_promise();
  fill(&secret);
  fill(&pub); // { dg-error "'pub'.*ifc-explicit" }
}
