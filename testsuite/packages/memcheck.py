# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs Valgrind's memcheck, which reports each branch and address that depends on undefined bytes."""
from pathlib import Path
from xml.etree import ElementTree

from commands import run
from findings import line_name

UNKNOWN_LINE = line_name("?", "?")


def by_memcheck(program: Path) -> set[str]:
    """The lines that it reports. What it finds in a routine of libgcc counts as the caller's."""
    log = program.parent / "memcheck.xml"
    run(["valgrind", "--xml=yes", f"--xml-file={log}", "--error-limit=no", program], log.with_suffix(".log"))
    lines = set()
    for stack in ElementTree.parse(log).iterfind("error/stack[1]"):
        top, *callers = stack.iterfind("frame")
        is_helper = callers and top.findtext("fn", "").startswith("__") and top.find("file") is None
        frame = callers[0] if is_helper else top
        lines.add(line_name(frame.findtext("file", "?"), frame.findtext("line", "?")))
    return lines
