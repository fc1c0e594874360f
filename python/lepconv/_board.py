"""A board, from either format."""

import base64
import html
import os
from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypedDict

from . import _native, _records, _reports
from ._errors import BoardWarning, issue
from ._source import Input, Path, path_or_content

if TYPE_CHECKING:
    from typing_extensions import Unpack

Format = Literal["xml", "iges", "step", "gerber"]


class WriteOptions(TypedDict, total=False):
    """As the flags of `lepconv convert`. One that does not fit the format or profile is an error."""

    revision: Literal["B", "C", "iec"] | None
    checksum: bool
    profile: Literal["lep", "flat", "solid", "stack"] | None
    layers: Sequence[str]
    nets: Sequence[str]
    plating_mm: float | None
    thickness_mm: float | None
    height_mm: float | None
    timestamp: datetime | None


class Board:
    """Everything in one IPC-2581 or IGES file: a board, or a panel and its boards. It never changes.

    Its lists hold each step's things once, in that step's coordinates; `copies` says where the steps lie.
    Wherever a name is asked for, it may be spelled as in the source (`CMP:C10`) or as in reports (`C10`).
    """

    __module__ = "lepconv"

    def __init__(self, native: _native.Board) -> None:
        if not isinstance(native, _native.Board):
            raise TypeError("read a board with Board.open")
        self._native = native

    @classmethod
    def open(cls, source: Input, *, step: str | None = None, bom: str | None = None) -> "Board":
        """Read a path, bytes or a binary file of either format, which may be compressed. See `select` for the rest."""
        board = cls(_native.Board.open(path_or_content(source), step, bom))
        issue(board.warnings)
        return board

    def select(self, *, step: str | None = None, bom: str | None = None) -> "Board":
        """A new board with only this step and those that it repeats, and with this BOM as its assembly variant."""
        board, known = Board(self._native.select(step, bom)), set(map(str, self.warnings))
        issue(warning for warning in board.warnings if str(warning) not in known)
        return board

    @property
    def format(self) -> Literal["xml", "iges"]:
        """The format that it was read from."""
        return self._native.format()

    @property
    def revision(self) -> str | None:
        """The revision that the file states: of IPC-2581, such as `C`, or of IGES, such as `5.3`."""
        return self._native.revision()

    @cached_property
    def warnings(self) -> tuple[BoardWarning, ...]:
        """What was repaired, guessed or left out in reading it."""
        return self._native.warnings()

    @cached_property
    def steps(self) -> tuple[_records.Step, ...]:
        """The boards and panels, each before any panel that repeats it."""
        return self._native.steps()

    @cached_property
    def copies(self) -> tuple[_records.StepCopy, ...]:
        """Every copy of every step, through panels of panels. An outermost step is its own one copy."""
        return self._native.copies()

    @cached_property
    def layers(self) -> tuple[_records.Layer, ...]:
        """The layers, in the file's order."""
        return self._native.layers()

    @cached_property
    def stackups(self) -> tuple[_records.Stackup, ...]:
        """The stack-up of every step, each followed by those of its zones."""
        stackups, warnings = self._native.stackups()
        issue(warnings, stacklevel=4)
        return stackups

    @cached_property
    def outline(self) -> _native.Outline:
        """The edge and cutouts of the board, or of the panel itself. Holes and slots are not taken out of it."""
        return self._native.outline()

    @cached_property
    def components(self) -> tuple[_records.Component, ...]:
        """The placed parts."""
        return self._native.components()

    @cached_property
    def packages(self) -> tuple[_records.Package, ...]:
        """The packages, whether or not any part is placed from them."""
        return self._native.packages()

    @cached_property
    def nets(self) -> tuple[_records.Net, ...]:
        """The nets."""
        return self._native.nets()

    @cached_property
    def pads(self) -> tuple[_records.Pad, ...]:
        """The pads, on every layer."""
        return self._native.pads()

    @cached_property
    def holes(self) -> tuple[_records.Hole, ...]:
        """The round holes."""
        return self._native.holes()

    @cached_property
    def slots(self) -> tuple[_records.Slot, ...]:
        """The holes that are not round."""
        return self._native.slots()

    @cached_property
    def boms(self) -> tuple[_records.Bom, ...]:
        """The BOMs, among which `select` chooses."""
        return self._native.boms()

    @cached_property
    def bom_lines(self) -> tuple[_records.BomLine, ...]:
        """The items of the BOMs that are chosen: one assembly variant of each board."""
        return self._native.bom_lines()

    def layer(self, name: str) -> _records.Layer:
        """The layer of this name."""
        return self._native.layer(name)

    def component(self, ref_des: str) -> _records.Component:
        """The part with this designator. One that several steps have is an error."""
        return self._native.component(ref_des)

    def net(self, name: str) -> _records.Net:
        """The net of this name. One that several steps have is an error."""
        return self._native.net(name)

    def shapes(self, layer: str) -> tuple[_records.Shape, ...]:
        """What is drawn on a layer, pads included. What the source clears is already cut out of each shape."""
        return self._native.shapes(layer)

    def artwork(self, layer: str) -> _native.Region:
        """A layer's material, merged, before anything is drilled or routed. A panel's has every copy on it."""
        region, warnings = self._native.artwork(layer)
        issue(warnings)
        return region

    def report(self, kind: Literal["bom", "placement", "netlist", "drill", "stackup"]) -> list[_reports.Row]:
        """The rows of a shop report, with the fields of `lepconv report --json`."""
        text, warnings = self._native.report(kind)
        issue(warnings)
        return _reports.rows(text)

    def save(self, path: Path, format: Format | None = None, **options: "Unpack[WriteOptions]") -> None:
        """Write a file, which appears whole or not at all.

        The name gives the format: .xml, .igs, .step, or .zip for Gerber. A further .gz or .zst compresses it.
        """
        issue(self._native.save(os.fsdecode(path), _writing(format, options)))

    def to_bytes(self, format: Format, **options: "Unpack[WriteOptions]") -> bytes:
        """What `save` would write."""
        content, warnings = self._native.to_bytes(_writing(format, options))
        issue(warnings)
        return content

    def view(self, path: Path, *, layers: Sequence[str] = (), title: str = "Board") -> None:
        """Draw the board as .svg or .png, or as an .html page that works offline."""
        self._native.view(os.fsdecode(path), layers, title)

    def __repr__(self) -> str:
        return f"<Board: {self._native.summary()}>"

    def _repr_html_(self) -> str:
        # A bitmap stays small however many shapes the board has, and is saved with the notebook.
        picture, summary = base64.b64encode(self._native.png()).decode(), html.escape(self._native.summary())
        image = f'<img src="data:image/png;base64,{picture}" alt="The board" style="max-width:100%;max-height:32em">'
        return f"<figure>{image}<figcaption>{summary}</figcaption></figure>"


def _writing(format: Format | None, options: WriteOptions) -> dict[str, object]:
    for name in options:
        if name not in WriteOptions.__annotations__:
            raise TypeError(f"there is no option {name!r}; choose from {', '.join(WriteOptions.__annotations__)}")
        if name in ("layers", "nets") and isinstance(options.get(name), str):
            raise TypeError(f"{name} takes a list of names, not one string")
    timestamp = options.get("timestamp")
    # One without a time zone is local time, as elsewhere in Python.
    return {**options, "format": format, "timestamp": timestamp and timestamp.astimezone()}
