// SPDX-License-Identifier: GPL-3.0-or-later
// Runs a batch of generated programs with every pair of secrets, in one process, and prints a line for each
// program: the observer who can tell secrets apart that are not theirs, or "none".
// The public sees output, the exit status and public variables; a principal also sees what has its label.
// It is also the other unit that prelude.txt declares. Link it with --wrap for each __wrap_ function.
#define _GNU_SOURCE
#include <errno.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

enum observer { EVERYONE, ALICE, BOB, OBSERVERS };
enum { PUBLIC_INPUTS = 4, SECRETS = 4, RUNS = SECRETS * SECRETS, SECONDS_PER_PROGRAM = 20 };

typedef struct outcome {
  uint64_t seen[OBSERVERS]; // a hash of all that went to each
  bool crashed;
} outcome;

extern void (*const programs[])(void); // ends in null
extern char __data_start[], _end[];    // the static storage of this executable

unsigned secret_a, secret_b, input, pub, out_a, out_b;
unsigned unlabelled_secret; // programs store it in a labelled member, and use it in no other way
char password[8];

static unsigned spare, spare_a;
unsigned *kept = &spare;
static unsigned *kept_a = &spare_a;
static unsigned (*kept_handler)(void *, unsigned);
static void *kept_context;

static outcome current;
static jmp_buf stopped;

static void tell(enum observer observer, unsigned value) {
  current.seen[observer] = (current.seen[observer] + value + 1) * 0x9e3779b97f4a7c15;
}

void show(unsigned value) {
  tell(EVERYONE, value);
}
void show_a(unsigned value) {
  tell(ALICE, value);
}
void show_b(unsigned value) {
  tell(BOB, value);
}
void keep(unsigned *cell) {
  kept = cell;
}
void keep_a(unsigned *cell) {
  kept_a = cell;
}
unsigned *fetch(void) {
  return kept;
}
unsigned *fetch_a(void) {
  return kept_a;
}
unsigned mix(unsigned x, unsigned y) {
  return x * 5 + y;
}
unsigned *either(unsigned *x, unsigned *y, unsigned choice) {
  return choice & 1 ? x : y;
}
void copy_word(unsigned *to, const unsigned *from) {
  *to = *from;
}

void subscribe(unsigned (*handler)(void *, unsigned), void *context) {
  kept_handler = handler;
  kept_context = context;
}

// Does all that the prototypes allow with the pointers that were kept.
void recall(void) {
  show_a(*kept_a);
  *kept_a += secret_a;
  show(*kept);
  if (kept_handler) {
    show(kept_handler(kept_context, 3));
    show(*(unsigned *)kept_context);
  }
}

void __wrap_exit(int status) {
  show(status);
  longjmp(stopped, 1);
}

void __wrap_abort(void) {
  current.crashed = true;
  longjmp(stopped, 1);
}

static ssize_t show_bytes(void *unused, const char *bytes, size_t size) {
  (void)unused;
  for (size_t i = 0; i < size; i++)
    show(bytes[i]);
  return (ssize_t)size;
}

ssize_t __wrap_writev(int descriptor, const struct iovec *parts, int count) {
  (void)descriptor;
  ssize_t size = 0;
  for (int i = 0; i < count; i++)
    size += show_bytes(NULL, parts[i].iov_base, parts[i].iov_len);
  return size;
}

// Not memcpy, because AddressSanitizer guards the gaps between variables.
__attribute__((no_sanitize("address", "undefined"))) static void copy_storage(void *to, const void *from) {
  for (size_t i = 0; i < (size_t)(_end - __data_start) / sizeof(long); i++)
    ((volatile long *)to)[i] = ((const long *)from)[i];
}

static outcome run_once(void (*program)(void), const void *fresh_storage, unsigned given, int run) {
  static const unsigned values[SECRETS] = {0, 7, 0x1232, 0xfffffead};
  static const char passwords[SECRETS][sizeof password] = {"", "41", "72x", "1234567"};
  copy_storage(__data_start, fresh_storage);
  unlabelled_secret = secret_a = values[run / SECRETS];
  secret_b = values[run % SECRETS];
  pub = input = given;
  out_a = secret_a * 3 + 1;
  out_b = secret_b / 2;
  memcpy(password, passwords[run / SECRETS], sizeof password);
  srand(1);
  errno = 0;
  if (!setjmp(stopped))
    program();
  fflush(stdout);
  show(pub);
  show_a(out_a);
  show_b(out_b);
  return current;
}

// Crashes are outside the guarantee, so a run that crashed is compared with none.
static const char *who_learns(const outcome *runs) {
  for (int i = 0; i < RUNS; i++)
    for (int j = 0; j < i; j++) {
      if (runs[i].crashed || runs[j].crashed)
        continue;
      if (runs[i].seen[EVERYONE] != runs[j].seen[EVERYONE])
        return "public";
      if (i / SECRETS == j / SECRETS && runs[i].seen[ALICE] != runs[j].seen[ALICE])
        return "A";
      if (i % SECRETS == j % SECRETS && runs[i].seen[BOB] != runs[j].seen[BOB])
        return "B";
    }
  return NULL;
}

static const char *judge(void (*program)(void), const void *fresh_storage) {
  static const unsigned inputs[PUBLIC_INPUTS] = {6, 1, 0x98, 0x7653};
  const char *learner = NULL;
  for (int i = 0; i < PUBLIC_INPUTS && !learner; i++) {
    outcome runs[RUNS];
    for (int run = 0; run < RUNS; run++)
      runs[run] = run_once(program, fresh_storage, inputs[i], run);
    learner = who_learns(runs);
  }
  return learner ? learner : "none";
}

// The programs may bring a main function of their own, for ifc-check.
int __wrap_main(void) {
  stdout = fopencookie(NULL, "w", (cookie_io_functions_t){.write = show_bytes});
  void *fresh_storage = malloc(_end - __data_start);
  if (!stdout || !fresh_storage) {
    free(fresh_storage);
    return 1;
  }
  copy_storage(fresh_storage, __data_start);
  for (size_t i = 0; programs[i]; i++) {
    alarm(SECONDS_PER_PROGRAM);
    dprintf(STDOUT_FILENO, "%s\n", judge(programs[i], fresh_storage));
  }
  free(fresh_storage);
  return 0;
}
