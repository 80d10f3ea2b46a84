// SPDX-License-Identifier: GPL-3.0-or-later
// The core's headers, which are C.
#ifndef IFC_GCC_CORE_API_H
#define IFC_GCC_CORE_API_H

#include "gcc-api.h"

extern "C" {
#include "flow/analyze.h"
#include "ir/dump.h"
#include "machine/check.h"
#include "machine/dump.h"
#include "policy/nearest.h"
#include "record/record.h"
#include "report/arrange.h"
#include "report/sarif.h"
#include "report/text.h"
}

#endif
