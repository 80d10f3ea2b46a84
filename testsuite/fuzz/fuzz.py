#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The noninterference fuzzer. The exit status is 1 after a fault of the checker, and 2 after any other."""
import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import csmith
import hunt
from bundle import source_of
from campaign import (OPTIMISED, SMALL_BUDGET, WHOLE_PROGRAM, Fault, Finding, Tally, check_batch, reduced,
                      validate_batch)
from compose import compose
from generate import generate
from plan import BLOCK, Linking, plan_for
from program import Kind
from tools import ROOT, Broken, Checker, Mode

BATCH = 100


def in_batches(work: Callable[[range], Tally], arguments: Namespace, batch: int = BATCH) -> Tally:
    seeds, total = range(arguments.seed, arguments.seed + arguments.count), Tally()
    size = min(batch, -(-len(seeds) // arguments.jobs))
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for tally in pool.map(work, (seeds[start:start + size] for start in range(0, len(seeds), size))):
            total.add(tally)
            if sys.stderr.isatty():
                print(f"{total.counts['programs']} of {len(seeds)}", end="\r", file=sys.stderr)
    return total


def share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,} ({part / max(whole, 1):.1%})"


def print_table(arguments: Namespace, rows: dict[str, int | str]) -> None:
    times = os.times()
    every: dict[str, int | str] = {"Programs": arguments.count, "First seed": str(arguments.seed), **rows}
    every["CPU time"] = f"{sum(times[:4]):.0f} s"
    print("| Figure | Value |\n|---|---|")
    for name, value in every.items():
        print(f"| {name} | {value:{',' if isinstance(value, int) else ''}} |")


def save(finding: Finding, folder: Path) -> None:
    program, fault = finding.program, finding.fault.value
    path = folder / f"{fault}-{program.seed}.c"
    detail = finding.detail.rpartition("error: ")[2]
    mode = finding.mode.with_options(program.options)
    path.write_text(f"// {fault}, with {mode}: {detail}\n{program.source()}")
    print(f"{path}: {detail}", flush=True)


def checker_of(arguments: Namespace) -> Checker:
    return Checker(arguments.plugin, arguments.ifc_check)


def check(arguments: Namespace) -> bool:
    checker = checker_of(arguments)
    tally = in_batches(partial(check_batch, mode=Mode(tuple(arguments.option)), checker=checker), arguments)
    counts = tally.counts
    faults: Counter[Fault] = Counter()
    for finding in sorted(tally.findings, key=lambda finding: len(finding.program.lines)):
        faults[finding.fault] += 1
        reduces = faults[finding.fault] <= arguments.reduce
        save(reduced(finding, checker) if reduces else finding, arguments.keep)
    accepted = {kind.value: counts[f"{kind.value} accepted"] for kind in Kind}
    print_table(arguments, {
        "Accepted": share(sum(accepted.values()), arguments.count),
        **{f"Accepted, {kind}": share(number, counts[kind]) for kind, number in accepted.items()},
        **{f"Also checked {way}": counts[way] for way in (OPTIMISED, WHOLE_PROGRAM, SMALL_BUDGET)},
        "Misses": faults[Fault.MISS], "Crashes": faults[Fault.CRASH],
        "Disagreements": faults[Fault.DISAGREEMENT], "False alarms": faults[Fault.FALSE_ALARM]})
    return not faults.keys() - {Fault.FALSE_ALARM}


def validate(arguments: Namespace) -> bool:
    counts = in_batches(validate_batch, arguments).counts
    print_table(arguments, {"Risky programs that leak": share(counts["leaking"], counts[Kind.RISKY.value])})
    return True


def check_csmith(arguments: Namespace) -> bool:
    work = partial(csmith.check_batch, keep=arguments.keep, checker=checker_of(arguments))
    counts = in_batches(work, arguments).counts
    print_table(arguments, {"Accepted": share(counts["accepted"], arguments.count),
                            "Crashes": counts["crashes"], "Disagreements": counts["disagreements"],
                            "Flow folded away at -O2": counts["folded"]})
    return not counts["crashes"] and not counts["disagreements"]


def show(arguments: Namespace) -> bool:
    program = generate(arguments.seed)
    print(f"// {', '.join((program.kind.value, *program.options))}\n{program.source()}", end="")
    return True


def hunt_with(work: Callable[[range, hunt.Hunter], None], arguments: Namespace, batch: int) -> Counter[str]:
    settings = hunt.Settings(checker_of(arguments), tuple(arguments.option), arguments.budget, arguments.keep)
    return in_batches(partial(hunt.apply, work, settings), arguments, batch).counts


def report_hunt(arguments: Namespace, counts: Counter[str], rows: dict[str, int | str]) -> bool:
    """Prints the figures, and the faults by the kinds of idiom that their reduced programs still have."""
    miss, crash, alarm = (fault.value for fault in (Fault.MISS, Fault.CRASH, Fault.FALSE_ALARM))
    print_table(arguments, {
        **{f"Accepted, {kind.value}": share(counts[f"{kind.value} accepted"], counts[kind.value])
           for kind in Kind}, **rows,
        "Misses": counts[miss], "Crashes": counts[crash], "False alarms": counts[alarm]})
    print("\n| Kind | Programs | Misses | False alarms |\n|---|---|---|---|")
    for kind in sorted(name.removeprefix("programs with ") for name in counts if "programs with " in name):
        figures = (counts[f"{what} with {kind}"] for what in ("programs", miss, alarm))
        print(f"| {kind} |", *(f"{figure:,} |" for figure in figures))
    return not counts[miss] and not counts[crash]


def check_idioms(arguments: Namespace) -> bool:
    counts = hunt_with(hunt.check_idioms, arguments, 10 * BLOCK)
    ways = [*(linking.value for linking in Linking), OPTIMISED, SMALL_BUDGET, hunt.ALONE]
    return report_hunt(arguments, counts, {f"Checked {way}": counts[way] for way in ways})


def check_padded(arguments: Namespace) -> bool:
    counts = hunt_with(hunt.check_padded, arguments, BLOCK)
    rows: dict[str, int | str] = {
        f"Budget spent by {padding}": share(counts[f"spent by {padding}"], counts[f"padded with {padding}"])
        for padding in hunt.paddings()}
    rows |= {name: counts[name] for name in sorted(counts) if name.startswith(hunt.NOTE)}
    return report_hunt(arguments, counts, rows)


def validate_idioms(arguments: Namespace) -> bool:
    counts = hunt_with(hunt.validate, arguments, 10 * BLOCK)
    print_table(arguments, {"Programs that leak, as planned": counts["leaking"]})
    return True


def show_idioms(arguments: Namespace) -> bool:
    case = compose(plan_for(arguments.seed))
    print(f"// {', '.join((case.kind.value, case.plan.linking.value, *case.plan.options))}")
    print(source_of([case]), end="")
    return True


COMMANDS = {
    "check": (check, "check typed programs"),
    "validate": (validate, "run typed programs under sanitizers, to test their generator"),
    "show": (show, "print a typed program"),
    "idioms": (check_idioms, "check programs that are made of idioms"),
    "pad": (check_padded, "check such programs while they grow, until a budget is spent"),
    "validate-idioms": (validate_idioms, "run them under sanitizers, to test their generator"),
    "show-idioms": (show_idioms, "print one of them"),
    "csmith": (check_csmith, "check Csmith's programs"),
}


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND",
                        help="; ".join(f"{name}: {purpose}" for name, (_, purpose) in COMMANDS.items()))
    parser.add_argument("--seed", type=int, default=1, help="of the first program (default 1)")
    parser.add_argument("--count", type=int, default=1000, help="how many programs (default 1000)")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes (default 1)")
    parser.add_argument("--option", action="append", default=[], help="for the plugin, such as no-implicit")
    parser.add_argument("--reduce", type=int, default=3, metavar="N",
                        help="for check: reduce the N shortest programs with each kind of fault (default 3)")
    parser.add_argument("--keep", type=Path, default=ROOT / "build" / "fuzz", metavar="FOLDER",
                        help="where programs that show a fault go (default build/fuzz)")
    parser.add_argument("--budget", type=int, metavar="N", help="for idioms and pad: set IFC_BUDGET")
    parser.add_argument("--plugin", type=Path, default=Checker.plugin, metavar="FILE",
                        help="the plugin to test")
    parser.add_argument("--ifc-check", type=Path, default=Checker.program, metavar="FILE",
                        help="the ifc-check to test")
    arguments = parser.parse_args()
    if arguments.seed < 0 or arguments.count < 1 or arguments.jobs < 1:
        parser.error("--seed may not be negative, and --count and --jobs must be positive")
    try:
        arguments.keep.mkdir(parents=True, exist_ok=True)
        return int(not COMMANDS[arguments.command][0](arguments))
    except (Broken, OSError) as error:
        print(f"fuzz.py: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
