# SPDX-License-Identifier: GPL-3.0-or-later
"""Check a log against the rules of SARIF 2.1.0 that bear on what gcc-ifc writes, and print a summary."""
import json
import os
import re
import sys
from pathlib import Path
from typing import Any

URI = re.compile(r"(file://)?([A-Za-z0-9._~/-]|%[0-9A-F]{2})+")


def text_of(message: Any) -> str:
    text: str = message["text"]
    assert text and not re.search(r"[{}]", re.sub(r"\{\{|\}\}", "", text)), f"3.11.5: a placeholder in {text}"
    assert not re.search(r"(?<!\\)\]\(", text), f"3.11.6: a link in {text}"
    return text


def place_of(location: Any, run: Any) -> str:
    if "message" in location:
        text_of(location["message"])
    if "physicalLocation" not in location:
        return "nowhere"
    artifact = location["physicalLocation"]["artifactLocation"]
    uri: str = artifact["uri"]
    assert URI.fullmatch(uri) and not {".", ".."} & set(uri.split("/")), f"3.10: {uri}"
    assert uri.startswith("file:///") != ("uriBaseId" in artifact), f"3.4.4: the base of {uri}"
    if "uriBaseId" in artifact:
        base = run["originalUriBaseIds"][artifact["uriBaseId"]]["uri"]
        assert URI.fullmatch(base) and base.startswith("file:///") and base.endswith("/"), f"3.14.14: {base}"
    region = location["physicalLocation"].get("region", {})
    if not region:
        return uri
    assert region["endLine"] == region["startLine"] >= 1, f"3.30: {region}"
    assert region["endColumn"] > region["startColumn"] >= 1, f"3.30: {region}"
    return f"{uri}:{region['startLine']}:{region['startColumn']}-{region['endColumn']}"


def describe(result: Any, run: Any) -> None:
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"], "3.27.6"
    assert result.get("kind", "fail") == "fail" or result["level"] == "none", "3.27.10"
    (location,) = result["locations"]
    print(result["level"], result["ruleId"], place_of(location, run), text_of(result["message"]))
    print("  hash", result["partialFingerprints"].get("primaryLocationLineHash"))
    for flow in result.get("codeFlows", []):
        (thread,) = flow["threadFlows"]
        assert thread["locations"], "3.37.6"
        for step in thread["locations"]:
            print("  step", place_of(step["location"], run))
    notes = result.get("relatedLocations", [])
    assert len({note["id"] for note in notes}) == len(notes), "3.28.2"
    for note in notes:
        print("  note", place_of(note, run))


def main() -> None:
    log = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    if schema := os.environ.get("SARIF_SCHEMA"):
        __import__("jsonschema").validate(log, json.loads(Path(schema).read_bytes()))
    assert log["version"] == "2.1.0", "3.13.2"
    (run,) = log["runs"]
    assert run["columnKind"] == "unicodeCodePoints", "3.14.27"
    assert re.fullmatch(r"gcc-ifc/.+/", run["automationDetails"]["id"]), "3.17.3"
    for rule in run["tool"]["driver"]["rules"]:
        for part in ("shortDescription", "fullDescription", "help"):
            assert len(text_of(rule[part])) <= 1024, "GitHub's limit"
    (invocation,) = run["invocations"]
    print(len(run["results"]), "results,", "complete" if invocation["executionSuccessful"] else "incomplete")
    for notification in invocation["toolExecutionNotifications"]:
        print("failure" if notification["level"] == "error" else "caveat", text_of(notification["message"]))
    for result in run["results"]:
        describe(result, run)


if __name__ == "__main__":
    main()
