// SPDX-License-Identifier: GPL-3.0-or-later
// The mark follows data through memory and calls, and not through branches or choices.
// { dg-options "-fplugin-arg-ifc-integrity -Wno-unused-result" }
#include "../common.h"

#include <ctype.h>
#include <unistd.h>

char exported[64], exported_twin[64];
static struct { char name[16], tool[16]; } settings = {.tool = "true"};

void fill(void) {
  strcpy(exported, getenv("A"));
  strcpy(exported_twin, "true");
  strncpy(settings.name, getenv("A"), sizeof settings.name);
}

void globals(void) {
  system(exported); // { dg-error "ifc-integrity" }
  system(exported_twin);
  system(settings.name); // { dg-error "ifc-integrity" }
  system(settings.tool);
}

static char *joined(const char *a, const char *b) {
  char *both = malloc(strlen(a) + strlen(b) + 1);
  return strcat(strcpy(both, a), b);
}

void heap(void) {
  system(joined("ls ", getenv("A"))); // { dg-error "ifc-integrity" }
  system(joined("ls ", "/tmp"));
}

void without_a_body(void) {
  char copy[64], twin[64];
  log_text(getenv("A"));
  pub = *getenv("A");
  lib_copy(copy, getenv("A"));
  system(copy); // { dg-error "ifc-integrity" }
  lib_copy(twin, "true");
  system(twin);
}

void through_the_system(void) {
  char path[4096], twin[4096];
  realpath(getenv("A"), path);
  system(path); // { dg-error "ifc-integrity" }
  system(realpath(getenv("A"), NULL)); // { dg-error "ifc-integrity" }
  realpath(".", twin);
  system(twin);
}

void through_a_memory_stream(void) {
  char *text, *twin;
  size_t size, twin_size;
  FILE *one = open_memstream(&text, &size), *two = open_memstream(&twin, &twin_size);
  fprintf(one, "ls %s", getenv("A"));
  fprintf(two, "ls %s", "/tmp");
  fclose(one);
  fclose(two);
  system(text); // { dg-error "ifc-integrity" }
  system(twin);
}

void choices(void) {
  static const char *const formats[] = {"%d", "%x"};
  const char *text = getenv("A");
  char upper[2] = "", chosen[8] = "true", cut[8] = "true", counted[64];
  upper[0] = toupper(*text);
  system(upper); // { dg-error "ifc-integrity" }
  printf(formats[*text & 1], 1);
  if (!strcmp(text, "no"))
    strcpy(chosen, "false");
  system(chosen);
  cut[*text & 7] = '\0';
  system(cut);
  snprintf(counted, sizeof counted, "sleep %zu", strlen(text));
  system(counted);
}

void overwritten(void) {
  char line[8];
  read(0, line, sizeof line);
  memset(line, 0, sizeof line);
  strcpy(line, "true");
  system(line);
}

void used_again(void (*show)(char *)) {
  char line[64];
  snprintf(line, sizeof line, "ls %s", "/tmp");
  system(line);
  snprintf(line, sizeof line, "ls %s", getenv("A"));
  system(line); // { dg-error "ifc-integrity" }
  sprintf(line, "sleep %d", getpid());
  system(line);
  strcpy(line + 1, "true");
  system(line); // { dg-error "ifc-integrity" }
  show(line);
}

// Memory of other units keeps what is written to it.
struct connection { int fd; char *input, *greeting; struct connection *next; };
extern char *shared_line, *shared_twin;

void outside(struct connection *peer, char *line, char *twin, char **slot) {
  read(peer->fd, peer->next->input, 64);
  system(peer->next->input); // { dg-error "ifc-integrity" }
  system(peer->greeting);
  read(0, line, 64);
  system(line); // { dg-error "ifc-integrity" }
  system(twin);
  read(0, *slot, 64);
  system(*slot); // { dg-error "ifc-integrity" }
  read(0, shared_line, 64);
  system(shared_line); // { dg-error "ifc-integrity" }
  system(shared_twin);
}

void untyped(void *context) {
  struct { char *text; } *job = context;
  read(0, job->text, 64);
  system(job->text); // { dg-error "ifc-integrity" }
}
