# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks and runs many programs of idioms as one C file, since GCC takes longer to start than to read one.

The programs of a bundle have the same linking and options, and share no names but those of the prelude.
Another program's flow could still hide a miss, so hunt.py also checks some alone.
"""
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from compose import Case, entry_of
from plan import Linking
from program import Program
from tools import STRICT, Answer, Broken, Mode, Tools, Verdict

# The rules allow common first parts and pools, so the optimiser must too.
FLAGS = (*STRICT, "-Werror=incompatible-pointer-types", "-Werror=int-conversion", "-fno-strict-aliasing")
BLAMED = re.compile(r"^program-(\d+)\.c:[\d:]* error: ", re.M)
BUDGET_NOTE = re.compile(r"\bnote: (.*\bbudgets?\b.*)")


def source_of(cases: Sequence[Case], lean: bool = False) -> str:
    """The C file. If it has two units, the macro UNIT chooses one."""
    first, lines = cases[0], list[str]()
    for unit in range(len(first.units)):
        lines += [f"#if UNIT == {unit + 1}"] * (len(first.units) > 1)
        for case in cases:
            lines += [f'#line 1 "program-{case.plan.seed}.c"'] * (len(cases) > 1) + case.units[unit]
        if unit == 0 and first.plan.linking is Linking.WHOLE:
            lines += ['#line 1 "main.c"'] * (len(cases) > 1)
            lines += ["int main(void) {", *(f"if (input == {case.plan.seed}) {entry_of(case.plan)}();"
                                            for case in cases), "}"]
        lines += ["#endif"] * (len(first.units) > 1)
    return Program(first.plan.seed, first.kind, (), tuple(lines)).source(lean)


def mode_for(case: Case, mode: Mode) -> Mode:
    return replace(mode.with_options(case.plan.options), whole_program=case.plan.linking is Linking.WHOLE)


def budget_notes(verdict: Verdict) -> set[str]:
    """The notes on spent budgets, without their numbers and names."""
    return {re.sub(r"'[^']*'|\d+", "_", note) for note in BUDGET_NOTE.findall(verdict.output)}


class Bundler:
    def __init__(self, tools: Tools) -> None:
        self.tools, self.source = tools, tools.folder / "bundle.c"

    def objects(self, cases: Sequence[Case]) -> dict[str, Path]:
        """The flag that chooses each unit, and its object file."""
        return {f"-DUNIT={unit + 1}": self.tools.folder / f"unit{unit + 1}.o"
                for unit in range(len(cases[0].units))}

    def check(self, cases: Sequence[Case], mode: Mode) -> Verdict:
        """The verdict on all of them. If it is favourable, they are ready to run."""
        mode, objects = mode_for(cases[0], mode), self.objects(cases)
        self.source.write_text(source_of(cases, lean=not mode.optimised))
        verdicts = [self.tools.compile(self.source, product, mode, [*FLAGS, flag])
                    for flag, product in objects.items()]
        if mode.whole_program and all(verdict.answer is Answer.ACCEPTED for verdict in verdicts):
            verdicts = [self.tools.check_objects(list(objects.values()), mode)]
        worst = max(verdicts, key=lambda verdict: list(Answer).index(verdict.answer))
        if worst.answer is Answer.INVALID:
            raise Broken(f"a program from seed {cases[0].plan.seed} on does not compile: {worst.message}")
        return replace(worst, output="".join(verdict.output for verdict in verdicts))

    def build(self, cases: Sequence[Case], flags: Sequence[str] = ()) -> None:
        """Compile without the plugin."""
        self.source.write_text(source_of(cases, lean=True))
        for flag, product in self.objects(cases).items():
            self.tools.require([*self.tools.compiler, *FLAGS, *flags, flag, "-c", self.source, "-o", product])

    def observers(self, cases: Sequence[Case], flags: Sequence[str] = ()) -> list[str | None]:
        return self.tools.run_entries([entry_of(case.plan) for case in cases],
                                      list(self.objects(cases).values()), flags)


def unblamed(cases: Sequence[Case], verdict: Verdict) -> list[Case]:
    """The programs in which no error stands."""
    blamed = set(map(int, BLAMED.findall(verdict.output)))
    return [case for case in cases if case.plan.seed not in blamed]
