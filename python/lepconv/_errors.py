"""What stops a job, and what was guessed on the way."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """Why a job could not be done. A file that cannot be read or written raises an `OSError` instead.

    `line` is the place in an XML file, and `entity` the directory number in an IGES file.
    """

    __module__ = "lepconv"

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, entity: int | None = None
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.entity = entity


class FormatError(Error):
    """The input is not IPC-2581 or IGES, or is a form of them that is not read."""

    __module__ = "lepconv"


class ParseError(Error):
    """The input breaks its format's syntax, or ends early."""

    __module__ = "lepconv"


class ContentError(Error):
    """The input is well formed but describes no usable board."""

    __module__ = "lepconv"


class LimitError(Error):
    """The input, or the output it asks for, is past a documented limit."""

    __module__ = "lepconv"


class OptionsError(Error, ValueError):
    """The arguments do not fit the board or each other, or name something that the board lacks."""

    __module__ = "lepconv"


class BoardWarning(UserWarning):
    """Every occurrence of one `kind` of loss, guess or repair. The place is that of the first."""

    __module__ = "lepconv"

    # The defaults let pickle make one from its message alone.
    def __init__(
        self,
        message: str,
        kind: str = "",
        count: int = 1,
        subjects: tuple[str, ...] = (),
        line: int | None = None,
        entity: int | None = None,
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.count = count
        self.subjects = subjects
        self.line = line
        self.entity = entity


def issue(found: Iterable[BoardWarning], stacklevel: int = 3) -> None:
    """Warn at the line that called the function that calls this."""
    for warning in found:
        warnings.warn(warning, stacklevel=stacklevel)
