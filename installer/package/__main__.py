"""Freeze the app, and wrap it as this platform's users expect."""

import sys

from installer.package import freeze, linux, macos, windows
from installer.package.paths import DIST

WRAPPERS = {"linux": linux.wrap, "win32": windows.wrap, "darwin": macos.wrap}


def main() -> None:
    if sys.platform not in WRAPPERS:
        sys.exit(f"There is no recipe for {sys.platform}")
    DIST.mkdir(exist_ok=True)
    for download in WRAPPERS[sys.platform](freeze.freeze()):
        print(f"{download}  {download.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
