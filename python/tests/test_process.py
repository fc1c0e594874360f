"""The installed command, and how the package shares a process: threads, forks and signals."""

import importlib.metadata
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from samples import DIVIDER, ROOT, divider_with

import lepconv

COMMAND = Path(sys.executable).with_name("lepconv")
# Only a hang lasts this long.
PATIENCE = 120
posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes with names, forks and signals")


def run(*words: str | Path, content: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(words, input=content, capture_output=True, timeout=PATIENCE, check=False)


def test_the_installed_package_is_tested() -> None:
    assert not Path(lepconv.__file__).is_relative_to(ROOT)
    assert Path(lepconv.__file__).with_name("py.typed").exists()
    assert lepconv.__version__ == importlib.metadata.version("lepconv")
    assert run(sys.executable, "-m", "lepconv", "--version").stdout.decode().split() == ["lepconv", lepconv.__version__]


def test_the_command_converts_and_has_its_exit_codes(tmp_path: Path) -> None:
    converted = run(COMMAND, "convert", "-", "-o", "-", content=DIVIDER.read_bytes())
    assert (converted.returncode, lepconv.diff(DIVIDER, converted.stdout)) == (0, ())
    assert run(COMMAND, "diff", DIVIDER, "-", content=divider_with('"0.4"', '"0.3"')).returncode == 1
    for words in (["info", str(tmp_path / "absent.xml")], ["--no-such-flag"]):
        failed = run(COMMAND, *words)
        assert (failed.returncode, failed.stdout, failed.stderr[:6]) == (2, b"", b"error:")


@posix
def test_ctrl_c_ends_the_command_and_leaves_nothing(tmp_path: Path) -> None:
    pipe = tmp_path / "board.xml"
    os.mkfifo(pipe)
    # The tests may run in the background, where the signal is ignored. A child inherits that, but no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([COMMAND, "report", "bom", pipe, "-o", tmp_path / "bom.csv"], stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, before)
    # This opens only once the command waits for its input, with its output begun.
    with process, pipe.open("wb"):
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=PATIENCE)[1], process.returncode) == (b"", 130)
    assert list(tmp_path.iterdir()) == [pipe]


@posix
def test_other_threads_run_while_a_board_is_read(tmp_path: Path) -> None:
    # The reader cannot finish until the main thread has written, which takes the GIL.
    script = """
import concurrent.futures, pathlib, sys, lepconv
reading = concurrent.futures.ThreadPoolExecutor().submit(lepconv.Board.open, sys.argv[1])
pathlib.Path(sys.argv[1]).write_bytes(sys.stdin.buffer.read())
print(len(reading.result().components))
"""
    os.mkfifo(tmp_path / "pipe")
    assert run(sys.executable, "-c", script, tmp_path / "pipe", content=DIVIDER.read_bytes()).stdout == b"2\n"


@posix
def test_a_forked_child_has_threads_of_its_own() -> None:
    script = """
import multiprocessing, sys, lepconv
def parts(path): return len(lepconv.Board.open(path).components)
print(parts(sys.argv[1]))
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(parts, sys.argv[1:]).get(100))
"""
    assert run(sys.executable, "-c", script, DIVIDER).stdout == b"2\n2\n"
