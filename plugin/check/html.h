// SPDX-License-Identifier: GPL-3.0-or-later
// The outcome as one page that needs nothing else: the files in page/, and the data that their script shows.
#ifndef IFC_CHECK_HTML_H
#define IFC_CHECK_HTML_H

#include "outcome.h"

void ifc_html_write(const ifc_outcome *outcome, FILE *stream);

#endif
