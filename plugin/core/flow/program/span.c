// SPDX-License-Identifier: GPL-3.0-or-later
#include "flow/program/span.h"

static int64_t clamped(int64_t bits) {
  if (bits > IFC_ENDLESS / 2)
    return IFC_ENDLESS;
  return bits < -IFC_ENDLESS / 2 ? -IFC_ENDLESS : bits;
}

int64_t ifc_bits_add(int64_t a, int64_t b) {
  a = clamped(a);
  return a == IFC_ENDLESS || a == -IFC_ENDLESS ? a : clamped(a + clamped(b));
}

int64_t ifc_bits_multiply(int64_t a, int64_t b) {
  int64_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? IFC_ENDLESS : clamped(product);
}

int64_t ifc_bits_gcd(int64_t a, int64_t b) {
  while (b) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

static int64_t modulo(int64_t bits, int64_t divisor) {
  int64_t rest = bits % divisor;
  return rest < 0 ? rest + divisor : rest;
}

ifc_span ifc_span_moved(ifc_span span, int64_t distance) {
  span.start = ifc_bits_add(span.start, distance);
  span.end = ifc_bits_add(span.end, distance);
  if (span.stride)
    span.phase = modulo(span.phase + distance, span.stride);
  return span;
}

ifc_span ifc_span_repeated(ifc_span span, int64_t stride) {
  stride = ifc_bits_gcd(stride, span.stride);
  int64_t size = span.stride ? span.size : span.end - span.start;
  if (size >= stride)
    return ifc_span_everything();
  return (ifc_span){-IFC_ENDLESS, IFC_ENDLESS, stride, modulo(span.stride ? span.phase : span.start, stride),
                    size};
}

ifc_span ifc_span_clipped(ifc_span span, int64_t start, int64_t end) {
  span.start = start > span.start ? start : span.start;
  span.end = end < span.end ? end : span.end;
  if (!span.stride || ifc_span_is_empty(span))
    return span;
  if (span.start > -IFC_ENDLESS) {
    int64_t into = modulo(span.start - span.phase, span.stride);
    span.start += into < span.size ? 0 : span.stride - into;
  }
  if (span.end < IFC_ENDLESS) {
    int64_t into = modulo(span.end - 1 - span.phase, span.stride);
    span.end -= into < span.size ? 0 : into - span.size + 1;
  }
  bool one_run = modulo(span.start - span.phase, span.stride) + (span.end - span.start) <= span.size;
  return one_run ? ifc_span_between(span.start, span.end) : span;
}
