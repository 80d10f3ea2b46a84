# SPDX-License-Identifier: GPL-3.0-or-later
"""The table at the end of a run."""
from collections.abc import Sequence

from package import Outcome

HEADINGS = ["package", "lines", "build s", "check s", "share", "MB", "code", "secrets", "errors"]
KEY = """\
Lines are those of the .c and .h files. Times are CPU seconds; the check's includes the proposal, and the
share is its part of the build's. MB is its peak memory, or this script's if more. Secrets are the policy's
lines that name one."""


def cells(outcome: Outcome) -> list[str]:
    row = dict.fromkeys(HEADINGS, "-") | {"package": outcome.name}
    built, verdict = outcome.built, outcome.verdict
    if outcome.lines is not None:
        row["lines"] = str(outcome.lines)
    if built:
        row["build s"] = f"{built.seconds:.1f}"
        row["code"] = "differs" if built.different else "same" if built.compared else "-"
    if built and verdict:
        row |= {"check s": f"{verdict.seconds:.2f}", "share": f"{verdict.seconds / built.seconds:.1%}",
                "MB": str(verdict.megabytes), "secrets": str(verdict.secrets), "errors": str(verdict.errors)}
    return list(row.values())


def remarks(outcome: Outcome) -> list[str]:
    found = [f"{file} differs" for file in outcome.built.different] if outcome.built else []
    found.append(outcome.verdict.top_error if outcome.verdict else outcome.failure)
    return [f"{outcome.name}: {remark}" for remark in found if remark]


def totals(outcomes: Sequence[Outcome]) -> str:
    verdicts = [outcome.verdict for outcome in outcomes if outcome.verdict]
    building = sum(outcome.built.seconds for outcome in outcomes if outcome.built and outcome.verdict)
    return (f"{len(verdicts)} of {len(outcomes)} checked, {sum(bool(each.errors) for each in verdicts)} with "
            f"errors; {building:.0f} s to build, {sum(each.seconds for each in verdicts):.1f} s to check")


def render(outcomes: Sequence[Outcome]) -> str:
    rows = [HEADINGS, *map(cells, outcomes)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    said = [remark for outcome in outcomes for remark in remarks(outcome)]
    return "\n\n".join("\n".join(part) for part in (said, lines, [KEY], [totals(outcomes)]) if part)
