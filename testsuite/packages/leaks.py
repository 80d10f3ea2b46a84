# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a program's password goes: compares the flows with their classification, and adds log lines."""
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from additions import Addition, edited
from building import Build, debian_make
from commands import Failed
from findings import EXPLICIT_ONLY, IMPLICIT_TOO, Finding, Place, check
from outcome import Outcome

KINDS = REAL, INTENDED, FALSE_ALARM = "real flow", "intended", "false alarm"
MOST_FALSE_ALARMS = 5
LONGEST_POLICY = 20


@dataclass(frozen=True)
class Flow:
    sink: str
    kind: str
    reason: str
    at: str = ""  # the error's line, where it tells apart the callers of one sink
    path: Sequence[str] = ()  # words that the finding's path must have, in this order

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise Failed(f"the flow to {self.sink} is '{self.kind}', and not one of: {', '.join(KINDS)}")

    def covers(self, finding: Finding, sink: Place) -> bool:
        return sink.line == self.sink and self.at in ("", finding.at.line)


def compare(found: Sequence[Finding], flows: Sequence[Flow], flood: int, outcome: Outcome) -> Counter[str]:
    """An error may list several sinks, and each is judged by itself. Counts those, by kind."""
    ends = [(finding, sink) for finding in found for sink in finding.sinks]
    others = [f'at = "{finding.at.line}", sink = "{sink.line}"' for finding, sink in ends
              if not any(flow.covers(finding, sink) for flow in flows)]
    outcome.expect(f"all flows but {flood} are classified" if flood else "each flow is classified",
                   others if len(others) > flood else [])
    kinds = Counter({FALSE_ALARM: len(others)})
    for flow in flows:
        paths = [finding.path for finding, sink in ends if flow.covers(finding, sink)]
        kinds[flow.kind] += len(paths)
        pattern = re.compile(".*".join(map(re.escape, flow.path)), re.DOTALL)
        outcome.expect(f"{flow.kind} to {flow.sink}: {' -> '.join(flow.path) or flow.reason}",
                       [] if any(map(pattern.search, paths)) else paths or ["there is no such finding"])
    alarms = kinds[FALSE_ALARM]
    outcome.expect_unless(bool(flood), f"at most {MOST_FALSE_ALARMS} false alarms",
                          [f"there are {alarms}"] if alarms > MOST_FALSE_ALARMS else [])
    return kinds


def try_log_lines(built: Build, case: dict[str, Any], arguments: Sequence[str | Path],
                  outcome: Outcome) -> None:
    harmful, harmless = Addition(**case["harmful"]), Addition(**case["harmless"])
    copy, lines = edited(built, [harmful, harmless], debian_make("."))
    found = check(copy, "explicit", [*EXPLICIT_ONLY, *arguments])
    for addition, line, wanted in zip((harmful, harmless), lines, (True, False)):
        reported = any(line == place.line for finding in found for place in (finding.at, *finding.sinks))
        outcome.expect_unless("flood" in case and not wanted,
                              f"{'reported' if wanted else 'accepted'}: {addition.line}",
                              [] if reported == wanted else [f"see {line} in {copy.parent / 'explicit.log'}"])


def check_leaks(built: Build, policy: Path, case: dict[str, Any], outcome: Outcome) -> None:
    length = len(policy.read_text().splitlines())
    outcome.expect(f"the policy has at most {LONGEST_POLICY} lines",
                   [f"it has {length}"] if length > LONGEST_POLICY else [])
    arguments = ["--policy", policy, case["program"]]
    found = check(built.tree, "explicit", [*EXPLICIT_ONLY, *arguments])
    kinds = compare(found, [Flow(**flow) for flow in case["flow"]], case.get("flood", 0), outcome)
    try_log_lines(built, case, arguments, outcome)
    outcome.add_row({"Package": built, "Policy lines": length, "Findings": len(found),
                     "Real flows": kinds[REAL], "Intended": kinds[INTENDED],
                     "False alarms": kinds[FALSE_ALARM],
                     "Findings with implicit flows":
                         len(check(built.tree, "implicit", [*IMPLICIT_TOO, *arguments]))})
