// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/integrity/edges.h"

#include "flow/integrity/library.h"
#include "flow/integrity/texts.h"
#include "flow/lower/declared.h"
#include "flow/program/layout.h"

// The keys of the objects that `ifc_furnish` keeps among the library's states.
enum { OF_TYPE = UINT32_MAX, OF_FIELD = UINT32_MAX - 1 };

ifc_node ifc_input_of(const ifc_site *site, uint32_t callee) {
  return ifc_labelled(site, IFC_SEED_VALUE, site->subject->untrusted,
                      (ifc_source){IFC_SOURCE_INPUT, callee, 0});
}

void ifc_check_guards(const ifc_site *site, const ifc_call *call, uint32_t callee) {
  const ifc_model *model = site->subject->models[callee];
  ifc_access text = ifc_access_onwards(IFC_RANGE_ARRAY);
  text.content = IFC_HOLDS_DATA;
  for (uint32_t i = 0; i < call->argument_count && i < model->parameter_count; i++)
    if (call->arguments[i].node && ifc_guarded_as(model, i))
      ifc_check(site,
                ifc_is_latest_text(site, call->arguments[i])
                    ? site->lowering->latest_text.contents
                    : ifc_load(site, call->arguments[i].node, text, IFC_NO_STEP),
                IFC_PUBLIC, (ifc_step){IFC_ROLE_OUTPUT, callee, i + 1});
  site->lowering->latest_text.body = 0;
}

void ifc_apply_parameters(const ifc_site *site, const ifc_call *call, uint32_t callee, uint32_t signature) {
  const ifc_subject *subject = site->subject;
  for (uint32_t i = 0; i < call->argument_count && !ifc_type_is_plain(&subject->declarations, signature);
       i++) {
    ifc_declared parameter = ifc_declared_parameter(&subject->declarations, callee, signature, i + 1);
    if (parameter.data == IFC_PUBLIC && !ifc_guarded_as(subject->models[callee], i))
      ifc_admit(site, call->arguments[i], &parameter, (ifc_step){IFC_ROLE_ARGUMENT, callee, i + 1});
    ifc_node written =
        parameter.data == subject->untrusted ? ifc_writable_argument(site, call, signature, i) : 0;
    ifc_plant(
        site, written,
        (ifc_seed){IFC_SEED_WRITTEN, subject->untrusted, IFC_UNSAID, parameter.pointee, parameter.source},
        (ifc_step){IFC_ROLE_LIBRARY, callee, 0});
    // It may also leave a pointer to memory of its own there.
    if (written && ifc_pointee_type(subject, parameter.pointee))
      ifc_furnish(site, written, parameter.pointee);
  }
}

bool ifc_share_callbacks(const ifc_site *site, const ifc_call *call, ifc_node *reach) {
  const ifc_subject *subject = site->subject;
  uint64_t key = 0;
  for (uint32_t i = 0; i < call->argument_count; i++) {
    uint32_t type = call->arguments[i].type;
    ifc_target_list held = ifc_callees_of(site, call->arguments[i], 0);
    IFC_EACH (function, held)
      key = ifc_mix(key, ifc_pair(1, function->function));
    IFC_FREE(held);
    if (ifc_type_leads_to_function(&subject->declarations, type))
      key = ifc_mix(key, type);
  }
  if (!key)
    return false;
  ifc_node *shared = ifc_map_at(&site->lowering->states, key);
  bool is_new = !*shared;
  ifc_node all = *shared = is_new ? ifc_new_node(site, IFC_NODE_GLOBAL) : *shared;
  ifc_copy(site, ifc_unlikely(site, *reach), all, IFC_NO_STEP);
  ifc_copy(site, ifc_unlikely(site, all), *reach, IFC_NO_STEP);
  *reach = all;
  return is_new;
}

// The object is listed in `pending` if it is new.
static ifc_node shared_object(const ifc_site *site, uint64_t key, uint32_t type, ifc_arcs *pending) {
  ifc_node *object = ifc_map_at(&site->lowering->states, key);
  if (!*object) {
    *object = ifc_new_node(site, IFC_NODE_OBJECT | IFC_NODE_OUTSIDE | IFC_NODE_GLOBAL);
    IFC_PUSH(*pending, (ifc_arc){*object, type});
  }
  return *object;
}

static void point_to(const ifc_site *site, ifc_node object, ifc_span span, ifc_node target) {
  ifc_store(site, (ifc_operand){.node = object},
            (ifc_access){span.start, span.end, IFC_RANGE_EXACT, IFC_HOLDS_POINTER, 0}, target, IFC_NO_STEP);
}

// One object stands for all that a field of such memory leads to. A pointer that is no field has its own.
static void fill(const ifc_site *site, ifc_node object, uint32_t type, ifc_arcs *pending) {
  const ifc_subject *subject = site->subject;
  if (ifc_type_at(subject, type)->kind == IFC_TYPE_VOID) {
    point_to(site, object, ifc_span_run(0, 0), object);
    return;
  }
  if (!ifc_type_at(subject, type)->size && ifc_is_record(subject, type))
    return;
  // With a label on the whole, each pointer is a piece of its own.
  ifc_declared whole = {.value = IFC_UNSAID, .data = IFC_PUBLIC};
  ifc_pieces pieces = ifc_pieces_at(&subject->declarations, type, whole, ifc_span_everything());
  IFC_EACH (piece, pieces) {
    uint32_t pointee = piece->is_blurred ? 0 : piece->declared.pointee;
    if (!(piece->is_pointer || piece->is_blurred) || ifc_type_at(subject, pointee)->kind == IFC_TYPE_FUNCTION)
      continue;
    ifc_node target = 0;
    if (piece->member) {
      target = shared_object(site, ifc_pair(OF_FIELD, ifc_field_of(&subject->fields, piece->member)), pointee,
                             pending);
    } else if (ifc_type_is_aggregate(subject->program, pointee)) {
      target = shared_object(site, ifc_pair(OF_TYPE, pointee), pointee, pending);
    } else {
      target = ifc_new_node(site, IFC_NODE_OBJECT | IFC_NODE_OUTSIDE |
                                      (site->graph->nodes.items[object].flags & IFC_NODE_GLOBAL));
      IFC_PUSH(*pending, (ifc_arc){target, pointee});
    }
    point_to(site, object, ifc_pointee_type(subject, type) ? ifc_span_run(0, 0) : piece->span, target);
  }
  IFC_FREE(pieces);
}

void ifc_furnish(const ifc_site *site, ifc_node object, uint32_t type) {
  ifc_site nowhere = {.lowering = site->lowering, .subject = site->subject, .graph = site->graph};
  ifc_arcs pending = {0};
  IFC_PUSH(pending, (ifc_arc){object, type});
  while (pending.count) {
    ifc_arc next = pending.items[--pending.count];
    if (next.to && ifc_type_has_pointers(&site->subject->declarations, next.to))
      fill(&nowhere, next.from, next.to, &pending);
  }
  IFC_FREE(pending);
}
