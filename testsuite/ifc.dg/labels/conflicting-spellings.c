// SPDX-License-Identifier: GPL-3.0-or-later
// Declarations that disagree are an error, once. Two spellings of one label agree.
#include <ifc.h>

extern int variable IFC_LABEL("A"); // { dg-message "it has 'A' from here.*\"A,B\"" }
extern int variable IFC_LABEL("B"); // { dg-error "conflicting 'label' for 'variable': 'B' here, but 'A' before" }
extern int variable;

int twice IFC_LABEL("A") IFC_LABEL("B"); // { dg-error "conflicting 'label' for 'twice'" }

void parameter(int, int x IFC_LABEL("A"));
void parameter(int, int);
void parameter(int a, int x IFC_LABEL("B")) {} // { dg-error "for parameter 2 of 'parameter'" }

IFC_PC_LABEL("A") void defined(void) {}
IFC_PC_LABEL("B") void defined(void); // { dg-error "conflicting 'pc_label'" }

extern void (*pointer)(int IFC_LABEL("A"));
void (*pointer)(int IFC_LABEL("B")); // { dg-error "a parameter in the type of 'pointer'" }

typedef int alice IFC_LABEL("A"), bob IFC_LABEL("B");
extern alice by_typedef;
bob by_typedef; // { dg-error "conflicting 'label' for 'by_typedef'" }
void by_parameter(alice);
void by_parameter(bob); // { dg-error "for parameter 1 of 'by_parameter'" }

int outside IFC_LABEL("A");
void inside(void) {
  extern int outside IFC_LABEL("B"); // { dg-error "conflicting 'label' for 'outside'" }
}

const int folded = 3;
int use(void) { return folded; }
extern const int folded IFC_LABEL("A"); // { dg-error "labelled after its first use" }

struct pair { int a, b; };
extern int same IFC_LABEL("A,B");
int same IFC_LABEL("B, A");
void by_value(struct pair p IFC_LABEL("A,B"));
void by_value(struct pair p IFC_LABEL("B, A"));
void by_value(struct pair p) {}
