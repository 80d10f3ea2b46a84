// SPDX-License-Identifier: GPL-3.0-or-later
#include "machine/secrecy.h"

void ifc_add_mark(ifc_secrecy *secrecy, enum ifc_aspect aspect, uint32_t first, uint32_t second,
                  ifc_mark mark) {
  uint32_t *list = ifc_map_at(&secrecy->lists[aspect], ifc_pair(first, second));
  uint32_t latest = secrecy->marks.items[*list].context;
  mark.next = *list;
  // What holds in every context leaves nothing to add.
  if (!*list || (latest && latest != mark.context))
    *list = IFC_PUSH(secrecy->marks, mark);
}

void ifc_secrecy_free(ifc_secrecy *secrecy) {
  IFC_FREE(secrecy->marks);
  IFC_FREE(secrecy->origins);
  IFC_FREE(secrecy->contexts);
  ifc_map_free(&secrecy->arrivals);
  for (int aspect = 0; aspect < IFC_ASPECTS; aspect++)
    ifc_map_free(&secrecy->lists[aspect]);
  ifc_map_free(&secrecy->released);
  ifc_map_free(&secrecy->released_parameters);
  ifc_map_free(&secrecy->after_release);
  ifc_release(secrecy->traits);
  IFC_FREE(secrecy->calls);
  ifc_digraph_free(&secrecy->calls_in);
  ifc_map_free(&secrecy->callees);
  *secrecy = (ifc_secrecy){0};
}
