# SPDX-License-Identifier: GPL-3.0-or-later
"""Collects verdicts and the rows of tables."""
from collections.abc import Iterable
from dataclasses import dataclass, field

MOST_OBJECTIONS = 30


@dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    tables: dict[tuple[str, ...], list[list[str]]] = field(default_factory=dict)

    def expect(self, claim: str, objections: Iterable[str]) -> None:
        """The claim holds if nothing speaks against it."""
        against = sorted(objections)
        if len(against) > MOST_OBJECTIONS:
            against[MOST_OBJECTIONS:] = [f"and {len(against) - MOST_OBJECTIONS} more"]
        print(f"  {'FAIL' if against else 'PASS'}: {claim}", *against, sep="\n    ", flush=True)
        self.failed += bool(against)
        self.passed += not against

    def add_row(self, cells: dict[str, object]) -> None:
        """Rows with the same headings make a table."""
        self.tables.setdefault(tuple(cells), []).append([str(cell) for cell in cells.values()])

    def print(self) -> None:
        for headings, rows in self.tables.items():
            print()
            for row in (headings, ["---"] * len(headings), *rows):
                print(f"| {' | '.join(row)} |")
        print(f"\n{self.passed} passed, {self.failed} failed")
