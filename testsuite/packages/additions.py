# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a copy of a built tree with lines added to its sources, and compiles it."""
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from building import Build, copy_tree, is_current, run_script
from commands import Failed
from findings import line_name


@dataclass(frozen=True)
class Addition:
    """A line to add to a file, under the one line that has the text `after`.

    If several have that text, `below` is the text of one line, and the first of them from there on is meant.
    """
    file: str
    after: str
    line: str
    below: str = ""


def anchor(path: Path, addition: Addition) -> int:
    """The number of the line that the addition goes under."""
    lines = list(enumerate(path.read_bytes().split(b"\n"), 1))
    landmark = addition.below or addition.after
    starts = [number for number, line in lines if landmark.encode() in line]
    if len(starts) != 1:
        raise Failed(f"{path}: expected one line with '{landmark}', and there are {len(starts)}")
    for number, line in lines[starts[0] - 1:]:
        if addition.after.encode() in line:
            return number
    raise Failed(f"{path}:{starts[0]}: no line from here on has '{addition.after}'")


def line_numbers(tree: Path, additions: Sequence[Addition]) -> list[int]:
    """Where each addition will stand. Those under one line keep their order."""
    keys = [(one.file, anchor(tree / one.file, one), index) for index, one in enumerate(additions)]
    return [key[1] + sum(other[0] == key[0] and other <= key for other in keys) for key in keys]


def insert(path: Path, number: int, line: str) -> None:
    lines = path.read_bytes().split(b"\n")
    lines.insert(number - 1, line.encode())
    path.write_bytes(b"\n".join(lines))


def edited(built: Build, additions: Sequence[Addition], make: str, name: str = "edited"
           ) -> tuple[Path, list[str]]:
    """The copy, compiled by the shell command `make`, and the place of each added line as "file.c:12"."""
    numbers = line_numbers(built.tree, additions)
    tree = built.tree.parents[1] / name / built.tree.name
    stamp = tree.parent / "stamp"
    inputs = f"{os.stat(built.tree.parent / 'stamp').st_mtime_ns} {additions}"
    if not is_current(stamp, inputs):
        copy_tree(built.tree, tree)
        for number, addition in sorted(zip(numbers, additions), key=lambda pair: pair[0]):
            insert(tree / addition.file, number, addition.line)
        run_script(make, tree)
        stamp.write_text(inputs)
    return tree, [line_name(addition.file, number) for number, addition in zip(numbers, additions)]
