// SPDX-License-Identifier: GPL-3.0-or-later
// From the bytes of a policy file, however an editor saved them, to the one form that the scanner reads.
#ifndef IFC_POLICY_ENCODING_H
#define IFC_POLICY_ENCODING_H

#include "policy/problems.h"

// Gives text that ends in its only NUL, with "\n" between lines and plain spaces; the caller releases it.
// Bytes that are not UTF-8 stay, since they do no harm in a comment. Gives null after adding a problem.
char *ifc_decode_text(ifc_problems *problems, const char *path, const char *bytes, size_t size,
                      bool keeps_tabs);

#endif
