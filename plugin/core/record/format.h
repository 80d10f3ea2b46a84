// SPDX-License-Identifier: GPL-3.0-or-later
// What the writer and the reader of records agree on, besides the rows.
#ifndef IFC_RECORD_FORMAT_H
#define IFC_RECORD_FORMAT_H

#include "record/rows.h"

// Raise the version with any change to the IR's fields, kinds or flags, and keep reading the older ones.
enum { IFC_RECORD_VERSION = 2 };

// The header is the same in every version. Its numbers are little-endian.
#define IFC_RECORD_MAGIC "IFCu"
enum {
  IFC_HEADER_VERSION = 4,   // 4 bytes
  IFC_HEADER_LENGTH = 8,    // 4 bytes: the size of the payload
  IFC_HEADER_CHECKSUM = 12, // 8 bytes: of the payload
  IFC_HEADER_SIZE = 20
};

// 64-bit FNV-1a, which a change to any one byte always alters.
static inline uint64_t ifc_record_checksum(const uint8_t *bytes, size_t size) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ bytes[i]) * 0x100000001b3U;
  return hash;
}

// Fills in the header at the start of a record of `size` bytes in all.
void ifc_record_seal(uint8_t *record, size_t size);

// The last number written for each field of a table. The next is written as its difference from that.
typedef struct ifc_history {
  uint64_t last[IFC_MAX_FIELDS];
} ifc_history;

// The histories within a body. They start from 0 in each.
typedef struct ifc_body_history {
  ifc_history blocks, statements;
  uint64_t operand, successor;
} ifc_body_history;

#endif
