"""What a board holds. Expected values are worked out from the sources' numbers, or by Shapely."""

import math

import pandas
import pytest
from samples import DEMO, DIVIDER, FIXTURES, INCH, INCHES, PANELS
from shapely import affinity, box, union_all
from shapely.geometry import Point, Polygon, shape

import lepconv
from lepconv import Board, Region


@pytest.fixture(params=["xml", "iges"])
def board(request: pytest.FixtureRequest) -> Board:
    """The board in inches, from either format."""
    return Board.open(Board.open(INCHES).to_bytes(request.param))


def on_u1(local: Polygon) -> Polygon:
    """From U1's package in inches to the board in millimetres: turned by 30 degrees, mirrored, then moved."""
    turned = affinity.rotate(local, 30, origin=(0, 0))
    return affinity.translate(affinity.scale(turned, -INCH, INCH, origin=(0, 0)), INCH, INCH / 2)


def test_a_part_on_the_bottom_has_its_body_and_pads_in_place(board: Board) -> None:
    part = board.component("U1")
    assert board.components == (part,)
    assert (part.side, part.rotation, part.mirrored, part.populated) == ("bottom", 30, True, True)
    assert (part.package, part.part_number, part.height_mm, part.standoff_mm) == ("P", "RES", 1.27, 0.254)
    assert [(pin.number, pin.name, pin.net) for pin in part.pins] == [("1", "IN", "A"), ("2", None, "B")]
    assert shape(part.body).hausdorff_distance(on_u1(Polygon([(0, 0), (0.2, 0), (0, 0.1)]))) < 1e-4
    (pad,) = (pad for pad in board.pads if pad.pin == "1")
    assert (pad.ref_des, pad.layer, pad.side, pad.copper, pad.net) == ("U1", "BOTTOM", "bottom", 2, "A")
    assert shape(pad).hausdorff_distance(on_u1(box(0.07, 0.04, 0.13, 0.06))) < 1e-4
    assert board.net("A").pins == part.pins[:1]
    assert board.packages[0].pins[0] == lepconv.PackagePin(number="1", name="IN", at_mm=(2.54, 1.27))


def test_tracks_add_up_in_pandas(board: Board) -> None:
    tracks = pandas.DataFrame(board.shapes("TOP")).query("role == 'artwork' and kind == 'line'")
    lengths = tracks.groupby("net").length_mm.sum().to_dict()
    assert lengths == pytest.approx({"A": 0.5 * INCH, "B": 0.2 * INCH * math.pi / 2})
    assert sorted(tracks.width_mm) == [0.254, 0.508]
    assert list(tracks.track_length_mm) == list(tracks.length_mm)


def test_a_part_leads_to_its_own_variant_of_a_package() -> None:
    board = Board.open(FIXTURES / "boards/kicad9.xml")
    assert [package.name for package in board.packages] == ["TRIO", "TRIO"]
    for part in board.components:
        first = affinity.rotate(Point(board.packages[part.package_index].pins[0].at_mm), part.rotation, origin=(0, 0))
        placed = (part.at_mm[0] + (-first.x if part.mirrored else first.x), part.at_mm[1] + first.y)
        assert placed == pytest.approx(part.pins[0].at_mm)


def test_an_arc_keeps_its_centre(board: Board) -> None:
    (arc,) = (drawn.geometry for drawn in board.shapes("TOP") if drawn.geometry.end == "flat")
    (segment,) = arc.curves[0].segments
    assert {segment.from_mm, segment.to_mm} == {(25.4, 10.16), (30.48, 5.08)}
    assert segment.centre_mm == (25.4, 5.08)
    assert abs(segment.sweep) == pytest.approx(90)
    assert shape(arc.curves[0]).length == pytest.approx(5.08 * math.pi / 2, rel=1e-3)


def test_artwork_has_its_area(board: Board) -> None:
    square_inches = 0.5 * 0.01 + math.pi * 0.005**2 + 0.02 * 0.2 * math.pi / 2 + 0.1**2 + math.pi * 0.02**2
    top = board.artwork("TOP")
    assert [shape(top).area, top.area_mm2] == pytest.approx([square_inches * INCH**2] * 2, abs=0.01)
    assert (top.contains((5.08, 20.32)), top.contains((20.32, 5.08))) == (True, False)
    assert Region.of(pad for drawn in board.pads if drawn.via for pad in drawn.geometry).bounds_mm == pytest.approx(
        (1.48 * INCH, 0.18 * INCH, 1.52 * INCH, 0.22 * INCH), abs=2e-3
    )
    assert shape(board.artwork("CORE")).is_empty


def test_shapely_merges_the_shapes_into_the_same_artwork() -> None:
    board = Board.open(DEMO)
    for layer in (layer.name for layer in board.layers if layer.copper):
        merged = shape(board.artwork(layer))
        single = [shape(drawn) for drawn in board.shapes(layer) if drawn.role in ("artwork", "pad", "fiducial")]
        assert merged.is_valid
        assert merged.symmetric_difference(union_all(single)).area < 1e-4 * merged.area


def test_the_bare_board(board: Board) -> None:
    assert shape(board.outline).equals(box(0, 0, 50.8, 25.4) - box(43.18, 17.78, 48.26, 22.86))
    (hole,), (slot,), (stackup,) = board.holes, board.slots, board.stackups
    assert (hole.at_mm, hole.diameter_mm, hole.span, hole.net) == ((38.1, 5.08), 0.508, (1, 2), "B")
    assert (hole.plated, hole.via, hole.backdrill) == (True, True, False)
    assert (slot.reach, slot.side, slot.depth_mm, slot.left_mm) == ("depth", "top", 0.508, None)
    assert shape(slot.outline).equals(box(12.7, 19.05, 17.78, 21.59))
    assert stackup.thickness_mm == 1.5748
    assert [(layer.name, layer.thickness_mm) for layer in stackup.layers[:2]] == [("TOP", 0.0254), ("CORE", 1.524)]
    assert {(pad.net, pad.side) for pad in board.pads if pad.test_point} == {("A", "top"), ("B", "bottom")}


def test_copies_place_a_boards_pad_on_the_panel() -> None:
    panel = Board.open(PANELS)
    (pad,) = panel.pads
    places = {copy.place(pad.at_mm) for copy in panel.copies if copy.step == pad.step}
    # The pad is at (3, 1) from the board's datum, and the boards at (3, 3) + (12 i, 8 j) on the array.
    on_array = [(6 + 12 * i, 4 + 8 * j) for i in (0, 1) for j in (0, 1)]
    # The arrays are at (20, 0), turned, and at (60, 0), mirrored, from the panel's datum at (5, 5).
    assert places == {(25 - y, 5 + x) for x, y in on_array} | {(65 - x, 5 + y) for x, y in on_array}
    assert {part.centroid.coords[0] for part in shape(panel.artwork("TOP")).geoms} == places
    assert panel.select(step="board").artwork("TOP").bounds_mm == (3, 1.5, 5, 2.5)
    assert [step.name for step in panel.steps] == ["board", "array", "panel"]
    assert [step.name for step in Board.open(PANELS, step="array").steps] == ["board", "array"]


def test_a_bom_is_chosen_in_a_new_board() -> None:
    lite = Board.open(FIXTURES / "board/bom-variants.xml")
    full = lite.select(bom="FULL")
    assert [bom.name for board in (lite, full) for bom in board.boms if bom.chosen] == ["LITE", "FULL"]
    assert (lite.bom_lines[0].populated, lite.bom_lines[0].unpopulated) == (("R1",), ("R2",))
    assert (lite.component("R2").populated, full.component("R2").populated) == (False, True)
    sources = Board.open(DIVIDER).bom_lines[0].sources
    assert {source.part_number: source.chosen for source in sources} == {"PLH-102-ALT": False, "PLH-102": True}


def test_a_name_is_found_in_either_spelling() -> None:
    board = Board.open(FIXTURES / "boards/kicad8.xml")
    assert {board.component("Q2"), board.component("CMP:Q2")} == {board.components[1]}
    assert (board.net("A").name, board.layer("top").name) == ("NET:A", "LAYER:top")
    with pytest.raises(lepconv.OptionsError, match='no part "Q3"; the file has "CMP:Q1", "CMP:Q2"'):
        board.component("Q3")


def test_pandas_takes_every_list() -> None:
    board = Board.open(INCHES)
    parts: list[tuple[object, ...]] = [
        board.components,
        board.packages,
        board.boms,
        board.bom_lines,
        board.nets,
        board.pads,
    ]
    for records in [*parts, board.steps, board.copies, board.layers, board.stackups, board.holes, board.slots]:
        assert len(pandas.DataFrame(records)) == len(records) > 0
