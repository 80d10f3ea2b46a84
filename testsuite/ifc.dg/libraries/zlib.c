// SPDX-License-Identifier: GPL-3.0-or-later
// zlib.policy: output, sizes and checksums tell of the input, and streams stay apart.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/zlib.policy" }
#include "../common.h"

#include <zlib.h>

void at_once(void) {
  Bytef packed[64];
  uLongf size = sizeof packed;
  compress(packed, &size, (Bytef *)password, sizeof password);
  pub = packed[0]; // { dg-error "ifc-explicit" }
  pub = size; // { dg-error "ifc-implicit" }
  pub = crc32(0, (Bytef *)password, 4); // { dg-error "ifc-explicit" }
  pub = crc32(0, (Bytef *)"text", 4);
}

void in_pieces(void) {
  Bytef hidden[64], open[64];
  z_stream one = {.next_in = (Bytef *)password, .avail_in = 4, .next_out = hidden, .avail_out = 64};
  z_stream two = {.next_in = (Bytef *)"text", .avail_in = 4, .next_out = open, .avail_out = 64};
  pub = deflateInit(&one, 9) + deflateInit(&two, 9);
  deflate(&one, Z_FINISH);
  pub = deflate(&two, Z_FINISH) + open[0] + two.total_out;
  pub = hidden[0]; // { dg-error "ifc-explicit" }
  pub = one.total_out; // { dg-error "ifc-implicit" }
}

void files(void) {
  gzFile vault IFC_LABEL("A") = gzopen("vault.gz", "w");
  gzputs(vault, password);
  gzputs(gzopen("log.gz", "w"), password); // { dg-error "ifc-explicit" }
}
