"""Reads, checks and converts printed-board data: IPC-2581 and IGES LEP, to Gerber and STEP.

>>> board = lepconv.Board.open("board.xml")
>>> board.artwork("TOP").area_mm2
>>> board.save("board.igs")
"""

from . import _native
from ._board import Board
from ._check import CheckReport, Finding, check
from ._diff import Difference, Place, diff
from ._errors import BoardWarning, ContentError, Error, FormatError, LimitError, OptionsError, ParseError
from ._native import Curve, Geometry, Outline, Region
from ._records import (
    Bom,
    BomLine,
    Component,
    Hole,
    Layer,
    Net,
    Package,
    PackagePin,
    Pad,
    Pin,
    Segment,
    Shape,
    Slot,
    Source,
    Stackup,
    StackupLayer,
    Step,
    StepCopy,
)

__version__ = _native.VERSION

__all__ = [
    "Board",
    "BoardWarning",
    "Bom",
    "BomLine",
    "CheckReport",
    "Component",
    "ContentError",
    "Curve",
    "Difference",
    "Error",
    "Finding",
    "FormatError",
    "Geometry",
    "Hole",
    "Layer",
    "LimitError",
    "Net",
    "OptionsError",
    "Outline",
    "Package",
    "PackagePin",
    "Pad",
    "ParseError",
    "Pin",
    "Place",
    "Region",
    "Segment",
    "Shape",
    "Slot",
    "Source",
    "Stackup",
    "StackupLayer",
    "Step",
    "StepCopy",
    "check",
    "diff",
]
