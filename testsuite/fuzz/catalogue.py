# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the idioms in idioms/KIND.txt: templates of C that carry a value, allocate memory, or print.

An idiom starts with "== NAME FLAG...". Its declarations follow, and then sections that start with "-- NAME":

    make    sets $h, a handle of the type @H. If there is no `put`, it stores $in as well.
    put     stores $in through $h.
    get     sets $out to what was stored last or, if there is no handle, to $in.
    beside  stores $in through $h where `get` does not look, and where the rules promise to keep it apart.
    among   does the same without that promise.
    new     declares $h, which points to $count zeroed objects of the type $T.
    sink    shows $in in public.

    $T                     the type of $in and $out
    $other                 a second value of that type, which must not reach $out
    $label, $spare_label   where the members that `put` and `beside` write can take a label
    $name, @name           any other name, made unique for the section or for the idiom
    «a¦b»                  a random choice; the reducer prefers the first
    new $p: TYPE[N]        a line that becomes the `new` of some idiom
    each LINE              LINE for each #i from 0 to #n - 1, where #n is the size and #j is #i + 1
    elsewhere FUNCTION     an exported function of the second unit
"""
import re
from dataclasses import dataclass
from enum import Enum
from functools import cache

from program import HERE
from tools import Broken

PLAIN, PADDING = "plain", "padding"
SECTIONS = {"make", "put", "get", "beside", "among", "new", "sink"}
FLAGS = {
    "scalar",  # carries only an unsigned, and keeps its lowest bit, or inverts it
    "pointer",  # carries only a pointer to an object
    "subtle",  # the rules do not promise to accept it when it is safe
    "steps-out",  # leaves the member that the handle points to, which other units may not do unseen
    "exposes",  # breaks an interface if it is given a secret, so only leaking programs use it
    "alone",  # has room for one value only, as has any idiom with a handle and a static variable
    "in-frame",  # allocates once, for as long as the block that it stands in
}
EACH = re.compile(r"^( *)each (.*)$", re.M)
VARIABLE = re.compile(r"^static (?!const struct)[^{\n]*;$", re.M)


class Shape(Enum):
    """What an idiom may assume of a type."""
    SCALAR = "scalar"
    POINTER = "pointer"
    OTHER = "other"


@dataclass(frozen=True)
class Idiom:
    name: str
    kind: str
    flags: frozenset[str]
    largest: int  # from "pads=N": the size at which padding gives up
    declarations: str
    sections: dict[str, str]
    handle: Shape | None
    takes_label: bool
    grows: bool

    def carries(self, shape: Shape) -> bool:
        return "get" in self.sections and self.flags & {"scalar", "pointer"} <= {shape.value}


def parse(kind: str, text: str) -> Idiom:
    heading, _, body = text.partition("\n")
    name, *words = heading.split()
    declarations, *parts = re.split(r"^-- (.*)\n", body, flags=re.M)
    sections = {section: code.strip() for section, code in zip(parts[::2], parts[1::2])}
    sizes = [int(word.removeprefix("pads=")) for word in words if word.startswith("pads=")]
    flags = {word for word in words if not word.startswith("pads=")}
    if unknown := flags - FLAGS | sections.keys() - SECTIONS:
        raise Broken(f"idioms/{kind}.txt: '{name}' has the unknown flag or section '{min(unknown)}'")
    handle = None if "make" not in sections else Shape.POINTER if "*@H;" in declarations else Shape.OTHER
    if handle and VARIABLE.search(declarations):
        flags.add("alone")
    return Idiom(name, kind, frozenset(flags), max(sizes, default=0), declarations.strip(), sections, handle,
                 "$label" in declarations, bool(EACH.search(body)))


@cache
def idioms() -> dict[str, Idiom]:
    found: dict[str, Idiom] = {}
    for path in sorted((HERE / "idioms").glob("*.txt")):
        for text in path.read_text(encoding="utf-8").split("\n== ")[1:]:
            idiom = parse(path.stem, text)
            if found.setdefault(idiom.name, idiom) is not idiom:
                raise Broken(f"{path}: there is another idiom called '{idiom.name}'")
    return found
