"""Reports, differences and findings, as pandas takes them."""

import pandas
import pytest
from samples import DIVIDER, INCHES, divider_with

import lepconv
from lepconv import Board


def test_reports_have_numbers_as_numbers() -> None:
    board = Board.open(INCHES)
    placement = pandas.DataFrame(board.report("placement"))
    assert placement[["designator", "x_mm", "y_mm", "mirrored"]].values.tolist() == [["U1", 25.4, 12.7, True]]
    assert [placement[column].dtype.kind for column in ("copy", "x_mm", "mirrored")] == ["i", "f", "b"]
    assert [(row["value"], row["quantity"], row["designators"]) for row in board.report("bom")] == [("10k", 1, ["U1"])]
    assert pandas.DataFrame(board.report("netlist"))[["net", "pin"]].values.tolist() == [["A", "1"], ["B", "2"]]
    assert pandas.DataFrame(board.report("stackup")).thickness_mm.sum() == pytest.approx(0.062 * 25.4)
    assert [row["diameter_mm"] for row in board.report("drill") if row["kind"] == "hole"] == [0.508]
    with pytest.raises(lepconv.OptionsError, match="choose from bom"):
        board.report("parts")  # type: ignore[arg-type]


def test_a_net_without_pins_keeps_its_row() -> None:
    pad = '<Set net="A"><Pad><Location x="5" y="5"/><Circle diameter="1"/></Pad></Set>'
    board = Board.open(divider_with('<LayerFeature layerRef="BOTTOM">', f'<LayerFeature layerRef="BOTTOM">{pad}'))
    first, second, *_ = board.report("netlist")
    assert (first["net"], first["pin"], list(first)) == ("A", None, list(second))


def test_differences() -> None:
    moved = divider_with('x="20" y="15"', 'x="20.5" y="15"')
    differences = pandas.DataFrame(lepconv.diff(DIVIDER, moved))
    assert differences.kind.str.startswith("hole").any()
    assert any(place.x_mm == 20.5 for found in lepconv.diff(DIVIDER, moved) for place in found.places)
    assert lepconv.diff(Board.open(DIVIDER), moved, tolerance_mm=1) == ()


def test_findings() -> None:
    # The track of MID now starts on R1's first pad, at (9, 10), which is on IN.
    shorted = divider_with('startX="11" startY="10" endX="20"', 'startX="9" startY="10" endX="20"')
    report = lepconv.check(shorted, only=["copper"])
    (short,) = pandas.DataFrame(report.findings).query("rule == 'copper-short'").itertuples()
    assert (sorted(short.nets), short.layer, short.severity) == (["IN", "MID"], "TOP", "error")
    assert (short.x_mm, short.y_mm) == pytest.approx((9, 10), abs=0.6)
    assert report.errors >= report.counts["copper-short"] == 1
    assert "copper-short" not in lepconv.check(shorted, ignore=["copper-short"]).counts
    assert lepconv.check(DIVIDER).errors == 0
    with pytest.raises(lepconv.OptionsError):
        lepconv.check(DIVIDER, only=["no-such-rule"])
