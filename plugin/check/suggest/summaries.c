// SPDX-License-Identifier: GPL-3.0-or-later
#include "summaries.h"

// Statements are in source order, so only a loop needs another round.
enum { ROUNDS = 3 };

static ifc_summary own_sources(const ifc_holders *holders, uint32_t holder) {
  const ifc_holder *row = &holders->all.items[holder];
  if (ifc_is_shared(row))
    return IFC_FROM_ELSEWHERE;
  if (row->kind == IFC_HOLDER_PARAMETER)
    return ifc_from_parameter(holders->program->symbols.items[holder].parameter);
  return row->is_input ? IFC_FROM_INPUT : 0;
}

static void pass_on(ifc_holders *holders, const ifc_copy *copy, ifc_map *received) {
  const ifc_holder *from = &holders->all.items[copy->from];
  ifc_holder *to = &holders->all.items[copy->to];
  ifc_summary sources = IFC_FROM_ELSEWHERE;
  if (copy->kind == IFC_COPY_WITHIN) {
    sources = own_sources(holders, copy->from) | ifc_map_get(received, copy->from);
    to->is_input |= from->kind == IFC_HOLDER_TEMPORARY && from->is_input;
  }
  if (sources && !ifc_is_shared(to))
    *ifc_map_at(received, copy->to) |= sources;
}

static void record(const ifc_holders *holders, uint32_t holder, const ifc_map *received,
                   ifc_summary *summaries) {
  const ifc_holder *row = &holders->all.items[holder];
  if (row->kind == IFC_HOLDER_RESULT || row->kind == IFC_HOLDER_PARAMETER)
    summaries[holder] |= ifc_map_get(received, holder) | (row->is_input ? IFC_FROM_INPUT : 0);
}

void ifc_summarise(ifc_copies *copies, uint32_t first, ifc_summary *summaries) {
  ifc_map received = {0};
  for (int round = 0; round < ROUNDS; round++)
    for (uint32_t i = first; i < copies->all.count; i++)
      if (copies->all.items[i].kind != IFC_COPY_ENTERS)
        pass_on(copies->holders, &copies->all.items[i], &received);
  for (uint32_t i = first; i < copies->all.count; i++)
    record(copies->holders, copies->all.items[i].to, &received, summaries);
  ifc_map_free(&received);
}
