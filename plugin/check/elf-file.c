// SPDX-License-Identifier: GPL-3.0-or-later
#include "elf-file.h"

#include "report/path.h"

#include <string.h>

typedef struct elf_file {
  ifc_elf *loaded, *debug;
  ifc_module *module;
  bool has_records;
  ifc_map exported;  // addresses, so that an alias or a versioned name exports the symbol that it stands for
  ifc_map firsts;    // by section and address: the first of the module's list that is there, from 1
  ifc_map addresses; // by global name: likewise
} elf_file;

// A symbol table that is being read. A debug file keeps only the size of the dynamic one.
typedef struct symbol_table {
  Elf *elf;
  Elf_Data *data, *large_indices;
  size_t strings, count;
} symbol_table;

static bool open_symbols(const ifc_elf *file, Elf_Scn *section, symbol_table *table) {
  GElf_Shdr header = {0};
  *table = (symbol_table){.elf = file->elf};
  if (section && (!gelf_getshdr(section, &header) || !(table->data = elf_getdata(section, NULL))))
    return false;
  if (file->large_indices && section == file->symbols)
    table->large_indices = elf_getdata(file->large_indices, NULL);
  table->strings = header.sh_link;
  table->count = header.sh_size / gelf_fsize(file->elf, ELF_T_SYM, 1, EV_CURRENT);
  if (header.sh_type == SHT_NOBITS)
    table->data = NULL;
  return true;
}

// Null if the symbol cannot be read.
static const char *read_symbol(const symbol_table *table, size_t index, GElf_Sym *symbol) {
  return gelf_getsym(table->data, (int)index, symbol)
             ? elf_strptr(table->elf, table->strings, symbol->st_name)
             : NULL;
}

static bool is_defined(const GElf_Sym *symbol) {
  return symbol->st_shndx != SHN_UNDEF && symbol->st_shndx != SHN_ABS;
}

static bool is_visible(const GElf_Sym *symbol) {
  int visibility = GELF_ST_VISIBILITY(symbol->st_other);
  return GELF_ST_BIND(symbol->st_info) != STB_LOCAL && visibility != STV_HIDDEN && visibility != STV_INTERNAL;
}

static bool read_exports(elf_file *file, const symbol_table *table) {
  for (size_t i = 1; i < table->count; i++) {
    GElf_Sym symbol;
    const char *name = read_symbol(table, i, &symbol);
    if (!name)
      return false;
    if (is_defined(&symbol) && is_visible(&symbol)) {
      ifc_module_add_facts(file->module, name, IFC_FACT_EXPORTED);
      *ifc_map_at(&file->exported, symbol.st_value) = 1;
    }
  }
  return true;
}

// A program's copy of a library's variable, such as `stderr@GLIBC_2.2.5`.
static bool is_copy(const char *name, const GElf_Sym *symbol) {
  return GELF_ST_TYPE(symbol->st_info) == STT_OBJECT && strchr(name, '@') && !strstr(name, "@@");
}

// Whether a debug file's dynamic symbol table was too large to have held only imports.
static bool may_export(const elf_file *file, const symbol_table *symbols, size_t dynamic_count) {
  size_t imports = 1;
  for (size_t i = 1; i < symbols->count; i++) {
    GElf_Sym symbol;
    const char *name = read_symbol(symbols, i, &symbol);
    imports += name && (symbol.st_shndx == SHN_UNDEF ? strchr(name, '@') || is_visible(&symbol)
                                                     : is_copy(name, &symbol));
  }
  return dynamic_count > imports || file->module->kind == IFC_MODULE_LIBRARY;
}

static uint32_t facts_of(const elf_file *file, const char *name, const GElf_Sym *symbol) {
  int type = GELF_ST_TYPE(symbol->st_info);
  int binding = GELF_ST_BIND(symbol->st_info);
  const ifc_module *module = file->module;
  if (!is_defined(symbol) || type == STT_SECTION)
    return IFC_FACT_LISTED;
  bool exported = module->kind != IFC_MODULE_UNLINKED && ifc_map_get(&file->exported, symbol->st_value);
  bool code = type == STT_FUNC || type == STT_GNU_IFUNC;
  if (module->kind == IFC_MODULE_EXECUTABLE && type == STT_OBJECT && (exported || is_copy(name, symbol)))
    return IFC_FACT_LISTED | IFC_FACT_EXPORTED;
  return IFC_FACT_LISTED | IFC_FACT_DEFINED | (exported ? IFC_FACT_EXPORTED : 0) |
         (binding == STB_GLOBAL && symbol->st_shndx != SHN_COMMON ? IFC_FACT_STRONG : 0) |
         (code || binding != STB_LOCAL ? IFC_FACT_TELLING | (file->has_records ? 0 : IFC_FACT_FOREIGN) : 0);
}

static void list_symbol(elf_file *file, ifc_listed listed, uint64_t address) {
  ifc_module *module = file->module;
  uint32_t *first = ifc_map_at(&file->firsts, address);
  *first = *first ? *first : module->listed.count + 1;
  listed.first = *first - 1;
  IFC_PUSH(module->listed, listed);
  if (listed.is_local || listed.is_clone)
    return;
  uint32_t *known = ifc_map_at(&file->addresses, listed.name);
  if (*known && *known != listed.first + 1) // it has several versions
    *ifc_map_at(&module->facts, listed.name) |= IFC_FACT_REBOUND;
  *known = listed.first + 1;
}

static void add_symbol(elf_file *file, const symbol_table *table, size_t index, const char *name) {
  GElf_Sym symbol;
  Elf32_Word large_index = 0;
  if (!gelf_getsymshndx(table->data, table->large_indices, (int)index, &symbol, &large_index))
    (void)gelf_getsym(table->data, (int)index, &symbol);
  // Versions and the compiler's clones add to a name: "f@@V1", "f.part.0".
  size_t length = strcspn(name, "@.");
  ifc_module *module = file->module;
  ifc_listed listed = {ifc_name_of_bytes(&module->names, name, length), .size = symbol.st_size,
                       .is_local = GELF_ST_BIND(symbol.st_info) == STB_LOCAL,
                       .is_clone = name[length] == '.'};
  uint32_t facts = facts_of(file, name, &symbol);
  bool has_type = GELF_ST_TYPE(symbol.st_info) != STT_NOTYPE;
  if (listed.is_clone)
    facts &= ~(uint32_t)IFC_FACT_STRONG;
  else if (symbol.st_shndx == SHN_ABS || (symbol.st_shndx != SHN_UNDEF && !has_type))
    facts |= IFC_FACT_REBOUND;
  ifc_module_add_facts(module, ifc_name_text(&module->names, listed.name), facts);
  bool is_large = symbol.st_shndx == SHN_XINDEX;
  if (listed.name && facts & IFC_FACT_DEFINED && (has_type || symbol.st_size) &&
      (is_large || symbol.st_shndx < SHN_LORESERVE))
    list_symbol(file, listed, ifc_mix(ifc_mix(0, is_large ? large_index : symbol.st_shndx), symbol.st_value));
}

static bool read_symbols(elf_file *file, const symbol_table *table) {
  uint32_t nameless_files = 0;
  for (size_t i = 1; file->module->guessed_exports && i < table->count; i++) {
    GElf_Sym symbol;
    if (read_symbol(table, i, &symbol) && is_defined(&symbol) && is_visible(&symbol))
      *ifc_map_at(&file->exported, symbol.st_value) = 1;
  }
  for (size_t i = 1; i < table->count; i++) {
    GElf_Sym symbol;
    const char *name = read_symbol(table, i, &symbol);
    if (!name)
      return false;
    if (GELF_ST_TYPE(symbol.st_info) != STT_FILE)
      add_symbol(file, table, i, name);
    else if (*name && *name != '<')
      ifc_module_add_facts(file->module, ifc_path_name(name), IFC_FACT_SOURCE);
    else // the linker has one such file for its own symbols, and link-time optimisation makes more
      file->module->link_time_optimised |= *name || nameless_files++;
  }
  return true;
}

// Returns whether it could be read, which in a debug file it cannot.
static bool read_dynamic_section(const ifc_elf *file, ifc_module *module) {
  GElf_Shdr header;
  GElf_Dyn entry;
  Elf_Data *data =
      file->dynamic && gelf_getshdr(file->dynamic, &header) ? elf_getdata(file->dynamic, NULL) : NULL;
  for (int i = 0; data && gelf_getdyn(data, i, &entry) && entry.d_tag != DT_NULL; i++) {
    bool named = entry.d_tag == DT_NEEDED || entry.d_tag == DT_SONAME;
    const char *name = named ? elf_strptr(file->elf, header.sh_link, entry.d_un.d_val) : NULL;
    if (name && entry.d_tag == DT_NEEDED)
      ifc_module_add_facts(module, ifc_path_name(name), IFC_FACT_NEEDED);
    else if (name)
      module->soname = ifc_arena_format(&module->storage, "%s", name);
    else if (entry.d_tag == DT_DEBUG || (entry.d_tag == DT_FLAGS_1 && entry.d_un.d_val & DF_1_PIE))
      module->kind = IFC_MODULE_EXECUTABLE;
  }
  return data;
}

// A library may name an interpreter and have an entry too, but it lacks the C library's start-up code.
static bool starts_as_executable(const ifc_elf *file, const symbol_table *symbols) {
  bool has_start = false;
  bool calls_main = false;
  for (size_t i = 1; i < symbols->count; i++) {
    GElf_Sym symbol;
    const char *name = read_symbol(symbols, i, &symbol);
    has_start |= name && !strcmp(name, "_start") && symbol.st_value == file->header.e_entry;
    calls_main |= name && !strncmp(name, "__libc_start_main", strlen("__libc_start_main"));
  }
  return has_start && calls_main;
}

static void read_kind(const elf_file *file, const symbol_table *symbols) {
  int type = file->loaded->header.e_type;
  ifc_module *module = file->module;
  module->kind = type == ET_DYN   ? IFC_MODULE_LIBRARY
                 : type == ET_REL ? IFC_MODULE_UNLINKED
                                  : IFC_MODULE_EXECUTABLE;
  if (type != ET_REL && !read_dynamic_section(file->loaded, module) &&
      starts_as_executable(file->loaded, symbols))
    module->kind = IFC_MODULE_EXECUTABLE;
}

static bool read_tables(elf_file *file) {
  ifc_module *module = file->module;
  symbol_table symbols;
  symbol_table dynamic;
  if (!open_symbols(file->debug, file->debug->symbols, &symbols) ||
      !open_symbols(file->loaded, file->loaded->dynamic_symbols, &dynamic) ||
      (dynamic.data && !read_exports(file, &dynamic)) || (symbols.count && !symbols.data))
    return false;
  read_kind(file, &symbols);
  if (file->loaded->header.e_entry && module->kind == IFC_MODULE_EXECUTABLE)
    *ifc_map_at(&file->exported, file->loaded->header.e_entry) = 1;
  module->linker_folds |= file->debug->linker_folds && module->kind != IFC_MODULE_UNLINKED;
  module->lacks_symbols |= !file->debug->symbols && module->kind != IFC_MODULE_UNLINKED;
  module->guessed_exports = dynamic.count && !dynamic.data && may_export(file, &symbols, dynamic.count);
  return read_symbols(file, &symbols);
}

const char *ifc_elf_read(ifc_module *module, const char *place, ifc_elf *loaded, ifc_elf *debug) {
  uint32_t known = module->sections.count;
  const char *failure = ifc_elf_read_records(debug, place, module);
  if (failure)
    return failure;
  elf_file file = {loaded, debug, module, .has_records = module->sections.count > known};
  if (debug->has_lto && !file.has_records)
    return "it was compiled with -flto, so any record appears only when it is linked; check the linked file, "
           "or compile with -ffat-lto-objects";
  bool read = read_tables(&file);
  ifc_map_free(&file.exported);
  ifc_map_free(&file.firsts);
  ifc_map_free(&file.addresses);
  return read ? NULL : ifc_elf_damage(debug);
}
