// SPDX-License-Identifier: GPL-3.0-or-later
// Lowers one instance of a body: its inputs and outputs, its pc, and the way that errno takes through it.
#ifndef IFC_FLOW_LOWER_BODY_H
#define IFC_FLOW_LOWER_BODY_H

#include "flow/lower/instances.h"
#include "flow/lower/survey.h"

void ifc_lower_instance(ifc_lowering *lowering, const ifc_instance *instance, const ifc_survey *survey);

#endif
