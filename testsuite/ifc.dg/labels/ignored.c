// SPDX-License-Identifier: GPL-3.0-or-later
// GCC drops an attribute in these places without a word.
#include <ifc.h>

IFC_LABEL("A") struct before { int a; }; // { dg-error "GCC ignores it here.*\\\[ifc-annotation\\\]$" }
struct IFC_LABEL("A") forward;           // { dg-error "GCC ignores it here" }
struct IFC_LABEL("A") before variable;   // { dg-error "GCC ignores it here" }
__attribute__((label("A"))) union raw { int a; }; // { dg-error "GCC ignores it here" }
struct outer {
  IFC_LABEL("A") struct { int a; }; // { dg-error "GCC ignores it here" }
  struct { int b; } IFC_LABEL("A");
};

IFC_LABEL("A") int first, second;
[[ifc::label("A")]] int third;
IFC_LABEL("A") int nested(int x IFC_LABEL("B"));
