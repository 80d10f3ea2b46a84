// SPDX-License-Identifier: GPL-3.0-or-later
// Writes the unit's record as assembly, and its SARIF log.
#include "outputs.h"

#include "settings.h"

namespace ifc {

namespace {

ifc_sarif *sarif_log() {
  static ifc_sarif *const log = ifc_sarif_new();
  return log;
}

using Text = IFC_ARRAY(char);

void append(Text &text, const char *more) {
  for (; *more; more++)
    IFC_PUSH(text, *more);
}

// The assembler's time goes by the character, so an escape has no leading zeroes. Digits are escaped too.
void append_quoted(Text &text, const uint8_t *bytes, const uint8_t *end) {
  IFC_RESERVE(text, text.count + strlen("\\377") * (end - bytes));
  char *next = text.items + text.count;
  for (; bytes < end; bytes++) {
    unsigned byte = *bytes;
    if (ISALPHA(byte)) {
      *next++ = static_cast<char>(byte);
      continue;
    }
    *next++ = '\\';
    if (byte >> 6)
      *next++ = static_cast<char>('0' + (byte >> 6));
    if (byte >> 3)
      *next++ = static_cast<char>('0' + (byte >> 3 & 7));
    *next++ = static_cast<char>('0' + (byte & 7));
  }
  text.count = next - text.items;
}

Text record_as_assembly(const ifc_program &program) {
  constexpr uint32_t bytes_per_line = 256;
  ifc_bytes bytes = {};
  ifc_record_write(&program, {remap_debug_filename(main_input_filename), remap_debug_filename(get_src_pwd())},
                   &bytes);
  Text text = {};
  append(text, ".pushsection " IFC_RECORD_SECTION ",\"\",%progbits\n");
  for (uint32_t start = 0; start < bytes.count; start += bytes_per_line) {
    append(text, "\t.ascii \"");
    append_quoted(text, bytes.items + start, bytes.items + MIN(bytes.count, start + bytes_per_line));
    append(text, "\"\n");
  }
  append(text, "\t.popsection");
  IFC_FREE(bytes);
  return text;
}

} // namespace

void write_record(const ifc_program &program) {
  Text text = record_as_assembly(program);
  fprintf(asm_out_file, "\t%.*s\n", static_cast<int>(text.count), text.items);
  IFC_FREE(text);
}

void write_record_early(ifc_program &program, ifc_machine_state state) {
  ifc_machine absent = {};
  absent.state = state;
  IFC_PUSH(program.machines, absent);
  Text text = record_as_assembly(program);
  symtab->finalize_toplevel_asm(build_string(text.count, text.items));
  IFC_FREE(text);
}

void log_report(const ifc_program &program, const ifc_report &report) {
  if (settings.sarif)
    ifc_sarif_add(sarif_log(), &program, &report, settings.warn);
}

void note_incomplete(const char *cause) {
  if (settings.sarif)
    ifc_sarif_add_failure(sarif_log(), cause);
}

void save_log() {
  static bool saved;
  if (!settings.sarif || saved)
    return;
  saved = true;
  if (const char *cause = ifc_sarif_save_unit(sarif_log(), settings.sarif, main_input_filename))
    error_at(UNKNOWN_LOCATION, "cannot write the SARIF log: %s", cause);
}

} // namespace ifc
