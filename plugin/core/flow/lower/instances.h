// SPDX-License-Identifier: GPL-3.0-or-later
// The instances of functions: which are needed, and the ports through which calls reach each.
#ifndef IFC_FLOW_LOWER_INSTANCES_H
#define IFC_FLOW_LOWER_INSTANCES_H

#include "flow/lower/site.h"

// Port N of an instance is the node `ports + N`.
enum ifc_port {
  IFC_PORT_RESULT,
  IFC_PORT_ERRNO_OUT,
  IFC_PORT_ERRNO,
  IFC_PORT_PC,
  IFC_PORT_CHAIN,
  IFC_PORT_VARARGS,
  IFC_PORT_ARGUMENTS
};

typedef struct ifc_instance {
  ifc_specialisation specialisation;
  ifc_node ports;   // 0 for the instance that other units call, and for initialisers
  bool is_unlikely; // that other units call it
} ifc_instance;

typedef struct ifc_instances ifc_instances;

ifc_instances *ifc_instances_new(const ifc_subject *subject);
void ifc_instances_free(ifc_instances *instances);

// The first port of the instance for a call with these arguments.
ifc_node ifc_instance_for(const ifc_site *site, uint32_t function, const ifc_operand *arguments,
                          uint32_t count);
// Asks for an instance of a body that has no callers within the program.
void ifc_add_entry(ifc_instances *instances, uint32_t body, bool is_unlikely);
// Whether the body has an instance that is not specialised.
bool ifc_has_general_instance(const ifc_instances *instances, uint32_t body);
// Takes an instance that has been asked for and not yet lowered. Returns false when there is none.
bool ifc_next_instance(ifc_instances *instances, ifc_instance *instance);
// Tells the budget how many statements a specialised instance has turned out to have.
void ifc_charge_instance(ifc_instances *instances, uint32_t statements);

#endif
