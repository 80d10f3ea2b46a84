# SPDX-License-Identifier: GPL-3.0-or-later
"""Chooses the idioms of a program, and lists the simpler plans that the reducer tries.

One value goes through a chain of idioms to a public sink, and a decoy goes along with it. One of the two is
secret. Since a leaking program has a single flow, the checker accepts it if it loses that flow anywhere.
The handle of an idiom goes through chains of its own, so that it is written and read through aliases.
"""
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache
from random import Random

from catalogue import PADDING, PLAIN, Idiom, Shape, idioms

BLOCK = 40  # this many seeds in a row have the same linking and options, so they can share their units
INFERENCE = ("infer-effects", "infer-globals")
PARTS = ("make", "put", "get", "all")


class Linking(Enum):
    ONE = "as one unit"
    APART = "as two units"
    WHOLE = "as two units with ifc-check"


class Order(Enum):
    """The writes and reads of an idiom that has a `put`."""
    PLAIN = "put, get"
    STALE = "put the decoy, put, get"
    WIPED = "put, get, put the decoy"
    UNTAKEN = "put, put the decoy on a branch that is not taken, get"
    DIVERTED = "put, put the decoy through a pointer that could be the handle and is not, get"
    ROUNDS = "put the decoy, then get and put twice"
    ALIASED = "put and get in a function that is given the handle twice"
    GUARDED = "put 0, put 1 on a branch that the value decides, get"
    AIMED = "put 0, put 1 through the handle or its twin as the value decides, get"
    PICKED = "put 0, put 1 through the twin, get through one of them as the value decides"


IMPLICIT = {Order.GUARDED, Order.AIMED, Order.PICKED}  # these carry only an unsigned
WITH_TWIN = {Order.DIVERTED, Order.AIMED, Order.PICKED}
REWRITING = {Order.STALE, Order.WIPED, Order.UNTAKEN, Order.DIVERTED, Order.ROUNDS}


@dataclass(frozen=True)
class Step:
    name: str
    seed: int = 0  # of the choices in its text; 0 takes the first of each
    allocator: str = "calloc"
    order: Order = Order.PLAIN
    twin: bool = False  # the decoy goes through a second object, by the same code
    neighbour: bool = False  # the decoy is stored next to the value
    outlined: frozenset[str] = frozenset()  # the PARTS that are functions of their own
    exposed: bool = False  # its functions and variables are exported
    writer: Chain = ()  # what the handle goes through before `put`
    reader: Chain = ()  # and before `get`
    early: bool = False  # the reader's alias is made before `put`
    size: int = 0

    @property
    def idiom(self) -> Idiom:
        return idioms()[self.name]


Chain = tuple[Step, ...]


@dataclass(frozen=True)
class Plan:
    seed: int
    linking: Linking
    options: tuple[str, ...]
    leaks: bool
    subtle: bool  # free to use what the rules do not promise to accept
    chain: Chain
    sink: Step
    labelled: bool = False  # the secret is known only by a label on a member in the first step
    fused: bool = False  # the source and the sink stand inside the functions of the first and last steps

    def has_labelled_member(self) -> bool:
        return self.labelled and bool(self.chain) and self.chain[0].idiom.takes_label


@cache
def menu(wanted: Shape | str, avoided: frozenset[str]) -> list[list[str]]:
    """The idioms that carry a shape or have a section, in a list for each kind."""
    kinds: dict[str, list[str]] = {}
    for idiom in idioms().values():
        fits = idiom.carries(wanted) if isinstance(wanted, Shape) else wanted in idiom.sections
        if fits and idiom.kind != PADDING and not idiom.flags & avoided:
            kinds.setdefault(idiom.kind, []).append(idiom.name)
    return list(kinds.values())


class Planner:
    def __init__(self, seed: int) -> None:
        self.seed, self.dice = seed, Random(seed)
        block = seed // BLOCK
        self.linking = (Linking.ONE, Linking.WHOLE, Linking.APART, Linking.ONE, Linking.ONE)[block % 5]
        self.options = () if block % 4 == 3 else INFERENCE
        # A safe program may keep its decoy in static storage, or call a helper under it.
        self.leaks = not self.options or self.linking is Linking.APART or self.chance(0.65)
        self.exposing = self.leaks and (self.linking is Linking.APART or self.chance(0.25))
        self.subtle = self.leaks or self.chance(0.4)
        self.avoided = frozenset(["exposes"] * (not self.exposing) + ["subtle"] * (not self.subtle))
        self.steps_left = self.dice.choice((1, 2, 2, 3, 3, 4, 6))

    def chance(self, probability: float) -> bool:
        return self.dice.random() < probability

    def pick(self, wanted: Shape | str) -> str:
        return self.dice.choice(self.dice.choice(menu(wanted, self.avoided)))

    def chain(self, shape: Shape | None, probability: float) -> Chain:
        steps = []
        if shape is not Shape.SCALAR and shape and self.exposing and self.chance(0.25):
            # The simplest way for a handle to cross an interface, and so the one that hides least.
            steps.append(Step("global", self.dice.getrandbits(30), exposed=True))
        while shape and self.steps_left > 0 and self.chance(probability):
            steps.append(self.step(self.pick(shape), shape))
        return tuple(steps)

    def size(self, name: str) -> int:
        return self.dice.choice((3, 10, 40)) if idioms()[name].grows else 0

    def step(self, name: str, carried: Shape) -> Step:
        self.steps_left -= 1
        idiom = idioms()[name]
        puts, shares = "put" in idiom.sections, "alone" not in idiom.flags
        orders = [order for order in Order if (shares or order not in WITH_TWIN)
                  and (carried is Shape.SCALAR or order not in IMPLICIT)
                  and (self.subtle or order not in REWRITING)]
        order = self.dice.choice(orders) if puts and self.chance(0.4) else Order.PLAIN
        outlining = self.dice.choice((0, 0.4, 0.8))
        return Step(name, self.dice.getrandbits(30),
                    allocator=self.pick("new") if self.chance(0.6) else "calloc",
                    order=order, size=self.size(name),
                    twin=shares and order not in IMPLICIT and self.chance(0.2 if self.leaks else 0.7),
                    neighbour=(self.subtle or "beside" in idiom.sections)
                    and self.chance(0.2 if self.leaks else 0.7),
                    outlined=frozenset(part for part in PARTS
                                       if self.chance(outlining / (1 + (part == "all")))),
                    exposed=self.exposing and self.chance(0.35),
                    writer=self.chain(idiom.handle if puts else None, 0.35),
                    reader=self.chain(idiom.handle, 0.4), early=self.chance(0.6))

    def plan(self) -> Plan:
        chain = (self.step(self.pick(Shape.SCALAR), Shape.SCALAR), *self.chain(Shape.SCALAR, 0.6))
        name = self.pick("sink") if self.chance(0.3) else "show"
        sink = Step(name, self.dice.getrandbits(30), size=self.size(name))
        return Plan(self.seed, self.linking, self.options, self.leaks, self.subtle, chain, sink,
                    labelled=self.chance(0.35), fused=self.chance(0.5))


def plan_for(seed: int) -> Plan:
    return Planner(seed).plan()


def padded(plan: Plan, padding: str, size: int) -> Plan:
    """The plan with one more step, which the value or one of its handles goes through."""
    planner = Planner(plan.seed)
    planner.steps_left, planner.exposing = 0, False
    pad = replace(planner.step(padding, Shape.OTHER), size=size)
    at = planner.dice.randrange(len(plan.chain))
    host = plan.chain[at]
    if host.idiom.handle and planner.chance(0.5):
        writes = "put" in host.idiom.sections and planner.chance(0.5)
        steps: Chain = (replace(host, writer=(*host.writer, pad)) if writes
                        else replace(host, reader=(*host.reader, pad)),)
    else:
        steps = (host, pad) if planner.chance(0.5) else (pad, host)
    return replace(plan, chain=plan.chain[:at] + steps + plan.chain[at + 1:])


def simpler_steps(step: Step) -> Iterator[Step]:
    if step.idiom.handle:
        yield from (replace(step, writer=chain) for chain in simpler_chains(step.writer, step.idiom.handle))
        yield from (replace(step, reader=chain) for chain in simpler_chains(step.reader, step.idiom.handle))
        if step.idiom.kind != PLAIN:
            yield from (replace(step, name=name, size=0) for name in ("cell", "members"))
    yield replace(step, allocator="calloc")
    yield replace(step, order=Order.PLAIN)
    yield replace(step, twin=False)
    yield replace(step, neighbour=False)
    yield replace(step, exposed=False)
    yield from (replace(step, outlined=step.outlined - {part}) for part in sorted(step.outlined))
    yield replace(step, seed=0)
    if step.size > 1:
        yield replace(step, size=step.size * 3 // 4)


def simpler_chains(chain: Chain, shape: Shape) -> Iterator[Chain]:
    for at, step in enumerate(chain):
        yield chain[:at] + chain[at + 1:]
        for inner in (step.writer, step.reader):
            if inner and all(each.idiom.carries(shape) for each in inner):
                yield chain[:at] + inner + chain[at + 1:]
    for at, step in enumerate(chain):
        yield from ((*chain[:at], other, *chain[at + 1:]) for other in simpler_steps(step) if other != step)


def simpler_plans(plan: Plan) -> list[Plan]:
    """Each is well defined, and leaks exactly if the plan does."""
    plans = [replace(plan, linking=Linking.ONE), replace(plan, sink=Step("show")),
             *(replace(plan, chain=chain) for chain in simpler_chains(plan.chain, Shape.SCALAR)),
             replace(plan, labelled=False), replace(plan, fused=False)]
    return [other for other in plans if other != plan]
