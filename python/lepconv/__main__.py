"""The `lepconv` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would wait for the command to end. The command installs its own, unless the signal is ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run(["lepconv", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
