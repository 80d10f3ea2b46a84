# SPDX-License-Identifier: GPL-3.0-or-later
"""Deals the definitions of a program out to its units. Each unit gets only what it uses."""
import re
from dataclasses import dataclass
from enum import Enum

# A name at file scope ends in the number of its step and the seed, so that programs can share a unit.
GLOBAL_NAME = re.compile(r"\b[A-Za-z]\w*_\d+_\d+\b")
DECLARED_NAME = re.compile(rf"(?<!struct )(?<!union )(?!\bH_){GLOBAL_NAME.pattern}")
HANDLE_NAME = re.compile(r"\bH_\d+_\d+(?=[;)])")


class Role(Enum):
    TYPE = "type"  # or macro
    VARIABLE = "variable"
    FUNCTION = "function"


@dataclass
class Definition:
    name: str
    role: Role
    text: str  # without a storage class
    home: int | None = None  # the unit that exports it; without one it is static

    def declaration(self) -> str:
        return re.split(r" \{| = |;", self.text, maxsplit=1)[0] + ";"


def definition_of(text: str) -> Definition:
    storage, _, rest = text.partition(" ")
    if storage in ("static", "elsewhere"):
        role = Role.VARIABLE if text.endswith(";") else Role.FUNCTION
        return Definition(DECLARED_NAME.findall(rest)[0], role, rest, 2 if storage == "elsewhere" else None)
    names = HANDLE_NAME if storage == "typedef" else GLOBAL_NAME
    return Definition(names.findall(text)[0], Role.TYPE, text)


def used_by(unit: int, definitions: dict[str, Definition]) -> set[str]:
    used = {name for name, each in definitions.items() if each.home == unit}
    waiting = list(used)
    while waiting:
        each = definitions[waiting.pop()]
        seen = each.text if each.home in (None, unit) else each.declaration()
        fresh = set(GLOBAL_NAME.findall(seen)) - used
        used |= fresh
        waiting += fresh
    return used


def unit_lines(unit: int, used: list[Definition]) -> list[str]:
    types, declarations, variables, functions = [], [], [], []
    for each in used:
        storage = "" if each.home else "static "
        if each.role is Role.TYPE:
            types.append(each.text)
        elif each.home not in (None, unit):
            declarations.append(f"extern {each.declaration()}")
        elif each.role is Role.VARIABLE:
            variables.append(storage + each.text)
        else:
            declarations.append(storage + each.declaration())
            functions.append(storage + each.text)
    return [line.strip() for text in types + declarations + variables + functions for line in text.split("\n")
            if line.strip()]


def deal(definitions: list[Definition], units: int) -> list[list[str]]:
    """The lines of each unit. Static functions are repeated; a variable that two use is exported."""
    named = {each.name: each for each in definitions}
    for each in definitions:
        each.home = each.home and min(each.home, units)
    while True:
        used = [used_by(unit + 1, named) for unit in range(units)]
        shared = [each for each in definitions if each.role is Role.VARIABLE and not each.home
                  and sum(each.name in names for names in used) > 1]
        if not shared:
            return [unit_lines(unit + 1, [each for each in definitions if each.name in names])
                    for unit, names in enumerate(used)]
        shared[0].home = 1
