"""Checks a board for faults, and its file against the standard."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._source import Input, path_or_content


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """One breach of a rule. `line` or `entity` is its place in the file; the last five fields, that on the board."""

    rule: str
    severity: str
    clause: str
    message: str
    inherited: bool
    line: int | None = None
    entity: int | None = None
    nets: tuple[str, ...] = ()
    step: str | None = None
    layer: str | None = None
    x_mm: float | None = None
    y_mm: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class CheckReport:
    """`findings` has the first thousand of each rule, and the counts have all. `skipped` could not be checked."""

    errors: int
    warnings: int
    counts: dict[str, int]
    findings: tuple[Finding, ...]
    skipped: tuple[str, ...]


def check(source: Input, *, only: Sequence[str] = (), ignore: Sequence[str] = ()) -> CheckReport:
    """Check a file. One that breaks rules gives a report; only one that cannot be read raises.

    `only` and `ignore` name rules, or the groups "board", "copper", "xml", "iges" and "lep".
    """
    report = json.loads(_native.check(path_or_content(source), only, ignore))
    return CheckReport(
        errors=report["errors"],
        warnings=report["warnings"],
        counts=report["counts"],
        findings=tuple(map(_finding, report["findings"])),
        skipped=tuple(report["skipped"]),
    )


def _finding(fields: dict[str, Any]) -> Finding:
    position, spot = fields.pop("position"), fields.pop("copper", {})
    nets = tuple(spot.pop("nets", ()))
    return Finding(**fields, **({} if position == "file" else position), **spot, nets=nets)
