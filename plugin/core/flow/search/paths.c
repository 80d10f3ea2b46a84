// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/paths.h"

// Behind a selector that names no field, such as that of an out-parameter, this many stay exact above a
// summary.
enum { EXACT_ABOVE_SUMMARY = 3 };

void ifc_paths_init(ifc_paths *paths, const ifc_subject *subject) {
  *paths = (ifc_paths){.subject = subject};
  for (ifc_path end = IFC_PATH_VALUE; end <= IFC_PATH_ANY_DATA; end++)
    IFC_PUSH(paths->rows, (ifc_path_row){0});
}

void ifc_paths_free(ifc_paths *paths) {
  IFC_EACH (summary, paths->summaries) {
    IFC_FREE(summary->members);
    IFC_FREE(summary->readers);
  }
  IFC_FREE(paths->summaries);
  IFC_FREE(paths->rows);
  IFC_FREE(paths->news);
  ifc_pool_free(&paths->selectors);
  ifc_map_free(&paths->numbers);
  ifc_map_free(&paths->summary_numbers);
  ifc_map_free(&paths->memberships);
}

uint32_t ifc_add_selector(ifc_paths *paths, ifc_selector selector) {
  return ifc_pool_add(&paths->selectors, &selector, sizeof selector);
}

ifc_path ifc_summary_for(ifc_paths *paths, uint64_t key, uint8_t stores, bool is_hidden, bool *is_new) {
  ifc_path *summary = ifc_map_at(&paths->summary_numbers, ifc_mix(key, ifc_pair(stores, is_hidden)));
  if (is_new)
    *is_new = !*summary;
  if (!*summary) {
    uint32_t number = IFC_PUSH(paths->summaries, (ifc_summary){.members = {0}});
    *summary = IFC_PUSH(paths->rows, (ifc_path_row){0, number, 0, stores, 0, true, true, is_hidden});
  }
  return *summary;
}

void ifc_add_member(ifc_paths *paths, ifc_path summary, ifc_path member) {
  if ((*ifc_map_at(&paths->memberships, ifc_pair(summary, member)))++)
    return;
  uint32_t number = ifc_path_at(paths, summary).tail;
  uint32_t index = IFC_PUSH(paths->summaries.items[number].members, (ifc_arc){member, paths->fact});
  IFC_PUSH(paths->news, (ifc_arc){number, index});
}

static bool leads_to_list(const ifc_subject *subject, uint32_t field) {
  const ifc_member *members = subject->program->members.items;
  uint32_t node = ifc_pointee_type(subject, members[field].type);
  const ifc_type *record = ifc_type_at(subject, node);
  for (uint32_t i = 0; record->kind == IFC_TYPE_STRUCT && i < record->member_count; i++)
    if (ifc_is_same_record(subject, node, ifc_pointee_type(subject, members[record->first_member + i].type)))
      return true;
  return false;
}

// The tail itself, or a summary that has it.
static ifc_path bounded_tail(ifc_paths *paths, const ifc_selector *head, ifc_path tail) {
  ifc_path_row rest = ifc_path_at(paths, tail);
  bool is_field = ifc_is_field(head->field);
  // Where a black box may store anything anywhere, longer paths would tell nothing apart.
  bool is_blurred = !is_field && head->span.end == IFC_ENDLESS && rest.depth > 1 && !rest.field;
  if (!rest.selector ||
      (!is_blurred && (rest.has_summary ? !is_field && rest.depth < EXACT_ABOVE_SUMMARY
                                        : rest.depth < paths->subject->budget.exact_depth + !is_field)))
    return tail;
  uint64_t key = is_field ? ifc_pair(0, head->field) : ifc_pair(1, rest.selector);
  // A container leads to other things for each of its users, but a list's links go round the same ones.
  uint32_t inner = is_field && leads_to_list(paths->subject, head->field) ? IFC_NO_FIELD : rest.field;
  ifc_path summary = ifc_summary_for(paths, ifc_mix(key, inner), rest.stores, rest.is_hidden, NULL);
  paths->rows.items[summary].field = inner;
  ifc_add_member(paths, summary, tail);
  return summary;
}

ifc_path ifc_path_of(ifc_paths *paths, uint32_t selector, ifc_path tail) {
  ifc_path path = ifc_map_get(&paths->numbers, ifc_pair(selector, tail));
  if (path)
    return path;
  const ifc_selector *head = ifc_selector_at(paths, selector);
  ifc_path bounded = bounded_tail(paths, head, tail);
  ifc_path *known = ifc_map_at(&paths->numbers, ifc_pair(selector, bounded));
  if (!*known) {
    ifc_path_row rest = ifc_path_at(paths, bounded);
    uint8_t stores = rest.stores + head->is_store > 3 ? 2 : rest.stores + head->is_store;
    *known = IFC_PUSH(paths->rows,
                      (ifc_path_row){selector, bounded, ifc_is_field(head->field) ? head->field : rest.field,
                                     stores, rest.depth + 1, false, rest.has_summary,
                                     rest.is_hidden || (stores % 2 == 0 && head->range)});
  }
  path = *known;
  return *ifc_map_at(&paths->numbers, ifc_pair(selector, tail)) = path;
}

ifc_path ifc_path_to_data(ifc_paths *paths, bool has_pointers) {
  return ifc_path_of(paths, ifc_add_selector(paths, (ifc_selector){.span = ifc_span_run(0, 0)}),
                     has_pointers ? IFC_PATH_ANY_DATA : IFC_PATH_DATA);
}

static ifc_path anywhere(ifc_paths *paths, bool is_store, uint8_t stores_behind) {
  return ifc_path_of(
      paths, ifc_add_selector(paths, (ifc_selector){.span = ifc_span_everything(), .is_store = is_store}),
      paths->everything[stores_behind]);
}

void ifc_summarise_everything(ifc_paths *paths) {
  for (uint8_t stores = 0; stores < 4; stores++)
    paths->everything[stores] = ifc_summary_for(paths, UINT64_MAX, stores, false, NULL);
  ifc_add_member(paths, paths->everything[0], IFC_PATH_VALUE);
  for (uint8_t stores = 0; stores < 4; stores++)
    for (unsigned is_store = 0; is_store < 2; is_store++) {
      ifc_path member = anywhere(paths, is_store, stores);
      ifc_add_member(paths, paths->everything[ifc_path_at(paths, member).stores], member);
    }
}
