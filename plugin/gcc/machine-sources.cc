// SPDX-License-Identifier: GPL-3.0-or-later
// A location tells apart the tokens of a macro, which a position does not, and its block tells apart the
// inlined copies of a function. A load may become an operand of another statement's instruction, but it
// keeps its memory reference, which leads back to its own.
#include "machine-sources.h"

namespace ifc {

namespace {

tree member_in(tree reference) {
  for (; handled_component_p(reference); reference = TREE_OPERAND(reference, 0))
    if (TREE_CODE(reference) == COMPONENT_REF)
      return TREE_OPERAND(reference, 1);
  return NULL_TREE;
}

} // namespace

Sources::Sources(Unit &unit, ifc_machine &machine)
    : unit(unit), machine(machine), references(retain(build_tree_list(NULL_TREE, NULL_TREE))) {
  IFC_PUSH(machine.loci, ifc_locus{});
  statements.safe_push({});
  // Backwards, so that each list is in order.
  for (uint32_t index = unit.program.bodies.count; --index;) {
    const ifc_body &body = unit.program.bodies.items[index];
    uint32_t handle = 0;
    uint32_t *first = nullptr;
    for (uint32_t number = body.statements.count; body.function && --number;) {
      const ifc_position &position = body.statements.items[number].position;
      if (!position.handle)
        continue;
      if (position.handle != std::exchange(handle, position.handle))
        first = ifc_map_at(&first_statements, get_pure_location(unit.location_of(position)));
      statements.safe_push({body.function, number, *first});
      *first = statements.length() - 1;
    }
  }
}

Sources::~Sources() {
  for (ifc_map *map : {&first_statements, &loci, &copy_numbers, &accesses})
    ifc_map_free(map);
}

void Sources::start_function(function *code) {
  self = symbol_of(code->decl);
  copies.truncate(0);
  ifc_map_free(&copy_numbers);
  last_location = UNKNOWN_LOCATION;
  last_locus = 0;
  ifc_map_free(&accesses);
  auto_vec<tree, 64> noted;
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, code) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      gimple *statement = gsi_stmt(at);
      for (unsigned i = 0;
           gimple_vuse(statement) && !gimple_clobber_p(statement) && i < gimple_num_ops(statement); i++) {
        tree operand = gimple_op(statement, i);
        if (uint32_t locus =
                operand && REFERENCE_CLASS_P(operand) ? locus_of(gimple_location(statement)) : 0) {
          *ifc_map_at(&accesses, reinterpret_cast<uintptr_t>(operand)) = locus;
          noted.safe_push(operand);
        }
      }
    }
  }
  TREE_VALUE(references) = make_tree_vec(static_cast<int>(noted.length()));
  for (int i = 0; i < TREE_VEC_LENGTH(TREE_VALUE(references)); i++)
    TREE_VEC_ELT(TREE_VALUE(references), i) = noted[i];
}

uint32_t Sources::symbol_of(tree decl) const {
  uint32_t symbol = decl && DECL_P(decl) ? unit.known_symbol(decl) : 0;
  return symbol || !decl || !DECL_P(decl) ? symbol : unit.known_symbol(DECL_ORIGIN(decl));
}

uint32_t Sources::locus_in(Copy copy, location_t point) {
  uint32_t *known = ifc_map_at(&loci, ifc_mix(ifc_pair(copy.function, copy.caller), point));
  if (*known)
    return *known;
  uint32_t first = *known = machine.loci.count;
  for (uint32_t at = ifc_map_get(&first_statements, point); at; at = statements[at].next) {
    const Statement &statement = statements[at];
    ifc_locus &last = machine.loci.items[machine.loci.count - 1];
    bool has_row = machine.loci.count > first;
    if (has_row && last.function == statement.function &&
        last.statement + last.statement_count == statement.number) {
      last.statement_count++;
      continue;
    }
    last.continues |= has_row;
    IFC_PUSH(machine.loci, ifc_locus{statement.function, statement.number, 1, copy.caller, false, {}});
  }
  if (machine.loci.count == first)
    IFC_PUSH(machine.loci, ifc_locus{copy.function, 0, 0, copy.caller, false, unit.position_of(point)});
  return first;
}

Sources::Copy Sources::copy_around(tree block) {
  auto_vec<tree, 8> inlined;
  Copy copy = {self, 0};
  for (; block && TREE_CODE(block) == BLOCK; block = BLOCK_SUPERCONTEXT(block)) {
    if (!inlined_function_outer_scope_p(block))
      continue;
    if (uint32_t known = ifc_map_get(&copy_numbers, reinterpret_cast<uintptr_t>(block))) {
      copy = copies[known - 1];
      break;
    }
    inlined.safe_push(block);
  }
  while (!inlined.is_empty()) {
    block = inlined.pop();
    copy = {symbol_of(block_ultimate_origin(block)),
            locus_in(copy, get_pure_location(BLOCK_SOURCE_LOCATION(block)))};
    copies.safe_push(copy);
    *ifc_map_at(&copy_numbers, reinterpret_cast<uintptr_t>(block)) = copies.length();
  }
  return copy;
}

uint32_t Sources::locus_of(location_t location) {
  if (location == std::exchange(last_location, location))
    return last_locus;
  location_t point = get_pure_location(location);
  return last_locus = point > BUILTINS_LOCATION ? locus_in(copy_around(LOCATION_BLOCK(location)), point) : 0;
}

void Sources::describe_variable(tree variable, ifc_instruction &access) const {
  uint32_t symbol = symbol_of(variable);
  unsigned kind = unit.program.symbols.items[symbol].kind;
  bool is_parameter = TREE_CODE(variable) == PARM_DECL;
  if (symbol && kind != IFC_SYMBOL_REGISTER) {
    access.flags |= IFC_ACCESS_OBJECT;
    access.symbol = symbol;
  } else if (is_global_var(variable)) {
    access.flags |= IFC_ACCESS_CONSTANT;
  } else if (symbol || is_parameter || variable == get_spill_slot_decl(false) || is_gimple_reg(variable)) {
    access.flags |= IFC_ACCESS_SLOT;
    access.symbol = is_parameter ? symbol : 0;
  }
}

void Sources::describe(rtx memory, ifc_instruction &access) {
  tree reference = MEM_EXPR(memory);
  tree base = reference ? get_base_address(reference) : NULL_TREE;
  if (!base) {
    access.flags |= MEM_READONLY_P(memory) ? IFC_ACCESS_CONSTANT : 0;
    return;
  }
  if (DECL_P(base)) {
    describe_variable(base, access);
  } else if (TREE_CODE(base) == SSA_NAME) {
    access.flags |= IFC_ACCESS_SLOT;
  } else if (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF) {
    access.flags |= CONSTANT_CLASS_P(base) || TREE_CODE(base) == CONSTRUCTOR ? IFC_ACCESS_CONSTANT : 0;
  } else {
    access.flags |= IFC_ACCESS_OBJECT;
    // An induction variable may start from a pointer to another object.
    if (TREE_CODE(base) == MEM_REF && TREE_CODE(TREE_OPERAND(base, 0)) == SSA_NAME)
      access.symbol = symbol_of(SSA_NAME_VAR(TREE_OPERAND(base, 0)));
  }
  if (access.flags & (IFC_ACCESS_SLOT | IFC_ACCESS_CONSTANT))
    return;
  access.flags |= TREE_TYPE(reference) && POINTER_TYPE_P(TREE_TYPE(reference)) ? IFC_ACCESS_POINTER : 0;
  uint32_t locus = ifc_map_get(&accesses, reinterpret_cast<uintptr_t>(reference));
  // A statement that the optimiser makes may have a copy of the source's reference.
  if (!machine.loci.items[locus].statement_count)
    locus = locus_of(EXPR_LOCATION(reference));
  access.access = machine.loci.items[locus].statement_count ? locus : 0;
  if (tree field = access.opcode == IFC_DO_LOAD ? member_in(reference) : NULL_TREE)
    access.member = unit.known_member(field);
}

} // namespace ifc
