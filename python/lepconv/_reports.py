"""Turns a report's JSON into rows."""

import json
from typing import Any

Row = dict[str, Any]


def rows(text: bytes) -> list[Row]:
    report = json.loads(text)
    match report["report"]:
        case "netlist":
            return _unnested(report["nets"], "pins")
        case "stackup":
            return _unnested(report["stackups"], "layers")
        case kind:
            return list(report[{"bom": "lines", "placement": "parts", "drill": "holes"}[kind]])


def _unnested(groups: list[Row], key: str) -> list[Row]:
    """A row for each member, with its group's fields first. A group without members keeps one row."""
    found = []
    for group in groups:
        for member in group.pop(key) or [{}]:
            found.append(group | member)
    columns = dict.fromkeys(column for row in found for column in row)
    return [columns | row for row in found]
