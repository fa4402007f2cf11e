"""The app in a disk image, beside a link to drag it onto. Not yet tried on macOS."""

import platform
import subprocess
from pathlib import Path

from engine.notices import version
from installer.package.paths import DIST, WORK


def wrap(frozen: Path) -> list[Path]:
    volume = WORK / "volume"
    volume.mkdir()
    # Unlike a plain copy, ditto keeps the links and the signature of a bundle.
    subprocess.run(["ditto", frozen / "Fleetdesk.app", volume / "Fleetdesk.app"], check=True)
    (volume / "Applications").symlink_to("/Applications")
    image = DIST / f"fleetdesk-{version()}-macos-{platform.machine()}.dmg"
    options = ["-volname", "Fleetdesk", "-format", "ULMO", "-ov"]
    subprocess.run(["hdiutil", "create", *options, "-srcfolder", volume, image], check=True)
    return [image]
