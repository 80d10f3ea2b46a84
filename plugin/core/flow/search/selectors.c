// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/search/selectors.h"

#include "flow/program/layout.h"

// Structs nest deeper than this only where a loop takes a member of a member without end.
enum { MOST_EXITS = 6 };

static ifc_selectors one(ifc_selector selector) {
  return (ifc_selectors){{selector}, !ifc_span_is_empty(selector.span), false};
}

static ifc_selector repeated(ifc_selector selector, int64_t stride) {
  selector.span = ifc_span_repeated(selector.span, stride);
  selector.drift = 0;
  selector.exits = 0;
  return selector;
}

static ifc_selectors stride_forwards(ifc_selector selector, int64_t stride) {
  ifc_selectors result =
      selector.range == IFC_RANGE_ARRAY ? (ifc_selectors){0} : one(repeated(selector, stride));
  result.is_unlikely = selector.range && selector.span.start > -IFC_ENDLESS;
  return result;
}

static ifc_selectors stride_backwards(ifc_selector selector, int64_t stride) {
  selector.range = selector.range ? selector.range : IFC_RANGE_ARRAY;
  return one(repeated(selector, stride));
}

// One constant step is exact. A second that does not undo it may be one of any number, in a loop.
static ifc_selectors step(ifc_selector selector, int64_t bits, bool forwards, bool stays_inside) {
  ifc_span span = selector.span;
  bool is_unchanged =
      span.start == -IFC_ENDLESS && span.end == IFC_ENDLESS && (!span.stride || bits % span.stride == 0);
  if (is_unchanged || !bits)
    return one(selector);
  if (!stays_inside && selector.drift && selector.drift != -bits)
    return forwards ? stride_forwards(selector, bits) : stride_backwards(selector, bits);
  selector.span = ifc_span_moved(span, bits);
  selector.drift += stays_inside ? 0 : bits;
  return one(selector);
}

static ifc_selector exiting(ifc_selector selector) {
  if (++selector.exits > MOST_EXITS)
    selector = repeated(selector, IFC_BYTE);
  selector.exits =
      selector.span.start == -IFC_ENDLESS && selector.span.end == IFC_ENDLESS && !selector.span.stride
          ? 0
          : selector.exits;
  return selector;
}

// `home` is where the member or block lies. What is inside it comes first.
static ifc_selectors enter(ifc_selector selector, ifc_span home, enum ifc_range range, bool inside,
                           bool outside) {
  ifc_selectors result = {0};
  ifc_selector within = {ifc_span_moved(ifc_span_clipped(selector.span, home.start, home.end), -home.start),
                         .field = selector.field, .is_store = selector.is_store};
  if (inside && !ifc_span_is_empty(within.span))
    result.items[result.count++] = within;
  if (outside && !ifc_span_is_within(selector.span, home.start, home.end)) {
    selector.span = ifc_span_moved(selector.span, -home.start);
    selector.range = selector.range && selector.range < range ? selector.range : (uint8_t)range;
    result.items[result.count++] = home.start ? exiting(selector) : selector;
  }
  return result;
}

static bool is_array_member(const ifc_program *program, const ifc_shift *shift) {
  return ifc_type_resolved(program, program->members.items[shift->bits].type)->kind == IFC_TYPE_ARRAY;
}

// The address of one member of a union commonly stands for all of them.
static ifc_span home_of(const ifc_program *program, const ifc_shift *shift) {
  const ifc_type *record = ifc_type_resolved(program, shift->type);
  return record->kind == IFC_TYPE_UNION && !shift->stays_inside
             ? ifc_span_run(0, record->size)
             : ifc_member_span(program, shift->type, (uint32_t)shift->bits);
}

static bool is_placed(const ifc_fields *fields, ifc_selector selector) {
  int64_t size = ifc_is_field(selector.field) ? fields->program->members.items[selector.field].size : 0;
  return !size || selector.span.end - selector.span.start <= size || selector.span.stride;
}

static ifc_selectors member_forwards(const ifc_fields *fields, ifc_selector selector,
                                     const ifc_shift *shift) {
  const ifc_program *program = fields->program;
  const ifc_type *record = ifc_type_resolved(program, shift->type);
  uint32_t member = (uint32_t)shift->bits;
  ifc_span home = home_of(program, shift);
  ifc_span shared = ifc_span_moved(ifc_span_clipped(selector.span, home.start, home.end), -home.start);
  bool is_union = record->kind == IFC_TYPE_UNION;
  bool fits = !ifc_span_is_empty(shared) &&
              ifc_member_may_hold(fields, member, shared, selector.field, is_placed(fields, selector));
  bool inside = fits || (is_union && !ifc_span_is_empty(shared) && is_placed(fields, selector));
  bool outside =
      !shift->stays_inside && (!ifc_span_is_within(selector.span, 0, record->size) ||
                               ifc_type_may_hold(fields, shift->type, selector.span, selector.field, true));
  ifc_selectors result = enter(
      selector, home, is_array_member(program, shift) ? IFC_RANGE_ARRAY : IFC_RANGE_MEMBER, inside, outside);
  if (inside && ifc_is_field(selector.field) && (!fits || ifc_member_is_field(program, member)))
    result.items[0].field = is_union && !(fits && shift->stays_inside) ? IFC_ANY_FIELD : IFC_NO_FIELD;
  result.is_unlikely = inside && !fits;
  return result;
}

static ifc_selectors leave(ifc_selector selector, ifc_span home, bool confines) {
  selector.span = ifc_span_moved(selector.span, home.start);
  if (confines) {
    selector.span = ifc_span_clipped(selector.span, home.start, home.end);
    selector.range = IFC_RANGE_EXACT;
    selector.drift = 0;
  }
  return one(selector);
}

static ifc_selectors member_backwards(const ifc_fields *fields, ifc_selector selector,
                                      const ifc_shift *shift) {
  const ifc_program *program = fields->program;
  uint32_t member = (uint32_t)shift->bits;
  ifc_span home = home_of(program, shift);
  ifc_selectors result =
      leave(selector, home,
            shift->stays_inside ||
                selector.range >= (is_array_member(program, shift) ? IFC_RANGE_ARRAY : IFC_RANGE_MEMBER));
  ifc_selector *moved = result.items;
  bool is_within = ifc_span_is_within(moved->span, home.start, home.end);
  if (home.start && (!is_within || (home.end == IFC_ENDLESS && moved->field)))
    *moved = exiting(*moved);
  if (is_within && ifc_member_is_field(program, member))
    moved->field = ifc_field_of(fields, member);
  else if (is_within && ifc_type_resolved(program, shift->type)->kind != IFC_TYPE_UNION && result.count &&
           !ifc_member_may_hold(fields, member, ifc_span_moved(moved->span, -home.start), moved->field, true))
    result.count = 0;
  return result;
}

static ifc_selectors step_back(ifc_selector selector, int64_t bits, bool forwards) {
  if (selector.field == IFC_NO_HEADER)
    return (ifc_selectors){0};
  selector.range = IFC_RANGE_EXACT;
  if (!forwards) {
    selector.span = ifc_span_moved(selector.span, bits);
    return one(exiting(selector));
  }
  if (!selector.exits && selector.span.start < 0)
    return step(selector, -bits, true, false);
  selector.span = ifc_span_moved(selector.span, -bits);
  if (!selector.exits)
    return one(exiting(selector));
  selector.exits--;
  return one(selector);
}

static ifc_selectors retyped(ifc_selector selector) {
  selector.field = ifc_is_field(selector.field) ? IFC_ANY_FIELD : selector.field;
  return one(selector);
}

ifc_selectors ifc_shift_forwards(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift) {
  switch (shift->kind) {
  case IFC_SHIFT_MEMBER:
    return member_forwards(fields, selector, shift);
  case IFC_SHIFT_STEP:
    return step(selector, -shift->bits, true, shift->stays_inside);
  case IFC_SHIFT_STRIDE:
    return stride_forwards(selector, shift->bits);
  case IFC_SHIFT_STRIDE_BACK:
    selector.range = selector.range ? IFC_RANGE_MEMBER : IFC_RANGE_EXACT;
    return stride_forwards(selector, shift->bits);
  case IFC_SHIFT_BLOCK:
    return enter(selector, ifc_span_run(shift->bits, 0), IFC_RANGE_ARRAY, true, true);
  case IFC_SHIFT_CONTAINER:
    return step_back(selector, shift->bits, true);
  default:
    return retyped(selector);
  }
}

ifc_selectors ifc_shift_backwards(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift) {
  switch (shift->kind) {
  case IFC_SHIFT_MEMBER:
    return member_backwards(fields, selector, shift);
  case IFC_SHIFT_STEP:
    return step(selector, shift->bits, false, shift->stays_inside);
  case IFC_SHIFT_STRIDE:
    return stride_backwards(selector, shift->bits);
  case IFC_SHIFT_STRIDE_BACK:
    selector.range = IFC_RANGE_EXACT;
    return one(repeated(selector, shift->bits));
  case IFC_SHIFT_BLOCK:
    selector.exits -= selector.exits > 0; // It undoes the step back to the header.
    return leave(selector, ifc_span_run(shift->bits, 0), selector.range);
  case IFC_SHIFT_CONTAINER:
    return step_back(selector, shift->bits, false);
  default:
    return retyped(selector);
  }
}

bool ifc_fits_container(const ifc_fields *fields, ifc_selector selector, const ifc_shift *shift) {
  const ifc_type *record = ifc_type_resolved(fields->program, shift->type);
  ifc_span span = ifc_span_moved(selector.span, -shift->bits);
  if (!selector.range || (!shift->bits && selector.range != IFC_RANGE_MEMBER))
    return false;
  if (!record->member_count)
    return record->size && !selector.exits;
  if (!ifc_is_field(selector.field))
    return !ifc_span_is_empty(ifc_span_clipped(span, 0, record->size));
  return ifc_type_has_field(fields, shift->type, span, selector.field);
}

ifc_selector ifc_selector_in_struct(const ifc_fields *fields, ifc_selector selector, uint32_t type) {
  const ifc_type *record = ifc_type_resolved(fields->program, type);
  ifc_span last = ifc_member_span(fields->program, type, record->first_member + record->member_count - 1);
  ifc_selector within = {ifc_span_clipped(selector.span, 0, last.end), .field = selector.field,
                         .is_store = selector.is_store};
  if (selector.range ||
      !ifc_type_may_hold(fields, type, within.span, within.field, is_placed(fields, selector)))
    within.span = ifc_span_between(0, 0);
  return within;
}

ifc_selector ifc_selector_for(const ifc_access *access, bool is_store) {
  return (ifc_selector){ifc_span_between(access->start, access->end), .is_store = is_store,
                        .range = (uint8_t)access->range};
}

ifc_selector ifc_selector_transferred(ifc_selector selector, const ifc_access *access, bool ends_path) {
  ifc_selector copied = ifc_selector_for(access, !selector.is_store);
  // Text that is copied about would otherwise take a new place in each buffer.
  if (ends_path && access->end == IFC_ENDLESS && (!selector.field || selector.field == IFC_NO_HEADER))
    return copied;
  copied.span = ifc_span_clipped(selector.span, access->start, access->end);
  copied.drift = selector.drift;
  copied.exits = selector.exits;
  copied.field = access->keeps_types || !selector.field ? selector.field : IFC_ANY_FIELD;
  return copied;
}

ifc_selector ifc_selector_turned(ifc_selector selector, ifc_node_row object) {
  if (!(object.flags & IFC_NODE_HUB) && (object.size || !(object.flags & IFC_NODE_OUTSIDE)))
    selector.span =
        ifc_span_clipped(selector.span, 0, object.size ? (int64_t)object.size * IFC_BYTE : IFC_ENDLESS);
  bool loses_type = (object.flags & IFC_NODE_POOL) && ifc_is_field(selector.field);
  return (ifc_selector){selector.span,
                        selector.drift,
                        loses_type ? IFC_ANY_FIELD : selector.field,
                        !selector.is_store,
                        0,
                        0,
                        0};
}

ifc_selector ifc_selector_blurred(ifc_selector selector, ifc_node_row object) {
  if (selector.field || selector.span.stride || (object.size && !(object.flags & IFC_NODE_ARRAY)) ||
      (object.flags & (IFC_NODE_HUB | IFC_NODE_OUTSIDE)))
    return selector;
  selector.span = object.size ? ifc_span_between(0, (int64_t)object.size * IFC_BYTE)
                              : ifc_span_between(selector.span.start, IFC_ENDLESS);
  selector.drift = 0;
  return selector;
}
