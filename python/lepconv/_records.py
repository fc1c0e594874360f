"""What a board holds, as plain data. Lengths are in millimetres, in the coordinates of each thing's step.

Names are spelled as in the source. What the source does not state is None.
"""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

from ._native import Geometry, Outline, Region

Point = tuple[float, float]
Side = Literal["top", "bottom"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Step:
    """A board, or a panel that places `repeats` copies of other steps. `size_mm` is that of its outline."""

    name: str
    size_mm: tuple[float, float] | None
    repeats: int


@dataclass(frozen=True, slots=True, kw_only=True)
class StepCopy:
    """A step where it lies on an outermost step. A mirrored one lies face down. `number` is as in reports."""

    step: str
    outermost: str
    number: int
    at_mm: Point
    rotation: float
    mirrored: bool

    def place(self, at_mm: Point) -> Point:
        """Where a point of its step lies on the outermost step."""
        sin, cos = math.sin(math.radians(self.rotation)), math.cos(math.radians(self.rotation))
        x, y = at_mm[0] * cos - at_mm[1] * sin, at_mm[0] * sin + at_mm[1] * cos
        return round(self.at_mm[0] + (-x if self.mirrored else x), 9), round(self.at_mm[1] + y, 9)


@dataclass(frozen=True, slots=True, kw_only=True)
class Layer:
    """A layer. `function` is as IGES names it, such as `Signal`. Copper is numbered from 1 at the top."""

    name: str
    function: str
    side: Side | None
    copper: int | None


@dataclass(frozen=True, slots=True, kw_only=True)
class StackupLayer:
    """One layer of a stack-up. `height_mm` is that of its underside above the stack-up's."""

    name: str
    kind: str
    copper: int | None
    side: Side | None
    thickness_mm: float | None
    height_mm: float | None
    material: str | None
    colour: str | None
    dielectric_constant: float | None
    loss_tangent: float | None
    conductivity_s_per_m: float | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Stackup:
    """The layers of a step from the top, or of one `zone` of a rigid-flex step."""

    step: str
    zone: str | None
    zone_outline: Outline | None = field(hash=False)
    name: str | None
    thickness_mm: float | None
    finish: str | None
    layers: tuple[StackupLayer, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Pin:
    """A pin of a placed part. Numbers can repeat."""

    ref_des: str
    number: str
    name: str | None
    at_mm: Point
    net: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Component:
    """A placed part: its package, turned counter-clockwise, with x then negated if mirrored, and moved to `at_mm`.

    Its package is `board.packages[package_index]`.
    """

    step: str
    ref_des: str
    package: str
    part_number: str | None
    at_mm: Point
    rotation: float
    mirrored: bool
    side: Side
    populated: bool
    embedded: bool
    height_mm: float | None
    standoff_mm: float | None
    body: Outline = field(hash=False, repr=False)
    pins: tuple[Pin, ...] = field(repr=False)
    package_index: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class PackagePin:
    """A pin of a package."""

    number: str
    name: str | None
    at_mm: Point


@dataclass(frozen=True, slots=True, kw_only=True)
class Package:
    """A package, in its own coordinates and as seen on the top side. Variants of one package share a name."""

    name: str
    kind: str | None
    height_mm: float | None
    body: Outline = field(hash=False, repr=False)
    pins: tuple[PackagePin, ...] = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Net:
    """A net, and the pins that it joins."""

    step: str
    name: str
    pins: tuple[Pin, ...] = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Pad:
    """What a pin, a via or any other padstack has on one layer. `side` and `copper` are the layer's."""

    step: str
    layer: str
    side: Side | None
    copper: int | None
    at_mm: Point
    net: str | None
    ref_des: str | None
    pin: str | None
    via: bool
    test_point: bool
    geometry: tuple[Geometry, ...] = field(hash=False, repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return Region.of(self.geometry).__geo_interface__


@dataclass(frozen=True, slots=True, kw_only=True)
class Shape:
    """One thing drawn on a layer. `kind`, `width_mm` and `length_mm` are those of its geometry.

    The roles "artwork", "pad" and "fiducial" are the layer's material; "outline", "restriction" and "wire" are not.
    Only a track, which is an open line of artwork with a width, has a `track_length_mm`. The edge of a pour has none.
    """

    step: str
    net: str | None
    role: str
    kind: str
    width_mm: float | None
    length_mm: float | None
    geometry: Geometry = field(hash=False, repr=False)
    track_length_mm: float | None = None

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geometry.__geo_interface__


@dataclass(frozen=True, slots=True, kw_only=True)
class Segment:
    """A straight line, or an arc that turns `sweep` degrees about `centre_mm`, negative if clockwise."""

    from_mm: Point
    to_mm: Point
    centre_mm: Point | None
    sweep: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Hole:
    """A round hole, of its finished diameter. `span` is the first and last copper layer that it pierces."""

    step: str
    at_mm: Point
    diameter_mm: float
    plated: bool
    via: bool
    backdrill: bool
    span: tuple[int, int] | None
    net: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Slot:
    """A routed slot, a window, a cavity or a square hole.

    Its `reach` is "through"; "layers", with a `span`; "depth", in from a `side` by `depth_mm`; "floor", in from a
    `side` until `left_mm` is left; or "unknown".
    """

    step: str
    outline: Outline = field(hash=False)
    plated: bool
    reach: str
    span: tuple[int, int] | None
    side: Side | None
    depth_mm: float | None
    left_mm: float | None
    net: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Bom:
    """A BOM. One that is not `chosen` is an assembly variant that gives way to another."""

    name: str
    assembly: str
    chosen: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    """A maker's part in the approved vendor list."""

    maker: str | None
    part_number: str | None
    chosen: bool
    qualified: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class BomLine:
    """One item of a BOM, as the source states it: `quantity` need not be a number.

    `populated` are the designators that are to be placed, and `unpopulated` those that are not.
    """

    part_number: str | None
    internal_number: str | None
    value: str | None
    description: str | None
    category: str | None
    quantity: str | None
    populated: tuple[str, ...]
    unpopulated: tuple[str, ...]
    characteristics: tuple[tuple[str, str], ...]
    sources: tuple[Source, ...]
