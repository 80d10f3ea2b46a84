// SPDX-License-Identifier: GPL-3.0-or-later
// The flow IR: what the analysis knows of a program, as plain data.
//
// A program is a set of tables whose rows name each other by index. Row 0 of every table is a zeroed
// placeholder, so index 0 means "none". Offsets and sizes are in bits. Labels are kept as they were written,
// because only the policy gives their words a meaning.
#ifndef IFC_IR_IR_H
#define IFC_IR_IR_H

#include "ir/machine.h"

enum ifc_annotation_flag {
  IFC_ANNOTATED_SIDE_EFFECT_FREE = 1 << 0,
  IFC_ANNOTATED_TRUSTED = 1 << 1,
  IFC_ANNOTATED_RELABEL = 1 << 2, // on the variable that IFC_RELABEL declares, with `label`
  IFC_ANNOTATED_ASSERT = 1 << 3,  // on the variable that IFC_ASSERT_LABEL declares, with `label`
  IFC_ANNOTATED_UNTRUSTED = 1 << 4,
  IFC_ANNOTATED_GUARDED = 1 << 5,
  IFC_ANNOTATED_FORMAT = 1 << 6,   // on a parameter that GCC's `format` attribute names, which guards it
  IFC_ANNOTATED_ENDORSED = 1 << 7, // on a function, or on the variable that IFC_ENDORSE declares
  IFC_ANNOTATED_INTEGRITY =
      IFC_ANNOTATED_UNTRUSTED | IFC_ANNOTATED_GUARDED | IFC_ANNOTATED_FORMAT | IFC_ANNOTATED_ENDORSED,
};

// Everything said about one entity, by all its declarations and by the policy. A name of 0 means "not said";
// a bare `declassify` is "public".
typedef struct ifc_annotation {
  ifc_name label, address_label, pc_label, declassify;
  uint32_t flags;
  ifc_position position;
} ifc_annotation;

enum ifc_type_kind {
  IFC_TYPE_VOID,
  IFC_TYPE_INTEGER, // enumerations and booleans too
  IFC_TYPE_SCALAR,  // floating, complex, vector: one cell that is no integer
  IFC_TYPE_POINTER, // to `target`
  IFC_TYPE_ARRAY,   // of `target`
  IFC_TYPE_STRUCT,
  IFC_TYPE_UNION,
  IFC_TYPE_FUNCTION, // returns `target`; its members are its parameters
  IFC_TYPE_ALIAS,    // `target` under a typedef name, with `const`, or with an annotation
  IFC_TYPE_KINDS
};

enum ifc_type_flag {
  IFC_TYPE_CONST = 1 << 0,        // aliases only
  IFC_TYPE_VARIADIC = 1 << 1,     // functions only
  IFC_TYPE_UNPROTOTYPED = 1 << 2, // functions only
};

// Only a path through a pointer's `target` leads from a type back to itself, and it passes a struct or union.
typedef struct ifc_type {
  uint16_t kind, flags;
  ifc_name name; // the tag, or the typedef name
  uint32_t target;
  uint32_t annotation; // structs, unions and aliases
  uint32_t first_member, member_count;
  int64_t size; // 0 when incomplete or variable
} ifc_type;

// A field or a parameter.
typedef struct ifc_member {
  ifc_name name;
  uint32_t type, annotation;
  ifc_position position;
  int64_t offset; // negative when variable
  int64_t size;   // 0 when flexible or variable
} ifc_member;

enum ifc_symbol_kind {
  IFC_SYMBOL_REGISTER,  // a local that lives in SSA values
  IFC_SYMBOL_AUTOMATIC, // a local in memory
  IFC_SYMBOL_STATIC,    // static or thread storage
  IFC_SYMBOL_FUNCTION,
  IFC_SYMBOL_KINDS
};

enum ifc_symbol_flag {
  IFC_SYMBOL_DEFINED = 1 << 0,
  IFC_SYMBOL_EXPORTED = 1 << 1,    // code outside the program can reach it: external linkage, a constructor
  IFC_SYMBOL_REPLACEABLE = 1 << 2, // calls may reach another body: weak, interposable, `extern inline`
  IFC_SYMBOL_WEAK = 1 << 3,        // yields to another definition when units are joined
  IFC_SYMBOL_RETAINED = 1 << 4,    // stays exported when units are joined: constructor, `used`, `section`
  IFC_SYMBOL_SYSTEM = 1 << 5,      // a built-in, or declared in a system header
  IFC_SYMBOL_PURE = 1 << 6,        // GCC's `const` or `pure`
  IFC_SYMBOL_NORETURN = 1 << 7,
  IFC_SYMBOL_ALLOCATES = 1 << 8, // GCC's `malloc`
  IFC_SYMBOL_READ_ONLY = 1 << 9,
  IFC_SYMBOL_FOLDABLE = 1 << 10,   // a constant whose uses GCC may have replaced with its value
  IFC_SYMBOL_ARTIFICIAL = 1 << 11, // made by the compiler: messages avoid its name
  IFC_SYMBOL_PART = 1 << 12,       // a function that is a piece of its callers, such as an OpenMP region
  IFC_SYMBOL_REBOUND = 1 << 13, // never in a record: the link gives its name another body, or it another name
};

// A variable or a function. The annotation of a parameter is on the member of its function's type, and not on
// the variable. Each function has a type row of its own.
typedef struct ifc_symbol {
  uint16_t kind, flags;
  ifc_name name;      // as in the source; 0 for a temporary
  ifc_name link_name; // 0 without external linkage
  uint32_t type, annotation;
  uint32_t owner;     // the function that declares a local, static or not
  uint32_t parameter; // a parameter's position, from 1
  uint32_t body;
  ifc_position position;
} ifc_symbol;

enum ifc_value_kind {
  IFC_VALUE_COMPUTED,  // the result of one statement, or of none when uninitialised
  IFC_VALUE_PARAMETER, // what the caller gave at position `number`, from 1; 0 is a nested function's chain
  IFC_VALUE_INTEGER,   // the constant `number`, a null pointer too
  IFC_VALUE_STRING,    // a literal's address; `number` is its text as a name if it holds '%', else 0
  IFC_VALUE_ADDRESS,   // the address of `symbol`
  IFC_VALUE_VARARGS,   // the address of the running function's variable arguments
  IFC_VALUE_KINDS
};

// An SSA value. Value 0 is any constant that is not worth a row. A value of struct, union or array type
// stands for the contents of the memory that it was loaded from.
typedef struct ifc_value {
  uint32_t kind, type;
  uint32_t symbol; // computed values and parameters: the register variable of which this is a version
  int64_t number;
} ifc_value;

// r is the statement's result; a, b, ... are its operands.
enum ifc_operation {
  IFC_OP_COPY,    // r = a, converted
  IFC_OP_COMPUTE, // r = f(a, b, ...), which may still be an address
  IFC_OP_COMPARE, // r = f(a, b, ...), which is none: a comparison, a pointer difference
  IFC_OP_DIVIDE,  // as COMPUTE, in a time that depends on the operands
  IFC_OP_OFFSET,  // r = a + b bytes; a variable b is a multiple of `number` bytes
  IFC_OP_MEMBER,  // r = &a->m, where a leads to a `type` and m is row `number` of the program's members
  IFC_OP_ELEMENT, // r = &(*a)[b], where a leads to the array type `type`
  IFC_OP_BITS,    // r = the address of the b bits that start `number` bits after a; b is an integer value
  IFC_OP_LOAD,    // r = *a, a `type`; through MEMBER or BITS it covers just those bits
  IFC_OP_STORE,   // *a = b, likewise
  IFC_OP_PHI,    // r = one of the operands, which come in pairs: a value, then the block that it arrives from
  IFC_OP_CALL,   // r = a(b, ...), where a leads to a function of `type`; r may be 0
  IFC_OP_VA_ARG, // r = the next argument from the va_list at address a
  IFC_OP_RETURN, // the function's result is a; control goes on to the end of the block
  IFC_OP_BRANCH, // a, b, ... choose among the block's successors
  IFC_OPERATIONS
};

// The `number` of a COMPUTE, COMPARE or BRANCH, where it is one that the analysis evaluates on constants.
// Records of version 1 have none.
enum ifc_operator {
  IFC_OPERATOR_OTHER,
  // As a branch, each of these takes the first successor when it holds for a and b.
  IFC_OPERATOR_EQUAL,
  IFC_OPERATOR_UNEQUAL,
  IFC_OPERATOR_LESS,
  IFC_OPERATOR_AT_LEAST,
  IFC_OPERATOR_GREATER,
  IFC_OPERATOR_AT_MOST,
  // A branch on a. The integers after it come in pairs, the least and the greatest value of a case, each
  // followed by the position of its successor, from 0. Any other value takes the first successor.
  IFC_OPERATOR_SWITCH,
  IFC_OPERATOR_AND,
  IFC_OPERATOR_OR,
  IFC_OPERATOR_ADD,
  IFC_OPERATOR_SUBTRACT,
  IFC_OPERATOR_MULTIPLY,
  IFC_OPERATOR_NEGATE,
};

enum ifc_statement_flag {
  IFC_STATEMENT_UNCHECKED = 1 << 0, // inside IFC_UNCHECKED
  IFC_STATEMENT_BLACK_BOX = 1 << 1, // the call that IFC_CALL wraps
  IFC_STATEMENT_CHAIN = 1 << 2,     // a call whose last operand is a nested function's chain
  IFC_STATEMENT_VA_PACK = 1 << 3,   // a call that also passes the running function's variable arguments
  IFC_STATEMENT_UNIFORM = 1 << 4,   // a PHI whose operands are all the same constant
  // A branch on `a`, a call's result, whose first successor is for a failure: null, -1 or a short count.
  IFC_STATEMENT_TESTS_FAILURE = 1 << 5,
  IFC_STATEMENT_TO_VOLATILE = 1 << 6, // a COPY of an integer to a pointer to something volatile
};

typedef struct ifc_statement {
  uint16_t operation, flags;
  uint32_t result, type;
  uint32_t first_operand, operand_count;
  ifc_position position;
  int64_t number;
} ifc_statement;

// A block without successors returns, unless it is marked as stopping. Edges for exceptions, `longjmp` and
// non-local `goto` are left out: a PHI names block 0 for them, and a block may have no predecessor.
typedef struct ifc_block {
  uint32_t first_statement, statement_count;
  uint32_t first_successor, successor_count;
  bool stops; // ends in a call that does not return, or in a trap
} ifc_block;

// Values, statements and blocks are numbered within their body. Block 1 is the entry, and the others follow
// in source order. The statements of a block are adjacent.
typedef struct ifc_body {
  uint32_t function; // 0 for a body that holds the initialisers of static variables
  IFC_ARRAY(ifc_value) values;
  IFC_ARRAY(ifc_statement) statements;
  IFC_ARRAY(ifc_block) blocks;
  ifc_indices lists; // the operands of statements and the successors of blocks
} ifc_body;

typedef struct ifc_program {
  ifc_names names;
  uint32_t pointer_size;
  IFC_ARRAY(ifc_annotation) annotations;
  IFC_ARRAY(ifc_type) types;
  IFC_ARRAY(ifc_member) members;
  IFC_ARRAY(ifc_symbol) symbols;
  IFC_ARRAY(ifc_body) bodies;
  IFC_ARRAY(ifc_machine) machines; // one for each unit, without a placeholder
} ifc_program;

void ifc_program_init(ifc_program *program, uint32_t pointer_size);
void ifc_program_free(ifc_program *program);

// Adds a body that has only its placeholder rows, and makes it the body of `function` unless that is 0.
uint32_t ifc_program_add_body(ifc_program *program, uint32_t function);

// The type behind any aliases.
static inline const ifc_type *ifc_type_resolved(const ifc_program *program, uint32_t type) {
  const ifc_type *row = &program->types.items[type];
  while (row->kind == IFC_TYPE_ALIAS)
    row = &program->types.items[row->target];
  return row;
}

bool ifc_type_is_aggregate(const ifc_program *program, uint32_t type);
// True for a `const` type and for an array of them.
bool ifc_type_is_const(const ifc_program *program, uint32_t type);

// The function that a statement calls by name, or 0.
uint32_t ifc_named_callee(const ifc_program *program, const ifc_body *body, const ifc_statement *statement);

static inline const uint32_t *ifc_operands(const ifc_body *body, const ifc_statement *statement) {
  return body->lists.items + statement->first_operand;
}

static inline const uint32_t *ifc_successors(const ifc_body *body, const ifc_block *block) {
  return body->lists.items + block->first_successor;
}

#endif
