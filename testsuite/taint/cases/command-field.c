// SPDX-License-Identifier: GPL-3.0-or-later
// A command from a struct on the heap, or from the field beside it.
#include "case.h"

struct job {
  const char *name, *tool;
};

static void start(const struct job *job) {
  system(EITHER(job->name, job->tool));
}

void run(void) {
  struct job *job = malloc(sizeof *job);
  if (!job)
    return;
  job->tool = "true";
  job->name = getenv("NAME");
  if (job->name)
    start(job);
  free(job);
}
