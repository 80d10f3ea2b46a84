# SPDX-License-Identifier: GPL-3.0-or-later
"""Collects verdicts and the rows of tables."""
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

MOST_OBJECTIONS = 30


@dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    known: int = 0
    tables: dict[tuple[str, ...], list[list[str]]] = field(default_factory=dict)

    def expect(self, claim: str, objections: Iterable[str]) -> None:
        """The claim holds if nothing speaks against it."""
        against = sorted(objections)
        if len(against) > MOST_OBJECTIONS:
            against[MOST_OBJECTIONS:] = [f"and {len(against) - MOST_OBJECTIONS} more"]
        print(f"  {'FAIL' if against else 'PASS'}: {claim}", *against, sep="\n    ", flush=True)
        self.failed += bool(against)
        self.passed += not against

    def expect_unless(self, is_known_to_fail: bool, claim: str, objections: Sequence[str]) -> None:
        """A known failure is counted apart. It must fail, so that its mark goes once it is mended."""
        if not is_known_to_fail:
            self.expect(claim, objections)
        elif objections:
            print(f"  XFAIL: {claim}", *objections, sep="\n    ", flush=True)
            self.known += 1
        else:
            self.expect(f"still fails: {claim}", ["it holds now"])

    def add_row(self, cells: dict[str, object]) -> None:
        """Rows with the same headings make a table."""
        self.tables.setdefault(tuple(cells), []).append([str(cell) for cell in cells.values()])

    def print(self) -> None:
        for headings, rows in self.tables.items():
            print()
            for row in (headings, ["---"] * len(headings), *rows):
                print(f"| {' | '.join(row)} |")
        if self.known:
            print(f"\n{self.known} known to fail", end="")
        print(f"\n{self.passed} passed, {self.failed} failed")
