// SPDX-License-Identifier: GPL-3.0-or-later
#include "late.h"

#include "diagnostics.h"
#include "machine-code.h"
#include "outputs.h"
#include "settings.h"

namespace ifc {

namespace {

Unit *unit;
MachineCode *machine_code;
ifc_report source_report;

void note_if_merged(cgraph_node *node, void *) {
  if (machine_code && node->icf_merged)
    machine_code->note_merged(node->decl);
}

void judge_machine_code() {
  ifc_report report = {};
  ifc_check_machine_code(&unit->program, settings.policy, &settings.analysis, &source_report, &report);
  log_report(unit->program, report);
  save_log();
  print_report(*unit, report);
  ifc_report_free(&report);
}

} // namespace

ifc_machine_state expected_machine_code() {
  if (flag_generate_lto)
    return IFC_MACHINE_DEFERRED;
  return flag_sanitize & (SANITIZE_ADDRESS | SANITIZE_HWADDRESS) ? IFC_MACHINE_SANITIZED
                                                                 : IFC_MACHINE_COMPLETE;
}

void await_machine_code(Unit *judged, const ifc_report &of_source) {
  unit = judged;
  source_report = of_source;
  machine_code = new MachineCode(*unit);
  symtab->add_cgraph_removal_hook(note_if_merged, nullptr);
}

bool awaits_machine_code() {
  return machine_code;
}

void note_merged_functions() {
  cgraph_node *node = nullptr;
  if (machine_code)
    FOR_EACH_FUNCTION(node) {
      note_if_merged(node, nullptr);
    }
}

void take_optimised_code(function *code) {
  if (machine_code)
    machine_code->start_function(code);
}

void take_machine_code(function *code) {
  if (machine_code)
    machine_code->lower_function(code->decl);
}

void finish_machine_code() {
  if (!machine_code)
    return;
  delete std::exchange(machine_code, nullptr);
  if (settings.dump_ir && settings.analysis.constant_time)
    ifc_machine_dump(&unit->program, stderr);
  if (settings.whole_program)
    write_record(unit->program);
  else
    judge_machine_code();
  ifc_report_free(&source_report);
  delete std::exchange(unit, nullptr);
}

} // namespace ifc
