// SPDX-License-Identifier: GPL-3.0-or-later
// A static variable that is initialised from labelled constants gets their values.
// { dg-do run }
#include <ifc.h>

static const int key IFC_LABEL("A") = 300;
static const char text[] IFC_LABEL("A") = "seven";
static struct { unsigned char low; long twice; double real; char letter; _Bool set; } all IFC_LABEL("A") = {
    (unsigned char)key, 2 * key, key, text[2], key};

int main(void) {
  int right = all.low == 44 && all.twice == 600 && all.real == 300 && all.letter == 'v' && all.set == 1;
  return !IFC_DECLASSIFY(right);
}
