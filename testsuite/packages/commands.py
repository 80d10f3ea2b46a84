# SPDX-License-Identifier: GPL-3.0-or-later
"""Where things are, and how a command is run."""
import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = ROOT / "build" / "packages"

Command = Sequence[str | Path]


class Failed(Exception):
    """A step could not be done, so there is nothing to judge."""


def run(command: Command, log: Path, folder: Path = ROOT, variables: Mapping[str, str] | None = None,
        statuses: Sequence[int] = (0,)) -> None:
    """Run a command with its output in a log, and quote the log's end if it fails."""
    # A package's make must not take our make's flags and variables.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    log.parent.mkdir(parents=True, exist_ok=True)
    shown = shlex.join(map(str, command))
    with log.open("w") as output:
        print(f"cd {shlex.quote(str(folder))} && {shown}", file=output, flush=True)
        try:
            status = subprocess.call(command, cwd=folder, env={**inherited, **(variables or {})},
                                     stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        except OSError as error:
            raise Failed(f"cannot run {command[0]}: {error.strerror}; try 'make deps'") from error
    if status not in statuses:
        ending = "\n".join(log.read_text(errors="replace").splitlines()[-15:])
        raise Failed(f"{shown} ended with status {status}. The end of {log}:\n{ending}")


def answer(command: Command, folder: Path = ROOT) -> str:
    """What a command prints. Its complaints go to the terminal."""
    done = subprocess.run(command, cwd=folder, text=True, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise Failed(f"{shlex.join(map(str, command))} ended with status {done.returncode}")
    return done.stdout.strip()
