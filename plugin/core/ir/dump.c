// SPDX-License-Identifier: GPL-3.0-or-later
#include "ir/dump.h"

#include <inttypes.h>
#include <stdarg.h>

typedef struct listing {
  const ifc_program *program;
  FILE *stream;
} listing;

// The names of each set of flags, lowest bit first.
static const char *const annotation_flags[] = {
    "side_effect_free", "trusted", "relabel", "assert", "untrusted", "guarded", "format", "endorsed", NULL};
static const char *const type_flags[] = {"const", "variadic", "unprototyped", NULL};
static const char *const symbol_flags[] = {"defined",  "exported",   "replaceable", "weak",      "retained",
                                           "system",   "pure",       "noreturn",    "allocates", "read-only",
                                           "foldable", "artificial", "part",        "rebound",   NULL};
static const char *const statement_flags[] = {"unchecked", "black-box",     "chain", "va-pack",
                                              "uniform",   "tests-failure", NULL};

static const char *const type_kinds[IFC_TYPE_KINDS] = {
    [IFC_TYPE_VOID] = "void",       [IFC_TYPE_INTEGER] = "integer",   [IFC_TYPE_SCALAR] = "scalar",
    [IFC_TYPE_POINTER] = "pointer", [IFC_TYPE_ARRAY] = "array",       [IFC_TYPE_STRUCT] = "struct",
    [IFC_TYPE_UNION] = "union",     [IFC_TYPE_FUNCTION] = "function", [IFC_TYPE_ALIAS] = "alias",
};

static const char *const symbol_kinds[IFC_SYMBOL_KINDS] = {
    [IFC_SYMBOL_REGISTER] = "register",
    [IFC_SYMBOL_AUTOMATIC] = "automatic",
    [IFC_SYMBOL_STATIC] = "static",
    [IFC_SYMBOL_FUNCTION] = "function",
};

static const char *const operations[IFC_OPERATIONS] = {
    [IFC_OP_COPY] = "copy",       [IFC_OP_COMPUTE] = "compute", [IFC_OP_COMPARE] = "compare",
    [IFC_OP_DIVIDE] = "divide",   [IFC_OP_OFFSET] = "offset",   [IFC_OP_MEMBER] = "member",
    [IFC_OP_ELEMENT] = "element", [IFC_OP_BITS] = "bits",       [IFC_OP_LOAD] = "load",
    [IFC_OP_STORE] = "store",     [IFC_OP_PHI] = "phi",         [IFC_OP_CALL] = "call",
    [IFC_OP_VA_ARG] = "va_arg",   [IFC_OP_RETURN] = "return",   [IFC_OP_BRANCH] = "branch",
};

__attribute__((format(printf, 2, 3))) static void put(const listing *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(out->stream, format, arguments);
  va_end(arguments);
}

// Names come from files, so anything that a terminal might act on is written as an escape.
static void put_name(const listing *out, const char *before, ifc_name name, const char *after) {
  if (!name)
    return;
  put(out, "%s", before);
  for (const char *at = ifc_name_text(&out->program->names, name); *at; at++)
    put(out, *at >= ' ' && *at <= '~' ? "%c" : "\\x%02x", (unsigned char)*at);
  put(out, "%s", after);
}

static void put_index(const listing *out, const char *before, uint32_t index) {
  if (index)
    put(out, "%s%" PRIu32, before, index);
}

static void put_flags(const listing *out, uint32_t flags, const char *const *names) {
  for (; flags && *names; flags >>= 1, names++)
    if (flags & 1)
      put(out, " %s", *names);
  if (flags)
    put(out, " unnamed-flags");
}

static void put_annotation(const listing *out, uint32_t index) {
  const ifc_annotation *annotation = &out->program->annotations.items[index];
  put_name(out, " label(", annotation->label, ")");
  put_name(out, " address_label(", annotation->address_label, ")");
  put_name(out, " pc_label(", annotation->pc_label, ")");
  put_name(out, " declassify(", annotation->declassify, ")");
  put_flags(out, annotation->flags, annotation_flags);
}

static void end_line(const listing *out, ifc_position position) {
  put_name(out, "  # ", position.file, "");
  put_index(out, ":", position.line);
  put_index(out, ":", position.column);
  put(out, "\n");
}

static void dump_type(const listing *out, uint32_t index) {
  const ifc_type *type = &out->program->types.items[index];
  put(out, "t%" PRIu32 ": %s", index, type_kinds[type->kind]);
  put_name(out, " '", type->name, "'");
  put_index(out, " -> t", type->target);
  if (type->size)
    put(out, " size %" PRId64, type->size);
  put_flags(out, type->flags, type_flags);
  put_annotation(out, type->annotation);
  put(out, "\n");
  for (uint32_t i = 0; i < type->member_count; i++) {
    const ifc_member *member = &out->program->members.items[type->first_member + i];
    put(out, "  m%" PRIu32 ": t%" PRIu32, type->first_member + i, member->type);
    put_name(out, " '", member->name, "'");
    if (type->kind != IFC_TYPE_FUNCTION)
      put(out, " offset %" PRId64 " size %" PRId64, member->offset, member->size);
    put_annotation(out, member->annotation);
    end_line(out, member->position);
  }
}

static void dump_symbol(const listing *out, uint32_t index) {
  const ifc_symbol *symbol = &out->program->symbols.items[index];
  put(out, "s%" PRIu32 ": %s", index, symbol_kinds[symbol->kind]);
  put_name(out, " '", symbol->name, "'");
  put_name(out, " linked as '", symbol->link_name, "'");
  put(out, " t%" PRIu32, symbol->type);
  put_index(out, " of s", symbol->owner);
  put_index(out, " parameter ", symbol->parameter);
  put_flags(out, symbol->flags, symbol_flags);
  put_annotation(out, symbol->annotation);
  end_line(out, symbol->position);
}

static void put_value(const listing *out, const ifc_body *body, uint32_t index) {
  const ifc_value *value = &body->values.items[index];
  ifc_name name = out->program->symbols.items[value->symbol].name;
  if (!index) {
    put(out, "constant");
  } else if (value->kind == IFC_VALUE_INTEGER) {
    put(out, "%" PRId64, value->number);
  } else if (value->kind == IFC_VALUE_STRING) {
    put(out, "string");
    put_name(out, " \"", (ifc_name)value->number, "\"");
  } else if (value->kind == IFC_VALUE_VARARGS) {
    put(out, "&varargs");
  } else if (value->kind == IFC_VALUE_ADDRESS) {
    put(out, "&s%" PRIu32, value->symbol);
  } else if (value->kind == IFC_VALUE_PARAMETER) {
    put(out, "parameter%" PRId64, value->number);
  } else {
    put(out, "v%" PRIu32, index);
  }
  put_name(out, "(", name, ")");
}

static void dump_statement(const listing *out, const ifc_body *body, const ifc_statement *statement) {
  put(out, "    ");
  if (statement->result) {
    put_value(out, body, statement->result);
    put(out, ": t%" PRIu32 " = ", body->values.items[statement->result].type);
  }
  put(out, "%s", operations[statement->operation]);
  put_index(out, ".t", statement->type);
  const uint32_t *operands = ifc_operands(body, statement);
  for (uint32_t i = 0; i < statement->operand_count; i++) {
    if (statement->operation == IFC_OP_PHI && i % 2) {
      put(out, " from b%" PRIu32, operands[i]);
    } else {
      put(out, i ? ", " : " ");
      put_value(out, body, operands[i]);
    }
  }
  if (statement->operation == IFC_OP_MEMBER) {
    put(out, ", m%" PRId64, statement->number);
    put_name(out, "(", out->program->members.items[statement->number].name, ")");
  } else if (statement->number) {
    put(out, " [%" PRId64 "]", statement->number);
  }
  put_flags(out, statement->flags, statement_flags);
  end_line(out, statement->position);
}

static void dump_body(const listing *out, const ifc_body *body) {
  put(out, body->function ? "\nbody" : "\ninitialisers");
  put_index(out, " of s", body->function);
  put_name(out, " '", out->program->symbols.items[body->function].name, "'");
  put(out, "\n");
  for (uint32_t index = 1; index < body->blocks.count; index++) {
    const ifc_block *block = &body->blocks.items[index];
    put(out, "  b%" PRIu32 ":\n", index);
    for (uint32_t i = 0; i < block->statement_count; i++)
      dump_statement(out, body, &body->statements.items[block->first_statement + i]);
    put(out, "    ->");
    for (uint32_t i = 0; i < block->successor_count; i++)
      put(out, " b%" PRIu32, ifc_successors(body, block)[i]);
    put(out, "%s\n", block->stops ? " stop" : block->successor_count ? "" : " exit");
  }
}

void ifc_ir_dump(const ifc_program *program, FILE *stream) {
  const listing out = {program, stream};
  for (uint32_t i = 1; i < program->types.count; i++)
    dump_type(&out, i);
  put(&out, "\n");
  for (uint32_t i = 1; i < program->symbols.count; i++)
    dump_symbol(&out, i);
  for (uint32_t i = 1; i < program->bodies.count; i++)
    dump_body(&out, &program->bodies.items[i]);
}
