# SPDX-License-Identifier: GPL-3.0-or-later
"""Takes one package through the steps that are not yet done: download, build, check."""
import dataclasses
import hashlib
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import building
import checking
import mirror
from steps import Failed


@dataclass
class Settings:
    work: Path
    plugin: Path
    checker: Path
    compare: bool

    @property
    def chroot(self) -> Path:
        return self.work / "chroot" / "chroot.tar"

    def folder(self, name: str) -> Path:
        return self.work / "packages" / name


@dataclass
class Outcome:
    name: str
    lines: int | None = None
    built: building.Built | None = None
    verdict: checking.Verdict | None = None
    failure: str = ""

    @property
    def status(self) -> int:
        if not self.verdict or (self.built and self.built.different):
            return 2
        return 1 if self.verdict.errors else 0


def report(*words: str) -> None:
    print(*words, file=sys.stderr, flush=True)


def is_built(name: str, settings: Settings) -> bool:
    built = settings.folder(name) / "built"
    return built.exists() and not (settings.compare and building.read(built).compared is None)


def count_lines(tree: Path) -> int:
    return sum(file.read_bytes().count(b"\n") for file in tree.rglob("*.[ch]")
               if file.is_file() and not file.is_symlink() and ".pc" not in file.relative_to(tree).parts)


def inputs_digest(folder: Path, checker: Path) -> str:
    """Changes when the verdict may."""
    files = [checker, folder / "built" / "build.log", *folder.glob("edited.policy")]
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()


def stored_verdict(file: Path, digest: str) -> checking.Verdict | None:
    try:
        return checking.Verdict(**json.loads(file.read_text())[digest])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def advance(outcome: Outcome, settings: Settings, heading: str) -> None:
    folder = settings.folder(outcome.name)
    source, built, stored = folder / "source", folder / "built", folder / "verdict.json"
    if not source.exists():
        report(heading, "downloading")
        mirror.fetch_source(outcome.name, source, settings.work / "apt")
    outcome.lines = count_lines(source / "tree")
    if not is_built(outcome.name, settings):
        report(heading, "building")
        building.build(source, built, settings.chroot, settings.plugin, settings.compare)
    outcome.built = building.read(built)
    digest = inputs_digest(folder, settings.checker)
    outcome.verdict = stored_verdict(stored, digest)
    if not outcome.verdict:
        report(heading, "checking")
        outcome.verdict = checking.check(settings.checker, built, source / "tree", folder)
        stored.write_text(json.dumps({digest: dataclasses.asdict(outcome.verdict)}))


def process(name: str, settings: Settings, counter: str) -> Outcome:
    """A failure is part of the outcome, so that the other packages go on."""
    outcome = Outcome(name)
    try:
        advance(outcome, settings, f"{counter} {name}:")
    except Failed as failure:
        outcome.failure = str(failure)
    report(f"{counter} {name}:", outcome.failure or "done")
    return outcome
