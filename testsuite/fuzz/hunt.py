# SPDX-License-Identifier: GPL-3.0-or-later
"""Judges the checker on programs of idioms, and saves a reduced program for each fault."""
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from bundle import Bundler, budget_notes, mode_for, source_of, unblamed
from campaign import OPTIMISED, SMALL_BUDGET, Fault, Tally
from catalogue import PADDING, idioms
from compose import Case, compose
from plan import BLOCK, Plan, padded, plan_for, simpler_plans
from program import Kind
from tools import SANITIZERS, Answer, Broken, Checker, Mode, Tools

ALONE, NOTE = "alone", "Note: "
BUDGETS = (0, 1, 2, 3, 5, 20, 200)
# Programs in one unit share its budgets, and one can be blamed for another's flow. So some bundles are small.
SMALL_BUNDLE = 5


@dataclass(frozen=True)
class Settings:
    checker: Checker
    options: tuple[str, ...]
    budget: int | None
    keep: Path


class Hunter:
    def __init__(self, folder: Path, settings: Settings) -> None:
        self.bundler, self.keep = Bundler(Tools(folder, settings.checker)), settings.keep
        self.mode = Mode(settings.options, budget=settings.budget)
        self.counts: Counter[str] = Counter()

    def count(self, case: Case, accepted: bool) -> None:
        self.counts.update(["programs", case.kind.value, case.plan.linking.value,
                            *(f"programs with {kind}" for kind in case.kinds)])
        self.counts[f"{case.kind.value} accepted"] += accepted

    def save(self, fault: Fault, cases: Sequence[Case], mode: Mode, detail: str) -> None:
        plan = cases[0].plan
        kinds = cases[0].kinds if len(cases) == 1 else []
        self.counts.update([fault.value, *(f"{fault.value} with {kind}" for kind in kinds)])
        path = self.keep / f"idioms-{fault.value}-{plan.seed}.c"
        detail = f"{detail.rpartition('error: ')[2]} ({', '.join(kinds) or 'only in this bundle'})"
        units = ", for -DUNIT=1 and -DUNIT=2" * (len(cases[0].units) > 1)
        heading = f"// {fault.value}, with {mode_for(cases[0], mode)}{units}: {detail}"
        path.write_text(f"{heading}\n{source_of(cases)}")
        print(f"{path}: {detail}", flush=True)

    def reduced(self, case: Case, mode: Mode, answer: Answer) -> Case:
        """The simplest program that is found to get the same answer."""
        tried, position, failures = {source_of([case])}, 0, 0
        while failures < len(plans := simpler_plans(case.plan)):
            candidate = compose(plans[position % len(plans)])
            source = source_of([candidate])
            same = source == source_of([case])
            if same or (source not in tried and self.bundler.check([candidate], mode).answer is answer):
                case, failures = candidate, 0
            else:
                position, failures = position + 1, failures + 1
            tried.add(source)
        return case

    def confirm(self, fault: Fault, case: Case, mode: Mode) -> bool:
        """Reduces and saves the program, if it shows the fault when it is checked alone."""
        answer = {Fault.MISS: Answer.ACCEPTED, Fault.CRASH: Answer.CRASHED}.get(fault, Answer.REJECTED)
        if self.bundler.check([case], mode).answer is not answer:
            return False
        case = self.reduced(case, mode, answer)
        detail = self.bundler.check([case], mode).message
        if fault is Fault.MISS:
            observer, = self.bundler.observers([case])
            if not observer:
                raise Broken(f"program {case.plan.seed} no longer leaks once it is reduced")
            detail = f"leaks to {observer}"
        self.save(fault, [case], mode, detail)
        return True

    def run_accepted(self, cases: Sequence[Case], mode: Mode) -> None:
        leaking = [case for case, observer in zip(cases, self.bundler.observers(cases)) if observer]
        unconfirmed = [case for case in leaking if not self.confirm(Fault.MISS, case, mode)]
        if unconfirmed:
            self.save(Fault.MISS, cases, mode, f"program {unconfirmed[0].plan.seed} leaks")

    def accepted(self, cases: Sequence[Case], mode: Mode) -> list[Case]:
        """Drops the programs with errors until the checker accepts the rest together, and runs those.

        It stops once no leaking program is left: `validate` shows that the others never leak.
        """
        verdict = self.bundler.check(cases, mode)
        if verdict.answer is Answer.ACCEPTED:
            if any(case.plan.leaks for case in cases):
                self.run_accepted(cases, mode)
            return list(cases)
        if len(cases) == 1:
            if verdict.answer is Answer.CRASHED and not self.confirm(Fault.CRASH, cases[0], mode):
                self.save(Fault.CRASH, cases, mode, verdict.message)
            return []
        if len(rest := unblamed(cases, verdict)) < len(cases):
            return self.accepted(rest, mode) if any(case.plan.leaks for case in rest) else rest
        crashes, middle = self.counts[Fault.CRASH.value], len(cases) // 2
        rest = self.accepted(cases[:middle], mode) + self.accepted(cases[middle:], mode)
        if verdict.answer is Answer.CRASHED and self.counts[Fault.CRASH.value] == crashes:
            self.save(Fault.CRASH, cases, mode, verdict.message)
        return rest

    def judge(self, cases: Sequence[Case], mode: Mode) -> None:
        accepted = {case.plan.seed for case in self.accepted(cases, mode)}
        for case in cases:
            passed = case.plan.seed in accepted
            if not passed and case.kind is Kind.SAFE and mode.budget is None:
                passed = not self.confirm(Fault.FALSE_ALARM, case, mode)
            self.count(case, passed)

    def pad(self, plan: Plan, padding: str) -> None:
        """Doubles the padding until there is a new note on a budget. The verdict at each size counts."""
        known, size = budget_notes(self.bundler.check([compose(plan)], self.mode)), 2
        self.counts[f"padded with {padding}"] += 1
        while True:
            case = compose(padded(plan, padding, size))
            verdict = self.bundler.check([case], self.mode)
            spent = budget_notes(verdict) - known
            suspect = verdict.answer is Answer.CRASHED or (verdict.answer is Answer.ACCEPTED and plan.leaks)
            if spent or suspect or size >= idioms()[padding].largest:
                break
            size *= 2
        self.counts[f"spent by {padding}"] += bool(spent)
        self.counts.update(NOTE + note for note in spent)
        self.count(case, verdict.answer is not Answer.REJECTED and bool(self.accepted([case], self.mode)))


def blocks(seeds: range) -> Iterator[tuple[int, list[Plan]]]:
    for block, members in groupby(seeds, lambda seed: seed // BLOCK):
        yield block, [plan_for(seed) for seed in members]


def paddings() -> list[str]:
    return [idiom.name for idiom in idioms().values() if idiom.kind == PADDING]


def check_idioms(seeds: range, hunter: Hunter) -> None:
    for block, plans in blocks(seeds):
        mode, size = hunter.mode, BLOCK
        # The divisors have no factor in common with those that choose the linking and the options.
        if block % 11 == 4:
            mode = replace(mode, optimised=True)
        elif block % 9 == 6 and mode.budget is None:
            mode = replace(mode, budget=BUDGETS[block % len(BUDGETS)])
        if mode.budget is not None or block % 13 == 7:
            size = SMALL_BUNDLE
        if block % 37 == 36:
            size = 1
        for way, applies in ((OPTIMISED, mode.optimised), (SMALL_BUDGET, mode.budget is not None),
                             (ALONE, size == 1)):
            hunter.counts[way] += len(plans) * applies
        for start in range(0, len(plans), size):
            hunter.judge([compose(plan) for plan in plans[start:start + size]], mode)


def check_padded(seeds: range, hunter: Hunter) -> None:
    names = paddings()
    for seed in seeds:
        # One program of each block, so that a short run meets every linking with every padding.
        hunter.pad(plan_for(seed // len(names) * BLOCK + seed % len(names)), names[seed % len(names)])


def validate(seeds: range, hunter: Hunter) -> None:
    """Tests the generator: under sanitizers, a program must leak exactly if that was planned."""
    names = paddings()
    for _, plans in blocks(seeds):
        cases = [compose(padded(plan, names[plan.seed // 10 % len(names)], 3) if plan.seed % 10 == 0
                         else plan) for plan in plans]
        hunter.bundler.build(cases, SANITIZERS)
        for case, observer in zip(cases, hunter.bundler.observers(cases, SANITIZERS)):
            if bool(observer) != case.plan.leaks:
                raise Broken(f"program {case.plan.seed} is {case.kind.value}, "
                             f"but leaks to {observer or 'nobody'}")
            hunter.counts.update({"programs": 1, "leaking": case.plan.leaks})


def apply(work: Callable[[range, Hunter], None], settings: Settings, seeds: range) -> Tally:
    with TemporaryDirectory() as folder:
        hunter = Hunter(Path(folder), settings)
        work(seeds, hunter)
    return Tally(hunter.counts)
