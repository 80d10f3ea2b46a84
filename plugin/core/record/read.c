// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a unit's record, trusting none of it. Indices into the unit's tables are checked here, as they
// arrive; validate.c checks what the rows mean.
#include "record/format.h"
#include "record/record.h"
#include "record/validate.h"

#include <string.h>

// After a failure every read gives 0. Each row takes at least a byte, and no loop outlasts a failure, so
// time and memory are in proportion to the record's size.
typedef struct reader {
  const uint8_t *next, *end;
  const char *failure;
  uint32_t counts[IFC_DOMAIN_PLAIN]; // placeholder rows included
  ifc_program *program;
} reader;

static uint32_t fail(reader *in, const char *cause) {
  if (!in->failure)
    in->failure = cause;
  in->next = in->end;
  return 0;
}

static uint64_t get_number(reader *in) {
  uint64_t number = 0;
  for (int shift = 0; shift < 64 && in->next < in->end; shift += 7) {
    uint8_t byte = *in->next++;
    number |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80)
      return number;
  }
  return fail(in, "it is malformed: a number has no end");
}

static uint64_t get_step(reader *in, uint64_t *last) {
  uint64_t step = get_number(in);
  return *last += step >> 1 ^ -(step & 1);
}

static uint32_t below(reader *in, uint64_t number, uint32_t limit) {
  return number < limit ? (uint32_t)number : fail(in, "it is malformed: a number is out of range");
}

static uint32_t get_count(reader *in) {
  uint64_t count = get_number(in);
  return count <= (size_t)(in->end - in->next) ? (uint32_t)count
                                               : fail(in, "it is malformed: a count exceeds its size");
}

static ifc_name get_text(reader *in) {
  uint32_t length = get_count(in);
  const char *text = (const char *)in->next;
  if (memchr(text, 0, length))
    return fail(in, "it is malformed: a name holds a null character");
  in->next += length;
  return ifc_name_of_bytes(&in->program->names, text, length);
}

// The row starts as zeroes.
static void get_row(reader *in, const ifc_layout *layout, ifc_history *history, void *row) {
  uint32_t mask = below(in, get_number(in), 1U << layout->field_count);
  for (uint32_t i = 0; i < layout->field_count; i++) {
    ifc_field field = layout->fields[i];
    if (mask >> i & 1) {
      uint64_t value = get_step(in, &history->last[i]);
      ifc_field_set(row, field, value);
      if (ifc_field_get(row, field) != value)
        fail(in, "it is malformed: a number is too large for its field");
      if (field.domain != IFC_DOMAIN_PLAIN)
        below(in, value, in->counts[field.domain]);
    } else if (field.repeats) {
      ifc_field_set(row, field, history->last[i]);
    }
  }
}

#define GET_TABLE(in, layout, table, rows)                                                                   \
  for (ifc_history history = {0}; (table).count < (rows) && !(in)->failure;) {                               \
    uint32_t added = IFC_PUSH(table, (__typeof__(*(table).items)){0});                                       \
    get_row(in, &(layout), &history, &(table).items[added]);                                                 \
  }

// Gives the start of the list.
static uint32_t get_list(reader *in, ifc_body *body, uint64_t *last, uint32_t count) {
  uint32_t first = body->lists.count;
  for (; count && !in->failure; count--)
    IFC_PUSH(body->lists, below(in, get_step(in, last), UINT32_MAX));
  return first;
}

static void get_block(reader *in, ifc_body *body, ifc_body_history *history) {
  ifc_block block = {.first_statement = body->statements.count};
  get_row(in, &ifc_block_layout, &history->blocks, &block);
  block.first_successor = get_list(in, body, &history->successor, block.successor_count);
  for (uint32_t i = 0; i < block.statement_count && !in->failure; i++) {
    ifc_statement statement = {0};
    get_row(in, &ifc_statement_layout, &history->statements, &statement);
    statement.first_operand = get_list(in, body, &history->operand, statement.operand_count);
    IFC_PUSH(body->statements, statement);
  }
  IFC_PUSH(body->blocks, block);
}

static void get_body(reader *in) {
  uint32_t function = below(in, get_number(in), in->program->symbols.count);
  if (in->program->symbols.items[function].body)
    fail(in, "it is malformed: a function has two bodies");
  uint32_t index = ifc_program_add_body(in->program, function);
  ifc_body *body = &in->program->bodies.items[index];
  uint32_t values = get_count(in) + 1;
  uint32_t blocks = get_count(in) + 1;
  GET_TABLE(in, ifc_value_layout, body->values, values)
  ifc_body_history history = {0};
  while (body->blocks.count < blocks && !in->failure)
    get_block(in, body, &history);
}

static void get_machine(reader *in, ifc_machine *machine) {
  machine->state = below(in, get_number(in), IFC_MACHINE_STATES);
  uint32_t loci = get_count(in) + 1;
  uint32_t routines = get_count(in);
  uint32_t instructions = get_count(in);
  uint32_t merged = get_count(in);
  IFC_PUSH(machine->loci, (ifc_locus){0});
  GET_TABLE(in, ifc_locus_layout, machine->loci, loci)
  GET_TABLE(in, ifc_routine_layout, machine->routines, routines)
  GET_TABLE(in, ifc_instruction_layout, machine->instructions, instructions)
  for (uint64_t last = 0; merged && !in->failure; merged--)
    IFC_PUSH(machine->merged, below(in, get_step(in, &last), in->counts[IFC_DOMAIN_SYMBOL]));
}

static void get_payload(reader *in, uint64_t version, ifc_origin *origin) {
  ifc_program *program = in->program;
  ifc_program_init(program, below(in, get_number(in), UINT32_MAX));
  for (int table = 0; table < IFC_DOMAIN_TABLES; table++)
    in->counts[table] = get_count(in) + 1;
  in->counts[IFC_DOMAIN_FILE] = in->counts[IFC_DOMAIN_NAME];
  uint32_t bodies = get_count(in);
  for (ifc_name name = 1; name < in->counts[IFC_DOMAIN_NAME] && !in->failure; name++)
    if (get_text(in) != name)
      fail(in, "it is malformed: a name is empty or repeated");
  origin->source = ifc_name_text(&program->names, get_text(in));
  origin->directory = ifc_name_text(&program->names, get_text(in));
  GET_TABLE(in, ifc_annotation_layout, program->annotations, in->counts[IFC_DOMAIN_ANNOTATION])
  GET_TABLE(in, ifc_type_layout, program->types, in->counts[IFC_DOMAIN_TYPE])
  GET_TABLE(in, ifc_member_layout, program->members, in->counts[IFC_DOMAIN_MEMBER])
  GET_TABLE(in, ifc_symbol_layout, program->symbols, in->counts[IFC_DOMAIN_SYMBOL])
  for (; bodies && !in->failure; bodies--)
    get_body(in);
  IFC_PUSH(program->machines, (ifc_machine){0});
  if (version >= IFC_FIRST_VERSION_WITH_MACHINE_IR)
    get_machine(in, program->machines.items);
  if (in->next != in->end)
    fail(in, "it is malformed: bytes follow its last body");
}

static uint64_t load(const uint8_t *start, const uint8_t *at) {
  uint64_t number = 0;
  while (at > start)
    number = number << 8 | *--at;
  return number;
}

bool ifc_record_more(ifc_record_cursor *cursor) {
  while (cursor->next < cursor->end && !*cursor->next)
    cursor->next++;
  return cursor->next < cursor->end;
}

const char *ifc_record_read(ifc_record_cursor *cursor, ifc_program *program, ifc_origin *origin) {
  const uint8_t *header = cursor->next;
  size_t size = (size_t)(cursor->end - header);
  if (size < IFC_HEADER_SIZE || memcmp(header, IFC_RECORD_MAGIC, IFC_HEADER_VERSION) != 0)
    return "it is damaged: its header is missing";
  uint64_t version = load(header + IFC_HEADER_VERSION, header + IFC_HEADER_LENGTH);
  if (version > IFC_RECORD_VERSION)
    return "its version is newer than this ifc-check; use the ifc-check that came with the plugin";
  if (!version)
    return "it is damaged: it has no version";
  const uint8_t *payload = header + IFC_HEADER_SIZE;
  uint64_t length = load(header + IFC_HEADER_LENGTH, header + IFC_HEADER_CHECKSUM);
  if (length > size - IFC_HEADER_SIZE)
    return "it is damaged: it is cut short";
  if (load(header + IFC_HEADER_CHECKSUM, payload) != ifc_record_checksum(payload, length))
    return "it is damaged: its checksum is wrong";

  reader in = {.next = payload, .end = payload + length, .program = program};
  get_payload(&in, version, origin);
  const char *failure = in.failure ? in.failure : ifc_program_validate(program);
  if (failure)
    ifc_program_free(program);
  cursor->next = in.end;
  return failure;
}
