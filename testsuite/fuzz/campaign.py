# SPDX-License-Identifier: GPL-3.0-or-later
"""Judges the checker on batches of generated programs."""
from collections import Counter
from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from tempfile import TemporaryDirectory

from generate import generate
from program import Kind, Program
from reducer import reduce
from tools import SANITIZERS, Answer, Broken, Checker, Mode, Tools

BUDGETS = (0, 2, 20)
OPTIMISED, WHOLE_PROGRAM, SMALL_BUDGET = "at -O2", "by ifc-check", "on a small budget"


class Fault(Enum):
    MISS = "miss"
    CRASH = "crash"
    DISAGREEMENT = "disagreement"  # with the verdict at -O0
    FALSE_ALARM = "false-alarm"


@dataclass(frozen=True)
class Finding:
    fault: Fault
    program: Program
    mode: Mode
    detail: str


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)

    def add(self, other: "Tally") -> None:
        self.counts += other.counts
        self.findings += other.findings


def second_opinions(program: Program, mode: Mode) -> dict[str, Mode]:
    """The other ways in which a share of the programs is checked."""
    share = program.seed % 20
    if share == 0:
        return {OPTIMISED: replace(mode, optimised=True)}
    if share == 1:
        return {WHOLE_PROGRAM: replace(mode, whole_program=True)}
    if share < (9 if program.kind is Kind.RISKY else 3):
        return {SMALL_BUDGET: replace(mode, budget=BUDGETS[program.seed % len(BUDGETS)])}
    return {}


def judge(tools: Tools, program: Program, mode: Mode, tally: Tally) -> Mode | None:
    """Check a program. Returns a mode that accepts it, if there is one."""
    answers: dict[Mode, Answer] = {}
    for name, each in {"programs": mode, **second_opinions(program, mode)}.items():
        verdict = tools.check(program, each)
        answer = answers[each] = verdict.answer
        tally.counts[name] += 1
        fault = None
        if answer is Answer.INVALID:
            raise Broken(f"program {program.seed} does not compile: {verdict.message}")
        if answer is Answer.CRASHED:
            fault = Fault.CRASH
        elif each == mode and answer is Answer.REJECTED and program.kind is Kind.SAFE:
            fault = Fault.FALSE_ALARM
        elif name != SMALL_BUDGET and answers[mode] not in (answer, Answer.CRASHED):
            fault = Fault.DISAGREEMENT
        if fault:
            tally.findings.append(Finding(fault, program, each, verdict.message or answer.value))
    tally.counts[program.kind.value] += 1
    tally.counts[f"{program.kind.value} accepted"] += answers[mode] is Answer.ACCEPTED
    accepting = [each for each, answer in answers.items() if answer is Answer.ACCEPTED]
    if accepting and len(accepting) < len(answers):
        tools.build(program)  # a rejection removes the object file
    return accepting[0] if accepting else None


def check_batch(seeds: range, mode: Mode, checker: Checker) -> Tally:
    tally = Tally()
    with TemporaryDirectory() as folder:
        tools = Tools(Path(folder), checker)
        accepted = {program: accepting for program in map(generate, seeds)
                    if (accepting := judge(tools, program, mode, tally))}
        for (program, accepting), observer in zip(accepted.items(), tools.observers(list(accepted))):
            if observer:
                tally.findings.append(Finding(Fault.MISS, program, accepting, f"leaks to {observer}"))
    return tally


def validate_batch(seeds: range) -> Tally:
    """Test the generator itself: run all its programs under sanitizers, without the checker."""
    tally = Tally()
    programs = [generate(seed) for seed in seeds]
    with TemporaryDirectory() as folder:
        tools = Tools(Path(folder))
        for program in programs:
            tools.build(program, SANITIZERS)
        for program, observer in zip(programs, tools.observers(programs, SANITIZERS)):
            if observer and program.kind is not Kind.RISKY:
                raise Broken(f"program {program.seed} should be safe, but leaks to {observer}")
            tally.counts.update({"programs": 1, program.kind.value: 1, "leaking": bool(observer)})
    return tally


def reduced(finding: Finding, checker: Checker) -> Finding:
    """The same fault in a short program."""
    def holds(program: Program) -> bool:
        nonlocal finding
        verdict = tools.check(program, mode)
        if verdict.answer is not wanted:
            return False
        if finding.fault is Fault.DISAGREEMENT:
            usual = tools.check(program, replace(mode, optimised=False, whole_program=False))
            if usual.answer is verdict.answer:
                return False
        try:
            if finding.fault is Fault.MISS and not tools.observers([program])[0]:
                return False
        except Broken:
            return False
        finding = replace(finding, program=program, detail=verdict.message or finding.detail)
        return True

    with TemporaryDirectory() as folder:
        tools, mode = Tools(Path(folder), checker), finding.mode
        wanted = tools.check(finding.program, mode).answer
        reduce(finding.program, holds)
    return finding
