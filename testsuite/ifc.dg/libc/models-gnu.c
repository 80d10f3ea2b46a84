// SPDX-License-Identifier: GPL-3.0-or-later
// The models of the loader, tables, obstacks, argp, spawning, custom streams and shared memory.
#include "models.h"

#include <argp.h>
#include <crypt.h>
#include <dlfcn.h>
#include <glob.h>
#include <obstack.h>
#include <search.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmpx.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

void loads(void) {
  Dl_info found;
  pub = dladdr(password, &found);
  puts(found.dli_fname);
  dlsym(dlopen(name, RTLD_NOW), password); // { dg-error "ifc-explicit" }
}

void lists(void) {
  glob_t found, more;
  glob(name, 0, NULL, &found);
  puts(found.gl_pathv[0]);
  glob(password, 0, NULL, &more); // { dg-error "ifc-explicit" }
}

void hashes(void) {
  void *work = NULL;
  int size = 0;
  pub = *crypt_ra(password, "$6$salt", &work, &size); // { dg-error "ifc-explicit" }
  free(work);
}

void tables(void) {
  struct hsearch_data phrases = {0}, users = {0};
  ENTRY *phrase, *user;
  hcreate_r(8, &phrases);
  hcreate_r(8, &users);
  hsearch_r((ENTRY){"ann", password}, ENTER, &phrase, &phrases);
  hsearch_r((ENTRY){"ann", name}, ENTER, &user, &users);
  pub = *(char *)user->data;
  pub = *(char *)phrase->data; // { dg-error "ifc-explicit" }
}

void the_one_table(void) {
  hcreate(8);
  hsearch((ENTRY){"ann", password}, ENTER);
  pub = *(char *)hsearch((ENTRY){"ann"}, FIND)->data; // { dg-error "ifc-explicit" }
}

void stacks(void) {
  struct obstack phrases, users, printed;
  obstack_init(&phrases);
  obstack_init(&users);
  obstack_init(&printed);
  char *phrase = obstack_copy0(&phrases, password, 8);
  char *user = obstack_copy0(&users, name, 8);
  obstack_printf(&printed, "%s", password);
  pub = *user;
  pub = *phrase; // { dg-error "ifc-explicit" }
  pub = *(char *)obstack_base(&printed); // { dg-error "ifc-explicit" }
}

static error_t shows_input(int key, char *argument, struct argp_state *state) {
  pub = *(int *)state->input; // { dg-error "ifc-explicit" }
  return 0;
}

static error_t complains(int key, char *argument, struct argp_state *state) {
  argp_error(state, "bad option %s", argument);
  return 0;
}

void parses(int count, char **arguments) {
  struct argp showing = {.parser = shows_input}, complaining = {.parser = complains};
  int pin = secret, unread = secret;
  argp_parse(&complaining, count, arguments, 0, NULL, &unread); // { dg-bogus "ifc-" "a kept struct may get any callback" { xfail *-*-* } }
  argp_parse(&showing, count, arguments, 0, NULL, &pin); // { dg-error "ifc-explicit" }
}

void spawns(char **arguments) {
  posix_spawn_file_actions_t plain, telling;
  posix_spawn_file_actions_init(&plain);
  posix_spawn_file_actions_init(&telling);
  posix_spawn_file_actions_addopen(&plain, 1, name, 0, 0);
  posix_spawn_file_actions_addopen(&telling, 1, password, 0, 0);
  posix_spawn(NULL, name, &plain, NULL, arguments, NULL);
  posix_spawn(NULL, name, &telling, NULL, arguments, NULL); // { dg-error "ifc-explicit" }
}

void logs_in(void) {
  struct utmpx entry = {0};
  memcpy(entry.ut_user, password, 8);
  pututxline(&entry); // { dg-error "ifc-explicit" }
}

static ssize_t shows(void *cookie, const char *bytes, size_t size) {
  pub = *bytes; // { dg-error "ifc-explicit" }
  return size;
}

static ssize_t stores(void *cookie, const char *bytes, size_t size) {
  kept = *bytes;
  return size;
}

void own_streams(void) {
  FILE *safe IFC_LABEL("A") = fopencookie(NULL, "w", (cookie_io_functions_t){.write = stores}); // { dg-bogus "ifc-" "callbacks that a library holds are one set" { xfail *-*-* } }
  // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
  FILE *leaky IFC_LABEL("A") = fopencookie(NULL, "w", (cookie_io_functions_t){.write = shows}); // { dg-error "ifc-explicit" }
  // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
  fputs(password, safe);
  fputs(password, leaky);
}

void pipes(void) {
  FILE *trusted IFC_LABEL("A") = popen("gpg -c", "w");
  fputs(password, trusted);
  fputs(password, popen("cat", "w")); // { dg-error "ifc-explicit" }
}

void shares_with_a_child(void) {
  struct account *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (fork() == 0) {
    shared->id = secret;
    _exit(0);
  }
  wait(NULL);
  pub = shared->user[0];
  pub = shared->id; // { dg-error "ifc-explicit" }
}

// What follows from an error above is counted.
// { dg-regexp "(\\S+: )?At top level:\ncc1: note: . findings? (is|are) folded; .-fplugin-arg-ifc-all. shows (it|them)\n" }
