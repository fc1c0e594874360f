"""Compares two boards."""

import json
from dataclasses import dataclass

from . import _native
from ._board import Board
from ._errors import issue
from ._source import Input, path_or_content


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """A point, or the middle and size of the box around a patch."""

    x_mm: float
    y_mm: float
    width_mm: float
    height_mm: float
    area_mm2: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Difference:
    """One thing that differs. `before` and `after` are in words, and `step` is given if there are several."""

    kind: str
    subject: str
    step: str | None
    before: str | None
    after: str | None
    places: tuple[Place, ...]


def diff(before: Board | Input, after: Board | Input, *, tolerance_mm: float = 0.01) -> tuple[Difference, ...]:
    """What changed, in an engineer's terms. Units, order and the way that a shape is encoded are no difference."""
    found = json.loads(_read(before).diff(_read(after), tolerance_mm))
    for fields in found:
        fields["places"] = tuple(Place(**place) for place in fields["places"])
    return tuple(Difference(**fields) for fields in found)


def _read(board: Board | Input) -> _native.Board:
    if isinstance(board, Board):
        return board._native
    native = _native.Board.open(path_or_content(board), None, None)
    issue(native.warnings(), stacklevel=4)
    return native
