// SPDX-License-Identifier: GPL-3.0-or-later
// GCC's variables and functions as symbols.
#include "aliases.h"
#include "constant-reads.h"
#include "constants.h"
#include "declarations.h"
#include "settings.h"
#include "unit.h"

namespace ifc {

namespace {

bool has_attribute(tree decl, const char *name) {
  return lookup_attribute(name, DECL_ATTRIBUTES(decl));
}

bool is_retained(tree decl) {
  symtab_node *node = symtab_node::get(decl);
  ipa_ref *reference = nullptr;
  for (unsigned i = 0; node && node->iterate_direct_aliases(i, reference); i++)
    if (has_attribute(reference->referring->decl, "ifunc"))
      return true;
  return has_attribute(decl, "used") || has_attribute(decl, "section") ||
         (TREE_CODE(decl) == FUNCTION_DECL &&
          (DECL_STATIC_CONSTRUCTOR(decl) || DECL_STATIC_DESTRUCTOR(decl)));
}

unsigned linkage_flags(tree decl) {
  return (TREE_PUBLIC(decl) ? IFC_SYMBOL_EXPORTED : 0) | (DECL_WEAK(decl) ? IFC_SYMBOL_WEAK : 0) |
         (is_retained(decl) ? IFC_SYMBOL_EXPORTED | IFC_SYMBOL_RETAINED : 0);
}

// Other units cannot reach a body that is only there to be inlined. But unless calls are sure to use it,
// nothing else in a single unit would have it checked.
unsigned inline_copy_flags(tree function) {
  if (DECL_DISREGARD_INLINE_LIMITS(function))
    return IFC_SYMBOL_WEAK;
  return IFC_SYMBOL_WEAK | IFC_SYMBOL_REPLACEABLE | (settings.whole_program ? 0 : IFC_SYMBOL_EXPORTED);
}

// DEFINED is set when the body is lowered.
unsigned function_flags(tree function) {
  unsigned flags = linkage_flags(function);
  cgraph_node *node = cgraph_node::get(function);
  bool has_body = node && node->has_gimple_body_p();
  if (has_body && DECL_EXTERNAL(function))
    flags = inline_copy_flags(function);
  else if (DECL_WEAK(function) || has_attribute(function, "ifunc") || (has_body && is_interposable(function)))
    flags |= IFC_SYMBOL_REPLACEABLE;
  // A function of the user's own may have the name of a built-in.
  if (has_body ? in_system_header_at(DECL_SOURCE_LOCATION(function))
               : fndecl_built_in_p(function) || declared_by_system(function))
    flags |= IFC_SYMBOL_SYSTEM;
  int effects = flags_from_decl_or_type(function);
  flags |= (effects & (ECF_CONST | ECF_PURE) && !(effects & ECF_NORETURN) ? IFC_SYMBOL_PURE : 0) |
           (effects & ECF_NORETURN ? IFC_SYMBOL_NORETURN : 0) |
           (effects & ECF_MALLOC ? IFC_SYMBOL_ALLOCATES : 0);
  if (has_body && DECL_ARTIFICIAL(function) && strstr(IDENTIFIER_POINTER(DECL_NAME(function)), "_omp_"))
    flags |= IFC_SYMBOL_PART | IFC_SYMBOL_ARTIFICIAL;
  return flags;
}

bool is_made_by_macro(tree variable) {
  return id_equal(DECL_NAME(variable), "ifc_value_") || id_equal(DECL_NAME(variable), "ifc_given_");
}

unsigned variable_flags(tree variable) {
  unsigned flags = DECL_EXTERNAL(variable) ? 0 : IFC_SYMBOL_DEFINED;
  if (DECL_ARTIFICIAL(variable) || !DECL_NAME(variable) || is_made_by_macro(variable))
    flags |= IFC_SYMBOL_ARTIFICIAL;
  // One that was initialised from a labelled constant has been written to, like any other variable.
  if ((TREE_READONLY(variable) || is_protected(variable)) && !constant_reads_of(variable))
    flags |= IFC_SYMBOL_READ_ONLY;
  if (!VAR_P(variable))
    return flags;
  if (is_foldable(variable))
    flags |= IFC_SYMBOL_FOLDABLE;
  if (is_global_var(variable))
    flags |= linkage_flags(variable) |
             (in_system_header_at(DECL_SOURCE_LOCATION(variable)) ? IFC_SYMBOL_SYSTEM : 0);
  return flags;
}

ifc_symbol_kind kind_of(tree decl) {
  if (TREE_CODE(decl) == FUNCTION_DECL)
    return IFC_SYMBOL_FUNCTION;
  if (is_global_var(decl))
    return IFC_SYMBOL_STATIC;
  return TREE_CODE(decl) != CONST_DECL && is_gimple_reg(decl) ? IFC_SYMBOL_REGISTER : IFC_SYMBOL_AUTOMATIC;
}

const char *link_name_of(tree decl) {
  if (!VAR_OR_FUNCTION_DECL_P(decl) || !TREE_PUBLIC(decl))
    return nullptr;
  const char *name = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(decl));
  return *name == '*' ? name + 1 : name;
}

} // namespace

uint32_t Unit::symbol_of(tree decl) {
  if (uint32_t known = symbols.get(decl))
    return known;
  if (tree target = aliased(decl))
    return symbols.put(decl, add_alias(decl, symbol_of(target)));

  // `asm("name")` gives a second name to something. The C library's inline wrappers call their own symbol in
  // that way, and stay apart from it.
  ifc_name link_name = name_of(link_name_of(decl));
  bool function = TREE_CODE(decl) == FUNCTION_DECL;
  bool joins = link_name && !(function && (function_flags(decl) & IFC_SYMBOL_SYSTEM));
  uint64_t key = ifc_pair(function, link_name);
  if (uint32_t same = joins ? ifc_map_get(&linked_symbols, key) : 0)
    return symbols.put(decl, add_alias(decl, same));

  uint32_t index = symbols.put(decl, describe_symbol(decl));
  symbol(index).link_name = link_name;
  if (joins && !(function && DECL_EXTERNAL(decl) && DECL_INITIAL(decl)))
    *ifc_map_at(&linked_symbols, key) = index;
  return index;
}

uint32_t Unit::describe_symbol(tree decl) {
  bool function = TREE_CODE(decl) == FUNCTION_DECL;
  tree context = DECL_CONTEXT(decl);
  ifc_symbol row = {};
  row.kind = kind_of(decl);
  row.flags = function ? function_flags(decl) : variable_flags(decl);
  row.name = !function && row.flags & IFC_SYMBOL_ARTIFICIAL ? 0 : name_of(DECL_NAME(decl));
  row.type = function ? type_of_function(decl) : type_of(TREE_TYPE(decl));
  row.annotation = TREE_CODE(decl) == PARM_DECL ? 0 : annotation_of(decl, 0);
  if (context && TREE_CODE(context) == FUNCTION_DECL && !DECL_EXTERNAL(decl) && !TREE_PUBLIC(decl))
    row.owner = symbol_of(context);
  row.position = position_of(DECL_SOURCE_LOCATION(decl));
  declarations.safe_push(decl);
  return IFC_PUSH(program.symbols, row);
}

uint32_t Unit::annotation_of(tree decl, uint32_t annotation) {
  location_t location = DECL_SOURCE_LOCATION(decl);
  annotation = add_marks(annotation, decl, OWN, location);
  // A variable's type usually still says what it inherited.
  bool in_type = typedef_of(TREE_TYPE(decl)) && VAR_P(decl) &&
                 !label_in_type(TREE_TYPE(decl)) == !find_mark(decl, Kind::LABEL, INHERITED);
  return in_type ? annotation : add_marks(annotation, decl, INHERITED, location);
}

uint32_t Unit::add_alias(tree alias, uint32_t target) {
  uint32_t annotation = annotation_of(alias, symbol(target).annotation);
  ifc_name link_name = name_of(link_name_of(alias));
  ifc_symbol &row = symbol(target);
  row.annotation = annotation;
  row.flags |= linkage_flags(alias) & (IFC_SYMBOL_EXPORTED | IFC_SYMBOL_RETAINED);
  // Other units may reach it under a name that the symbol has no room for.
  if (link_name && link_name != row.link_name)
    row.flags |= IFC_SYMBOL_RETAINED;
  if (row.kind != IFC_SYMBOL_FUNCTION)
    return target;
  if (TREE_PUBLIC(alias) && !DECL_EXTERNAL(alias) && is_interposable(alias))
    row.flags |= IFC_SYMBOL_REPLACEABLE;
  const ifc_type &type = program.types.items[row.type];
  for (uint32_t i = 0; i < type.member_count; i++) {
    uint32_t &said = program.members.items[type.first_member + i].annotation;
    said = add_marks(said, alias, static_cast<int>(i) + 1, DECL_SOURCE_LOCATION(alias));
  }
  return target;
}

uint32_t Unit::add_artificial(ifc_symbol_kind kind, uint32_t type, uint32_t owner) {
  ifc_symbol row = {};
  row.kind = kind;
  row.flags = IFC_SYMBOL_ARTIFICIAL | (kind == IFC_SYMBOL_FUNCTION ? 0 : IFC_SYMBOL_DEFINED);
  row.type = type;
  row.owner = owner;
  row.position = symbol(owner).position;
  declarations.safe_push(NULL_TREE);
  return IFC_PUSH(program.symbols, row);
}

uint32_t Unit::opaque_function(const char *name) {
  ifc_name key = name_of(name);
  if (uint32_t known = ifc_map_get(&named_artificials, key))
    return known;
  ifc_type type = {};
  type.kind = IFC_TYPE_FUNCTION;
  type.flags = IFC_TYPE_UNPROTOTYPED;
  type.target = type_of(ptr_type_node);
  uint32_t function = add_artificial(IFC_SYMBOL_FUNCTION, IFC_PUSH(program.types, type), 0);
  symbol(function).name = key;
  return *ifc_map_at(&named_artificials, key) = function;
}

uint32_t Unit::runtime_state(const char *name) {
  ifc_name key = name_of(name);
  if (uint32_t known = ifc_map_get(&named_artificials, key))
    return known;
  uint32_t variable = add_artificial(IFC_SYMBOL_STATIC, type_of(ptr_type_node), 0);
  return *ifc_map_at(&named_artificials, key) = variable;
}

tree Unit::function_of(uint32_t symbol) const {
  while (program.symbols.items[symbol].flags & IFC_SYMBOL_PART && program.symbols.items[symbol].owner)
    symbol = program.symbols.items[symbol].owner;
  return program.symbols.items[symbol].kind == IFC_SYMBOL_FUNCTION ? declarations[symbol] : NULL_TREE;
}

} // namespace ifc
