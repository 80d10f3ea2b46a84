# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a harness and a library for constant time, and compares with what Valgrind's memcheck sees."""
from collections.abc import Collection
from pathlib import Path
from typing import Any

from additions import Addition, edited
from building import GCC, RECORDING, Build, debian_make, expand
from commands import run
from findings import Place, check
from memcheck import by_memcheck
from outcome import Outcome

OPTIONS = ("--constant-time", "--infer-globals", "--infer-effects", "--unrecorded", "error")
TIMING_RULES = ("ifc-timing", "ifc-timing-compiled")


def examine(tree: Path, title: str, policy: Path, case: dict[str, Any], outcome: Outcome
            ) -> tuple[Collection[Place], Collection[str]]:
    """The places that ifc-check reports, and the lines that memcheck does."""
    program = tree.parent / "harness"
    inputs = [str(policy.with_suffix(".c")), *expand(tree, case["arguments"])]
    run([*GCC, "-O2", "-g", *RECORDING, "-o", program, *inputs], program.with_suffix(".log"), tree)
    found = check(tree, "timing", [*OPTIONS, "--policy", policy, program])
    outcome.expect(f"{title}: no finding of another rule",
                   (f"{other.at.line} [{other.rule}]" for other in found if other.rule not in TIMING_RULES))
    places = {sink for finding in found for sink in finding.sinks}
    lines, seen = {place.line for place in places}, by_memcheck(program)
    outcome.expect(f"{title}: each line of memcheck's is reported", seen - lines)
    outcome.add_row({"Library": title, "Lines by memcheck": len(seen), "Lines by ifc-check": len(lines),
                     "By memcheck alone": len(seen - lines)})
    return places, seen


def check_timing(built: Build, policy: Path, case: dict[str, Any], outcome: Outcome) -> None:
    places, seen = examine(built.tree, str(built), policy, case, outcome)
    leaking = set(case["leaking"])
    outcome.expect(f"the functions reported are: {', '.join(case['leaking']) or 'none'}",
                   [*(f"not {name}" for name in leaking - {place.function for place in places}),
                    *(f"{place.function}, at {place.line}" for place in places
                      if place.function not in leaking)])
    if leaking:
        outcome.expect("memcheck sees the key in each of them",
                       leaking - {place.function for place in places if place.line in seen})

    # A clean result means something only if the key reaches the code, so put a leak in each primitive.
    planted = [Addition(**addition) for addition in case.get("planted", [])]
    if planted:
        copy, added = edited(built, planted, debian_make(case["make"]))
        places, seen = examine(copy, f"{built}, with {len(planted)} leaks added", policy, case, outcome)
        lines = set(added)
        outcome.expect("ifc-check reports just the added lines", lines ^ {place.line for place in places})
        outcome.expect("memcheck reports the added lines", lines - set(seen))
