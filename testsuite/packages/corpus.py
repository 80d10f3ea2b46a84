# SPDX-License-Identifier: GPL-3.0-or-later
"""Scores ifc-check on a program with planted log lines, as a maintainer would meet it: by its messages."""
import json
import re
import tomllib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from additions import Addition, edited
from building import Recipe, build_by_recipe
from commands import HERE, ROOT, Failed, answer, run
from findings import CLEAN, EXPLICIT_ONLY, FOUND, IMPLICIT_TOO, line_name
from outcome import Outcome

CORPUS = HERE / "corpus"
SETTLED = CORPUS / "settled"  # lines to add to a policy: its libraries, and where the password is meant to go
RECIPES = HERE / "corpus-builds.toml"
EXPECTED = HERE / "corpus-expected.json"
# More of these is better. Of every other count, fewer is.
DETECTIONS = ("Named", "Listed", "Fail the baseline")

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
    policy: Path
    logs: Path

    def __call__(self, name: str, *options: str | Path) -> Messages:
        log, cost = self.logs / f"{name}.log", self.logs / f"{name}.cost"
        run(["time", "--quiet", "--format=%U %S %M", f"--output={cost}",
             ROOT / "ifc-check", "--policy", self.policy, *options, self.program],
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
    if recording:
        record(name, counts | with_implicit)
    outcome.expect(f"no count is worse than in {EXPECTED.name}",
                   regressions(counts | with_implicit, read_expected().get(name, {})))
    outcome.add_row({"Program": name, "Lines": count_lines(built.tree, case["program"]), **counts,
                     "CPU s": f"{explicit.seconds:.1f}", "MB": explicit.megabytes})
    outcome.add_row({"Program": name, **with_implicit,
                     "CPU s": f"{implicit.seconds:.1f}", "MB": implicit.megabytes})
