# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a Debian package with records, once: by Debian's rules, or by a quicker recipe."""
import hashlib
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from commands import ROOT, WORK, Failed, answer, run

GCC = shlex.split(os.environ.get("CC", "gcc"))
RECORDING = [f"-fplugin={ROOT / 'ifc.so'}", "-fplugin-arg-ifc-whole-program"]
# What a build's commands see.
VARIABLES = {"DEB_CFLAGS_APPEND": " ".join(RECORDING), "DEB_BUILD_OPTIONS": "nocheck", "CC": " ".join(GCC),
             "NO_AUTOTOOLS": "ACLOCAL=: AUTOCONF=: AUTOHEADER=: AUTOMAKE=:"}
# A record depends on these parts of the plugin, and not on the analysis or a policy.
RECORDER = ("plugin/gcc", "plugin/core/ir", "plugin/core/record")


@dataclass(frozen=True)
class Build:
    tree: Path
    version: str

    def __str__(self) -> str:
        return f"{self.tree.name} {self.version}"


@dataclass(frozen=True)
class Recipe:
    """A build without Debian's rules: the packages that it needs, and two shell commands."""
    needs: Sequence[str]
    configure: str
    make: str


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


def unmet_build_dependencies(source: Path) -> list[str]:
    verdict = subprocess.run(["dpkg-checkbuilddeps", "-B"], cwd=source, text=True, capture_output=True,
                             env={**os.environ, "LC_ALL": "C"}, check=False)
    unmet = re.search(r"Unmet build dependencies: (.*)", verdict.stderr)
    # Leave out versions, architectures, and all but the first of alternatives.
    names = re.sub(r"\(.*?\)|\| \S+|:\w+", "", unmet[1]).split() if unmet else []
    if os.geteuid() and not shutil.which("fakeroot"):
        names.append("fakeroot")
    return names


def run_script(script: str, tree: Path) -> None:
    # -g1 names the units, whose lines are counted. The map lets objects from a tree and its copy be linked.
    flags = " ".join(["-O0", "-g1", f"-ffile-prefix-map={tree}=.", *RECORDING])
    run(["sh", "-ec", script], tree.parent / "build.log", tree, {**VARIABLES, "RECORD": flags})


def debian_make(folder: str) -> str:
    """The shell command that brings a folder of a package's build up to date."""
    return f'eval "$(dpkg-buildflags --export)" && make -C {shlex.quote(folder)}'


def build(package: str, script: str, needs: Callable[[Path], Sequence[str]], keep: bool) -> Build:
    """Build the package unless that is done. With `keep`, a build by another state of the plugin will do."""
    source = Path(answer([ROOT / "scripts" / "fetch-source", package]))
    tree = WORK / package / "unmodified" / package
    version = answer(["dpkg-parsechangelog", "--show-field", "Version"], source)
    stamp, inputs = tree.parent / "stamp", f"{version} {script} {VARIABLES} {recorder_digest()}"
    if not (is_current(stamp, inputs) or keep and stamp.exists()):
        if names := needs(source):
            answer([ROOT / "scripts" / "install-packages", *names])
        print(f"  building {version}", flush=True)
        copy_tree(source, tree)
        run_script(script, tree)
        stamp.write_text(inputs)
    return Build(tree, version)


def build_as_debian(package: str, keep: bool) -> Build:
    return build(package, "dpkg-buildpackage --build=any --no-sign", unmet_build_dependencies, keep)


def build_by_recipe(package: str, recipe: Recipe, keep: bool) -> Build:
    return build(package, f"{recipe.configure}\n{recipe.make}", lambda _: recipe.needs, keep)


def expand(tree: Path, words: Sequence[str]) -> list[str]:
    """Replace each word that has a `*` with the files of the tree that it matches."""
    expanded = []
    for word in words:
        matches = sorted(str(path.relative_to(tree)) for path in tree.glob(word)) if "*" in word else [word]
        if not matches:
            raise Failed(f"{tree} has no {word}")
        expanded += matches
    return expanded
