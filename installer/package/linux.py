"""A `.deb` and a portable archive."""

import os
import platform
import shutil
import subprocess
from pathlib import Path
from string import Template

from engine.notices import version
from installer.package.paths import CHECKOUT, DIST, ICON, INSTALLER, WORK

_RECIPES = INSTALLER / "linux"
#: Where the package puts each file, beside the app itself.
_DESKTOP_FILES = {
    "usr/share/applications/fleetdesk.desktop": _RECIPES / "fleetdesk.desktop",
    "usr/share/mime/packages/fleetdesk.xml": _RECIPES / "shift-type.xml",
    "usr/share/icons/hicolor/scalable/apps/fleetdesk.svg": ICON,
    "usr/share/icons/hicolor/256x256/apps/fleetdesk.png": WORK / "fleetdesk.png",
    "usr/share/doc/fleetdesk/copyright": CHECKOUT / "LICENSE",
}
#: Higher levels take several times as long, for a little less.
_XZ_LEVEL = 1
#: Only these: stripping breaks libraries that were patched to fit into a wheel.
_STRIPPED = ("libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/libllvmlite.so")


def wrap(frozen: Path) -> list[Path]:
    app = frozen / "fleetdesk"
    libraries = [file for pattern in _STRIPPED for file in (app / "_internal").glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)
    return [_debian_package(app), _archive(frozen)]


def _archive(frozen: Path) -> Path:
    archive = DIST / f"fleetdesk-{version()}-linux-{platform.machine()}.tar.xz"
    packing = [f"--use-compress-program=xz -T0 -{_XZ_LEVEL}", "--owner=0", "--group=0"]
    subprocess.run(["tar", *packing, "-cf", archive, "-C", frozen, "fleetdesk"], check=True)
    return archive


def _debian_package(app: Path) -> Path:
    root = WORK / "deb"
    shutil.copytree(app, root / "opt/fleetdesk", symlinks=True, copy_function=os.link)
    for name, source in _DESKTOP_FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, root / name)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/fleetdesk").symlink_to("/opt/fleetdesk/fleetdesk")

    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(control(app, architecture), "utf-8")
    subprocess.run(["chmod", "-R", "u+w,go-w,a+rX", root], check=True)
    package = DIST / f"fleetdesk_{version()}_{architecture}.deb"
    packing = ["--root-owner-group", "-Zxz", f"-z{_XZ_LEVEL}"]
    subprocess.run(["dpkg-deb", *packing, "--build", root, package], check=True)
    return package


def control(app: Path, architecture: str) -> str:
    """It depends on each library of `debian-libraries.txt` that the app does not bring."""
    lines = (INSTALLER / "debian-libraries.txt").read_text("utf-8").splitlines()
    libraries = [
        package
        for library, package in map(str.split, lines)
        if not (app / "_internal" / library).exists()
    ]
    files = (path for path in app.rglob("*") if not path.is_symlink())
    return Template((_RECIPES / "control").read_text("utf-8")).substitute(
        version=version(),
        architecture=architecture,
        libc=platform.libc_ver()[1],
        libraries=", ".join(libraries),
        kilobytes=sum(path.stat().st_size for path in files) // 1024,
    )
