// SPDX-License-Identifier: GPL-3.0-or-later
// Sets of bits, counted from an address: one run, or a run that repeats, as a field does through an array.
#ifndef IFC_FLOW_PROGRAM_SPAN_H
#define IFC_FLOW_PROGRAM_SPAN_H

#include <stdbool.h>
#include <stdint.h>

// Stands for "no end", and its negative for "no start". Sums are clamped to these, so they cannot overflow.
#define IFC_ENDLESS ((int64_t)1 << 58)

enum { IFC_BYTE = 8 };

// The bits from `start` up to `end`. With a `stride`, only the `size` bits from `phase` in each stride.
typedef struct ifc_span {
  int64_t start, end, stride, phase, size;
} ifc_span;

int64_t ifc_bits_add(int64_t a, int64_t b);
int64_t ifc_bits_multiply(int64_t a, int64_t b);
int64_t ifc_bits_gcd(int64_t a, int64_t b);

static inline ifc_span ifc_span_between(int64_t start, int64_t end) {
  return (ifc_span){.start = start, .end = end};
}

// A size of 0 is unknown, and so has no end.
static inline ifc_span ifc_span_run(int64_t start, int64_t size) {
  return ifc_span_between(start, size ? ifc_bits_add(start, size) : IFC_ENDLESS);
}

static inline ifc_span ifc_span_everything(void) {
  return ifc_span_between(-IFC_ENDLESS, IFC_ENDLESS);
}

static inline bool ifc_span_is_empty(ifc_span span) {
  return span.start >= span.end;
}

static inline bool ifc_span_is_within(ifc_span span, int64_t start, int64_t end) {
  return span.start >= start && span.end <= end;
}

ifc_span ifc_span_moved(ifc_span span, int64_t distance);
// The span moved by every multiple of `stride`, in both directions.
ifc_span ifc_span_repeated(ifc_span span, int64_t stride);
// What lies from `start` up to `end`. Equal sets get one form.
ifc_span ifc_span_clipped(ifc_span span, int64_t start, int64_t end);

#endif
