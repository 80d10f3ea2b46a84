// SPDX-License-Identifier: GPL-3.0-or-later
// A local that stays within the unit is public before a secret is written to it, and after it is overwritten.
#include "../common.h"
#include <setjmp.h>

static void maybe_clear(int *cell) {
  if (pub)
    *cell = 0;
}

void read_before_written(void) {
  char line[32];
  strcpy(line, "Password:");
  puts(line);
  strcpy(line, password);
  puts(line); // { dg-error "'password'.*'puts'.*ifc-explicit" }
}
void read_again_in_a_loop(void) {
  char line[32] = "Password:";
  for (int i = 0; i < 2; i++) {
    puts(line); // { dg-error "'password'.*'puts'.*ifc-explicit" }
    strcpy(line, password);
  }
}
void wiped(void) {
  char line[32];
  strcpy(line, password);
  explicit_bzero(line, sizeof line);
  if (pub)
    strcpy(line, "done");
  puts(line);
}
void wiped_in_part(void) {
  char line[32];
  strcpy(line, password);
  memset(line, 0, 4);
  pub = line[0];
  pub = line[4]; // { dg-error "'password'.*'pub'.*ifc-explicit" }
}
void overwritten(void) {
  int x = secret, *p = &x;
  *p = 0;
  pub = x;
}
void constant_indices(void) {
  int cells[2] = {secret, 1};
  pub = cells[1];
}
void perhaps_overwritten(void) {
  int x = secret, y = secret, z = secret, cells[2] = {secret, secret}, *p = pub ? &x : &y;
  *p = 0;
  pub = x; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  maybe_clear(&z);
  pub = z; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  cells[pub & 1] = 0;
  pub = cells[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  if (pub)
    cells[1] = 0;
  pub = cells[1]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void kept_by_another_unit(void) {
  char line[32] = "";
  log_text(line); // { dg-error "'password'.*'log_text'.*ifc-explicit" }
  strcpy(line, password);
}
void jumped_back_to(void) {
  jmp_buf again;
  volatile int cells[1] = {0};
  if (setjmp(again) == 2)
    return;
  pub = cells[0]; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  cells[0] = secret;
  longjmp(again, 2 - !pub);
}
void kept_by_a_stream(void) {
  char buffer[32] = "";
  setvbuf(stdout, buffer, _IOFBF, sizeof buffer); // { dg-error "'password'.*'setvbuf'.*ifc-explicit" }
  strcpy(buffer, password);
}

struct pair {
  int low, high;
};
static struct pair take(struct pair *from) {
  struct pair taken = *from;
  from->low = 0;
  return taken;
}
void not_all_is_overwritten(void) {
  union {
    int word;
    char bytes[8];
  } both_ways;
  both_ways.bytes[5] = password[0];
  both_ways.word = 0;
  pub = both_ways.bytes[5]; // { dg-error "'password'.*'pub'.*ifc-explicit" }
  struct pair pair = {secret, 0};
  pair = take(&pair);
  pub = pair.low; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
  int x = secret;
  __asm__("" : "=m"(x));
  pub = x; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
}
void earlier_block_of_one_allocation(void) {
  int *previous = NULL;
  for (int i = 0; i < 2; i++) {
    int *fresh = malloc(sizeof *fresh);
    *fresh = 0;
    if (previous)
      pub = *previous; // { dg-error "'secret'.*'pub'.*ifc-explicit" }
    *fresh = secret;
    previous = fresh;
  }
}
