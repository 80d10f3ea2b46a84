# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives the cases to three checkers of untrusted input, unconfigured, and prints what each reports."""
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
GCC = shlex.split(os.environ.get("CC", "gcc"))
CLANG = shlex.split(os.environ.get("CLANG", "clang"))

Command = Sequence[str | Path]
# Whether it reports a case, given the arguments that compile each unit, and a scratch folder.
Checker = Callable[[Sequence[Command], Path], bool]


def run(command: Command, statuses: Sequence[int] = (0,)) -> str:
    try:
        done = subprocess.run(command, text=True, capture_output=True, check=False)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}; try 'make deps'")
    if done.returncode not in statuses:
        sys.exit(f"{shlex.join(map(str, command))} ended with status {done.returncode}:\n{done.stderr}")
    return done.stdout + done.stderr


def objects(units: Sequence[Command], folder: Path, flags: Command) -> list[Path]:
    made = [folder / f"{number}.o" for number in range(len(units))]
    for unit, path in zip(units, made):
        run([*GCC, *flags, "-c", *unit, "-o", path])
    return made


def ifc(units: Sequence[Command], folder: Path) -> bool:
    recorded = objects(units, folder, [f"-fplugin={ROOT / 'ifc.so'}", "-fplugin-arg-ifc-whole-program"])
    return "[ifc-integrity]" in run([ROOT / "ifc-check", "--integrity", *recorded], (0, 1))


def analyzer(units: Sequence[Command], folder: Path) -> bool:
    """Up to GCC 13 the checker must be asked for. It sees several units when they are linked with -flto."""
    flags = ["-fanalyzer", "-fanalyzer-checker=taint"]
    command: Command = ([*units[0], "-c"] if len(units) == 1
                        else ["-flto", *objects(units, folder, ["-flto", *flags])])
    return "[-Wanalyzer-tainted-" in run([*GCC, *flags, *command, "-o", folder / "out"])


def clang(units: Sequence[Command], folder: Path) -> bool:
    """Indices are checked only together with bounds. Each unit is analysed alone."""
    known = run([*CLANG, "-cc1", "-analyzer-checker-help", "-analyzer-checker-help-alpha"])
    names = re.findall(r"^  (\S*(?:\.taint\.\w+|\.ArrayBound(?:V2)?))\b", known, re.M)
    command = [*CLANG, "--analyze", "-Xclang", f"-analyzer-checker={','.join(names)}", f"-o{folder / 'out'}"]
    return any(re.search(r"warning: .*(?:[Tt]aint|[Uu]ntrusted)", run([*command, *unit])) for unit in units)


def reports(checker: Checker, case: Path, *defines: str) -> bool:
    count = 2 if "UNIT" in case.read_text() else 1
    with tempfile.TemporaryDirectory() as folder:
        return checker([[case, f"-DUNIT={unit + 1}", *defines] for unit in range(count)], Path(folder))


def in_words(found: bool, alarm: bool) -> str:
    return ("found" if found else "missed") + (", twin reported" if alarm else "")


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def main() -> None:
    gcc_version, clang_version = (run([*compiler, flag]).strip()
                                  for compiler, flag in ((GCC, "-dumpfullversion"), (CLANG, "-dumpversion")))
    checkers = {"gcc-ifc": ifc, f"GCC {gcc_version}": analyzer, f"Clang {clang_version}": clang}
    verdicts = {case.stem: [(reports(checker, case), reports(checker, case, "-DSAFE"))
                            for checker in checkers.values()]
                for case in sorted((HERE / "cases").glob("*.c"))}
    print_table(["Case", *checkers],
                [[name, *(in_words(*verdict) for verdict in row)] for name, row in verdicts.items()])
    totals = []
    for kind in sorted({name.split("-")[0] for name in verdicts}):
        rows = [row for name, row in verdicts.items() if name.startswith(f"{kind}-")]
        totals.append([f"{kind} ({len(rows)})",
                       *(str(sum(found for found, _ in column)) for column in zip(*rows))])
    totals.append([f"safe twins ({len(verdicts)})",
                   *(str(sum(alarm for _, alarm in column)) for column in zip(*verdicts.values()))])
    print_table(["Reported", *checkers], totals)


if __name__ == "__main__":
    main()
