# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs ifc-check and reads its findings from SARIF."""
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import unquote

from commands import ROOT, run

CLEAN, FOUND = 0, 1
EXPLICIT_ONLY = ("--no-implicit", "--infer-globals")
IMPLICIT_TOO = ("--infer-effects", "--infer-globals")


@dataclass(frozen=True)
class Place:
    line: str  # "file.c:12", without a folder
    function: str


@dataclass(frozen=True)
class Finding:
    rule: str
    at: Place  # where the error stands
    sinks: set[Place]  # the end of its path, and the places that it "also" reaches
    path: str  # the steps' functions and texts


def line_name(file: str | Path, number: int | str) -> str:
    return f"{PurePath(file).name}:{number}"


def read_place(location: dict[str, Any]) -> Place:
    physical = location["physicalLocation"]
    function = location.get("logicalLocations", [{"name": ""}])[0]["name"]
    return Place(line_name(unquote(physical["artifactLocation"]["uri"]), physical["region"]["startLine"]),
                 function)


def read_finding(result: dict[str, Any]) -> Finding:
    at = result["locations"][0]
    steps = [step["location"] for flow in result.get("codeFlows", [])
             for step in flow["threadFlows"][0]["locations"]]
    others = [note for note in result.get("relatedLocations", [])
              if note["message"]["text"].startswith("it also ")]
    sinks = {read_place(sink) for sink in (steps[-1] if steps else at, *others)}
    path = "\n".join(f"in '{read_place(step).function}': {step['message']['text']}" for step in steps)
    return Finding(result["ruleId"], read_place(at), sinks, path)


def check(tree: Path, name: str, arguments: Sequence[str | Path]) -> list[Finding]:
    """Check files of a built tree. The messages are left beside it, in NAME.log."""
    sarif = tree.parent / f"{name}.sarif"
    run([ROOT / "ifc-check", "--sarif", sarif, *arguments], sarif.with_suffix(".log"), tree,
        statuses=(CLEAN, FOUND))
    results = json.loads(sarif.read_text())["runs"][0]["results"]
    return [read_finding(result) for result in results if result["level"] == "error"]
