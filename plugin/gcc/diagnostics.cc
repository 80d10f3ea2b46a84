// SPDX-License-Identifier: GPL-3.0-or-later
// Prints reports and complaints. Their texts are data, and never serve as format strings.
#include "diagnostics.h"

#include "gcc-diagnostics.h"
#include "outputs.h"
#include "settings.h"
#include "unit.h"

namespace ifc {

namespace {

// GCC reads through the source file again for each step of a path, which is slow in a large unit.
const uint32_t MOST_PATHS = 100;

// Changes one of GCC's variables until the end of a scope.
template <typename T> class Override {
public:
  Override(T &place, T value) : place(place), saved(place) {
    place = value;
  }
  Override(const Override &) = delete;
  ~Override() {
    place = saved;
  }

private:
  T &place;
  T saved;
};

location_t location_of(const Unit &unit, const ifc_position &position) {
  return user_location(unit.location_of(position));
}

// Whether diagnostics go out as JSON, SARIF or HTML, whose readers want every path.
bool has_structured_output() {
  for (unsigned i = 0; i < save_decoded_options_count; i++) {
    const cl_decoded_option &option = save_decoded_options[i];
    for (const char *name :
         {"-fdiagnostics-format=", "-fdiagnostics-add-output=", "-fdiagnostics-set-output="})
      if (option.opt_index < N_OPTS && !strcmp(cl_options[option.opt_index].opt_text, name) &&
          strncmp(option.arg, "text", strlen("text")) != 0)
        return true;
  }
  return false;
}

// A location in a file that GCC has not read. It must come after all those of the unit's own text.
location_t location_in(const char *file, uint32_t line, uint32_t column) {
  linemap_add(line_table, LC_ENTER, false, xstrdup(file), line);
  location_t location = linemap_line_start(line_table, line, column + 1);
  if (column)
    location = linemap_position_for_column(line_table, column);
  // Nothing includes the file.
  const_cast<line_map_ordinary *>(LINEMAPS_LAST_ORDINARY_MAP(line_table))->included_from = 0;
  line_table->depth--;
  return location;
}

// Returns whether GCC showed it.
bool print_finding(const Unit &unit, const ifc_finding &finding, bool with_path) {
  DiagnosticPath path;
  for (uint32_t i = 0; with_path && i < finding.step_count; i++) {
    const ifc_remark &step = finding.steps[i];
    path.steps.add_event(location_of(unit, step.position), unit.function_of(step.function),
                         static_cast<int>(step.depth), "%s", step.text);
  }
  rich_location where(line_table, location_of(unit, finding.position));
  if (path.steps.num_events())
    where.set_path(&path.steps);

  Override<tree> context(current_function_decl, unit.function_of(finding.function));
  auto_diagnostic_group group;
  const char *rule = ifc_rule_name(finding.rule);
  if (!settings.warn)
    error_at(&where, "%s [%s]", finding.message, rule);
  else if (!warning_at(&where, 0, "%s [%s]", finding.message, rule))
    return false;
  for (uint32_t i = 0; i < finding.note_count; i++)
    inform(location_of(unit, finding.notes[i].position), "%s", finding.notes[i].text);
  return true;
}

void print_findings(const Unit &unit, const ifc_report &report) {
  bool for_people = flag_diagnostics_path_format != DPF_NONE && !has_structured_output();
  ifc_arrangement arrangement = ifc_arrange(&unit.program, &report, settings.all);
  bool shown = false;
  for (uint32_t i = 0; i < arrangement.errors.count; i++)
    shown |= print_finding(unit, arrangement.errors.items[i], !for_people || i < MOST_PATHS);
  if (shown && for_people && arrangement.errors.count > MOST_PATHS)
    inform(
        UNKNOWN_LOCATION,
        "only the first %u of %u findings show their paths; %<-fplugin-arg-ifc-sarif=PATH%> writes them all",
        MOST_PATHS, arrangement.errors.count);
  if (shown && arrangement.folded)
    inform_n(UNKNOWN_LOCATION, arrangement.folded, "%u finding is folded; %<-fplugin-arg-ifc-all%> shows it",
             "%u findings are folded; %<-fplugin-arg-ifc-all%> shows them", arrangement.folded);
  ifc_arrangement_free(&arrangement);
}

void print_remark(const Unit &unit, const ifc_remark &remark) {
  Override<tree> context(current_function_decl, unit.function_of(remark.function));
  inform(location_of(unit, remark.position), "%s", remark.text);
}

void print_hatch(const Unit &unit, const ifc_hatch &hatch) {
  Override<tree> context(current_function_decl, unit.function_of(hatch.function));
  if (*hatch.dropped)
    inform(location_of(unit, hatch.position), "escape hatch: %s drops %qs", hatch.what, hatch.dropped);
  else
    inform(location_of(unit, hatch.position), "escape hatch: %s, which no secret reaches", hatch.what);
}

} // namespace

location_t user_point(location_t location) {
  location = get_pure_location(location);
  if (!linemap_location_from_macro_expansion_p(line_table, location))
    return location;
  auto resolve = [location](location_resolution_kind kind) {
    return get_pure_location(linemap_resolve_location(line_table, location, kind, nullptr));
  };
  location_t expansion = resolve(LRK_MACRO_EXPANSION_POINT);
  location_t spelling = resolve(LRK_SPELLING_LOCATION);
  // A macro's arguments follow its name; its definition comes before.
  return spelling > expansion && !in_system_header_at(spelling) ? spelling : expansion;
}

location_t user_location(location_t location) {
  if (LOCATION_LOCUS(location) <= BUILTINS_LOCATION)
    return UNKNOWN_LOCATION;
  location_t caret = user_point(location);
  location_t start = user_point(get_start(location));
  location_t finish = user_point(get_finish(location));
  return start <= caret && caret <= finish ? make_location(caret, start, finish) : caret;
}

void complain(location_t location, const char *format, ...) {
  Override<bool> anywhere(warns_in_system_headers(), true);
  char *with_rule = concat(format, " [", ifc_rule_name(IFC_RULE_ANNOTATION), "]", nullptr);
  auto_diagnostic_group group;
  va_list arguments;
  va_start(arguments, format);
  emit_diagnostic_valist(settings.warn ? DK_WARNING : DK_ERROR, user_location(location), 0, with_rule,
                         &arguments);
  va_end(arguments);
  free(with_rule);
  note_incomplete("an annotation is malformed, misplaced or in conflict with another");
}

void warn_not_checked(const char *subject, const char *cause) {
  bool werror = exchange_werror(false);
  Override<tree> context(current_function_decl, NULL_TREE);
  warning_at(UNKNOWN_LOCATION, 0, "%s %qs is not checked: %s", subject, main_input_filename, cause);
  exchange_werror(werror);
  note_incomplete(cause);
}

void print_policy_problems() {
  static uint32_t printed;
  for (; printed < ifc_policy_problem_count(settings.policy); printed++) {
    const ifc_problem &problem = *ifc_policy_problem(settings.policy, printed);
    if (problem.line)
      error_at(location_in(problem.file, problem.line, problem.column), "%s", problem.message);
    else
      error_at(UNKNOWN_LOCATION, "%s: %s", problem.file, problem.message);
    note_incomplete(problem.message);
  }
}

void print_report(const Unit &unit, const ifc_report &report) {
  Override<bool> anywhere(warns_in_system_headers(), true);
  print_findings(unit, report);
  for (uint32_t i = 0; i < report.caveats.count; i++)
    print_remark(unit, report.caveats.items[i]);
  for (uint32_t i = 0; i < report.hatches.count; i++)
    print_hatch(unit, report.hatches.items[i]);
  for (uint32_t i = 0; i < report.inferred.count; i++)
    print_remark(unit, report.inferred.items[i]);
}

} // namespace ifc
