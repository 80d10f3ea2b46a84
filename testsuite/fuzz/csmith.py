# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks Csmith's programs with some globals labelled: no crash, and one verdict at -O0 and -O2."""
import re
from collections import Counter
from pathlib import Path
from random import Random
from shutil import copy
from tempfile import TemporaryDirectory

from campaign import Tally
from tools import Answer, Broken, Checker, Mode, Tools, Verdict, run

# Small programs, without the main function that prints every global and so leaks every time.
SHAPE = ("--concise --nomain --max-funcs 3 --max-block-depth 3 --max-block-size 3 --max-expr-complexity 4 "
         "--max-array-dim 2 --max-array-len-per-dim 4 --max-struct-fields 5 --no-safe-math").split()
GLOBAL = re.compile(r"^[^=(\n]*\b(g_\d+)(?:\[\d+\])* =", re.M)


def write_program(seed: int, folder: Path) -> tuple[Path, Path, list[str]]:
    """A source file, its policy, and options for the plugin."""
    dice = Random(seed)
    names: list[str] = []
    while not names:
        # Csmith leaves a file in its working folder.
        done = run(["env", "--chdir", folder, "csmith", "--seed", str(dice.getrandbits(31)), *SHAPE])
        if done.returncode:
            raise Broken(f"csmith failed for seed {seed}: {done.stderr.strip()}")
        names = sorted(set(GLOBAL.findall(done.stdout)))
    source, policy = folder / f"csmith-{seed}.c", folder / f"csmith-{seed}.ifc"
    text = done.stdout.replace('#include "csmith.h"', "#include <stdint.h>")
    source.write_text(text + "void run(void) { func_1(); }\n")
    chosen = dice.sample(names, min(len(names), dice.randint(1, 3)))
    policy.write_text("".join(f"variable {name}: {dice.choice('AB')}\n" for name in chosen))
    return source, policy, [option for option in ("infer-effects", "infer-globals") if dice.random() < 0.4]


def check_twice(tools: Tools, source: Path, options: tuple[str, ...], *flags: str) -> list[Verdict]:
    """The verdicts at -O0 and at -O2."""
    return [tools.check_file(source, Mode(options, optimised), ["-w", *flags]) for optimised in (False, True)]


def is_folded_away(tools: Tools, source: Path, options: tuple[str, ...], verdicts: list[Verdict]) -> bool:
    """Only when it optimises does GCC fold const variables, and with them flows that cannot happen."""
    if [verdict.answer for verdict in verdicts] != [Answer.REJECTED, Answer.ACCEPTED]:
        return False
    without_const = check_twice(tools, source, options, "-Dconst=")
    return all(verdict.answer == Answer.REJECTED for verdict in without_const)


def check_batch(seeds: range, keep: Path, checker: Checker) -> Tally:
    counts: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        tools = Tools(Path(folder), checker)
        for seed in seeds:
            source, policy, options = write_program(seed, tools.folder)
            given = (*options, f"policy={policy}")
            verdicts = check_twice(tools, source, given)
            answers = {verdict.answer for verdict in verdicts}
            crashed = bool(answers - {Answer.ACCEPTED, Answer.REJECTED})
            folded = is_folded_away(tools, source, given, verdicts)
            counts.update({"programs": 1, "accepted": answers == {Answer.ACCEPTED}, "crashes": crashed,
                           "disagreements": len(answers) > 1 and not folded, "folded": folded})
            if crashed or len(answers) > 1:
                copy(policy, keep)
                said = "; ".join(verdict.message or verdict.answer.value for verdict in verdicts)
                print(f"{copy(source, keep)} {' '.join(options)}: {said}", flush=True)
    return Tally(counts)
