# SPDX-License-Identifier: GPL-3.0-or-later
"""Scores ifc-check on a program with planted log lines, as a maintainer would meet it: by its messages."""
import json
import re
import tomllib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from additions import Addition, edited
from building import Build, Recipe, build_by_recipe
from commands import HERE, ROOT, Failed, answer, run
from findings import CLEAN, EXPLICIT_ONLY, FOUND, IMPLICIT_TOO, line_name
from outcome import Outcome

CORPUS = HERE / "corpus"
SETTLED = CORPUS / "settled"  # lines to add to a policy: its libraries, and where the password is meant to go
RECIPES = HERE / "corpus-builds.toml"
EXPECTED = HERE / "corpus-expected.json"
# More of these is better. Of every other count, fewer is.
DETECTIONS = ("Named", "Listed", "Fail the baseline", "Injections named")
MOST_FALSE_ALARMS = 10

ERROR = re.compile(r"^(\S[^:\n]*):(\d+)(?::\d+)?: error: ", re.M)
FOLDED = re.compile(r"^ifc-check: .*?(\d+) folded finding", re.M)
UNIT = re.compile(r"DW_AT_name\s*: (?:\(.*?\): )?(.*)\n.*DW_AT_comp_dir\s*: (?:\(.*?\): )?(.*)")

Counts = dict[str, int]


@dataclass(frozen=True)
class Messages:
    errors: list[str]  # the place of each, as "file.c:12"
    folded: int
    seconds: float
    megabytes: int


@dataclass(frozen=True)
class Checker:
    """Runs ifc-check on one build of a program, and leaves the messages in `logs`."""
    tree: Path
    program: str
    policy: Path | None
    logs: Path

    def __call__(self, name: str, *options: str | Path) -> Messages:
        log, cost = self.logs / f"{name}.log", self.logs / f"{name}.cost"
        policy: list[str | Path] = ["--policy", self.policy] if self.policy else []
        run(["time", "--quiet", "--format=%U %S %M", f"--output={cost}",
             ROOT / "ifc-check", *policy, *options, self.program],
            log, self.tree, statuses=(CLEAN, FOUND))
        text = log.read_text(errors="replace")
        errors, folded = [line_name(*place) for place in ERROR.findall(text)], FOLDED.search(text)
        if errors and not folded:
            raise Failed(f"{log} does not end with the number of folded findings")
        user, system, kilobytes = map(float, cost.read_text().split())
        return Messages(errors, int(folded[1]) if folded else 0, user + system, round(kilobytes / 1024))


def programs() -> list[str]:
    return sorted(path.stem for path in CORPUS.glob("*.toml"))


def count_lines(tree: Path, program: str) -> int:
    """The lines of the files that were compiled into the program, without their headers."""
    units = UNIT.findall(answer(["readelf", "--debug-dump=info", "--dwarf-depth=1", program], tree))
    return sum(path.read_bytes().count(b"\n") for path in {tree / folder / name for name, folder in units})


def score(original: Checker, planted: Checker, leaks: Sequence[str], twins: Sequence[str]) -> Counts:
    """What becomes of the planted lines, whose places are given. docs/packages.md defines the counts."""
    def among(places: Sequence[str], errors: Collection[str]) -> int:
        return sum(place in errors for place in places)

    baseline = original.logs / "baseline"
    original("accepted", *EXPLICIT_ONLY, "--write-baseline", baseline)
    shown = planted("planted", *EXPLICIT_ONLY).errors
    new = planted("planted-new", *EXPLICIT_ONLY, "--baseline", baseline).errors
    listed = planted("planted-all", *EXPLICIT_ONLY, "--all").errors
    listed_new = planted("planted-all-new", *EXPLICIT_ONLY, "--all", "--baseline", baseline).errors
    return {"Named": among(leaks, set(shown) & set(new)), "Listed": among(leaks, listed),
            "Fail the baseline": among(leaks, listed_new), "Twins named": among(twins, shown),
            "Strays": len(new) - among(new, {*leaks, *twins})}


def check_integrity(name: str, case: dict[str, Any], built: Build, make: str, outcome: Outcome) -> Counts:
    """Without a policy: what becomes of the planted injections, and of the program as it is."""
    additions = [Addition(**addition) for addition in (*case["injection"], *case["harmless"])]
    copy, places = edited(built, additions, make, f"injected-{name}")
    original, planted = (Checker(tree, case["program"], None, copy.parent) for tree in (built.tree, copy))
    injections, harmless = places[:len(case["injection"])], places[len(case["injection"]):]
    baseline = copy.parent / "baseline"
    original("accepted", "--integrity", "--write-baseline", baseline)
    shown = planted("planted", "--integrity").errors
    new = planted("planted-new", "--integrity", "--baseline", baseline).errors
    listed = planted("planted-all", "--integrity", "--all").errors
    unchanged = original("all", "--integrity", "--all")

    real, false = case.get("real_flows", {}), case.get("false_alarms", {})
    outcome.expect("each finding of integrity is labelled", {*unchanged.errors} - {*real, *false})
    outcome.expect("each real flow to a guard is found", {*real} - {*unchanged.errors})
    alarms = sum(place not in real for place in unchanged.errors)
    outcome.expect(f"at most {MOST_FALSE_ALARMS} false alarms of integrity",
                   [f"there are {alarms}"] if alarms > MOST_FALSE_ALARMS else [])
    counts = {"Injections named": sum(place in shown and place in new for place in injections),
              "Harmless listed": sum(place in listed for place in harmless),
              "Strays of integrity": sum(place not in injections for place in new), "False alarms": alarms}
    outcome.add_row({"Program": name, **counts, "Real flows": len(unchanged.errors) - alarms,
                     "CPU s": f"{unchanged.seconds:.1f}", "MB": unchanged.megabytes})
    return counts


def read_expected() -> dict[str, Counts]:
    expected: dict[str, Counts] = json.loads(EXPECTED.read_text())
    return expected


def record(name: str, counts: Counts) -> None:
    expected = dict(sorted({**read_expected(), name: counts}.items()))
    lines = (f"  {json.dumps(program)}: {json.dumps(row)}" for program, row in expected.items())
    EXPECTED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def regressions(counts: Counts, expected: Counts) -> list[str]:
    return [f"{column}: {count}, where {expected.get(column, 'nothing')} is recorded"
            for column, count in counts.items()
            if column not in expected
            or (count < expected[column] if column in DETECTIONS else count > expected[column])]


def check_program(name: str, keep_builds: bool, recording: bool, outcome: Outcome) -> None:
    case = tomllib.loads((CORPUS / f"{name}.toml").read_text())
    recipe = Recipe(**tomllib.loads(RECIPES.read_text())[case["source"]])
    built = build_by_recipe(case["source"], recipe, keep_builds)
    additions = [Addition(**addition) for addition in (*case["leak"], *case["twin"])]
    copy, places = edited(built, additions, recipe.make, f"planted-{name}")
    original, planted = (Checker(tree, case["program"], CORPUS / f"{name}.policy", copy.parent)
                         for tree in (built.tree, copy))
    found = score(original, planted, places[:len(case["leak"])], places[len(case["leak"]):])
    explicit, implicit = original("explicit", *EXPLICIT_ONLY), original("implicit", *IMPLICIT_TOO)
    more = SETTLED / f"{name}.policy"
    settled = original("settled", *EXPLICIT_ONLY, "--policy", more) if more.exists() else explicit

    counts = {**found, "Errors": len(explicit.errors), "Folded": explicit.folded,
              "Settled": len(settled.errors) + settled.folded}
    with_implicit = {"Errors with implicit flows": len(implicit.errors),
                     "Folded with implicit flows": implicit.folded}
    every_count = counts | with_implicit | check_integrity(name, case, built, recipe.make, outcome)
    if recording:
        record(name, every_count)
    outcome.expect(f"no count is worse than in {EXPECTED.name}",
                   regressions(every_count, read_expected().get(name, {})))
    outcome.add_row({"Program": name, "Lines": count_lines(built.tree, case["program"]), **counts,
                     "CPU s": f"{explicit.seconds:.1f}", "MB": explicit.megabytes})
    outcome.add_row({"Program": name, **with_implicit,
                     "CPU s": f"{implicit.seconds:.1f}", "MB": implicit.megabytes})
