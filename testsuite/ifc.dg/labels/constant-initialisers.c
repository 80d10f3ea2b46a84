// SPDX-License-Identifier: GPL-3.0-or-later
// A labelled constant in the initialiser of a static variable is a write like any other.
// { dg-options "-Wall -fplugin-arg-ifc-policy=constants.policy" }
#include <ifc.h>
#include <string.h>

struct pair { long open; long hidden IFC_LABEL("A"); };
static const int key IFC_LABEL("A") = 1;
static const double ratio IFC_LABEL("A") = 0.5;
static const char text[] IFC_LABEL("A") = "seven";
static const char *const pointer IFC_LABEL("A") = "eight";
static const struct pair pair = {2, 3};
static const int by_policy = 4;

int higher IFC_LABEL("A,B") = key;
int other IFC_LABEL("B") = key; // { dg-error "'key'.*'other'.*ifc-explicit" }
int copy = key;                 // { dg-error "'key'.*'copy'.*ifc-explicit" }
int computed = key > 0 ? 8 : 9; // { dg-error "'key'.*'computed'.*ifc-explicit" }
float half = ratio / 2;         // { dg-error "'ratio'.*'half'.*ifc-explicit" }
int named = by_policy;          // { dg-error "'by_policy'.*'named'.*ifc-explicit" }
char letter = text[1];          // { dg-error "'text'.*'letter'.*ifc-explicit" }
long reached = strlen(pointer); // { dg-error "'pointer'.*'reached'.*ifc-explicit" }
char bytes[] = {1, key, 0};     // { dg-error "'key'.*'bytes.*ifc-explicit" }
int placed[] = {1, 2 + key};    // { dg-error "'key'.*'placed.*ifc-explicit" }
const char *shown = pointer;    // { dg-error "'pointer'.*'shown'.*ifc-explicit" }
const char *kept IFC_LABEL("A") = pointer;

struct pair right = {5, key};
struct pair wrong = {key, 5}; // { dg-error "'key'.*open.*ifc-explicit" }
struct pair sum = {.hidden = key + 1};
struct pair *literal = &(struct pair){6, key};
struct pair *wrong_literal = &(struct pair){key, 6}; // { dg-error "'key'.*ifc-explicit" }

// Neither a size nor an address is the value.
struct { const char *start IFC_LABEL("A"); size_t size; } span = {text, sizeof text};
size_t sizes = sizeof key + sizeof(key + 1) + sizeof *pointer;

static const int between = key; // { dg-error "'key'.*'between'.*ifc-explicit" }
int further = between;
static const long wide = key; // { dg-error "'key'.*'wide'.*ifc-explicit" }
long beyond = wide;

int in_a_function(void) {
  static int inner = key; // { dg-error "'key'.*'inner'.*ifc-explicit" }
  return inner++ + (int)pair.open;
}
