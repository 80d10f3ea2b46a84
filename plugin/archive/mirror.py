# SPDX-License-Identifier: GPL-3.0-or-later
"""Gets source packages and a chroot from the Debian archive that the system's apt reads."""
import getpass
import platform
import subprocess
from functools import cache
from pathlib import Path

from steps import Command, Failed, making, run

# Nearly every package needs the first two, and the plugin needs the last.
PREINSTALLED = "debhelper,fakeroot,libjansson4"
# The chroot is unpacked for each package, and thrown away.
DPKG_OPTIONS = ("force-unsafe-io", "path-exclude=/usr/share/locale/*.mo")


def release() -> str:
    """The plugin fits only the system's own GCC, so the packages come from the system's release."""
    return platform.freedesktop_os_release().get("VERSION_CODENAME", "unstable")


def entries(kind: str) -> list[str]:
    entry = f"{kind} $(REPO_URI) $(RELEASE) $(COMPONENT)"
    query = ["apt-get", "indextargets", "--format", entry, "Created-By: Packages", "Origin: Debian"]
    lines = subprocess.run(query, stdout=subprocess.PIPE, text=True, check=False).stdout.splitlines()
    if not lines:
        raise Failed("apt knows of no Debian archive; run 'apt-get update'")
    return sorted(set(lines))


@cache
def private_apt(folder: Path) -> Command:
    """An apt that knows the sources, which the system's may not."""
    for part in ("lists/partial", "cache", "empty"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    (folder / "sources.list").write_text("\n".join(entries("deb-src")) + "\n")
    settings = {"Dir::Etc::SourceList": folder / "sources.list", "Dir::Etc::SourceParts": folder / "empty",
                "Dir::State::Lists": folder / "lists", "Dir::Cache": folder / "cache",
                "APT::Sandbox::User": getpass.getuser()}
    command = ["apt-get", "-q", *(f"-o{name}={value}" for name, value in settings.items())]
    run("reading the archive's index", [*command, "update", "--error-on=any"], folder / "update.log")
    return command


def fetch_source(name: str, folder: Path, apt_folder: Path) -> None:
    """Leaves the source package in `folder`, and unpacks it as `folder`/tree."""
    with making(folder) as unfinished:
        download = [*private_apt(apt_folder), "source", "--download-only", "--only-source"]
        try:
            run("the download", [*download, name], unfinished / "download.log")
        except Failed:
            # The security archive may list a version whose files have moved to the main one.
            for file in unfinished.iterdir():
                file.unlink()
            run("the download", [*download, f"{name}/{release()}"], unfinished / "download.log")
        run("unpacking", ["dpkg-source", "--no-copy", "--extract", *unfinished.glob("*.dsc"), "tree"],
            unfinished / "unpack.log")


def inherited_options() -> list[str]:
    """The system's settings for reaching its archive, such as a proxy."""
    query = ["apt-config", "dump", "--no-empty", "Acquire::http", "Acquire::https", "Acquire::Check-Date",
             "Acquire::Check-Valid-Until"]
    lines = subprocess.run(query, stdout=subprocess.PIPE, text=True, check=False).stdout.splitlines()
    return [f"--aptopt={line}" for line in lines]


def make_chroot(folder: Path) -> None:
    """Leaves `folder`/chroot.tar, with apt's lists, so that no build has to fetch them again."""
    with making(folder) as unfinished:
        run("making the chroot",
            ["mmdebstrap", "--mode=unshare", "--variant=buildd", f"--include={PREINSTALLED}",
             "--skip=cleanup/apt/lists", *(f"--dpkgopt={option}" for option in DPKG_OPTIONS),
             '--aptopt=Acquire::Languages "none"', *inherited_options(),
             release(), "chroot.tar", *entries("deb")], unfinished / "mmdebstrap.log")
