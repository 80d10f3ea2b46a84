// SPDX-License-Identifier: GPL-3.0-or-later
// IFC_UNTRUSTED and IFC_GUARDED, in each place that they can stand.
// { dg-options "-fplugin-arg-ifc-integrity -Wno-unused-result" }
#include "../common.h"

char *next_packet(void) IFC_UNTRUSTED;
char *next_setting(void);
void receive(char *name, char *into IFC_UNTRUSTED);
void receive_new(char **into IFC_UNTRUSTED);
extern char inbox[64] IFC_UNTRUSTED;
struct request { char path[32] IFC_UNTRUSTED; char handler[32]; };
typedef char *wire_text IFC_UNTRUSTED;

void run_query(const char *name, const char *text IFC_GUARDED);
char startup[64] IFC_GUARDED;
struct job { const char *command IFC_GUARDED, *argument; };
typedef const char *statement IFC_GUARDED;
void prepare(statement text);

void sources(struct request *request, char *given IFC_UNTRUSTED, wire_text wired, char *plain) {
  char name[8] = "true", into[64], *made;
  system(next_packet()); // { dg-error "untrusted data from the result of 'next_packet' reaches the command" }
  system(next_setting());
  receive(name, into);
  system(into); // { dg-error "ifc-integrity" }
  receive_new(&made);
  system(made); // { dg-error "ifc-integrity" }
  system(inbox); // { dg-error "'inbox'.*ifc-integrity" }
  system(request->path); // { dg-error "field 'path'.*ifc-integrity" }
  system(request->handler);
  system(given); // { dg-error "parameter 'given'.*ifc-integrity" }
  system(wired); // { dg-error "parameter 'wired'.*ifc-integrity" }
  system(IFC_ENDORSE(wired));
  system(plain);
}

void guards(struct job *job) {
  run_query("a", inbox); // { dg-error "reaches argument 2 of 'run_query', which is guarded .ifc-integrity" }
  run_query(inbox, "SELECT 1");
  strcpy(startup, inbox); // { dg-error "reaches 'startup'.*, which is guarded" }
  strcpy(startup, "true");
  job->command = inbox; // { dg-error "reaches 'job->command', which is guarded" }
  job->argument = inbox;
  prepare(inbox); // { dg-error "argument 1 of 'prepare'" }
  prepare("SELECT 1");
  const char *local IFC_GUARDED = inbox; // { dg-error "reaches 'local', which is guarded" }
  const char *twin IFC_GUARDED = "true";
  (void)local, (void)twin;
}

IFC_GUARDED const char *chosen_tool(int by_user) {
  if (by_user)
    return inbox; // { dg-error "the result of 'chosen_tool', which is guarded" }
  return "true";
}

static void own(const char *command IFC_GUARDED) {
  system(command);
}

void once(void) {
  own(inbox); // { dg-error "argument 1 of 'own'" }
  own("true");
}
