// SPDX-License-Identifier: GPL-3.0-or-later
// What a SARIF log says about each rule.
#include "report/sarif-log.h"

static const struct {
  const char *brief, *full, *help;
} rules[IFC_SARIF_HATCH_RULE + 1] = {
    [IFC_RULE_EXPLICIT] =
        {"Data flows to a place with too low a label.",
         "A secret, or a value computed from it, is stored, returned or passed to a place whose "
         "label does not cover it. Output, and whatever has no label, is public.",
         "Leave the secret out, or give the place its label. If the flow is intended, release "
         "the value with IFC_DECLASSIFY, or add an 'allow' line to the policy."},
    [IFC_RULE_IMPLICIT] =
        {"A secret decides whether a place with too low a label is written.",
         "A branch on a secret decides what a place holds, and the place's label does not cover "
         "the secret. Whoever sees the place learns which way the branch went.",
         "Move the write out of the branch, or give the place the secret's label. If the outcome "
         "may be known, release the condition with IFC_DECLASSIFY."},
    [IFC_RULE_CALL] =
        {"A secret decides whether an unannotated function is called.",
         "A branch on a secret decides whether a function runs, and nothing says that its effects "
         "are hidden from those who may not see the secret.",
         "Declare the function IFC_SIDE_EFFECT_FREE or IFC_PC_LABEL, use the option 'infer-effects', "
         "move the call out of the branch, or release the condition with IFC_DECLASSIFY."},
    [IFC_RULE_SIDE_EFFECT] = {"A function breaks its side_effect_free promise.",
                              "A side_effect_free function may write only its own locals and memory that it "
                              "allocates, and may call only functions that do the same.",
                              "Remove the effect, or declare the function IFC_PC_LABEL instead."},
    [IFC_RULE_ANNOTATION] =
        {"An annotation is malformed, misplaced or conflicting, or an assertion fails.",
         "An annotation cannot be applied, two declarations disagree, or an expression does "
         "not have the label that IFC_ASSERT_LABEL names.",
         "Correct the annotation, and keep it in one header that all units include."},
    [IFC_RULE_TIMING] =
        {"A secret decides a branch, an address or the running time of an operation.",
         "A secret decides a branch, an address, an operand of a division or the running time of "
         "a library call, so the program's timing can reveal it.",
         "Compute with masks over all the data, or release the value with IFC_DECLASSIFY if it "
         "may be known."},
    [IFC_RULE_TIMING_COMPILED] =
        {"The compiler made a branch, an address or a division that depends on a secret.",
         "The source is free of timing leaks, but in the emitted code a secret decides a conditional jump, "
         "an address, a division or the running time of a helper from libgcc.",
         "Write the operation with masks and shifts, or hide the value from the optimiser behind an empty "
         "asm statement."},
    [IFC_RULE_INTEGRITY] =
        {"Untrusted data reaches a guarded argument.",
         "Data from outside the program becomes a format string, a command, a library to load, or another "
         "argument that is guarded. Whoever supplies the data controls what the call does.",
         "Pass the data apart from the format or the command. If it has been checked or quoted, endorse it "
         "with IFC_ENDORSE, or add an 'endorse' line to the policy."},
    [IFC_SARIF_HATCH_RULE] =
        {"An escape hatch lets data past the check.",
         "An annotation or a line of the policy tells the checker to accept a flow on trust.",
         "Review whether the data may be released here. Remove a hatch that no secret "
         "reaches."},
};

const char *ifc_sarif_rule_name(int rule) {
  return rule == IFC_SARIF_HATCH_RULE ? "ifc-escape-hatch" : ifc_rule_name((ifc_rule)rule);
}

json_t *ifc_sarif_rules(void) {
  json_t *list = json_array();
  for (int rule = 0; rule <= IFC_SARIF_HATCH_RULE; rule++)
    json_array_append_new(list, json_pack("{ss s{ss} s{ss} s{ss} s{s[s]}}", "id", ifc_sarif_rule_name(rule),
                                          "shortDescription", "text", rules[rule].brief, "fullDescription",
                                          "text", rules[rule].full, "help", "text", rules[rule].help,
                                          "properties", "tags", "security"));
  return list;
}
