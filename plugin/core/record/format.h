// SPDX-License-Identifier: GPL-3.0-or-later
// What the writer and the reader of records agree on, besides the rows.
//
// A section is a series of records, with any number of zero bytes between them. A record is a header and a
// payload, which is the unit's flow IR, made of four things:
//
//   Number  Unsigned LEB128.
//   Text    Its length, then its bytes.
//   Step    The difference from the last number of its series, modulo 2^64, zigzag-encoded. A series starts
//           from 0.
//   Row     A number with a bit for each field that is present, then a step for each of those. An absent
//           field is as in the last row if it is marked as repeating, and otherwise 0. rows.c lists the
//           fields; each is a series.
//
// In order, the payload has:
//
//   1. The size of a pointer in bits, and the numbers of names, annotations, types, members, symbols and
//      bodies.
//   2. The texts of the names, of the main source file and of the working directory.
//   3. The rows of the annotations, types, members and symbols. Row 0 of each table is implied.
//   4. For each body: its function, the numbers of its values and blocks, and the values' rows. Then for each
//      block: its row, its successors, and each statement's row followed by its operands. Successors and
//      operands are two series of steps. All series start again in each body.
//   5. From version 3, the machine IR: its state, and the numbers of loci, routines, instructions and merged
//      functions. Then the rows of the first three, without a placeholder, and a series of those functions.
#ifndef IFC_RECORD_FORMAT_H
#define IFC_RECORD_FORMAT_H

#include "record/rows.h"

// Raise the version with any change to the IR's fields, kinds or flags, and keep reading the older ones.
enum { IFC_RECORD_VERSION = 3, IFC_FIRST_VERSION_WITH_MACHINE_IR = 3 };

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
