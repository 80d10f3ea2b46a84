// SPDX-License-Identifier: GPL-3.0-or-later
// The machine IR: the code that the compiler emits for a unit, as plain data and the same for every target.
//
// It says where bits go, and not what is computed from them. One instruction of the target may become several
// here, which hand values on in scratch registers. As in the flow IR, index 0 means "none".
#ifndef IFC_IR_MACHINE_H
#define IFC_IR_MACHINE_H

#include "ir/position.h"

#include <stdbool.h>

// The statements of the flow IR that a piece of machine code comes from, in one inlined copy of `function`.
// Statements that are not adjacent take several rows, and others refer to the first.
typedef struct ifc_locus {
  uint32_t function;
  uint32_t statement, statement_count; // in the function's body
  uint32_t caller;                     // an earlier row: the call that this copy was inlined at
  bool continues;                      // in the next row
  ifc_position position;               // only where there is no statement
} ifc_locus;

enum ifc_register {
  IFC_STACK_POINTER = 1,
  IFC_SHARED_REGISTER, // stands for all that are not told apart, such as the x87's, whose names shift
  IFC_FIRST_REGISTER,
  IFC_MAX_REGISTERS = 4096
};

// t, a and b are the registers `target`, `first` and `second`. Any of them may be 0.
enum ifc_opcode {
  IFC_DO_MOVE,      // t = a; with b, some bits of each
  IFC_DO_ADD,       // t = a + b + `number`
  IFC_DO_COMPUTE,   // t = f(a, b)
  IFC_DO_DIVIDE,    // likewise, by the pattern `name`, in a time that depends on a and b
  IFC_DO_LOAD,      // t = the `size` bytes at a + `number`, moved by any amount that b decides
  IFC_DO_STORE,     // those bytes = t. A size of 0 is not known.
  IFC_DO_PARAMETER, // t holds the parameter `symbol` on entry, or one that the compiler has made up
  IFC_DO_ARGUMENT,  // the next call takes a
  IFC_DO_CALL,      // of `name`, which is `symbol` or a clone of it. It also takes `size` bytes of the stack.
  IFC_DO_RESULT,    // t = the result of the last call
  IFC_DO_BRANCH,    // the pattern `name` lets a and b decide where to go on; one way is the label `number`
  IFC_DO_GOTO,      // control may go to the label `number`, or without one to any that is open
  IFC_DO_STOP,      // control does not go on to the next instruction
  IFC_DO_LABEL,     // `number`, from 1
  IFC_OPCODES
};

// What memory a load or store names. With none of the first three, it is a temporary of the compiler's, or
// the compiler no longer knows.
enum ifc_instruction_flag {
  IFC_ACCESS_OBJECT = 1 << 0,   // one that the source has: in or through the variable `symbol`, at `member`
  IFC_ACCESS_SLOT = 1 << 1,     // a value without an address, such as a spill or the parameter `symbol`
  IFC_ACCESS_CONSTANT = 1 << 2, // the compiler's constants, tables of addresses, and canaries
  IFC_ACCESS_POINTER = 1 << 3,  // what is there is a pointer
  IFC_ACCESS_BY_ASM = 1 << 4,   // whatever an `asm` statement reads through its operands
  IFC_ACCESS_PARTLY = 1 << 5,   // a store that may leave some bits as they were
  IFC_LABEL_OPEN = 1 << 6,      // calls and computed jumps may lead to this label
  IFC_CALL_OF_HELPER = 1 << 7,  // the compiler calls a routine of its own library, whose name it has lost
};

typedef struct ifc_instruction {
  uint16_t opcode, flags;
  uint16_t target, first, second;
  uint32_t locus;
  uint32_t access; // the locus of the source's load or store, which the instruction may have absorbed
  uint32_t size;
  uint32_t symbol, member;
  ifc_name name;
  int64_t number;
} ifc_instruction;

// A function as it is emitted. Its instructions are adjacent, and follow those of the routine before.
typedef struct ifc_routine {
  ifc_name name;     // for the assembler: "f.part.0"
  uint32_t function; // that it is made from
  uint32_t instruction_count, label_count, register_count;
} ifc_routine;

enum ifc_machine_state {
  IFC_MACHINE_UNRECORDED, // the record is from before there was a machine IR
  IFC_MACHINE_DEFERRED,   // with -flto, the code is made by the link
  IFC_MACHINE_COMPLETE,
  IFC_MACHINE_SANITIZED, // AddressSanitizer's loads cannot be told from the program's
  IFC_MACHINE_STATES
};

// Only `loci` has a placeholder row, and only if there is any other.
typedef struct ifc_machine {
  uint32_t state;
  // Once units are joined: the unit's main file, and its bodies.
  ifc_name source;
  uint32_t first_body, body_count;
  IFC_ARRAY(ifc_locus) loci;
  IFC_ARRAY(ifc_routine) routines;
  IFC_ARRAY(ifc_instruction) instructions;
  ifc_indices merged; // the functions that the compiler found to be the same as another, and may emit as one
} ifc_machine;

static inline void ifc_machine_free(ifc_machine *machine) {
  IFC_FREE(machine->loci);
  IFC_FREE(machine->routines);
  IFC_FREE(machine->instructions);
  IFC_FREE(machine->merged);
}

#endif
