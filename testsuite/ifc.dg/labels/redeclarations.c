// SPDX-License-Identifier: GPL-3.0-or-later
// What one declaration says holds for the others, also where GCC keeps only one of their types.
#include <ifc.h>

int pub;
typedef int secret_int IFC_LABEL("A");
typedef char *secret_text IFC_LABEL("A");
typedef const unsigned char secret_key[16] IFC_LABEL("A");
typedef int pure_function(int) IFC_SIDE_EFFECT_FREE;

void prototype_first(int x IFC_LABEL("A"));
void prototype_first(int y) { pub = y; } // { dg-error "ifc-explicit" }

void prototype_last(int y) { pub = y; } // { dg-error "ifc-explicit" }
void prototype_last(int x IFC_LABEL("A"));

void typedef_between(int);
void typedef_between(secret_int);
void typedef_between(int y) { pub = y; } // { dg-error "ifc-explicit" }

void decayed(secret_key key) { pub = key[3]; } // { dg-error "ifc-explicit" }

extern secret_int first;
int first;
extern char *last;
secret_text last;
secret_int result(void);
int result(void);
int in_block;
extern int renamed __asm__("first");
static int aliased __attribute__((alias("first")));

void read_each(void) {
  pub = first;    // { dg-error "ifc-explicit" }
  pub = *last;    // { dg-error "ifc-explicit" }
  pub = result(); // { dg-error "ifc-explicit" }
  pub = in_block; // { dg-error "ifc-explicit" }
  pub = renamed;  // { dg-error "ifc-explicit" }
  pub = aliased;  // { dg-error "ifc-explicit" }
}

void elsewhere(void) {
  extern int in_block IFC_LABEL("A");
}

pure_function promised;
int promised(int x) {
  return pub = x; // { dg-error "ifc-side-effect" }
}
