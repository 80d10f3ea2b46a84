// SPDX-License-Identifier: GPL-3.0-or-later
// Asks the source about a piece of machine code: whether its statements handle a secret in the very copy that
// was inlined there. So a helper that serves secret and public data is judged anew for each call.
#ifndef IFC_MACHINE_LOCI_H
#define IFC_MACHINE_LOCI_H

#include "machine/secrecy.h"
#include "machine/taint.h"

// A secret, by its row in `origins`, and how sure it is to be there.
typedef struct ifc_answer {
  enum ifc_certainty certainty;
  uint32_t origin;
} ifc_answer;

static inline ifc_answer ifc_either_answer(ifc_answer a, ifc_answer b) {
  return b.certainty > a.certainty ? b : a;
}

enum ifc_locus_trait {
  IFC_LOCUS_IN_SOURCE = 1 << 0, // it has statements
  IFC_LOCUS_BRANCHES = 1 << 1,
  IFC_LOCUS_DIVIDES = 1 << 2,
  IFC_LOCUS_READS = 1 << 3,  // it has a load, or a call that may have become one
  IFC_LOCUS_WRITES = 1 << 4, // likewise
  IFC_LOCUS_CALLS = 1 << 5,
  IFC_LOCUS_UNCHECKED = 1 << 6,
  IFC_LOCUS_HANDLES_SECRET = 1 << 7,
  IFC_LOCUS_COMPUTES_SECRET = 1 << 8, // with arithmetic on one
  IFC_LOCUS_RELEASED = 1 << 9,        // the last secret that it makes is declassified
  IFC_LOCUS_AFTER_RELEASE = 1 << 10,  // it uses what may have been declassified
  IFC_LOCUS_SUMMED_UP = 1 << 11,
};

typedef struct ifc_locus_summary {
  uint32_t traits;
  uint32_t size; // of its widest load, in bytes; 0 if that is not known
  ifc_answer loaded, nearby, result, computed;
} ifc_locus_summary;

typedef struct ifc_inquiry {
  const ifc_program *program;
  const ifc_secrecy *secrecy;
  const ifc_machine *machine;
  ifc_locus_summary *summaries; // by locus
  ifc_map contexts;             // by a context and a locus: the answer, packed, plus 1
  ifc_map twins;                // by function: the next that may have been merged with it, in a ring
  ifc_map steps;                // by two twins: whether their statements correspond, plus 1
} ifc_inquiry;

ifc_inquiry ifc_start_inquiry(const ifc_program *program, const ifc_secrecy *secrecy,
                              const ifc_machine *machine);
void ifc_end_inquiry(ifc_inquiry *inquiry);

const ifc_locus_summary *ifc_sum_up(ifc_inquiry *inquiry, uint32_t locus);
// Whether the thing is secret for any caller, with no more than this certainty.
ifc_answer ifc_ask(const ifc_inquiry *inquiry, enum ifc_aspect aspect, uint32_t first, uint32_t second,
                   enum ifc_certainty certainty);
// The same for a function's body, or for that of any function that it may have been merged with.
ifc_answer ifc_ask_function(const ifc_inquiry *inquiry, enum ifc_aspect aspect, uint32_t function,
                            uint32_t second, enum ifc_certainty certainty);

static inline uint32_t ifc_body_of(const ifc_inquiry *inquiry, uint32_t function) {
  return inquiry->program->symbols.items[function].body;
}

// Loops over the rows of a locus.
// NOLINTBEGIN(bugprone-macro-parentheses): `row` is the name that it declares
#define IFC_EACH_ROW(row, machine, locus)                                                                    \
  for (const ifc_locus *row = (locus) ? &(machine)->loci.items[locus] : NULL; row;                           \
       row = row->continues ? row + 1 : NULL)
// NOLINTEND(bugprone-macro-parentheses)

#endif
