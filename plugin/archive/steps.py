# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a command as one step of a package's work, and keeps results so that a run can resume."""
import os
import shlex
import shutil
import signal
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Failed(Exception):
    """A step could not be done. The message says which, and names its log."""


class Usage(NamedTuple):
    status: int  # negative for a signal
    seconds: float  # of CPU time
    megabytes: int


def attempt(command: Command, log: Path, output: Path | None = None,
            variables: Mapping[str, str] | None = None) -> Usage:
    """Runs a command in the folder of its log. Its standard output goes to `output`, or to the log too."""
    with log.open("w") as messages, open(output or os.devnull, "w") as printed:
        print("$", shlex.join(map(str, command)), file=messages, flush=True)
        try:
            process = subprocess.Popen(command, cwd=log.parent, env={**os.environ, **(variables or {})},
                                       stdin=subprocess.DEVNULL, stdout=printed if output else messages,
                                       stderr=messages)
        except OSError as error:
            raise Failed(f"cannot run {command[0]}: {error.strerror}") from error
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            # sbuild needs the time to remove its chroot.
            process.send_signal(signal.SIGINT)
            process.wait()
            raise
    process.returncode = os.waitstatus_to_exitcode(status)
    return Usage(process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024)


def run(what: str, command: Command, log: Path, variables: Mapping[str, str] | None = None) -> None:
    if attempt(command, log, variables=variables).status:
        raise Failed(f"{what} failed; see {log}")


@contextmanager
def making(folder: Path) -> Iterator[Path]:
    """Gives an empty folder, which gets its real name only if the step ends well."""
    unfinished = folder.with_name(folder.name + ".part")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    yield unfinished
    shutil.rmtree(folder, ignore_errors=True)
    unfinished.rename(folder)
