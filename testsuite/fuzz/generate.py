# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes the program for a seed.

The generator follows a security type system, so its programs do not leak. In some it breaks one rule, once.
They mix control flow, promises, unions, bit-fields, library calls, black boxes and asm.
"""
from program import Kind, Program
from statements import define, define_run
from unit import Unit


def generate(seed: int) -> Program:
    unit = Unit(seed, define)
    define_run(unit)
    kind = Kind.RISKY if unit.slipped else Kind.SUBTLE if unit.subtle else Kind.SAFE
    return Program(seed, kind, tuple(unit.options), tuple(unit.declarations + unit.functions))
