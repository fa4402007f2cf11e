"""The entry: the desk, or a command."""

import sys
from pathlib import Path

from engine import cli


def _open_desk(path: Path | None, demo: bool) -> int:
    from gui.app import run  # Commands need no Qt.

    return run(path, demo)


def main() -> int:
    if getattr(sys, "frozen", False):
        from multiprocessing import freeze_support

        freeze_support()  # A study's workers are this same program, started again.
    return cli.run(sys.argv[1:], _open_desk)


if __name__ == "__main__":
    sys.exit(main())
