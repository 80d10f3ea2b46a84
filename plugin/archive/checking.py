# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks what was built, under the policy that ifc-check proposes."""
import re
from dataclasses import dataclass
from pathlib import Path

from steps import Failed, Usage, attempt

OPTIONS = ("--no-implicit", "--infer-globals")
SECRET = re.compile(r"^(field|variable|parameter|result) ", re.MULTILINE)
FINDING = re.compile(r"^\S+:\d+(:\d+)?: error: .*\[ifc-[a-z-]+\]$", re.MULTILINE)
FAILURE = re.compile(r"^\S+: error: (.*[^]\n])$", re.MULTILINE)
INCOMPLETE = 2


@dataclass
class Verdict:
    secrets: int  # the policy's lines that name one
    errors: int
    top_error: str
    seconds: float
    megabytes: int


def require_complete(usage: Usage, log: Path) -> None:
    if usage.status == INCOMPLETE:
        cause = FAILURE.search(log.read_text(errors="replace"))
        raise Failed(f"{cause[1] if cause else 'the check is incomplete'}; see {log}")
    if usage.status not in (0, 1):
        raise Failed(f"ifc-check crashed with status {usage.status}; see {log}")


def check(checker: Path, built: Path, tree: Path, folder: Path) -> Verdict:
    """Leaves proposed.policy, report.txt and report.html in `folder`. A file there that is named
    edited.policy is used instead of the proposal."""
    packages = sorted(built.glob("*.deb"))
    proposed, edited = folder / "proposed.policy", folder / "edited.policy"
    proposal = attempt([checker, "--suggest", *packages], folder / "suggest.log", proposed)
    require_complete(proposal, folder / "suggest.log")
    policy = edited if edited.exists() else proposed
    report = folder / "report.txt"
    usage = attempt([checker, *OPTIONS, "--policy", policy, "--source-root", tree, "--html", "report.html",
                     *packages], report)
    require_complete(usage, report)
    errors = [found[0] for found in FINDING.finditer(report.read_text(errors="replace"))]
    return Verdict(len(SECRET.findall(policy.read_text(errors="replace"))), len(errors),
                   errors[0] if errors else "", proposal.seconds + usage.seconds,
                   max(proposal.megabytes, usage.megabytes))
