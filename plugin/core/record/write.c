// SPDX-License-Identifier: GPL-3.0-or-later
// Writes a unit's record.
#include "record/format.h"
#include "record/record.h"

#include <string.h>

enum { LONGEST_NUMBER = 10 };

// Unsigned LEB128.
static void put_number(ifc_bytes *bytes, uint64_t number) {
  IFC_RESERVE(*bytes, (size_t)bytes->count + LONGEST_NUMBER);
  uint8_t *next = bytes->items + bytes->count;
  for (; number >= 0x80; number >>= 7)
    *next++ = (uint8_t)(number | 0x80);
  *next++ = (uint8_t)number;
  bytes->count = (uint32_t)(next - bytes->items);
}

// The sign goes in the lowest bit, so that small steps are short in both directions.
static void put_step(ifc_bytes *bytes, uint64_t *last, uint64_t number) {
  uint64_t step = number - *last;
  *last = number;
  put_number(bytes, step << 1 ^ -(step >> 63));
}

static void put_text(ifc_bytes *bytes, const char *text) {
  size_t length = text ? strlen(text) : 0;
  put_number(bytes, length);
  IFC_RESERVE(*bytes, bytes->count + length);
  if (length)
    memcpy(bytes->items + bytes->count, text, length);
  bytes->count += (uint32_t)length;
}

// A mask of the fields that are not as expected, then those fields.
static void put_row(ifc_bytes *bytes, const ifc_layout *layout, ifc_history *history, const void *row) {
  uint64_t values[IFC_MAX_FIELDS] = {0};
  uint32_t mask = 0;
  for (uint32_t i = 0; i < layout->field_count; i++) {
    values[i] = ifc_field_get(row, layout->fields[i]);
    mask |= (uint32_t)(values[i] != (layout->fields[i].repeats ? history->last[i] : 0)) << i;
  }
  put_number(bytes, mask);
  for (; mask; mask &= mask - 1) {
    int i = __builtin_ctz(mask);
    put_step(bytes, &history->last[i], values[i]);
  }
}

static void put_rows(ifc_bytes *bytes, const ifc_layout *layout, const void *rows, size_t size,
                     uint32_t first, uint32_t count) {
  ifc_history history = {0};
  for (uint32_t i = first; i < count; i++)
    put_row(bytes, layout, &history, (const char *)rows + i * size);
}

#define PUT_ROWS(bytes, layout, table, first)                                                                \
  put_rows(bytes, &(layout), (table).items, sizeof *(table).items, first, (table).count)
#define PUT_TABLE(bytes, layout, table) PUT_ROWS(bytes, layout, table, 1)

static void put_list(ifc_bytes *bytes, uint64_t *last, const uint32_t *list, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    put_step(bytes, last, list[i]);
}

static void put_body(ifc_bytes *bytes, const ifc_body *body) {
  put_number(bytes, body->function);
  put_number(bytes, body->values.count - 1);
  put_number(bytes, body->blocks.count - 1);
  PUT_TABLE(bytes, ifc_value_layout, body->values);
  ifc_body_history history = {0};
  for (uint32_t index = 1; index < body->blocks.count; index++) {
    const ifc_block *block = &body->blocks.items[index];
    put_row(bytes, &ifc_block_layout, &history.blocks, block);
    put_list(bytes, &history.successor, ifc_successors(body, block), block->successor_count);
    for (uint32_t i = 0; i < block->statement_count; i++) {
      const ifc_statement *statement = &body->statements.items[block->first_statement + i];
      put_row(bytes, &ifc_statement_layout, &history.statements, statement);
      put_list(bytes, &history.operand, ifc_operands(body, statement), statement->operand_count);
    }
  }
}

static void put_machine(ifc_bytes *bytes, const ifc_machine *machine) {
  put_number(bytes, machine->state);
  put_number(bytes, machine->loci.count ? machine->loci.count - 1 : 0);
  put_number(bytes, machine->routines.count);
  put_number(bytes, machine->instructions.count);
  put_number(bytes, machine->merged.count);
  PUT_TABLE(bytes, ifc_locus_layout, machine->loci);
  PUT_ROWS(bytes, ifc_routine_layout, machine->routines, 0);
  PUT_ROWS(bytes, ifc_instruction_layout, machine->instructions, 0);
  put_list(bytes, &(uint64_t){0}, machine->merged.items, machine->merged.count);
}

static void store(uint8_t *at, const uint8_t *end, uint64_t number) {
  for (; at < end; number >>= 8)
    *at++ = (uint8_t)number;
}

void ifc_record_seal(uint8_t *record, size_t size) {
  for (int i = 0; i < IFC_HEADER_VERSION; i++)
    record[i] = (uint8_t)IFC_RECORD_MAGIC[i];
  store(record + IFC_HEADER_VERSION, record + IFC_HEADER_LENGTH, IFC_RECORD_VERSION);
  store(record + IFC_HEADER_LENGTH, record + IFC_HEADER_CHECKSUM, size - IFC_HEADER_SIZE);
  store(record + IFC_HEADER_CHECKSUM, record + IFC_HEADER_SIZE,
        ifc_record_checksum(record + IFC_HEADER_SIZE, size - IFC_HEADER_SIZE));
}

void ifc_record_write(const ifc_program *program, ifc_origin origin, ifc_bytes *bytes) {
  uint32_t start = bytes->count;
  IFC_RESERVE(*bytes, (size_t)start + IFC_HEADER_SIZE);
  bytes->count += IFC_HEADER_SIZE;

  put_number(bytes, program->pointer_size);
  put_number(bytes, program->names.texts.count);
  put_number(bytes, program->annotations.count - 1);
  put_number(bytes, program->types.count - 1);
  put_number(bytes, program->members.count - 1);
  put_number(bytes, program->symbols.count - 1);
  put_number(bytes, program->bodies.count - 1);
  for (uint32_t i = 0; i < program->names.texts.count; i++)
    put_text(bytes, program->names.texts.items[i]);
  put_text(bytes, origin.source);
  put_text(bytes, origin.directory);
  PUT_TABLE(bytes, ifc_annotation_layout, program->annotations);
  PUT_TABLE(bytes, ifc_type_layout, program->types);
  PUT_TABLE(bytes, ifc_member_layout, program->members);
  PUT_TABLE(bytes, ifc_symbol_layout, program->symbols);
  for (uint32_t i = 1; i < program->bodies.count; i++)
    put_body(bytes, &program->bodies.items[i]);
  put_machine(bytes, program->machines.count ? program->machines.items : &(ifc_machine){0});
  ifc_record_seal(bytes->items + start, bytes->count - start);
}
