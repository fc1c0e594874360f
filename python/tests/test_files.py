"""Reading and writing files, and what goes wrong with them."""

import base64
import errno
import gzip
import io
import pickle
import re
import zipfile
from datetime import datetime, timezone
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from samples import DIVIDER, FIXTURES, divider_with

import lepconv
from lepconv import Board, BoardWarning

UNKNOWN_ELEMENT = ('<Datum x="0" y="0"/>', '<Datum x="0" y="0"/><Frobnicate/>')
# For tests that are not about warnings: STEP and Gerber warn of what the divider lacks, and the library of its drills.
quietly = pytest.mark.filterwarnings("ignore::lepconv.BoardWarning")


def test_a_board_is_read_from_a_path_bytes_or_a_file() -> None:
    content = DIVIDER.read_bytes()
    for source in (DIVIDER, str(DIVIDER), content, bytearray(content), gzip.compress(content), io.BytesIO(content)):
        board = Board.open(source)
        assert (board.format, board.revision, [part.ref_des for part in board.components]) == ("xml", "C", ["R1", "R2"])
    wrong: list[Any] = [7, None, io.StringIO("<a/>")]
    for source in wrong:
        with pytest.raises(TypeError, match="expected a path, bytes or a file opened in binary mode"):
            Board.open(source)


@quietly
def test_the_name_gives_the_format(tmp_path: Path) -> None:
    board = Board.open(DIVIDER)
    names = ["b.IGS", "b.igs.gz", "b.step", "b.xml", "b.zip"]
    for name in names:
        board.save(tmp_path / name)
    assert sorted(path.name for path in tmp_path.iterdir()) == names
    assert ElementTree.parse(tmp_path / "b.xml").getroot().tag.endswith("IPC-2581")
    assert (tmp_path / "b.IGS").read_text()[72:80].replace(" ", "0") == "S0000001"
    assert Board.open(gzip.decompress((tmp_path / "b.igs.gz").read_bytes())).format == "iges"
    assert (tmp_path / "b.step").read_text().startswith("ISO-10303-21;")
    with zipfile.ZipFile(tmp_path / "b.zip") as archive:
        assert any(b"%FSLA" in archive.read(name) for name in archive.namelist())
    assert lepconv.diff(board, tmp_path / "b.IGS") == ()


@quietly
def test_options_reach_the_writer(tmp_path: Path) -> None:
    board = Board.open(DIVIDER)
    board.save(tmp_path / "b.dat", "xml", revision="B")
    assert Board.open(tmp_path / "b.dat").revision == "B"
    assert b"20240102.030405" in board.to_bytes("iges", timestamp=datetime(2024, 1, 2, 3, 4, 5, tzinfo=timezone.utc))
    assert b",3.21)" in board.to_bytes("step", thickness_mm=3.21)
    with pytest.raises(TypeError, match="no option 'thickness'"):
        board.to_bytes("step", thickness=1)  # type: ignore[call-arg]
    with pytest.raises(ValueError, match="applies only to XML"):
        board.to_bytes("iges", revision="B")
    with pytest.raises(lepconv.OptionsError, match=r"must end in \.xml"):
        board.save(tmp_path / "b.pdf")


def test_a_failed_save_leaves_the_old_file(tmp_path: Path) -> None:
    board, path = Board.open(DIVIDER), tmp_path / "b.igs"
    path.write_text("old")
    with pytest.raises(lepconv.OptionsError, match='no layer "NONE"'):
        board.save(path, profile="flat", layers=["NONE"])
    assert [(found, found.read_text()) for found in tmp_path.iterdir()] == [(path, "old")]


def test_the_system_has_its_own_errors(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match=r"absent\.xml") as missing:
        Board.open(tmp_path / "absent.xml")
    assert (missing.value.errno, missing.value.filename) == (errno.ENOENT, str(tmp_path / "absent.xml"))
    with pytest.raises(TypeError, match="a list of names"):
        Board.open(DIVIDER).to_bytes("gerber", layers="TOP")
    with pytest.raises(FileNotFoundError, match="its folder does not exist"):
        Board.open(DIVIDER).save(tmp_path / "absent/b.igs")
    with pytest.raises(IsADirectoryError):
        Board.open(DIVIDER).save(tmp_path, "xml")


@quietly
def test_an_error_has_a_class_and_a_place(tmp_path: Path) -> None:
    with pytest.raises(lepconv.FormatError):
        Board.open(b"Dear Sir")
    with pytest.raises(lepconv.ContentError):
        Board.open(FIXTURES / "lep/library.igs").artwork("COMP")
    path = tmp_path / "bad.xml"
    path.write_text('<IPC-2581 revision="C">\n<Ecad>\n</Wrong>\n</IPC-2581>')
    with pytest.raises(lepconv.ParseError) as caught:
        Board.open(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.entity) == (str(path), 3, None)
        assert str(error).startswith(f"{path}: line 3: ")


def test_a_warning_is_issued_once_at_the_callers_line() -> None:
    content = divider_with(*UNKNOWN_ELEMENT)
    with pytest.warns(BoardWarning, match="Frobnicate") as caught:
        board = Board.open(content)
    (warning,) = board.warnings
    assert [(found.message, found.filename) for found in caught] == [(warning, __file__)]
    line = content[: content.index(b"Frobnicate")].count(b"\n") + 1
    assert (warning.kind, warning.count, warning.line) == ("unknown-item", 1, line)
    assert pickle.loads(pickle.dumps(warning)).kind == "unknown-item"
    # The tests make any other warning an error.
    board.select().to_bytes("iges")
    with pytest.warns(BoardWarning, match="missing-value.*thickness"):
        board.to_bytes("step")


def test_a_board_is_drawn(tmp_path: Path) -> None:
    board = Board.open(DIVIDER)
    board.view(tmp_path / "top.svg", layers=["TOP"], title="R&D <1>")
    assert ElementTree.parse(tmp_path / "top.svg").findtext("{*}title") == "R&D <1>"
    picture = re.search(r'<img src="data:image/png;base64,([^"]+)"', board._repr_html_())
    assert picture
    assert base64.b64decode(picture[1]).startswith(b"\x89PNG")
    assert repr(board) == "<Board: 2 components, 3 nets, 1 hole, 3 layers (2 copper)>"
