// SPDX-License-Identifier: GPL-3.0-or-later
#include "proposal.h"

#include "report/text.h"

#include <stdlib.h>
#include <string.h>

// One label for all keeps the check quick, and lets a password unlock a key.
static const char password_alias[] = "label password = " IFC_PROPOSED_LABEL;

const char *ifc_proposal_place(ifc_proposal *proposal, const ifc_program *program, ifc_position position) {
  const char *file = ifc_text_printable(&proposal->storage, ifc_name_text(&program->names, position.file));
  return ifc_arena_format(&proposal->storage, "%s:%u", file, position.line);
}

// Whether it holds only what its copies bring. Unseen callers may give an exported function anything.
static bool is_closed(const ifc_holders *holders, uint32_t holder) {
  const ifc_holder *row = &holders->all.items[holder];
  return !ifc_is_shared(row) && !row->is_input &&
         !(row->kind == IFC_HOLDER_PARAMETER &&
           holders->program->symbols.items[row->function].flags & IFC_SYMBOL_EXPORTED);
}

// The holders that get nothing but what comes from secrets, leaving out as sources those in `except`, if any.
static bool *find_inferred(const ifc_copies *copies, const bool *except) {
  const ifc_holders *holders = copies->holders;
  bool *inferred = ifc_allocate(holders->all.count, sizeof(bool));
  uint32_t *arrived = ifc_allocate(holders->all.count, sizeof(uint32_t));
  bool *is_source = ifc_allocate(holders->all.count, sizeof(bool));
  ifc_indices sources = {0};
  for (uint32_t i = 1; i < holders->all.count; i++) {
    is_source[i] = ifc_is_secret(&holders->all.items[i]) && !(except && except[i]);
    if (is_source[i])
      IFC_PUSH(sources, i);
  }
  for (uint32_t i = 0; i < sources.count; i++)
    IFC_EACH_ARC (at, copies->out_of, sources.items[i]) {
      uint32_t to = copies->all.items[copies->out_of.targets[at]].to;
      inferred[to] =
          ++arrived[to] == copies->into.first[to + 1] - copies->into.first[to] && is_closed(holders, to);
      if (inferred[to] && !is_source[to])
        IFC_PUSH(sources, to);
    }
  IFC_FREE(sources);
  ifc_release(is_source);
  ifc_release(arrived);
  return inferred;
}

static void propose(ifc_proposal *proposal, ifc_holders *holders, uint32_t holder) {
  const ifc_holder *row = &holders->all.items[holder];
  ifc_name directive = ifc_name_of(&proposal->directives, ifc_holder_directive(holders, holder));
  ifc_proposed line = {ifc_name_text(&proposal->directives, directive),
                       ifc_arena_format(&proposal->storage, "%s", row->reason),
                       ifc_proposal_place(proposal, holders->program, row->position),
                       row->belief == IFC_BELIEF_DOUBTFUL};
  uint32_t *number = ifc_map_at(&proposal->lines, directive);
  if (!*number)
    *number = IFC_PUSH(proposal->secrets, line) + 1;
  else if (proposal->secrets.items[*number - 1].is_doubtful && !line.is_doubtful)
    proposal->secrets.items[*number - 1] = line;
}

void ifc_propose_secrets(ifc_proposal *proposal, const ifc_copies *copies) {
  // The second pass keeps holders that only get the label from each other.
  bool *dependent = find_inferred(copies, NULL);
  bool *inferred = find_inferred(copies, dependent);
  ifc_release(dependent);
  for (uint32_t i = 1; i < copies->holders->all.count; i++) {
    ifc_belief belief = copies->holders->all.items[i].belief;
    if ((belief == IFC_BELIEF_DOUBTFUL || belief == IFC_BELIEF_LIKELY) && !inferred[i])
      propose(proposal, copies->holders, i);
  }
  ifc_release(inferred);
}

ifc_policy *ifc_proposed_libraries(ifc_proposal *proposal) {
  const char *text = proposal->joins_passwords ? password_alias : "";
  IFC_EACH (line, proposal->libraries)
    text = ifc_arena_format(&proposal->storage, "%s\n%s", text, line->directive);
  ifc_policy *policy = ifc_policy_new();
  (void)ifc_policy_read_bytes(policy, "the proposed libraries", text, strlen(text));
  return policy;
}

static void print_line(ifc_proposal *proposal, const ifc_proposed *line, const char *ending, FILE *stream) {
  enum { COMMENT_COLUMN = 52 };
  int width = fprintf(stream, "%s%s%s", line->is_doubtful ? "# " : "",
                      ifc_text_printable(&proposal->storage, line->directive), ending);
  (void)fprintf(stream, "%*s  # %s (%s)\n", width < COMMENT_COLUMN ? COMMENT_COLUMN - width : 0, "",
                ifc_text_printable(&proposal->storage, line->reason), line->place);
}

static int compare_lines(const void *left, const void *right) {
  const ifc_proposed *one = left;
  const ifc_proposed *other = right;
  int order = one->is_doubtful - other->is_doubtful;
  return order ? order : strcmp(one->directive, other->directive);
}

void ifc_print_proposal(ifc_proposal *proposal, FILE *stream) {
  (void)fputs("# Proposed by 'ifc-check --suggest'. A secret that is not named here is not followed.\n"
              "# Start with: ifc-check --policy THIS-FILE --no-implicit --infer-globals FILE...\n",
              stream);
  IFC_EACH (line, proposal->libraries)
    print_line(proposal, line, "", stream);
  if (proposal->joins_passwords)
    (void)fprintf(stream, "%s\n", password_alias);
  ifc_proposed *lines = proposal->secrets.items;
  if (lines)
    qsort(lines, proposal->secrets.count, sizeof *lines, compare_lines);
  (void)fputs(lines && !lines->is_doubtful ? "\n" : "\n# Nothing without a label is likely to be a secret.\n",
              stream);
  IFC_EACH (line, proposal->secrets) {
    if (line->is_doubtful && (line == lines || !line[-1].is_doubtful))
      (void)fputs("\n# Doubtful. Remove the '#' from those that are secret.\n", stream);
    print_line(proposal, line, ": " IFC_PROPOSED_LABEL, stream);
  }
}

void ifc_proposal_free(ifc_proposal *proposal) {
  IFC_FREE(proposal->libraries);
  IFC_FREE(proposal->secrets);
  ifc_names_free(&proposal->directives);
  ifc_map_free(&proposal->lines);
  ifc_arena_free(&proposal->storage);
}
