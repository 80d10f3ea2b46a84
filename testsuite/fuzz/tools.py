# SPDX-License-Identifier: GPL-3.0-or-later
"""Gets the checker's verdict on a C file, and runs programs to see whether they leak."""
import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

from program import HERE, Program

ROOT = HERE.parents[1]
SECONDS_PER_COMMAND = 120
ERROR = re.compile(r"^.*\berror: .*$", re.M)

SANITIZERS = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")
WRAPPED = "-Wl,--wrap=main,--wrap=exit,--wrap=abort,--wrap=writev"
# The reducer relies on these to notice that it has deleted too much.
STRICT = ("-Werror=implicit-function-declaration", "-Werror=return-type")


class Broken(Exception):
    """A generated program does not build or run: a fault of the fuzzer, not of the checker."""


class Answer(Enum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    CRASHED = "crashed"  # or hung
    INVALID = "invalid"  # not C


@dataclass(frozen=True)
class Verdict:
    answer: Answer
    message: str = ""
    output: str = ""


@dataclass(frozen=True)
class Checker:
    """The build under test."""
    plugin: Path = ROOT / "ifc.so"
    program: Path = ROOT / "ifc-check"


@dataclass(frozen=True)
class Mode:
    """A way to run the checker."""
    options: tuple[str, ...] = ()
    optimised: bool = False
    whole_program: bool = False
    budget: int | None = None

    def with_options(self, options: Sequence[str]) -> "Mode":
        return replace(self, options=(*self.options, *options))

    def flags(self) -> list[str]:
        options = ["whole-program"] if self.whole_program else self.options
        # The last flag keeps unused functions and variables, whose leaks need not be reported otherwise.
        level = ["-O2", "-D_FORTIFY_SOURCE=2", "-fno-toplevel-reorder"] if self.optimised else ["-O0"]
        return level + [f"-fplugin-arg-ifc-{option}" for option in options]

    def __str__(self) -> str:
        words = [f"IFC_BUDGET={self.budget}"] * (self.budget is not None) + self.flags()
        checker = ["and ifc-check", *(f"--{option}" for option in self.options)]
        return " ".join(words + checker * self.whole_program)


def run(command: Sequence[str | Path], budget: int | None = None) -> subprocess.CompletedProcess[str]:
    """Run a command. One that hangs gets the status 124."""
    environment = {**os.environ, "LC_ALL": "C", "ASAN_OPTIONS": "detect_leaks=0"}
    if budget is not None:
        environment["IFC_BUDGET"] = str(budget)
    return subprocess.run(["timeout", str(SECONDS_PER_COMMAND), *command], env=environment, text=True,
                          errors="replace", capture_output=True, stdin=subprocess.DEVNULL)


def verdict_of(done: subprocess.CompletedProcess[str]) -> Verdict:
    said = done.stdout + done.stderr
    errors = ERROR.findall(said)
    if done.returncode == 0:
        return Verdict(Answer.ACCEPTED, output=said)
    if done.returncode != 1 or not errors or "internal compiler error" in said:
        return Verdict(Answer.CRASHED, errors[-1] if errors else f"exit status {done.returncode}")
    foreign = [error for error in errors if "[ifc-" not in error]
    return Verdict(Answer.INVALID, foreign[0]) if foreign else Verdict(Answer.REJECTED, errors[0], said)


class Tools:
    def __init__(self, folder: Path, checker: Checker = Checker()) -> None:
        self.folder, self.checker = folder, checker
        self.compiler = [*shlex.split(os.environ.get("CC", "gcc")), "-pipe", "-fdiagnostics-plain-output",
                         f"-I{ROOT / 'attrs'}", "-isystem", str(HERE / "include")]

    def compile(self, source: Path, product: Path, mode: Mode, flags: Sequence[str]) -> Verdict:
        # GCC names a plugin's options after its file, which may have been renamed.
        plugin = self.folder / "ifc.so"
        if not plugin.exists():
            plugin.symlink_to(self.checker.plugin.resolve(strict=True))
        return verdict_of(run([*self.compiler, f"-fplugin={plugin}", *mode.flags(), *flags, "-c", source,
                               "-o", product], mode.budget))

    def check_objects(self, objects: Sequence[Path], mode: Mode) -> Verdict:
        options = [f"--{option}" for option in mode.options]
        return verdict_of(run([self.checker.program.resolve(strict=True), *options, *objects], mode.budget))

    def check_file(self, source: Path, mode: Mode, flags: Sequence[str] = ()) -> Verdict:
        """The verdict. If it is favourable, an object file lies beside the source."""
        product = source.with_suffix(".o")
        verdict = self.compile(source, product, mode, flags)
        if mode.whole_program and verdict.answer is Answer.ACCEPTED:
            return self.check_objects([product], mode)
        return verdict

    def write(self, program: Program, lean: bool) -> tuple[Path, list[str]]:
        """Returns the path, and flags that give the exported functions names of their own."""
        source = self.folder / f"{program.seed}.c"
        source.write_text(program.source(lean))
        return source, [*STRICT, *(f"-D{name}={name}_{program.seed}" for name in sorted(program.exported()))]

    def check(self, program: Program, mode: Mode) -> Verdict:
        source, flags = self.write(program, lean=not mode.optimised)
        return self.check_file(source, mode.with_options(program.options), flags)

    def build(self, program: Program, flags: Sequence[str] = ()) -> None:
        """Compile without the plugin."""
        source, own = self.write(program, lean=True)
        self.require([*self.compiler, *own, *flags, "-c", source, "-o", source.with_suffix(".o")])

    def require(self, command: Sequence[str | Path]) -> None:
        done = run(command)
        if done.returncode:
            raise Broken(done.stderr.strip() or f"{command[0]} ended with status {done.returncode}")

    def observers(self, programs: Sequence[Program], flags: Sequence[str] = ()) -> list[str | None]:
        """Link and run compiled programs. For each, the observer who learns a secret, if any."""
        return self.run_entries([f"run_{program.seed}" for program in programs],
                                [self.folder / f"{program.seed}.o" for program in programs], flags)

    def run_entries(self, names: Sequence[str], objects: Sequence[Path],
                    flags: Sequence[str] = ()) -> list[str | None]:
        """The same for functions of the objects, each of which is a program."""
        harness = self.folder / f"harness{len(flags)}.o"
        if not harness.exists():
            self.require([*self.compiler, "-O1", *flags, "-c", HERE / "harness.c", "-o", harness])
        table, batch = self.folder / "table.c", self.folder / "batch"
        table.write_text("".join(f"void {name}(void);\n" for name in names)
                         + f"void (*const programs[])(void) = {{{', '.join([*names, '0'])}}};\n")
        self.require([*self.compiler, *flags, WRAPPED, "-o", batch, table, harness, *objects])
        done = run([batch])
        lines = done.stdout.split()
        if len(lines) != len(names):
            raise Broken(f"{names[len(lines)]} ended with status {done.returncode}\n{done.stderr}")
        return [None if line == "none" else line for line in lines]
