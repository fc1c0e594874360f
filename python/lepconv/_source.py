"""Where a board is read from."""

import os
from typing import Protocol, runtime_checkable


@runtime_checkable
class Readable(Protocol):
    def read(self) -> bytes: ...


Path = str | os.PathLike[str]
Input = Path | bytes | bytearray | memoryview | Readable


def path_or_content(source: Input) -> str | bytes:
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    content = source.read() if isinstance(source, Readable) else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise TypeError(f"expected a path, bytes or a file opened in binary mode, not {type(source).__name__}")
    return bytes(content)
