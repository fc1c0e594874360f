"""The boards that the Rust tests use too."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
DEMO = FIXTURES / "demo.xml"
DIVIDER = FIXTURES / "boards/divider.xml"
PANELS = FIXTURES / "boards/nested-panels.xml"
INCHES = ROOT / "tests/it/read_api/inches.xml"
INCH = 25.4


def divider_with(old: str, new: str) -> bytes:
    text = DIVIDER.read_text()
    assert old in text
    return text.replace(old, new).encode()
