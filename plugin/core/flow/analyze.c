// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/analyze.h"

#include "flow/explain/causes.h"
#include "flow/explain/explain.h"
#include "flow/integrity/slice.h"
#include "flow/integrity/view.h"
#include "flow/lower/lower.h"
#include "machine/harvest.h"

// The principals of all the labels in the program.
static ifc_label all_principals(const ifc_subject *subject) {
  ifc_label all = IFC_PUBLIC;
  for (uint32_t annotation = 1; annotation < subject->program->annotations.count; annotation++)
    all = ifc_label_join(subject->lattice, all, ifc_labels_in(&subject->declarations, annotation));
  return all;
}

static void follow(const ifc_subject *subject, const ifc_graph *graph, ifc_label principal,
                   ifc_leaks *leaks) {
  if (subject->untrusted) {
    ifc_follow_untrusted(subject, graph, leaks);
    return;
  }
  ifc_search search;
  ifc_search_from_labels(&search, subject, graph, principal);
  ifc_collect_leaks(&search, leaks);
  ifc_harvest_search(subject->options.secrecy, &search);
  ifc_search_free(&search);
}

static void judge(const ifc_subject *subject, ifc_report *report) {
  ifc_graph graph;
  ifc_leaks leaks = {0};
  ifc_lower_program(subject, &graph);

  for (ifc_label left = all_principals(subject); left;) {
    ifc_label principal = ifc_label_first(subject->lattice, left);
    follow(subject, &graph, principal, &leaks);
    left = ifc_label_without(subject->lattice, left, principal);
  }
  if (ifc_promises_no_effects(subject->program))
    follow(subject, &graph, IFC_PUBLIC, &leaks);

  ifc_harvest_graph(subject->options.secrecy, subject, &graph);
  ifc_find_floods(&graph, &leaks);
  ifc_narrator narrator = {subject, &graph, &leaks, report};
  ifc_report_findings(&narrator);
  if (subject->options.audit)
    ifc_report_hatches(&narrator);
  if (subject->options.dump)
    ifc_report_inferred(&narrator);
  ifc_leaks_free(&leaks);
  ifc_graph_free(&graph);
}

static bool has_annotations(const ifc_program *program) {
  IFC_EACH (row, program->annotations)
    if (row->label || row->address_label || row->pc_label || row->declassify || row->flags)
      return true;
  return false;
}

static void judge_secrets(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                          ifc_report *report) {
  if (!has_annotations(program) && !options->audit && !options->dump)
    return;
  ifc_subject subject;
  ifc_subject_init(&subject, program, policy, options);
  judge(&subject, report);
  ifc_subject_free(&subject);
}

static void judge_integrity(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                            ifc_report *report) {
  ifc_program view = ifc_view_of_integrity(program);
  ifc_lattice *lattice = ifc_lattice_new();
  ifc_subject subject;
  ifc_subject_init_for_integrity(&subject, &view, policy, lattice, options);
  judge(&subject, report);
  ifc_subject_free(&subject);
  ifc_lattice_free(lattice);
  ifc_view_free(&view);
}

void ifc_analyze(const ifc_program *program, ifc_policy *policy, const ifc_options *options,
                 ifc_report *report) {
  if (ifc_speaks_of_integrity(program)) {
    ifc_program view = ifc_view_of_secrets(program);
    judge_secrets(&view, policy, options, report);
    ifc_view_free(&view);
  } else {
    judge_secrets(program, policy, options, report);
  }
  if (options->integrity)
    judge_integrity(program, policy, options, report);
}
