// SPDX-License-Identifier: GPL-3.0-or-later
// Labels on pointers: they cover the data at any depth, travel with the pointer, and leave addresses alone.
#include "../common.h"
#include <unistd.h>

struct login {
  const char *user;
  char *pass IFC_LABEL("A");
  struct login *next;
};
struct login shared;
static char line[32];

void read_secret(char *to IFC_LABEL("A"));
void use_secret(const char *text IFC_LABEL("A"));
void save(struct login *login);
void *get_memory(size_t size);

void travels(void) {
  char *copy = shared.pass;
  if (!copy)
    puts("unset");
  puts(copy); // { dg-error "'puts'.*ifc-explicit" }
}
void literal_is_secret_too(void) {
  const char *text IFC_LABEL("A") = "abc";
  pub = text[0]; // { dg-error "'text'.*'pub'.*ifc-explicit" }
}
void at_any_depth(char **words IFC_LABEL("A")) {
  if (words[0])
    pub = 1;
  pub = words[0][0]; // { dg-error "'words'.*'pub'.*ifc-explicit" }
}
void too_high(void) {
  const int *p IFC_LABEL("A") = &other; // { dg-error "'other'.*'p'.*ifc-explicit" }
  secret = *p;
}
void writes_too_high(int *to IFC_LABEL("A")) {
  *to = secret;
  *to = other; // { dg-error "'other'.*'\\*to'.*ifc-explicit" }
}

static void ask(char *to IFC_LABEL("A")) { (void)!fgets(to, 16, stdin); }
void input_takes_the_label(void) {
  char first[16], second[16];
  ask(first);
  read_secret(second);
  use_secret(first);
  puts(first);  // { dg-error "'puts'.*ifc-explicit" }
  puts(second); // { dg-error "'puts'.*ifc-explicit" }
}
void given_public_memory(char *outside) {
  use_secret(line);
  use_secret(outside);
  read_secret(line);    // { dg-error "'read_secret'.*'line'.*ifc-explicit" }
  read_secret(outside); // { dg-error "'read_secret'.*ifc-explicit" }
}
void left_for_other_units(void) {
  shared.pass = optarg;
  shared.pass = password;
  shared.pass = strdup(optarg);
  shared.pass = line;     // { dg-error "'line'.*ifc-explicit" }
  shared.user = password; // { dg-error "'password'.*'shared.user'.*ifc-explicit" }
  puts(shared.user);
}

void crosses_with_its_type(struct login *login) {
  struct login local = {"ann", password, login};
  save(&local);
  login->next->pass = password;
  log_text(login->next->user);
  log_text(login->next->pass); // { dg-error "pass.*'log_text'.*ifc-explicit" }
}
void in_memory_from_outside(void) {
  struct login *login = get_memory(sizeof *login);
  login->pass = password;
  login->user = password; // { dg-error "'password'.*'login->user'.*ifc-explicit" }
  save(login);
}
struct login *returned_with_its_type(void) {
  struct login *login = calloc(1, sizeof *login);
  login->user = strdup("ann");
  login->pass = strdup(password);
  return login;
}
void *returned_without_it(void) {
  struct login *login = calloc(1, sizeof *login);
  login->pass = strdup(password);
  return login; // { dg-error "'returned_without_it'.*ifc-explicit" }
}

static char *cache;
static struct login *current;
void through_a_public_pointer(void) {
  cache = malloc(16);
  cache[0] = password[0]; // { dg-error "'password'.*cache.*ifc-explicit" }
  puts(cache);
  current = malloc(sizeof *current);
  current->pass = password;
  current->user = password; // { dg-error "'password'.*'current->user'.*ifc-explicit" }
  puts(current->user);
}

struct node {
  struct node *next;
  int value;
};
void wiped_list(void) {
  struct node *list IFC_LABEL("A") = malloc(sizeof *list);
  memset(list, 0, sizeof *list);
  list->value = secret;
  struct node copy = *list;
  if (!list->next && !copy.next)
    pub = 1;
  pub = copy.value; // { dg-error "'pub'.*ifc-explicit" }
}

static const char *chosen IFC_ADDRESS_LABEL("A");
void address_label(void) {
  chosen = secret ? "yes" : "no";
  both = chosen[0];
  pub = !chosen; // { dg-error "'chosen'.*'pub'.*ifc-explicit" }
}

typedef int pin IFC_LABEL("A");
static int plain;
void typedef_is_no_cast(void) {
  pin *p = &plain;
  *p = secret; // { dg-error "'plain'.*ifc-explicit" }
}
void released(void) {
  char copy[16];
  strcpy(copy, password);
  const char *shown = IFC_DECLASSIFY(copy);
  log_text(shown + 1);
  cache = IFC_DECLASSIFY(password);
  other = *IFC_DECLASSIFY_TO(&both, "B");
  pub = *IFC_DECLASSIFY_TO(&both, "B"); // { dg-error "'pub'.*ifc-explicit" }
  log_text(copy);                       // { dg-error "'password'.*'log_text'.*ifc-explicit" }
}

struct entry {
  int pin;
  struct node link;
  int code;
};
static struct node *head;
static const char *tail;
void public_pointer_vouches_for_its_member_only(void) {
  struct entry entry = {secret, {NULL, 1}, secret};
  char text[4] = {password[0], 'a', 0};
  head = &entry.link;
  tail = text + 1; // { dg-error "'password'.*'tail'.*ifc-explicit" }
  pub = head->value;
  pub = ((struct entry *)((char *)head - offsetof(struct entry, link)))->pin; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  pub = ((int *)head)[sizeof *head / sizeof(int)]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  pub = tail[-1];
}
