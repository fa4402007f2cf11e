"""The app in a disk image, beside a link to drag it onto. Not yet tried on macOS."""

import platform
import subprocess
import time
from pathlib import Path

from engine.notices import version
from installer.package.paths import DIST, WORK

#: hdiutil now and then fails with "Resource busy", while the system scans the new volume.
_TRIES = 5
_PAUSE_SECONDS = 10


def wrap(frozen: Path) -> list[Path]:
    volume = WORK / "volume"
    volume.mkdir()
    # Unlike a plain copy, ditto keeps the links and the signature of a bundle.
    subprocess.run(["ditto", frozen / "Fleetdesk.app", volume / "Fleetdesk.app"], check=True)
    (volume / "Applications").symlink_to("/Applications")
    image = DIST / f"fleetdesk-{version()}-macos-{platform.machine()}.dmg"
    options = ["-volname", "Fleetdesk", "-format", "ULMO", "-ov"]
    _run_patiently("hdiutil", "create", *options, "-srcfolder", volume, image)
    return [image]


def _run_patiently(*command: str | Path) -> None:
    for tries_left in reversed(range(_TRIES)):
        if subprocess.run(command, check=not tries_left).returncode == 0:
            return
        time.sleep(_PAUSE_SECONDS)
