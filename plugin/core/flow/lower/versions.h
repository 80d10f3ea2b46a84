// SPDX-License-Identifier: GPL-3.0-or-later
// The order of reads and writes in local objects. An object whose every use is in sight gets a node for each
// statement that uses it, and the nodes are linked as control flows. A read then sees no later write, and
// none that has been overwritten.
#ifndef IFC_FLOW_LOWER_VERSIONS_H
#define IFC_FLOW_LOWER_VERSIONS_H

#include "flow/lower/site.h"

// An object is named by the value that is its start. All zeroes is a function that has none yet.
typedef struct ifc_versions {
  IFC_ARRAY(struct ifc_version_in_block) entries;
  ifc_map numbers; // by object and block
} ifc_versions;

// The object is made anew in this block, with the contents that `fresh` leads to.
void ifc_start_versions(ifc_versions *versions, uint32_t object, uint32_t block, ifc_node fresh);
// The address of the object for the site's statement. `like` has the flags and size of its nodes.
ifc_operand ifc_next_version(ifc_versions *versions, const ifc_site *site, uint32_t object, uint32_t block,
                             ifc_node_row like);
// Links the blocks, once all are lowered, and frees the versions.
void ifc_link_versions(ifc_versions *versions, const ifc_site *site, const ifc_constants *constants);

#endif
