# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a source package with sbuild and the plugin, and reads what wrap-build says of it."""
import re
import shlex
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from mirror import release
from steps import Failed, attempt, making

WRAPPER = Path(__file__).with_name("wrap-build")
CONFIGURATION = """\
$build_env_cmnd = '/opt/wrap-build';
$build_environment = {{IFC_PLUGIN => '/opt/ifc.so', IFC_COMPARE => '{compare}'}};
$unshare_tmpdir_template = '{temporary}/ifc-archive.XXXXXXXXXX';
1;
"""
DAY = 24 * 60 * 60


@dataclass
class Built:
    seconds: float  # CPU time of dpkg-buildpackage
    compared: int | None  # the number of programs and libraries
    different: list[str]


def copy_in(file: Path, name: str) -> str:
    quoted = shlex.quote(str(file)).replace("%", "%%")
    script = f"cat >/opt/{name} && chmod 755 /opt/{name}"
    return f"--pre-build-commands=%SBUILD_CHROOT_EXEC sh -c '{script}' <{quoted}"


def remarks(log: Path, word: str) -> list[str]:
    return re.findall(f"^ifc-archive: {word} (.*)$", log.read_text(errors="replace"), re.MULTILINE)


def build(source: Path, folder: Path, chroot: Path, plugin: Path, compare: bool) -> None:
    """Leaves the binary packages and build.log in `folder`."""
    with making(folder) as unfinished:
        log, configuration = unfinished / "build.log", unfinished / "sbuild.conf"
        temporary = re.sub(r"['\\]", r"\\\g<0>", tempfile.gettempdir())
        configuration.write_text(CONFIGURATION.format(compare="yes" if compare else "", temporary=temporary))
        is_stale = time.time() - chroot.stat().st_mtime > DAY
        command = ["sbuild", "--chroot-mode=unshare", f"--chroot={chroot}", f"--dist={release()}", "--nolog",
                   "--no-arch-all", "--no-source", "--no-run-lintian", "--no-apt-clean", "--no-apt-upgrade",
                   "--no-apt-distupgrade", "--apt-update" if is_stale else "--no-apt-update",
                   copy_in(WRAPPER, "wrap-build"), copy_in(plugin, "ifc.so"), *map(str, source.glob("*.dsc"))]
        if attempt(command, log, variables={"SBUILD_CONFIG": str(configuration)}).status:
            how = " even without the plugin" if remarks(log, "broken") else ""
            raise Failed(f"the build fails{how}; see {log}")


def read(folder: Path) -> Built:
    log = folder / "build.log"
    times, counts = remarks(log, "took"), remarks(log, "compared")
    if not times:
        raise Failed(f"sbuild did not run wrap-build; see {log}")
    return Built(sum(map(float, times[-1].split("+"))), int(counts[-1]) if counts else None,
                 remarks(log, "differs"))
