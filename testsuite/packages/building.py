# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a Debian package with records, once, and makes copies of the build that have lines added."""
import hashlib
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from commands import ROOT, WORK, Failed, answer, run

GCC = shlex.split(os.environ.get("CC", "gcc"))
RECORDING = [f"-fplugin={ROOT / 'ifc.so'}", "-fplugin-arg-ifc-whole-program"]
# dwz refuses the records' section, and stripping would remove it.
RECIPE = {"DEB_CFLAGS_APPEND": " ".join(RECORDING), "DEB_BUILD_OPTIONS": "nostrip nocheck"}
# A record depends on these parts of the plugin, and not on the analysis or a policy.
RECORDER = ("plugin/gcc", "plugin/core/ir", "plugin/core/record")


@dataclass(frozen=True)
class Build:
    tree: Path
    version: str

    def __str__(self) -> str:
        return f"{self.tree.name} {self.version}"


@dataclass(frozen=True)
class Addition:
    """A line to add below the one line of a file that has the text `after`."""
    file: str
    after: str
    line: str


def recorder_digest() -> str:
    digest = hashlib.sha256(answer([*GCC, "--version"]).encode())
    for folder in RECORDER:
        for path in sorted((ROOT / folder).glob("*.*")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def is_current(stamp: Path, text: str) -> bool:
    return stamp.exists() and stamp.read_text() == text


def copy_tree(source: Path, target: Path) -> None:
    """Copy into an emptied folder's only entry, since dpkg-buildpackage writes beside the tree."""
    shutil.rmtree(target.parent, ignore_errors=True)
    shutil.copytree(source, target, symlinks=True)


def install_build_dependencies(source: Path) -> None:
    verdict = subprocess.run(["dpkg-checkbuilddeps", "-B"], cwd=source, text=True, capture_output=True,
                             env={**os.environ, "LC_ALL": "C"}, check=False)
    unmet = re.search(r"Unmet build dependencies: (.*)", verdict.stderr)
    # Leave out versions, architectures, and all but the first of alternatives.
    names = re.sub(r"\(.*?\)|\| \S+|:\w+", "", unmet[1]).split() if unmet else []
    if os.geteuid() and not shutil.which("fakeroot"):
        names.append("fakeroot")
    if names:
        print(f"  installing {' '.join(names)}", flush=True)
        answer([ROOT / "scripts" / "install-packages", *names])


def build(package: str, keep: bool) -> Build:
    """Build the package unless that is done. With `keep`, a build by another state of the plugin will do."""
    source = Path(answer([ROOT / "scripts" / "fetch-source", package]))
    tree = WORK / package / "unmodified" / package
    version = answer(["dpkg-parsechangelog", "--show-field", "Version"], source)
    stamp, inputs = tree.parent / "stamp", f"{version} {RECIPE} {recorder_digest()}"
    if not (is_current(stamp, inputs) or keep and stamp.exists()):
        install_build_dependencies(source)
        print(f"  building {version}", flush=True)
        copy_tree(source, tree)
        run(["dpkg-buildpackage", "--build=any", "--no-sign"], tree.parent / "build.log", tree, RECIPE)
        stamp.write_text(inputs)
    return Build(tree, version)


def expand(tree: Path, words: Sequence[str]) -> list[str]:
    """Replace each word that has a `*` with the files of the tree that it matches."""
    expanded = []
    for word in words:
        matches = sorted(str(path.relative_to(tree)) for path in tree.glob(word)) if "*" in word else [word]
        if not matches:
            raise Failed(f"{tree} has no {word}")
        expanded += matches
    return expanded


def add_line(tree: Path, addition: Addition) -> None:
    path = tree / addition.file
    lines = path.read_bytes().split(b"\n")
    found = [index for index, line in enumerate(lines) if addition.after.encode() in line]
    if len(found) != 1:
        raise Failed(f"{path}: expected one line with '{addition.after}', and there are {len(found)}")
    lines.insert(found[0] + 1, addition.line.encode())
    path.write_bytes(b"\n".join(lines))


def line_number(tree: Path, addition: Addition) -> int:
    return (tree / addition.file).read_bytes().split(b"\n").index(addition.line.encode()) + 1


def edited(original: Path, additions: Sequence[Addition], make_folder: str) -> Path:
    """A copy of a built tree, with the lines added and compiled."""
    tree = original.parents[1] / "edited" / original.name
    built = original.parent / "stamp"
    stamp, inputs = tree.parent / "stamp", f"{built.stat().st_mtime_ns} {additions}"
    if not is_current(stamp, inputs):
        copy_tree(original, tree)
        for addition in additions:
            add_line(tree, addition)
        script = f'eval "$(dpkg-buildflags --export)" && make -C {shlex.quote(make_folder)}'
        run(["sh", "-c", script], tree.parent / "build.log", tree, RECIPE)
        stamp.write_text(inputs)
    return tree
