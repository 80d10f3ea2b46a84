# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the C code of a plan."""
from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import NamedTuple

from catalogue import EACH, PLAIN, Idiom, idioms
from linkage import Definition, Role, deal, definition_of
from plan import IMPLICIT, REWRITING, WITH_TWIN, Chain, Linking, Order, Plan, Step
from program import Kind

CHOICE = re.compile(r"«([^»]*)»")
NEW = re.compile(r"^new (\w+): (.*)\[(\d+)\]$", re.M)
HOLE = re.compile(r"([$@])(\w+)")
DEFINITION_START = re.compile(r"\n(?=[^\s}])")

LABEL = 'IFC_LABEL("A")'
# The harness gives unlabelled_secret the value of secret_a, and never makes `input` zero.
SECRET, UNLABELLED_SECRET, PUBLIC = "secret_a", "unlabelled_secret", "input"
ALWAYS, NEVER = "input != 0", "input == 0"


@dataclass(frozen=True)
class Case:
    plan: Plan
    kind: Kind
    units: list[list[str]]
    kinds: list[str]  # of its idioms


class Pair(NamedTuple):
    """Two expressions without side effects."""
    type: str
    value: str
    decoy: str


def entry_of(plan: Plan) -> str:
    return f"run_0_{plan.seed}"


class Composer:
    """What the steps of one program share."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.numbers = count(1)
        self.definitions: list[Definition] = []
        self.subtle = False
        self.kinds: set[str] = set()

    def local(self, stem: str) -> str:
        return f"{stem}_{next(self.numbers)}"

    def carry(self, chain: Chain, pair: Pair, code: list[str]) -> Pair:
        for step in chain:
            pair = StepComposer(self, step, pair.type).carry(pair, code)
        return pair

    def sink(self, pair: Pair) -> str:
        holes = {"in": pair.value, "other": pair.decoy}
        return StepComposer(self, self.plan.sink, pair.type).text("sink", holes)

    def case(self) -> Case:
        plan, code = self.plan, list[str]()
        labelled = plan.has_labelled_member()
        secret = UNLABELLED_SECRET if labelled and plan.leaks else SECRET
        pair = Pair("unsigned", *((secret, PUBLIC) if plan.leaks else (PUBLIC, secret)))
        shown = False
        for at, step in enumerate(plan.chain):
            shown = plan.fused and at == len(plan.chain) - 1
            pair = StepComposer(self, step, pair.type, labelled and at == 0, shown).carry(pair, code)
        if not shown:
            code.append(self.sink(pair._replace(decoy=PUBLIC) if plan.leaks else pair))
        if not plan.leaks:
            code.append(f"show_a({pair.decoy});")
        name = entry_of(plan)
        run = Definition(name, Role.FUNCTION, "\n".join([f"void {name}(void) {{", *code, "}"]), home=1)
        kind = Kind.RISKY if plan.leaks else Kind.SUBTLE if self.subtle else Kind.SAFE
        units = deal([*self.definitions, run], 1 if plan.linking is Linking.ONE else 2)
        return Case(plan, kind, units, sorted(self.kinds - {PLAIN}) or [PLAIN])


class StepComposer:
    def __init__(self, program: Composer, step: Step, carried: str, labelled: bool = False,
                 shows: bool = False) -> None:
        self.program, self.step, self.idiom, self.carried = program, step, step.idiom, carried
        self.plan = plan = program.plan
        self.shows = shows  # the sink follows `get` at once
        self.holes = {"T": carried, "label": LABEL * (labelled and plan.leaks),
                      "spare_label": LABEL * (labelled and not plan.leaks)}
        self.suffixes: dict[str, str] = {}
        self.functions: dict[tuple[str, ...], str] = {}
        # The guarantee does not cover a unit that steps out of a member which another unit gave it.
        self.together = step.exposed and "steps-out" in self.idiom.flags and plan.linking is not Linking.WHOLE
        program.kinds |= {kind for kind, applies in (
            ("labelled-fields", labelled), ("interfaces", step.exposed),
            ("secret-choices", step.order in IMPLICIT), ("rewritten-buffers", step.order in REWRITING),
            ("aliased-parameters", step.order is Order.ALIASED)) if applies}
        self.handle = f"H{self.suffix(self.idiom)}"

    def choose(self, purpose: str, among: int) -> int:
        return Random(f"{self.step.seed} {purpose}").randrange(among) if self.step.seed else 0

    def suffix(self, idiom: Idiom) -> str:
        """The end of the idiom's names at file scope. Its first use declares them."""
        if idiom.name not in self.suffixes:
            self.suffixes[idiom.name] = f"_{next(self.program.numbers)}_{self.plan.seed}"
            self.program.subtle |= "subtle" in idiom.flags
            self.program.kinds.add(idiom.kind)
            for text in filter(None, DEFINITION_START.split(self.expand(idiom, idiom.declarations, {}))):
                self.define(text, exported=False)
        return self.suffixes[idiom.name]

    def define(self, text: str, exported: bool) -> None:
        definition = definition_of(text)
        purpose = "unit" if self.together else definition.name.rsplit("_", 2)[0]
        if definition.role is not Role.TYPE and not definition.home:
            if self.plan.linking is Linking.WHOLE:
                definition.home = (2, 1, None)[self.choose(purpose, 3)]
            elif self.step.exposed and (exported or definition.role is Role.VARIABLE):
                definition.home = (2, 1)[self.choose(purpose, 2)]
        self.program.definitions.append(definition)

    def expand(self, idiom: Idiom, template: str, given: dict[str, str]) -> str:
        def repeated(match: re.Match[str]) -> str:
            return "\n".join(match[1] + match[2].replace("#i", str(i)).replace("#j", str(i + 1))
                             for i in range(size))

        def chosen(match: re.Match[str]) -> str:
            options = match[1].split("¦")
            return options[self.choose(match[1], len(options))]

        def filled(match: re.Match[str]) -> str:
            if match[1] == "@":
                return match[2] + suffix
            if match[2] not in holes:
                holes[match[2]] = self.program.local(match[2])
            return holes[match[2]]

        size, suffix, holes = self.step.size, self.suffix(idiom), self.holes | given
        if size:
            template = EACH.sub(repeated, template).replace("#n", str(size))
        return HOLE.sub(filled, CHOICE.sub(chosen, template)).replace(" ;", ";")

    def text(self, section: str, given: dict[str, str], shows: bool = False,
             lasting_frame: bool = False) -> str:
        def allocation(match: re.Match[str]) -> str:
            allocator = idioms()[self.step.allocator]
            if "in-frame" in allocator.flags and not lasting_frame:
                allocator = idioms()["calloc"]
            holes = dict(zip(("h", "T", "count"), match.groups()))
            return self.expand(allocator, allocator.sections["new"], holes)

        code = NEW.sub(allocation, self.expand(self.idiom, self.idiom.sections[section], given))
        return f"{code}\n{self.program.sink(Pair(self.carried, given['out'], PUBLIC))}" if shows else code

    def function(self, stem: str, parameters: dict[str, str], body: str, result: str | None) -> str:
        """Defines a function, and returns its call with {} for the arguments. The body sets `result`."""
        name = f"{stem}_{next(self.program.numbers)}_{self.plan.seed}"
        declared = [f"{of} {parameter}" for parameter, of in parameters.items()]
        style, extra = self.choose(f"call of {stem}", 6), ""
        if style == 4 and self.plan.subtle:
            self.program.subtle = True
            again = f"{name}({', '.join([*parameters, 'depth - 1'])})"
            descent = f"return {again};" if result else f"{{ {again}; return; }}"
            body = f"if (depth) {descent}\n{body}"
            declared, extra = [*declared, "int depth"], ", " * bool(parameters) + "2"
        if result:
            body = f"{result} result;\n{body}\nreturn result;"
        self.define(f"static {result or 'void'} {name}({', '.join(declared) or 'void'}) {{\n{body}\n}}", True)
        callee = f"(__typeof__(&{name})[]){{{{{name}}}}}[{NEVER}]" if style == 5 else name
        return f"{callee}({{}}{extra})"

    def perform(self, section: str, code: list[str], shown: bool = False, **given: str) -> None:
        """Adds a section, or a call of it. The keywords fill its holes, with `stored` for $in."""
        template = self.idiom.sections[section]
        holes = {"in" if hole == "stored" else hole: value for hole, value in given.items()}
        target = {"make": "h", "get": "out"}.get(section)
        shows = shown and self.shows
        if not self.together and (section if target else "put") not in self.step.outlined:
            code.append(self.text(section, holes, shows, lasting_frame=section == "make"))
            return
        passed = {hole: value for hole, value in holes.items() if hole != target and f"${hole}" in template
                  and not (self.plan.fused and value in (SECRET, UNLABELLED_SECRET))}
        inside = holes | {hole: hole for hole in passed} | ({target: "result"} if target else {})
        inside = {hole: value for hole, value in inside.items() if hole == target or f"${hole}" in template}
        key = (section, str(shows), *inside.values())
        types = {"h": self.handle}
        if key not in self.functions:
            body = self.text(section, inside, shows)
            result = types.get(target, self.carried) if target else None
            if shows:
                body, result = f"{result} result;\n{body}", None
            self.functions[key] = self.function(
                section, {hole: types.get(hole, self.carried) for hole in passed}, body, result)
        call = self.functions[key].format(", ".join(passed.values()))
        code.append(f"{holes[target]} = {call};" if target and not shows else f"{call};")

    def variable(self, of: str, stem: str, code: list[str]) -> str:
        name = self.program.local(stem)
        code.append(f"{of} {name};")
        return name

    def made(self, stored: str, other: str, code: list[str]) -> str:
        handle = self.variable(self.handle, "handle", code)
        self.perform("make", code, h=handle, stored=stored, other=other)
        return handle

    def carry(self, pair: Pair, code: list[str]) -> Pair:
        if "all" not in self.step.outlined or self.shows:
            return self.carry_here(pair, code)
        body: list[str] = []
        fused = self.plan.fused and pair.value in (SECRET, UNLABELLED_SECRET)
        inner = self.carry_here(Pair(pair.type, pair.value if fused else "carried", "decoy"), body)
        given = {"decoy": pair.decoy} | ({} if fused else {"carried": pair.value})
        call = self.function("all", dict.fromkeys(given, pair.type),
                             "\n".join([*body, f"result = {inner.value};"]), pair.type)
        result = self.program.local("value")
        code.append(f"{pair.type} {result} = {call.format(', '.join(given.values()))};")
        return pair._replace(value=result)

    def carry_here(self, pair: Pair, code: list[str]) -> Pair:
        step, out = self.step, self.variable(pair.type, "value", code)
        decoy = self.variable(pair.type, "decoy", code) if step.twin else pair.decoy
        if not self.idiom.handle:
            if step.twin:
                self.perform("get", code, out=decoy, stored=pair.decoy, other=pair.value)
            self.perform("get", code, True, out=out, stored=pair.value, other=pair.decoy)
            return Pair(pair.type, out, decoy)
        handle = self.made(pair.value, pair.decoy, code)
        has_twin = step.twin or step.order in WITH_TWIN
        handles = Pair(self.handle, handle, self.made(pair.decoy, pair.value, code) if has_twin else handle)
        readers = self.program.carry(step.reader, handles, code) if step.early else None
        writers = self.program.carry(step.writer, handles, code)
        (self.put_implicitly if step.order in IMPLICIT else self.put)(pair, writers, code)
        self.put_beside(pair, writers.value, code)
        readers = readers or self.program.carry(step.reader, handles, code)
        if step.twin:
            self.perform("get", code, out=decoy, h=readers.decoy)
        picks = step.order is Order.PICKED
        reader = self.either(f"{pair.value} & 1", readers, code) if picks else readers.value
        self.get(pair, writers.value, reader, out, code)
        return Pair(pair.type, out, decoy)

    def either(self, condition: str, handles: Pair, code: list[str]) -> str:
        """A handle that is the twin if the condition holds."""
        name = self.program.local("either")
        code.append(f"{self.handle} {name} = {condition} ? {handles.decoy} : {handles.value};")
        return name

    def put_if(self, condition: str, handle: str, stored: str, code: list[str]) -> None:
        code.append(f"if ({condition}) {{")
        self.perform("put", code, h=handle, stored=stored)
        code.append("}")

    def put_implicitly(self, pair: Pair, writers: Pair, code: list[str]) -> None:
        self.perform("put", code, h=writers.value, stored="0u")
        if self.step.order is Order.GUARDED:
            self.put_if(f"{pair.value} & 1", writers.value, "1u", code)
        elif self.step.order is Order.AIMED:
            self.perform("put", code, h=self.either(f"{pair.value} & 1", writers, code), stored="1u")
        else:
            self.perform("put", code, h=writers.decoy, stored="1u")

    def put(self, pair: Pair, writers: Pair, code: list[str]) -> None:
        """The writes that come before a late reader makes its alias."""
        order, sections = self.step.order, self.idiom.sections
        self.program.subtle |= order in REWRITING
        if "put" in sections:
            if order in (Order.STALE, Order.ROUNDS):
                self.perform("put", code, h=writers.value, stored=pair.decoy)
            if order not in (Order.ROUNDS, Order.ALIASED):
                self.perform("put", code, h=writers.value, stored=pair.value)
            if self.step.twin:
                self.perform("put", code, h=writers.decoy, stored=pair.decoy)
        if order is Order.UNTAKEN:
            self.put_if(NEVER, writers.value, pair.decoy, code)
        if order is Order.DIVERTED:
            self.perform("put", code, h=self.either(ALWAYS, writers, code), stored=pair.decoy)

    def put_beside(self, pair: Pair, writer: str, code: list[str]) -> None:
        for section in ("beside", "among"):
            if self.step.neighbour and section in self.idiom.sections:
                self.program.subtle |= section == "among"
                self.perform(section, code, h=writer, stored=pair.decoy)

    def get(self, pair: Pair, writer: str, reader: str, out: str, code: list[str]) -> None:
        order = self.step.order
        if order is Order.ALIASED:
            body = [self.text("put", {"h": "writer", "in": "in"}),
                    self.text("get", {"h": "reader", "out": "result"})]
            parameters = {"writer": self.handle, "reader": self.handle, "in": pair.type}
            call = self.function("both", parameters, "\n".join(body), pair.type)
            code.append(f"{out} = {call.format(f'{writer}, {reader}, {pair.value}')};")
        elif order is Order.ROUNDS:
            rounds = self.program.local("round")
            code.append(f"for (int {rounds} = 0; {rounds} < 2; {rounds}++) {{")
            self.perform("get", code, out=out, h=reader)
            self.perform("put", code, h=writer, stored=pair.value)
            code.append("}")
        else:
            self.perform("get", code, True, out=out, h=reader)
        if order is Order.WIPED:
            self.perform("put", code, h=writer, stored=pair.decoy)
        if self.shows and order in (Order.ALIASED, Order.ROUNDS):
            code.append(self.program.sink(Pair(pair.type, out, PUBLIC)))


def compose(plan: Plan) -> Case:
    return Composer(plan).case()
